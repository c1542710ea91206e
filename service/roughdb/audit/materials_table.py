"""The materials table: a city's register, or a list made for us, joined to a model's links.

The register's reader finds the material, lining, year laid and use. Any other roughness field is
read from a column of its own name, if the values there are ours.
"""

import difflib
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from roughdb.audit.link_column import find_link_column, link_ids
from roughdb.audit.options import ModelOptions
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR
from roughdb.files.networks.network import FileRemark, Network
from roughdb.files.tables.footers import footer_rows
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.loose_headings import field_of
from roughdb.files.tables.numbers import plain_digits
from roughdb.files.tables.table import Table, read_table
from roughdb.files.tables.years import year_in
from roughdb.problems import Problem, listed, quoted
from roughdb.register.columns import says_nothing
from roughdb.register.mapping import Corrections, read_corrections
from roughdb.register.reader import PipeDescription, Register, register_of
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import find_unit
from roughdb.units.parsing import QuantityError

# The model says which kind of coefficient it needs.
_FIELDS = [
    name for name in RoughnessFields.model_fields if name not in ("kind", "year", "code_list")
]
_column_of = Vocabulary(dict.fromkeys(["link", *_FIELDS])).ranked
_BY_REGISTER = ("material", "lining", "year_laid", "age", "application")
_ONLY_OURS = ("age", "attack", "design_factor")  # no register means another thing by these
_NUMERIC = ("age", "design_factor")
_IN_CATALOGUE = {
    "source": ("sources",),
    "policy": ("policies",),
    "record": ("coefficients", "equations"),
}
_NOT_KNOWN = frozenset({"0", "-1", "-9", "-99", "-999", "-9999", "999", "9999"})
_MOST_FOREIGN = 0.1  # the share of a column's cells that may be mistakes
_MOST_VALUES = 200


class MaterialsFile(NamedTuple):
    content: bytes
    name: str = ""  # which may tell what the pipes carry
    mapping: bytes | None = None  # as `register` saves it


class Stated(NamedTuple):
    """What a row says of its link."""

    fields: tuple[tuple[str, Any], ...] = ()  # the roughness fields that it fills, by name
    laid: int | None = None
    names_material: bool = False  # or a record, which is for one


class MaterialRow(NamedTuple):
    link: str
    line: int
    stated: Stated | str  # or what is wrong with the row


class MaterialsTable(NamedTuple):
    rows: Sequence[MaterialRow] = ()
    remarks: Sequence[FileRemark] = ()  # on how it was read
    is_register: bool = False  # it has columns, and so may have rows, that are not meant for us


def read_materials(
    file: MaterialsFile, model: Network, catalogue: Catalogue, options: ModelOptions
) -> MaterialsTable:
    """A table of any format. A bad row fails alone; a bad file is refused."""
    corrections = read_corrections(file.mapping) if file.mapping else {}
    try:
        return _Reader(file, corrections, model, catalogue, options).materials()
    except Problem as problem:
        if problem.code == "invalid_mapping":
            raise
        detail = f"The materials table cannot be read. {problem.detail}"
        status, extra = problem.status, problem.extra
        raise Problem(problem.code, detail, status=status, field="materials", **extra) from None


