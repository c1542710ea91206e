"""Columns that a sheet may have for its own ends, under the name of one of our fields.

A schedule's "Lining", "Method" or "Wall thickness" need not mean what ours does. So a cell that
does not suit the field is left out with a caution, where any other field's would fail its row.
"""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date
from functools import cache

from roughdb.batch.inputs import CATALOGUE_FIELDS, RowInputs
from roughdb.calculations.inputs.bores import BoreFields, find_bore
from roughdb.calculations.inputs.pipe_series import series_named
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.sizes import SizeFields, WallFields
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.shape_words import shape_named
from roughdb.files.tables.years import year_in
from roughdb.problems import Problem, quoted
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.units.parsing import QuantityError

_WALL_FIELDS = ("sdr", "dr", "outside_diameter", "wall_thickness", "pipe_series")
_CHOOSING_FIELDS = ("jurisdiction", "year_laid", "lining", "code_list")
_ALWAYS = (
    *_WALL_FIELDS,
    *_CHOOSING_FIELDS,
    *("formula", "method", "critical_shear", "n_by_depth", "minor_loss_coefficient"),
)
# Optional only in a calculation that has the first field: darcy-weisbach needs its height.
_BESIDE = {
    "formula": ("roughness_height", "temperature"),
    "minor_loss_coefficient": ("series",),
    "sizes": ("shape",),
}
NOTHING = re.compile(r"[\W0]*|n/?a|none?|no|nil|null|unk(nown)?|false", re.IGNORECASE)
_YES = re.compile(r"y|yes|true|(re)?lined", re.IGNORECASE)
_INSIDE = re.compile(r"inside|internal|inner|bore")
_ROWS_TRIED = 3
_MOST_CHECKED = 1000  # distinct cells: a column with more holds no choices of ours


def optional_fields(fields: Collection[str]) -> set[str]:
    beside = (name for field, names in _BESIDE.items() if field in fields for name in names)
    return {*_ALWAYS, *(f"to_{name}" for name in _ALWAYS), *beside}.intersection(fields)


def read_optional_columns(inputs: RowInputs, catalogue: Catalogue) -> None:
    for field in sorted(optional_fields(inputs.facts).intersection(inputs.cells)):
        _keep_what_suits(inputs, field, catalogue)
    if inputs.cells.keys() & _CHOOSING_FIELDS:
        with_number_only = set(range(inputs.count)) - inputs.stated(*CATALOGUE_FIELDS)
        for field in ("year_laid", "lining"):
            _leave_out(inputs, field, with_number_only)
    if "year_laid" in inputs.cells and "age" in inputs.cells:
        _settle_ages(inputs)
    if "formula" in inputs.facts and "roughness_height" in inputs.cells:
        with_n = inputs.filled("n") - inputs.stated("formula")
        if "n" in inputs.defaults:
            with_n = set(range(inputs.count)) - inputs.stated("formula", *CATALOGUE_FIELDS) | with_n
        _leave_out(inputs, "roughness_height", with_n, "The row has an n. Drop that to use it")
    if inputs.cells.keys() & _WALL_FIELDS:
        _settle_walls(inputs)
        _leave_unsettled_ratios(inputs, catalogue)


def _keep_what_suits(inputs: RowInputs, field: str, catalogue: Catalogue) -> None:
    cells = inputs.cells[field]
    read = {cell: _spelt(field, cell, catalogue) for cell in set(cells)}
    faults: dict[str, str] = {}
    holds_floats = inputs.facts[field].item_type is float and field != "year_laid"
    for cell, text in read.items():
        if not text or (holds_floats and (inputs.bare_number(text) or 0) > 0):
            continue
        if len(faults) >= _MOST_CHECKED:
            faults[cell] = f"Few of its cells can be a {field}."
        elif fault := _fault(inputs, field, text, catalogue):
            faults[cell] = fault
    inputs.cells[field] = ["" if cell in faults else read[cell] for cell in cells]
    rows_by_fault: dict[str, list[int]] = {}
    for index, cell in enumerate(cells if faults else ()):
        if cell in faults and not NOTHING.fullmatch(cell.strip()):
            rows_by_fault.setdefault(faults[cell], []).append(index)
    for fault, rows in rows_by_fault.items():
        _caution(inputs, field, rows, fault.removesuffix("."))


def _spelt(field: str, cell: str, catalogue: Catalogue) -> str:
    """A cell in the field's own words: a date as its year, and "Cement lined" as cement."""
    text, field = cell.strip(), field.removeprefix("to_")
    if field == "lining" and text:
        if NOTHING.fullmatch(text) or text.lower() == "n":
            # "No" may mean not relined, which says nothing of a factory's lining.
            return "none" if text.lower() == "none" else ""
        return catalogue.names.read_lining(text) or ("unknown" if _YES.fullmatch(text) else cell)
    if field == "shape":
        return shape if (shape := shape_named(text)) and shape != "other" else text
    if field == "year_laid":
        return str(year_in(re.sub(r"[.,]0{1,2}\Z", "", text)) or text).replace("9999", "0")
    return cell if text else ""


