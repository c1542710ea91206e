"""`run_batch`: the entry point for the API, the command line, the web pages and the client."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pkgutil import resolve_name
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import ConfigDict, Field

from roughdb.batch.columns import ignored_columns, old_results
from roughdb.batch.inputs import RowInputs, check_defaults
from roughdb.batch.jobs import find_job
from roughdb.batch.reading import read_inputs, vocabulary_of
from roughdb.batch.rows import RowSolver
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.encodings import Encoding
from roughdb.files.tables.cells import Value
from roughdb.files.tables.json_format import table_of
from roughdb.files.tables.table import Chunk, OutputLayout, read_table, table_formats
from roughdb.problems import Problem, listed
from roughdb.schema.answers import UNIT_NAMES
from roughdb.schema.fields import AnyCase, Name, Text
from roughdb.schema.requests import Request, read_request
from roughdb.units.definitions import System

_CHUNK_ROWS = 4_000
_ARRAYS_FROM_ROWS = 200  # for fewer, importing numpy costs more than it saves
_PREVIEW_ROWS = 200
_FAILURES_KEPT = 20


class BatchOptions(Request):
    """What concerns the whole batch. Any other parameter is a default for every row."""

    model_config = ConfigDict(extra="ignore")

    format: Annotated[Literal["json", "csv", "xlsx"], AnyCase] | None = Field(
        None, description="The answer's format, if not that of the input."
    )
    sheet: Name | None = Field(None, description="The worksheet to read, if there are several.")
    ignore: Text | None = Field(
        None, description="Headings to pass through unread, with commas between them."
    )


class Failure(NamedTuple):
    line: int  # in the file; for JSON, the item's place, from 1
    error: str


@dataclass
class BatchAnswer:
    format: str
    revision: int
    header: list[str]
    content: bytes = b""  # the whole answer, in `format`
    media_type: str = ""
    rows: int = 0
    failed: int = 0
    warned: int = 0  # the rows with a caution
    preview: list[tuple[Value, ...]] = field(default_factory=list)  # the first rows, for display
    failures: list[Failure] = field(default_factory=list)  # the first few


def run_batch(
    name: str,
    source: object,
    parameters: Mapping[str, Any],
    catalogue_at: Callable[[int | None], Catalogue],
    *,
    in_typed_system: bool = False,
    encoding: Encoding | None = None,
    on_progress: Callable[[int, int], object] = lambda done, total: None,
) -> BatchAnswer:
    """Run `select` or a flat calculation on every row of `source`.

    `source` is the bytes of a CSV, XLSX or JSON file, or a list of mappings. `parameters` are
    `BatchOptions` and defaults. Without `units` the answer is in SI, or, `in_typed_system`, in
    the system of the rows. CSV keeps the input's encoding unless `encoding` is given.
    """
    job = find_job(name)
    options = read_request(BatchOptions, parameters)
    own = BatchOptions.model_fields.keys() - Request.model_fields.keys()
    defaults = {key: v for key, v in parameters.items() if key not in own and v is not None}
    check_defaults(job.request, defaults)
    catalogue = catalogue_at(options.revision)

    if isinstance(source, bytes):
        expected = listed([name for name in job.example if name != "units"], "and")
        knows = vocabulary_of(job.request).read
        table = read_table(source, knows, expected, options.sheet, may_guess=True)
    else:
        table = table_of(source)
    stale = old_results(table.header, job)
    skip = stale | ignored_columns(table.header, options.ignore)
    reading = read_inputs(job.request, table, skip, defaults, catalogue)
    inputs = reading.inputs
    system = options.units or (_typed_system(inputs) if in_typed_system else "si")
    layout = OutputLayout(
        table,
        kept=[at for at in range(len(table.header)) if at not in stale],
        result_headings=job.headings(system),
        decimal_mark="," if inputs.decimal_mark != "." and table.separator in (";", "\t") else ".",
        encoding=encoding or table.encoding,
        envelope={"units": UNIT_NAMES[system], "revision": catalogue.revision},
    )
    answer = BatchAnswer(options.format or table.format, catalogue.revision, layout.header)
    answer.rows = len(table.rows) - list(reading.unread.values()).count(None)

    def chunks() -> Iterator[Chunk]:
        solver = RowSolver(job, reading, catalogue, system, _guess_shown(layout, answer))
        for chunk in _solved(solver, len(table.rows)):
            _tally(answer, layout, chunk)
            yield chunk
            on_progress(chunk.rows.stop, len(table.rows))

    answer.content, answer.media_type = table_formats()[answer.format].write(layout, chunks())
    return answer


def _guess_shown(layout: OutputLayout, answer: BatchAnswer) -> str | None:
    """The code page that was guessed, unless the answer gives the same bytes back."""
    read_as = layout.table.encoding
    same_bytes = answer.format == "csv" and layout.encoding == read_as
    return read_as.name if read_as.is_guess and not same_bytes else None


def _typed_system(inputs: RowInputs) -> System:
    systems: list[System] = []
    for index in range(min(inputs.count, 50)):
        with suppress(Problem):
            if (request := inputs.request(index)).units or request.typed_units:
                systems.append(request.typed_system)
    return max(systems, key=systems.count, default="si")


def _solved(solver: RowSolver, count: int) -> Iterator[Chunk]:
    path = solver.job.array_path if count >= _ARRAYS_FROM_ROWS else None
    arrays = resolve_name(path)(solver) if path else None
    for start in range(0, count, _CHUNK_ROWS):
        rows = range(start, min(start + _CHUNK_ROWS, count))
        yield Chunk(rows, solver.columns(rows, arrays))


def _tally(answer: BatchAnswer, layout: OutputLayout, chunk: Chunk) -> None:
    *_, warnings, errors = chunk.results
    answer.warned += len(warnings) - warnings.count(None)
    answer.failed += len(errors) - errors.count(None)
    lines = layout.table.lines[chunk.rows.start : chunk.rows.stop]
    failures = (Failure(at, str(error)) for at, error in zip(lines, errors, strict=True) if error)
    answer.failures += islice(failures, _FAILURES_KEPT - len(answer.failures))
    if chunk.rows.start == 0:
        answer.preview = [row for _, row in islice(layout.rows(chunk), _PREVIEW_ROWS)]
