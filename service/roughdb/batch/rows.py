"""Answering a table's rows, a chunk at a time."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any

from roughdb.batch.hints import UnusedColumns
from roughdb.batch.inputs import RowReader
from roughdb.batch.jobs import BatchJob
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.cells import Value
from roughdb.problems import Problem
from roughdb.units.definitions import System

# Answers many rows at once: whole columns by name, and the rows that it leaves unanswered.
ArrayPath = Callable[[Sequence[list[str]]], tuple[dict[str, list[Value]], list[int]]]


def warnings_text(warnings: Iterable[Mapping[str, str]]) -> str | None:
    return " | ".join(f"{warning['code']}: {warning['message']}" for warning in warnings) or None


class RowSolver:
    def __init__(
        self,
        job: BatchJob,
        reader: RowReader,
        catalogue: Catalogue,
        system: System,
        unused: UnusedColumns,
        guessed_encoding: str | None = None,
    ) -> None:
        self.job, self.reader, self.catalogue, self.system = job, reader, catalogue, system
        self._unused, self._guessed_encoding = unused, guessed_encoding

    def columns(
        self,
        rows: Sequence[list[str]],
        unread: Mapping[int, str | None],
        arrays: ArrayPath | None = None,
    ) -> list[list[Value]]:
        """The job's columns. `unread` holds the rows to leave, each with its error if any."""
        found, left = arrays(rows) if arrays else ({}, range(len(rows)))
        columns = [found.get(name) or [None] * len(rows) for name in self.job.column_names]
        for at in {*left, *unread}:
            values = self._failure(unread[at]) if at in unread else self._values(rows[at])
            for column, value in zip(columns, values, strict=True):
                column[at] = value
        by_name = dict(zip(self.job.column_names, columns, strict=True))
        self._add_file_warnings(rows, unread, by_name)
        return columns

    def _add_file_warnings(
        self, rows: Sequence[list[str]], unread: Container[int], results: dict[str, list[Value]]
    ) -> None:
        found = self._unused.warnings(rows, results.get("solved_for"))
        if self._guessed_encoding:
            message = (
                f"encoding_guessed: This row's text was read as {self._guessed_encoding}, which "
                "may be wrong. Save the file as UTF-8."
            )
            for at, row in enumerate(rows):
                if not "".join(row).isascii():
                    found.setdefault(at, []).append(message)
        warnings = results["warnings"]
        for at, messages in found.items():
            if at not in unread:
                warnings[at] = " | ".join(map(str, filter(None, [*messages, warnings[at]])))

    def _values(self, row: list[str]) -> list[Value]:
        try:
            answer = self.job.run(self.request(row), self.catalogue, self.system)
        except Problem as problem:
            return self._failure(f"{problem.code}: {problem.detail}")
        warnings = warnings_text(answer["warnings"])
        values = [result.value_in(answer) for result in self.job.results]
        return [*values, self.catalogue.revision, warnings, None]

    def request(self, row: list[str]) -> Any:
        request = self.reader.request(row)
        if request.revision not in (None, self.catalogue.revision):
            raise Problem(
                "invalid_input",
                f"revision {request.revision} is not the batch's, {self.catalogue.revision}. Set "
                "revision for the whole batch; or, if the column means something else, ignore it.",
            )
        return request

    def _failure(self, error: str | None) -> list[Value]:
        revision = self.catalogue.revision if error else None
        return [*[None] * len(self.job.results), revision, None, error]
