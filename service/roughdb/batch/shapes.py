"""A row's shape and sizes, as schedules that mix round pipes with other sections write them."""

import re
from functools import cache

from roughdb.batch.inputs import RowInputs
from roughdb.batch.optional_columns import NOTHING
from roughdb.calculations.inputs.sections import CLOSED_SHAPES, SHAPE_FIELDS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.shape_words import shape_named

_SIZES = ("diameter", "width", "height")
_FIELDS = {field for fields in SHAPE_FIELDS.values() for field in fields}
# Open sections, as SWMM and schedules shorten them.
_OPEN_SHAPES = {
    "trap": "trapezoidal",
    "tri": "triangular",
    "parab": "parabolic",
    "irreg": "irregular",
}
_TWO_SIZES = re.compile(r"([\d.,]+) ?[x×*] ?([\d.,]+) ?([a-z]*)", re.IGNORECASE)
_EGG_WIDTH = 2 / 3  # of its height
_SAME = 0.02


def read_shapes(inputs: RowInputs, catalogue: Catalogue) -> None:
    if "shape" not in inputs.facts or "height" not in inputs.facts:
        return
    if cells := inputs.cells.get("shape"):
        named = {cell: _shape_in(cell) for cell in set(cells)}
        inputs.cells["shape"] = [named[cell] for cell in cells]
    fields = [field for field in inputs.cells if field in _FIELDS]
    usual = name_key(str(inputs.defaults.get("shape") or ""))
    shapes = [cell or usual for cell in inputs.cells.get("shape") or [""] * inputs.count]
    rows = inputs.filled(*set(fields) - {"diameter"})
    rows.update(index for index, shape in enumerate(shapes) if shape not in ("", "circular"))
    sizes, is_nothing = _Sizes(inputs, catalogue), cache(NOTHING.fullmatch)
    for index in sorted(rows):
        # A zero or a dash fills the fields of other shapes. In the shape's own, it is a fault.
        own = SHAPE_FIELDS.get(shapes[index] or "circular", ())
        empty = [field for field in fields if is_nothing(inputs.cells[field][index].strip())]
        has_other_size = any(field in fields and field not in empty for field in _SIZES)
        for field in empty:
            if field not in own or (field == "diameter" and has_other_size):
                inputs.cells[field][index] = ""
        sizes.settle(index, shapes[index])


def _shape_in(cell: str) -> str:
    """One of our shapes, if the cell names it; else the cell, for the calculation to refuse."""
    key = name_key(cell[:60])
    if key in SHAPE_FIELDS or NOTHING.fullmatch(key):
        return key if key in SHAPE_FIELDS else ""
    if key in ("rect", "rectangle", "rect_open", "open_rect", "open_rectangular"):
        return "rectangular"
    if found := [shape for start, shape in _OPEN_SHAPES.items() if key.startswith(start)]:
        return found[0]
    shape = "circular" if key == "c" else shape_named(cell)
    return shape if shape in CLOSED_SHAPES else cell


class _Sizes:
    """Settles which of a row's diameter, width and height describe its section."""

    def __init__(self, inputs: RowInputs, catalogue: Catalogue) -> None:
        self._inputs, self._catalogue = inputs, catalogue
        self._length = cache(self._read_length)

    def _read_length(self, field: str, cell: str) -> float | None:
        quantity = self._inputs.quantity(cell, self._inputs.headings[field], "length")
        return quantity.si if quantity else None

    def settle(self, index: int, shape: str) -> None:
        cells = self._inputs.cells
        if shape in CLOSED_SHAPES - {"circular"} or shape == "rectangular":
            self._split_size(index, shape)
        filled = {name: cells[name][index] for name in _SIZES if name in cells}
        read = {name: self._length(name, cell) for name, cell in filled.items() if cell.strip()}
        sizes = {name: size for name, size in read.items() if size}
        if len(sizes) < len(read):
            return
        if not shape and "diameter" not in sizes and len(sizes) == 2:
            shape = self._shape_of_material(index)
        if shape in ("", "circular"):
            self._round(index, sizes, is_stated=bool(shape))
        elif shape == "egg":
            self._egg(index, sizes)
        elif len(sizes) == 3 and shape in CLOSED_SHAPES:
            cells["diameter"][index] = ""  # a nominal or equivalent size
        elif shape == "rectangular" and "height" in sizes:
            # That is an open channel's name here, and one has no height.
            self._inputs.cells_of("shape")[index] = "box"
            if "diameter" not in self._inputs.titles:  # in a list of pipes it can be nothing else
                self._assume(index, "A rectangle with a height is taken to be a closed box.")
            self.settle(index, "box")

    def _split_size(self, index: int, shape: str) -> None:
        """A size such as 1200x900, in the column of the round pipes' diameters."""
        inputs = self._inputs
        own = {name: inputs.cells[name][index].strip() for name in _SIZES if name in inputs.cells}
        if not (pair := _TWO_SIZES.fullmatch(own.pop("diameter", ""))) or any(own.values()):
            return
        sizes = [pair[1], pair[2]]
        if shape == "egg":
            sizes.sort(key=lambda size: inputs.bare_number(size) or 0)
        else:
            self._assume(index, "Its size is taken to be the span by the rise, in that order.")
        for name, size in zip(("width", "height"), sizes, strict=True):
            inputs.cells["diameter"][index] = f"{size} {pair[3]}".strip()
            inputs.move(index, "diameter", name)

    def _shape_of_material(self, index: int) -> str:
        inputs = self._inputs
        name = inputs.cells["material"][index] if "material" in inputs.cells else ""
        reading = self._catalogue.names.read(name.strip() or inputs.defaults.get("material") or "")
        ids = " ".join(material.id for material in reading.meanings[:1]).split("-")
        shape = next((each for each in ("box", "arch") if each in ids), "")
        if shape:
            inputs.cells_of("shape")[index] = shape
        return shape

    def _round(self, index: int, sizes: dict[str, float], is_stated: bool) -> None:
        others = [name for name in sizes if name != "diameter"]
        if not others or max(sizes.values()) > min(sizes.values()) * (1 + _SAME):
            return
        if "diameter" not in sizes:
            if not is_stated and len(others) == 1:
                return
            if not is_stated:
                self._assume(
                    index,
                    "Its width and height are equal, and it has no shape, so it is taken to be "
                    "round. If it is square, set its shape to box.",
                )
            self._inputs.move(index, others[0], "diameter")
        for name in others:
            self._inputs.cells[name][index] = ""

    def _egg(self, index: int, sizes: dict[str, float]) -> None:
        inputs = self._inputs
        height = sizes.get("height") or sizes.get("diameter")
        if not height:
            return
        if "width" in sizes and abs(sizes["width"] / height / _EGG_WIDTH - 1) > 2 * _SAME:
            return
        if "height" not in sizes:
            inputs.move(index, "diameter", "height")
            if "width" not in sizes:
                self._assume(
                    index,
                    "An egg's one size is taken to be its height, with a width of two thirds of "
                    "that. If it is the width, give the height.",
                )
        for name in sizes.keys() - {"height"}:
            inputs.cells[name][index] = ""

    def _assume(self, index: int, message: str) -> None:
        self._inputs.warn([index], "assumed_shape", message)