class _Reader:
    def __init__(
        self,
        file: MaterialsFile,
        corrections: Corrections,
        model: Network,
        catalogue: Catalogue,
        options: ModelOptions,
    ) -> None:
        self._model, self._catalogue, self._corrections = model, catalogue, corrections
        named = dict(corrections.get("columns", {}))
        named_id = options.id_column or named.get("id", "").strip("?")
        known = {name_key(text) for text in (named_id, *named.values())} - {""}

        def knows(text: str) -> bool:
            return bool(_column_of(text) or field_of(text) or name_key(text) in known)

        self._table = table = read_table(file.content, knows, "link and material", options.sheet)
        own = _own_columns(table)
        self._link = find_link_column(table, model, named_id)
        own = {field: at for field, at in own.items() if at != self._link}
        self._mark = table.decimal_mark(own[name] for name in _NUMERIC if name in own)
        self._foreign = {field: at for field, at in own.items() if not self._is_ours(field, at)}
        self._own = {field: at for field, at in own.items() if field not in self._foreign}
        headed = {at for at, text in enumerate(table.header) if text.strip()}
        self._is_register = bool(headed - {self._link, *self._own.values()})

        columns = {name: table.header[at] for name, at in self._own.items() if name in _BY_REGISTER}
        if self._is_register:  # of several that could be the material or the year, values decide
            columns = {name: text for name, text in columns.items() if name_key(text) == name}
        given = {**corrections, "columns": columns | named | {"id": table.header[self._link]}}
        if not self._is_register and "year_laid" in own:
            given.setdefault("missing", {"year_laid": "0"})  # so that 1900 is a year
        self._register = register_of(
            table,
            catalogue,
            given,
            name=file.name,
            code_list=options.code_list,
            application=options.application,
        )
        found = self._register.columns
        self._read = self._own | {
            name: found[name] for name in (*_BY_REGISTER, "lined") if name in found
        }
        if not self._read:
            raise _bad_header(table, 'has no column for the material. Name it "material".')
        self._takes_application = self._says_application(self._register)

    def _says_application(self, register: Register) -> bool:
        """A guess from the mix of materials must not outrank the model's own usual application."""
        entries = register.mapping.entries
        usual = next(
            each for each in entries if (each.section, each.key) == ("defaults", "application")
        )
        is_said = "application" in register.columns or usual.confidence == "sure"
        return self._is_register and is_said and "application" not in self._own

    def _is_ours(self, field: str, at: int) -> bool:
        """A register's Condition may be a grade from 1 to 5, and its Source an as-built drawing."""
        if field in (*_ONLY_OURS, "material", "lining", "year_laid"):
            return True
        cells = Counter(row[at].strip() for row in self._table.rows if not says_nothing(row[at]))
        if len(cells) > _MOST_VALUES and field != "record":
            return False
        foreign = sum(rows for cell, rows in cells.items() if not self._could_be(field, cell))
        return foreign <= _MOST_FOREIGN * cells.total()

    def _could_be(self, field: str, cell: str) -> bool:
        """Whether it is a value of the field, or one misspelt."""
        catalogue = self._catalogue
        if field == "jurisdiction":
            try:
                return bool(catalogue.find_jurisdiction(cell))
            except Problem:
                return False
        ids = [getattr(catalogue, collection) for collection in _IN_CATALOGUE.get(field, ())]
        if any(cell.lower() in each for each in ids) or field == "record":
            return field != "record" or (cell.count("-") > 1 and cell[0].isalpha())
        words = [*field_facts(RoughnessFields)[field].choices, *(id for each in ids for id in each)]
        return bool(difflib.get_close_matches(cell[:60].lower(), words, 1, 0.8))

    def materials(self) -> MaterialsTable:
        table, register = self._table, self._register
        footers = footer_rows(table, list(self._read.values()))
        keys = {self._model.key(link.id) for link in self._model.links}
        stated, rows = cache(self._stated), []
        columns = [
            at for name, at in self._read.items() if name not in ("material", "lining", "lined")
        ]
        described = zip(
            link_ids(table, self._link, self._model), register.descriptions, strict=True
        )
        for index, (link, description) in enumerate(described):
            if index in footers and self._model.key(link) not in keys:
                continue
            said = stated(description, *(table.rows[index][at] for at in columns))
            if index in table.overflow:
                said = "it has more cells than the header. Quote any text that holds a separator."
            rows.append(MaterialRow(link, table.lines[index], said))
        return MaterialsTable(rows, self._remarks(), self._is_register)

    def _stated(self, pipe: PipeDescription, *cells: str) -> Stated | str:
        names = (name for name in self._read if name not in ("material", "lining", "lined"))
        given = {
            name: cell for name, cell in zip(names, cells, strict=True) if not says_nothing(cell)
        }
        typed = given.pop("year_laid", "0").strip()
        is_year = EARLIEST_YEAR <= (year_in(typed) or 0) <= LATEST_YEAR
        if not (
            pipe.year_laid or is_year or typed.removesuffix(".0") in _NOT_KNOWN or len(typed) > 10
        ):
            return (
                f"the year laid, {quoted(typed)}, is not a year from {EARLIEST_YEAR} to "
                f"{LATEST_YEAR}. Write it as 1965, or leave it empty."
            )
        if given.get("age", "0").strip() in _NOT_KNOWN - {"0"}:
            del given["age"]
        if "application" not in self._own:
            given.pop("application", None)
        found = {"material": self._material_of(pipe), "lining": pipe.lining}
        found["application"] = pipe.application if self._takes_application else None
        plain = {name: value for name, value in found.items() if value}
        if attack := self._corrections.get("defaults", {}).get("attack", "").strip("?"):
            plain["attack"] = attack
        for name, cell in given.items():
            try:
                plain[name] = plain_digits(cell, self._mark) if name in _NUMERIC else str(cell)
            except QuantityError as error:
                return f"{name} {error}"
        try:
            read = read_request(RoughnessFields, plain)
        except Problem as problem:
            return problem.detail
        fields = tuple((name, getattr(read, name)) for name in plain)
        return Stated(fields, pipe.year_laid, bool(read.material or read.record))

    def _material_of(self, pipe: PipeDescription) -> str | None:
        """The name as it is written, where it can be read so: the link's section may settle it."""
        is_decoded = self._register.code_list or pipe.code in self._corrections.get("materials", {})
        if is_decoded and (pipe.material or not pipe.problem or pipe.problem.code == "no_material"):
            return pipe.material
        return None if says_nothing(pipe.code) else pipe.code

    def _remarks(self) -> list[FileRemark]:
        header, remarks = self._table.header, []
        if self._is_register:
            read = [f"{name} from {quoted(header[at])}" for name, at in self._read.items()]
            message = (
                f"The materials table was joined on {quoted(header[self._link])}, and gave "
                f"{listed(read, 'and')}."
            )
            if code_list := self._register.code_list:
                message += f" Its materials were read as codes of {code_list}."
            remarks.append(FileRemark("table_read", "info", message))
        for field, at in self._foreign.items():
            cells = {row[at].strip() for row in self._table.rows[:_MOST_VALUES]}
            if at not in self._read.values() and any(
                self._could_be(field, cell) for cell in cells if cell
            ):
                message = (
                    f"Column {quoted(header[at])} of the materials table was not read, as only "
                    f"some of its values are a {field} of ours. To use it, correct the others."
                )
                remarks.append(FileRemark("unused_columns", "warning", message))
        used = {self._link, *self._read.values()}
        if unused := [
            quoted(text) for at, text in enumerate(header) if text.strip() and at not in used
        ]:
            names = listed(unused[:20] + [f"{len(unused) - 20} more"] * (len(unused) > 20), "and")
            message = f"These columns of the materials table were not read: {names}."
            remarks.append(FileRemark("unused_columns", "info", message))
        return remarks


def _own_columns(table: Table) -> dict[str, int]:
    """Where the columns stand that have our own headings for roughness fields."""
    known = [(found, at) for at, text in enumerate(table.header) if (found := _column_of(text))]
    columns: dict[str, int] = {}
    for (column, _), index in sorted(known):
        first = columns.setdefault(column, index)
        if first != index and name_key(table.header[first]) == name_key(table.header[index]):
            raise _bad_header(table, f"has {quoted(table.header[index])} twice. Remove one.")
    unit = split_unit(table.header[columns["age"]])[1] if "age" in columns else ""
    if unit and not find_unit(unit, "age"):
        raise _bad_header(table, f"gives age in {quoted(unit)}. Give it in years.")
    columns.pop("link", None)
    return columns


def _bad_header(table: Table, predicate: str) -> Problem:
    return Problem("invalid_input", f"Its header, on line {table.header_line}, {predicate}")
