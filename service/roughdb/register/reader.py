"""Reading a register: its mapping, and what that says of each pipe. No roughness is chosen here."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from roughdb.batch.arrays.numbers import Indexes
from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS
from roughdb.files.gis.layer import Layer
from roughdb.files.gis.written_lines import written_lengths
from roughdb.files.tables.table import Table
from roughdb.problems import Problem, quoted
from roughdb.register import remarks
from roughdb.register.applications import (
    APPLICATIONS,
    read_applications,
    read_flow_types,
    usual_application,
)
from roughdb.register.columns import Column, columns_of, grouped
from roughdb.register.draft import ColumnGuess, Guess, MappingDraft
from roughdb.register.mapping import Corrections, RegisterMapping
from roughdb.register.materials import UNKNOWN_LINING, MaterialCodes, read_linings
from roughdb.register.remarks import Remark
from roughdb.register.result_columns import old_results
from roughdb.register.sizes import Sizes, read_sizes
from roughdb.register.slopes import Slopes, read_slopes
from roughdb.register.tables import register_table
from roughdb.register.years import read_years

USUAL_ATTACK = "moderate"
_SHAPE_OF_MATERIAL = {"concrete-box-culvert": "box", "cmp-pipe-arch": "arch"}


class PipeDescription(NamedTuple):
    """What a row says of its pipe's wall and use. Rows that say the same share one."""

    code: str  # the material as it is written
    material: str | None  # an id; or a name, where it has several meanings
    lining: str | None
    application: str | None
    pressurised: bool
    year_laid: int | None
    age: float | None  # as recorded; the year laid is the better figure
    sdr: float | None  # from the material's name
    warnings: tuple[Remark, ...]
    problem: Remark | None  # why there is no material


@dataclass
class Register:
    table: Table
    mapping: RegisterMapping
    columns: dict[str, int]  # where each field stands in the table
    old_results: set[int]  # the columns that an earlier run added
    distinct: list[PipeDescription]
    indexes: Indexes  # each row's place in `distinct`
    sizes: Sizes
    slopes: Slopes
    code_list: str | None

    @property
    def decimal_mark(self) -> str:
        """That in which results are written."""
        if self.table.separator not in (";", "\t"):
            return "."
        return "." if self.table.decimal_mark(self.columns.values()) == "." else ","

    @property
    def descriptions(self) -> list[PipeDescription]:
        """One for each row of the table."""
        return [self.distinct[index] for index in self.indexes.tolist()]


def read_register(
    data: bytes,
    catalogue: Catalogue,
    corrections: Corrections | None = None,
    *,
    name: str = "",
    layer: str | None = None,
    code_list: str | None = None,
    application: str | None = None,
) -> Register:
    """A file of any table format. `layer` may be a worksheet; `name` may tell what pipes carry."""
    named = set((corrections or {}).get("columns", {}).values()) - {""}
    table = register_table(data, catalogue, named, layer)
    return register_of(
        table, catalogue, corrections, name=name, code_list=code_list, application=application
    )


