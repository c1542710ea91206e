"""roughdb audit and roughdb apply."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from roughdb.audit.answers import ApplyReport, AuditReport, Finding, ModelAnswer, Unmatched
from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.grouping import Group, distinct_warnings, group_changes, group_faults, where
from roughdb.audit.options import ModelOptions
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.audit.wording import counted, described_change, described_model, expectation
from roughdb.cli.files import (
    STANDARD_STREAM,
    check_output,
    collector_paused,
    progress_shown,
    read_input,
    write_whole,
)
from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import EXIT_FINDINGS, echo_heading, echo_json, echo_warnings, echo_wrapped
from roughdb.problems import Problem
from roughdb.schema.answers import answer_to_plain_data
from roughdb.schema.requests import read_request

_FILES = ("model", "materials", "mapping")


def _model_command(run: Callable[..., None]) -> click.Command:
    table = "A table of links and materials, or an asset register. It goes before [TAGS]."
    for decorate in (
        collector_paused(),
        database_option,
        click.option("--csv", "as_csv", is_flag=True, help="Print every row, as CSV."),
        json_option,
        field_options(ModelOptions),
        click.option("--mapping", metavar="FILE", help="The register's saved mapping."),
        click.option("--materials", metavar="FILE", help=table),
        click.argument("model"),
    ):
        run = decorate(run)
    return click.command(run)


@_model_command
def audit(as_json: bool, as_csv: bool, **values: Any) -> None:
    """Check the roughness in a SWMM or EPANET .inp file.

    The exit status is 1 if there are errors, and 2 if the file was refused.
    """
    options = _options(values, as_json, as_csv)
    files = _files(values)
    report = audit_model(open_catalogue(options.revision), options=options, **files)
    if as_json or as_csv:
        _echo_data(report, options, findings_csv if as_csv else None)
    else:
        _echo_audit(report)
    if report.counts.error:
        click.get_current_context().exit(EXIT_FINDINGS)


@_model_command
@click.option("-o", "--output", required=True, metavar="FILE", help="The copy to write.")
def apply(output: str, as_json: bool, as_csv: bool, **values: Any) -> None:
    """Write each link's selected roughness into a copy of a SWMM or EPANET .inp file.

    Only the roughness numbers differ in the copy. The changes and unmatched links are printed.
    """
    options = _options(values, as_json, as_csv)
    if output == STANDARD_STREAM:
        raise Problem("invalid_input", "The changes go to standard output. Name a file for -o.")
    check_output(Path(output), *filter(None, map(values.get, _FILES)))
    files = _files(values)
    rewritten, report = apply_materials(open_catalogue(options.revision), options=options, **files)
    write_whole(Path(output), rewritten)
    if as_json or as_csv:
        _echo_data(report, options, changes_csv if as_csv else None)
    else:
        _echo_changes(report, output)


def _options(values: Mapping[str, Any], as_json: bool, as_csv: bool) -> ModelOptions:
    if as_json and as_csv:
        raise Problem("invalid_input", "Give --json or --csv, not both.")
    return read_request(ModelOptions, given({**values, **dict.fromkeys(_FILES)}))


def _files(values: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that `audit_model` and `apply_materials` take for their files."""
    contents = {name: read_input(values[name]) for name in _FILES if values[name] is not None}
    name = Path(values["materials"] or "").name
    return {**contents, "materials_name": name, "on_progress": progress_shown("links")}


def _echo_data(
    report: ModelAnswer, options: ModelOptions, to_csv: Callable[[Mapping[str, Any]], str] | None
) -> None:
    if to_csv:
        data = answer_to_plain_data(report, options.units or report.model_units, report.revision)
        click.echo(to_csv(data).encode(), nl=False)
    else:
        echo_json(answer_to_plain_data(report, options.answer_system, report.revision))


def _echo_audit(report: AuditReport) -> None:
    click.echo(f"{described_model(report)}; {report.compared:,} compared with their material.")
    groups = group_faults(report.findings)
    for group in groups:
        first = group.members[0]
        echo_heading(f"{first.severity.upper()}  {_title(group)} [{first.code}]")
        _echo_faults(group)
    errors, warnings, notes = report.counts.error, report.counts.warning, report.counts.info
    click.echo(
        f"\n{counted(errors, 'error')}, {counted(warnings, 'warning')}, {counted(notes, 'note')}. "
        f"Catalogue revision {report.revision}."
    )
    _echo_hint(groups)


def _echo_changes(report: ApplyReport, output: str) -> None:
    click.echo(f"{described_model(report)}. Ages are counted to {report.year}.")
    changed, unmatched = group_changes(report.changes), group_faults(report.unmatched)
    for changes in changed:
        echo_heading(f"CHANGED  {_title(changes)}")
        for change in changes.shown:
            echo_wrapped(f"{where(change)}: {described_change(change)}", "  ", "    ")
        _echo_others(changes)
    for group in unmatched:
        echo_heading(f"NOT CHANGED  {_title(group)} [{group.members[0].code}]")
        _echo_faults(group)
    warnings = [*report.warnings, *distinct_warnings(report.changes)]
    echo_warnings(warning.model_dump() for warning in warnings)
    click.echo(
        f"\nWrote {output}: {len(report.changes):,} changed, {report.unchanged:,} already right, "
        f"{len(report.unmatched):,} not matched. Catalogue revision {report.revision}."
    )
    _echo_hint([*changed, *unmatched])


def _title(group: Group[Any]) -> str:
    return f"{group.title} ({len(group.members):,})" if group.members[1:] else group.title


def _echo_faults(group: Group[Finding] | Group[Unmatched]) -> None:
    for fault in group.shown:
        echo_wrapped(f"{where(fault)}: {fault.message}", "  ", "    ")
    expectations = (expectation(fault) for fault in group.shown if isinstance(fault, Finding))
    for sentence in dict.fromkeys(filter(None, expectations)):
        echo_wrapped(sentence, "  ", "    ")
    _echo_others(group)


def _echo_others(group: Group[Any]) -> None:
    if others := group.others:
        echo_wrapped(f"Also {others}.", "  ", "    ")


def _echo_hint(groups: Sequence[Group[Any]]) -> None:
    if any(len(group.shown) < len(group.members) for group in groups):
        click.echo("--csv or --json lists every one.")
