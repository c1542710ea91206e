"""`run_register`: the entry point for the API, the command line, the page and the client."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import as_cells, in_unit
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.encodings import Encoding
from roughdb.files.tables.cells import Value
from roughdb.files.tables.gis_format import SUFFIXES
from roughdb.files.tables.table import Chunk, OutputLayout, table_formats
from roughdb.problems import Problem
from roughdb.register.map_lines import MapLine, map_lines
from roughdb.register.mapping import Corrections, RegisterMapping, read_corrections
from roughdb.register.options import RegisterOptions
from roughdb.register.reader import Register, read_register
from roughdb.register.remarks import Remark
from roughdb.register.result_columns import RESULTS, heading_of
from roughdb.register.results import RegisterResults, RowOutcome, results_of
from roughdb.register.summary import summary_of
from roughdb.register.summary_models import RegisterSummary
from roughdb.schema.answers import UNIT_NAMES, to_plain_data
from roughdb.schema.requests import read_request
from roughdb.selection.select import find_material
from roughdb.units.definitions import BASE_UNITS, System

_CHUNK_ROWS = 4_000
_PREVIEW_ROWS = 200


@dataclass
class RegisterAnswer:
    format: str
    revision: int
    system: System  # of the results
    mapping: RegisterMapping
    summary: RegisterSummary
    header: list[str]
    lines: list[MapLine] | None = None
    content: bytes = b""  # the whole answer, in `format`
    media_type: str = ""
    preview: list[tuple[Value, ...]] = field(default_factory=list)  # the first rows, for display

    @property
    def suffix(self) -> str:
        return SUFFIXES.get(self.format, f".{self.format}")


def run_register(
    data: bytes,
    parameters: Mapping[str, Any],
    catalogue_at: Callable[[int | None], Catalogue],
    *,
    mapping: bytes | Corrections | None = None,
    name: str = "",
    with_map: bool = False,
    encoding: Encoding | None = None,
    on_progress: Callable[[int, int], object] = lambda done, total: None,
) -> RegisterAnswer:
    """Give every pipe in a file a roughness and a capacity.

    `parameters` are `RegisterOptions`. `name` is the file's, which may tell what its pipes carry.
    CSV keeps the input's encoding unless `encoding` is given.
    """
    options = read_request(RegisterOptions, parameters)
    catalogue = catalogue_at(options.revision)
    _check_options(options, catalogue)
    register = read_register(
        data,
        catalogue,
        read_corrections(mapping) if isinstance(mapping, bytes) else mapping,
        name=name,
        layer=options.layer,
        code_list=options.code_list,
        application=options.application,
    )
    table, results = register.table, results_of(register, options, catalogue)
    system = options.units or register.sizes.system or "si"
    columns = _result_columns(register, results, catalogue.revision)
    summary = summary_of(register, results)
    unsettled = {
        each.code: each.chosen.meanings for each in results.outcomes if each.chosen.meanings
    }
    found = register.mapping.asking(unsettled)
    layout = OutputLayout(
        table,
        kept=[at for at in range(len(table.header)) if at not in register.old_results],
        result_headings=[heading_of(result, system) for result in columns],
        decimal_mark=register.decimal_mark,
        encoding=encoding or table.encoding,
        envelope={
            "mapping": to_plain_data(found, system),
            "summary": to_plain_data(summary, system),
            "units": UNIT_NAMES[system],
            "revision": catalogue.revision,
        },
    )
    format = options.format or table.format
    answer = RegisterAnswer(format, catalogue.revision, system, found, summary, layout.header)

    def chunks() -> Iterator[Chunk]:
        for start in range(0, len(table.rows), _CHUNK_ROWS):
            rows = range(start, min(start + _CHUNK_ROWS, len(table.rows)))
            chunk = Chunk(rows, [_cells(each, columns[each], rows, system) for each in columns])
            if not start:
                answer.preview = [row for _, row in islice(layout.rows(chunk), _PREVIEW_ROWS)]
            yield chunk
            on_progress(rows.stop, len(table.rows))

    answer.content, answer.media_type = table_formats()[format].write(layout, chunks())
    answer.lines = map_lines(register, results) if with_map else None
    return answer


def _check_options(options: RegisterOptions, catalogue: Catalogue) -> None:
    """A mistake in an option is refused once, and not in every row."""
    for name, collection in (("source", "sources"), ("policy", "policies")):
        if typed := getattr(options, name):
            catalogue.known_id(collection, typed, name)
    if options.jurisdiction:
        catalogue.find_jurisdiction(options.jurisdiction)
    if options.record:
        detail = "record would give every material one figure. Use source or policy instead."
        raise Problem("invalid_input", detail, field="record")
    criteria = options.criteria(conduit="gravity")
    if options.material:
        find_material(catalogue, options.material, criteria)


def _result_columns(
    register: Register, results: RegisterResults, revision: int
) -> dict[str, NDArray[Any]]:
    def each(value: Callable[[RowOutcome], Value]) -> NDArray[Any]:
        return np.array(list(map(value, results.outcomes)), object)[results.indexes]

    def numbers(values: NDArray[Any]) -> NDArray[Any]:
        return np.where(results.is_read, values, np.nan)

    def warnings(level: str) -> NDArray[Any]:
        return each(lambda outcome: _text([w for w in outcome.warnings if w.level == level]))

    sizes, kinds = register.sizes, each(lambda outcome: outcome.kind)
    columns = {
        "material": each(lambda outcome: outcome.chosen.material),
        "shape": np.where(results.is_read & (sizes.shape != ""), sizes.shape, np.array(None)),
        "diameter": numbers(sizes.diameter),
        "slope": numbers(register.slopes.slope),
        "age": results.age,
        "full_flow": results.flow,
        "full_velocity": results.velocity,
        "source": each(lambda outcome: outcome.chosen.source),
        "record": each(lambda outcome: outcome.chosen.record),
        "info": warnings("info"),
        "revision": each(lambda outcome: revision if outcome.is_pipe else None),
        "warnings": warnings("caution"),
        "error": each(lambda outcome: _text(list(outcome.errors))),
    }
    for kind in {outcome.kind for outcome in results.outcomes}:
        columns[KINDS[kind].field] = np.where(kinds == kind, results.roughness, np.nan)
    if any(outcome.lining for outcome in results.outcomes):
        columns["lining"] = each(lambda outcome: outcome.lining)
    if (np.abs(results.bore - sizes.diameter) > 0).any():
        columns["bore"] = results.bore
    if np.isfinite(sizes.width).any():
        columns |= {"width": numbers(sizes.width), "height": numbers(sizes.height)}
    return {name: columns[name] for name in RESULTS if name in columns}


def _text(remarks: list[Remark]) -> str | None:
    return " | ".join(map(str, remarks)) or None


def _cells(result: str, column: NDArray[Any], rows: range, system: System) -> list[Value]:
    values, dimension = column[rows.start : rows.stop], RESULTS[result]
    return as_cells(in_unit(values, BASE_UNITS[system][dimension]) if dimension else values)
