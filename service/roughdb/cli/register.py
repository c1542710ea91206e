"""roughdb register."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from roughdb.cli.files import (
    check_output,
    collector_paused,
    output_format,
    output_path,
    progress_shown,
    read_input,
    write_table,
    write_whole,
)
from roughdb.cli.options import database_option, field_options, given, open_catalogue
from roughdb.files.encodings import Encoding
from roughdb.problems import Problem
from roughdb.register.mapping import mapping_text
from roughdb.register.options import RegisterOptions


@click.command()
@click.argument("file")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="A .csv, .xlsx, .json, .gpkg, .geojson, .shp, .gdb or .zip. Default: CSV, printed.",
)
@click.option("--mapping", metavar="FILE", help="Read the register as this saved mapping says.")
@click.option("--save-mapping", metavar="FILE", help="Write how it was read, to edit and reuse.")
@field_options(RegisterOptions)
@click.option("--json", "as_json", is_flag=True, help="Print the mapping, summary and rows.")
@database_option
@collector_paused()
def register(
    file: str,
    output: str | None,
    mapping: str | None,
    save_mapping: str | None,
    as_json: bool,
    **values: Any,
) -> None:
    """Give every pipe in an asset register or GIS layer a roughness and a capacity.

    FILE is CSV, XLSX, GeoPackage, GeoJSON, a shapefile or a file geodatabase, as the city exports
    it. How it was read, and what was not answered, goes to standard error. The exit status is 0
    once the answer is written.
    """
    from roughdb.register.run import run_register  # loaded late, like the next: they need numpy
    from roughdb.register.text import register_text

    target, options = output_path(output), given(values)
    check_output(target, file, *filter(None, [mapping]))
    if save_mapping:
        _check_mapping_output(Path(save_mapping), file, target)
    if as_json and not target and options.setdefault("format", "json").lower() != "json":
        raise Problem("invalid_input", "Give --json or --format, not both.")
    format = output_format(target, file, options.pop("format", None))
    run = partial(
        run_register,
        read_input(file),
        catalogue_at=open_catalogue,
        mapping=read_input(mapping) if mapping else None,
        name=Path(file).name,
        encoding=None if target else Encoding("utf-8"),
    )
    answer = run(given({**options, "format": format}), on_progress=progress_shown())
    write_table(target, answer.content)
    if save_mapping:
        write_whole(Path(save_mapping), mapping_text(answer.mapping).encode())
    if as_json and target:
        write_table(
            None, (answer if format == "json" else run(options | {"format": "json"})).content
        )
    click.echo(register_text(answer), err=True)
    wrote = f"Wrote {target}. " if target else ""
    click.echo(f"{wrote}Catalogue revision {answer.revision}.", err=True)


def _check_mapping_output(path: Path, file: str, target: Path | None) -> None:
    check_output(path, file)
    if target and path.resolve() == target.resolve():
        raise Problem("invalid_input", "-o and --save-mapping name one file. Name two.")
