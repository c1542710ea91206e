"""Answering a table's rows, a chunk at a time."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from roughdb.batch.jobs import BatchJob
from roughdb.batch.reading import Reading
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.cells import Value
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.units.definitions import System

# Answers many rows at once: whole columns by name, and the indexes of the rows that it leaves.
ArrayPath = Callable[[range], tuple[dict[str, list[Value]], list[int]]]
_ROWS_KEPT = 10_000


def by_level(warnings: Iterable[Mapping[str, str]]) -> tuple[str | None, str | None]:
    """The cells of `out_warnings`, which holds only cautions, and of `out_info`."""
    texts: dict[str, list[str]] = {"caution": [], "info": []}
    for warning in warnings:
        texts[warning["level"]].append(f"{warning['code']}: {warning['message']}")
    return " | ".join(texts["caution"]) or None, " | ".join(texts["info"]) or None


def notice_cells(notices: Iterable[Notice]) -> tuple[str | None, str | None]:
    return by_level(notice.__dict__ for notice in notices)


def joined(first: Value, second: Value) -> Value:
    return f"{first} | {second}" if first and second else first or second


def error_text(problem: Problem) -> str:
    return f"{problem.code}: {problem.detail}"


class RowSolver:
    def __init__(
        self,
        job: BatchJob,
        reading: Reading,
        catalogue: Catalogue,
        system: System,
        guessed_encoding: str | None = None,
    ) -> None:
        self.job, self.catalogue, self.system = job, catalogue, system
        self.inputs, self._unused, self.unread = reading
        self._guessed_encoding = guessed_encoding
        self._known: dict[tuple[object, ...], list[Value]] = {}

    def columns(self, rows: range, arrays: ArrayPath | None = None) -> list[list[Value]]:
        """The job's columns, for these rows."""
        found, left = arrays(rows) if arrays else ({}, rows)
        columns = [found.get(name) or [None] * len(rows) for name in self.job.column_names]
        unread = self.unread
        for index in {*left, *(filter(unread.__contains__, rows) if unread else ())}:
            values = self._failure(unread[index]) if index in unread else self._remembered(index)
            for column, value in zip(columns, values, strict=True):
                column[index - rows.start] = value
        self._add_file_warnings(rows, dict(zip(self.job.column_names, columns, strict=True)))
        return columns

    def _add_file_warnings(self, rows: range, results: dict[str, list[Value]]) -> None:
        found = self._unused.warnings(rows, results.get("solved_for"))
        if self._guessed_encoding:
            message = (
                f"This row's text was read as {self._guessed_encoding}, which may be wrong. "
                "Save the file as UTF-8."
            )
            guessed = Notice(code="encoding_guessed", message=message)
            for index in rows:
                if not "".join(self.inputs.table.rows[index]).isascii():
                    found.setdefault(index, []).append(guessed)
        read, cautions, info = self.inputs.notices, results["warnings"], results["info"]
        cells: dict[tuple[int, ...], tuple[str | None, str | None]] = {}
        for index in rows if found or read else ():
            notices = (*read.get(index, ()), *found.get(index, ()))
            if notices and index not in self.unread:
                key, at = tuple(map(id, notices)), index - rows.start
                caution, note = cells.get(key) or cells.setdefault(key, notice_cells(notices))
                cautions[at], info[at] = joined(caution, cautions[at]), joined(note, info[at])

    def _remembered(self, index: int) -> list[Value]:
        """A schedule repeats itself, and a refusal that offers other names is slow to write."""
        cells = [column[index] for column in self.inputs.cells.values()]
        key = (*cells, *map(type, cells))  # a stored 1.234 is not a typed one
        if not (values := self._known.get(key)):
            values = self._values(index)
            if len(self._known) < _ROWS_KEPT:
                self._known[key] = values
        return values

    def _values(self, index: int) -> list[Value]:
        try:
            answer = self.job.run(self.request(index), self.catalogue, self.system)
        except Problem as problem:
            return self._failure(error_text(problem))
        cautions, info = by_level(answer["warnings"])
        values = [result.value_in(answer) for result in self.job.results]
        return [*values, info, self.catalogue.revision, cautions, None]

    def request(self, index: int) -> Any:
        request = self.inputs.request(index)
        if request.revision not in (None, self.catalogue.revision):
            raise Problem(
                "invalid_input",
                f"revision {request.revision} is not the batch's, {self.catalogue.revision}. Set "
                "revision for the whole batch; or, if the column means something else, ignore it.",
            )
        return request

    def _failure(self, error: str | None) -> list[Value]:
        revision = self.catalogue.revision if error else None
        return [*[None] * len(self.job.results), None, revision, None, error]
