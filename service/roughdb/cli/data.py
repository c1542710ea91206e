"""roughdb export, import and check."""

import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from roughdb.catalogue.changes import Outcome
from roughdb.catalogue.records.base import Part, nested_models
from roughdb.cli.options import database_option, given, json_option, open_catalogue, open_store
from roughdb.cli.output import EXIT_FINDINGS, echo_json, echo_warnings
from roughdb.problems import Problem
from roughdb.schema.answers import answer_to_plain_data
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import read_request
from roughdb.units.formatting import format_size

_SIGNS = {"created": "+", "updated": "~", "deleted": "-"}


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--revision", type=click.IntRange(1), help="Export this revision, not the latest.")
@database_option
def export(folder: Path, revision: int | None) -> None:
    """Write the catalogue to DIR as CSV files: a Frictionless data package."""
    from roughdb.exchange.write import export_files, write_folder  # late: --help needs no SQL

    catalogue = open_catalogue(revision)
    write_folder(export_files(catalogue), folder)
    count = sum(map(len, catalogue.records.values()))
    click.echo(f"Exported revision {catalogue.revision}, {count} records, to {folder}.")


@click.command("import")
@click.argument("path", required=False, type=click.Path(path_type=Path))
@click.option("--bundled", is_flag=True, help="Bring back this release's own data, with no PATH.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--reason", help="Why. It is kept with the revision. Default: names PATH.")
@click.option("--confirm", is_flag=True, help="Accept figures that look like mistakes.")
@click.option(
    "--mode",
    type=click.Choice(["merge", "replace"]),
    help="replace deletes the records that PATH lacks, in the collections that it holds. "
    "Default: replace for an export, else merge.",
)
@json_option
@database_option
def import_(path: Path | None, bundled: bool, as_json: bool, **flags: Any) -> None:
    """Add and change records from a folder, a zip, a CSV or an XLSX, all or nothing."""
    from roughdb.exchange.archives import package_at
    from roughdb.store.curation.curator import Curator, ImportOptions
    from roughdb.store.tokens import local_author

    if bundled == bool(path):
        raise Problem("invalid_input", "Give either a PATH to import or --bundled.")
    name = click.format_filename(path.resolve().name) if path else "the bundled data"
    options = read_request(ImportOptions, {"reason": f"Import of {name}.", **given(flags)})
    if sys.stderr.isatty():
        click.echo(f"Reading and checking {name}", err=True)
    package = package_at(path) if path else None
    curator = Curator(open_store(), local_author().name)
    if package is None:
        outcome = curator.import_bundled(options)
    else:
        outcome = curator.import_package(package, options)
    if as_json:
        echo_json(answer_to_plain_data(outcome, "si", outcome.revision))
    else:
        _echo_outcome(outcome)


def _echo_outcome(outcome: Outcome) -> None:
    for change in outcome.changes:
        click.echo(f"{_SIGNS[change.action]} {change.collection}/{change.id}")
        if (old := change.before) and (new := change.after):
            for field in change.fields:
                click.echo(f"    {field}: {_shown(old, field, new)} -> {_shown(new, field, old)}")
    counts = Counter[str](change.action for change in outcome.changes)
    summary = ", ".join(f"{counts[action]} {action}" for action in _SIGNS if action in counts)
    if not summary:
        click.echo(f"Nothing differs from revision {outcome.revision}.")
    elif outcome.written:
        click.echo(f"Revision {outcome.revision}: {summary}.")
    else:
        click.echo(f"Dry run, nothing written: {summary}.")
    echo_warnings(warning.model_dump() for warning in outcome.warnings)


def _shown(record: Part, field: str, other: Part | None = None) -> str:
    value, marked = getattr(record, field), field_facts(type(record))[field].dimension
    if field in nested_models(type(record)):  # a long list, so only those that differ
        value = tuple(_part(part) for part in value if part not in getattr(other, field))
    if value is None or value == ():
        return "(none)"
    if isinstance(value, tuple):
        return " | ".join(map(str, value))
    dimension = record.dimension_of(field) if marked == "coefficient" else marked
    return format_size(value) if dimension == "length" else str(value)


def _part(part: Part) -> str:
    return ", ".join(f"{field} {_shown(part, field)}" for field, value in part if value)


@click.command()
@click.argument("path", required=False, type=click.Path(path_type=Path))
@database_option
def check(path: Path | None) -> None:
    """Look for inconsistent data in the database, or in a whole catalogue's files at PATH.

    The exit status is 1 if there is any.
    """
    subject, findings = _check_files(path) if path else _check_database()
    for finding in findings:
        click.echo(str(finding))
    count = {0: "no faults", 1: "1 fault"}.get(len(findings), f"{len(findings)} faults")
    click.echo(f"{subject}: {count}.")
    if findings:
        raise click.exceptions.Exit(EXIT_FINDINGS)


def _check_files(path: Path) -> tuple[str, Sequence[object]]:
    from roughdb.catalogue.checks.links import missing_records
    from roughdb.catalogue.snapshot import Catalogue
    from roughdb.exchange.read import read_seed

    reading = read_seed(path)
    missing = reading.blame(missing_records(Catalogue(reading.records)))
    return f"{len(reading.places)} records in {path}", reading.all_bad_rows() or list(missing)


def _check_database() -> tuple[str, Sequence[object]]:
    from roughdb.catalogue.checks import faults
    from roughdb.catalogue.checks.links import missing_records
    from roughdb.store.revisions.history import open_clashes
    from roughdb.store.revisions.snapshots import EMPTY, latest
    from roughdb.store.tables.rows import altered_rows

    store = open_store()
    with store.database.reading(at_one_moment=True) as connection:
        catalogue, texts = latest(connection, EMPTY)
        altered = list(altered_rows(connection, catalogue))
    findings = [*faults(catalogue), *missing_records(catalogue), *altered]
    for clash in open_clashes(store):
        click.echo(f"Note: the bundled {clash.collection}/{clash.id} has a clash. {clash.cause}")
    return f"{len(texts)} records at revision {catalogue.revision}", findings