def _fault(inputs: RowInputs, field: str, cell: str, catalogue: Catalogue) -> str | None:
    try:
        typed = inputs.typed(cell, field)
        if field == "jurisdiction":
            catalogue.find_jurisdiction(typed)
        elif field == "code_list":
            catalogue.known_id("code-lists", typed, field)
        elif field in ("series", "pipe_series") and not _names_series(catalogue, typed):
            return f"{quoted(cell)} is not a size series."
        elif field == "year_laid":
            dates = {field: typed, "year": inputs.defaults.get("year")}
            read_request(RoughnessFields, dates).age_in_years()
        read_request(inputs.model, {field: typed}, "si")
    except QuantityError as error:
        return f"{field} {error}"
    except Problem as problem:
        if problem.code == "unknown_jurisdiction":  # its detail lists every place
            return f"{quoted(cell)} is not a jurisdiction that the catalogue holds."
        return next((each.message for each in problem.errors if each.field == field), None)
    return None


def _names_series(catalogue: Catalogue, name: str) -> bool:
    """Whether it names a series, or a family of them that the row's SDR may narrow to one."""
    words = set(name_key(name).split("_"))
    with suppress(Problem):
        return bool(series_named(catalogue, name, "series"))
    return len(name) > 1 and any(words <= set(id.split("-")) for id in catalogue.size_series)


def _settle_ages(inputs: RowInputs) -> None:
    """Of a row's age and its year laid, the age is used, unless a year to count to was given."""
    both = inputs.filled("age") & inputs.filled("year_laid")
    if "year" in inputs.defaults:
        _leave_out(inputs, "age", both)
        return
    ages, years, now = inputs.cells["age"], inputs.cells["year_laid"], date.today().year
    gap = cache(lambda age, year: (inputs.bare_number(age) or 0) + float(year) - now)
    differing = {index for index in both if abs(gap(ages[index], years[index])) > 1}
    _leave_out(inputs, "year_laid", differing, "It disagrees with the age, which is used. Drop one")
    _leave_out(inputs, "year_laid", both)


def _settle_walls(inputs: RowInputs) -> None:
    """A row may state its size more than once, or give a wall that is only for information."""
    with_diameter, with_outside = inputs.filled("diameter"), inputs.stated("outside_diameter")
    if _INSIDE.search(name_key(inputs.titles.get("diameter", ""))):
        for field in _WALL_FIELDS:
            _leave_out(inputs, field, with_diameter)
    with_ratio = inputs.stated("sdr", "dr")
    with_wall = with_ratio | inputs.stated("wall_thickness")
    both = with_diameter & inputs.filled("outside_diameter")
    same = {index for index in both & with_wall if _is_same_size(inputs, index)}
    _leave_out(inputs, "diameter", same)
    advice = "The row's diameter is taken as its bore. Drop that to use it"
    _leave_out(inputs, "outside_diameter", both - same, advice)
    for field in ("sdr", "dr", "wall_thickness"):
        _leave_out(inputs, field, both - same)
    _leave_out(inputs, "wall_thickness", with_ratio)
    advice = "It needs an outside_diameter, so the diameter is taken as the bore. Give one"
    _leave_out(inputs, "wall_thickness", set(range(inputs.count)) - with_outside, advice)
    advice = "It needs a wall. Give sdr or wall_thickness"
    _leave_out(inputs, "outside_diameter", (inputs.stated("diameter") - with_wall), advice)


def _leave_unsettled_ratios(inputs: RowInputs, catalogue: Catalogue) -> None:
    """An inch size may be made with one SDR in several series, or a schedule's in none of ours."""
    names = ("material", "application", "diameter", "series", *_WALL_FIELDS)
    columns = [inputs.cells[name] for name in names if name in inputs.cells]
    alike: dict[tuple[str, ...], list[int]] = {}
    for index in sorted(inputs.filled("sdr", "dr") - inputs.stated("pipe_series", "series")):
        alike.setdefault(tuple([cells[index] for cells in columns]), []).append(index)
    for rows in alike.values():
        for index in rows[:_ROWS_TRIED]:  # a row may be refused for another of its cells
            try:
                request = inputs.request(index)
                if isinstance(request, SizeFields) and isinstance(request, WallFields):
                    surface = RoughnessInput(catalogue, request, None, request.typed_system)
                    request.size_list(surface, request.typed_sdr)
                elif isinstance(request, BoreFields):
                    find_bore(request, catalogue, "pipe" if "n" in inputs.facts else "water")
                break
            except Problem as problem:
                if problem.code == "too_few_knowns":
                    advice = f"{problem.detail} Until then the size is taken as the bore"
                    for field in ("sdr", "dr"):
                        _leave_out(inputs, field, rows, advice)
                    break


def _is_same_size(inputs: RowInputs, index: int) -> bool:
    one, other = (
        inputs.quantity(inputs.cells[field][index], inputs.headings[field], "length")
        for field in ("diameter", "outside_diameter")
    )
    return bool(one and other and abs(one.si - other.si) < 1e-4)


def _leave_out(inputs: RowInputs, field: str, rows: Iterable[int], advice: str = "") -> None:
    """Empty the field's cells in these rows: quietly, or with a caution that gives advice."""
    if cells := inputs.cells.get(field):
        filled = [index for index in rows if cells[index].strip()]
        for index in filled:
            cells[index] = ""
        if advice:
            _caution(inputs, field, filled, advice)


def _caution(inputs: RowInputs, field: str, rows: Iterable[int], advice: str) -> None:
    title = quoted(inputs.titles[field])
    message = f"Column {title} was not read. {advice}. To pass it quietly, list it in ignore."
    inputs.warn(rows, "column_not_used", message)