def register_of(
    table: Table,
    catalogue: Catalogue,
    corrections: Corrections | None = None,
    *,
    name: str = "",
    code_list: str | None = None,
    application: str | None = None,
) -> Register:
    """`application` is what the pipes carry whose own rows do not say."""
    if not table.rows:
        raise Problem("no_rows", "The file has no rows under its headings, or no features.")
    stale = old_results(table.header)
    layer = table.source if isinstance(table.source, Layer) else None
    draft = MappingDraft(
        columns_of(table, stale, layer.domains if layer else {}), len(table.rows), corrections or {}
    )
    materials = MaterialCodes(draft, catalogue, code_list)
    cells = map(str.strip, materials.column.cells) if materials.column else [""] * draft.rows
    codes, code_indexes = grouped(cells)
    meanings = materials.settle()
    readings = [materials.reading(code) if meanings.get(code) else NameReading() for code in codes]
    ids = [reading.meanings[0].id if reading.meanings else "" for reading in readings]

    sizes = read_sizes(
        draft,
        np.array([reading.diameter for reading in readings], float)[code_indexes],
        np.array([_shape_of(reading, catalogue) for reading in readings], "U10")[code_indexes],
    )
    measured = layer.lengths() if layer else written_lengths(table)
    slopes = read_slopes(draft, sizes, measured)
    draft.column("id", _find_ids(draft))
    linings = read_linings(draft, catalogue, materials.code_list)
    years, ages = (np.nan_to_num(each, nan=-1).tolist() for each in read_years(draft))

    names = list(filter(None, [table.sheet, PurePath(name).stem]))
    applications = read_applications(draft)
    counts = Counter(np.array(ids, object)[code_indexes].tolist())
    del counts[""]
    guess = usual_application(draft, applications, names, counts)
    if application:
        draft.forget("defaults", "application")
        guess = Guess(application, "sure", "It was asked for.")
    usual = draft.choice("defaults", "application", guess, APPLICATIONS)
    flow_types = read_flow_types(
        draft, names, {usual, *applications} <= {"", "water", "fire"} and bool(usual)
    )

    def describe(
        at: int, lining: str, stated: str, flow: str, year: float, age: float
    ) -> PipeDescription:
        code, application = codes[at], stated or readings[at].application or usual or None
        pressurised = flow == "pressure" or application in ("water", "fire")
        use = "water" if pressurised else application or "storm"
        reading = materials.reading(code, use) if ids[at] else NameReading()
        return PipeDescription(
            code,
            _material_of(reading, meanings.get(code, "")),
            reading.lining if reading.lining and lining in ("", UNKNOWN_LINING) else lining or None,
            application,
            pressurised,
            int(year) if year >= 0 else None,
            age if age >= 0 else None,
            reading.sdr,
            _warnings(code, reading),
            None if reading.meanings else _no_material(code, draft),
        )

    keys = zip(code_indexes.tolist(), linings, applications, flow_types, years, ages, strict=True)
    distinct, indexes = grouped(keys)
    columns = {field: column.at for field, column in draft.chosen.items()}
    descriptions = [describe(*key) for key in distinct]
    if draft.given("defaults", "attack") or any(map(_may_corrode, descriptions)):
        evidence = "The C or roughness height of old unlined iron needs one."
        draft.choice("defaults", "attack", Guess(USUAL_ATTACK, "assumed", evidence), ATTACKS)
    code_list = materials.code_list or None
    return Register(
        table, draft.mapping(), columns, stale, descriptions, indexes, sizes, slopes, code_list
    )


def _shape_of(reading: NameReading, catalogue: Catalogue) -> str:
    """The shape that a material implies. A ditch is no pipe, whatever size it is given."""
    roots = {catalogue.ancestry(material.id)[-1].id for material in reading.meanings}
    if roots and roots <= {"lined-channels", "excavated-channels"}:
        return "other"
    return _SHAPE_OF_MATERIAL.get(reading.meanings[0].id, "") if roots else ""


def _may_corrode(pipe: PipeDescription) -> bool:
    is_dated = pipe.year_laid is not None or pipe.age is not None
    return pipe.pressurised and is_dated and bool(re.search("iron|steel", pipe.material or ""))


def _material_of(reading: NameReading, name: str) -> str | None:
    if len(reading.meanings) == 1:
        return reading.meanings[0].id
    return name if reading.meanings else None


def _warnings(code: str, reading: NameReading) -> tuple[Remark, ...]:
    if not reading.rival:
        return ()
    meant, rival = reading.meanings[0].name, reading.rival.name
    message = f"{quoted(code)} is read as {meant}, but some mean {rival} by it."
    return (Remark("other_meaning", message, "If so, change it in the mapping."),)


def _no_material(code: str, draft: MappingDraft) -> Remark:
    if not draft.is_open("materials", code):
        return remarks.NO_MATERIAL
    remedy = "Give its meaning in the mapping, or give a default material."
    return Remark("unknown_material", f"The code {quoted(code)} is not understood.", remedy)


def _find_ids(draft: MappingDraft) -> ColumnGuess:
    def merit(column: Column) -> float:
        is_unique = len(column.sample) > 0.9 * column.sample.total()
        return column.likeness("id") * len(column.sample) if is_unique else 0

    best = max(draft.candidates("id"), key=merit, default=None)
    if not best or not merit(best):
        return ColumnGuess()
    return ColumnGuess.by_heading(best, "id", "its values seldom repeat")
