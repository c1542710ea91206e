"""What can be said of a row: why it lacks an answer, and what is doubtful in its data."""

from collections.abc import Iterable
from typing import NamedTuple

from roughdb.codes import Level, level_of
from roughdb.schema.answers import Notice


class Remark(NamedTuple):
    """One is shared by all the rows that it is true of."""

    code: str
    message: str
    remedy: str = ""
    stated_level: Level | None = None

    @property
    def level(self) -> Level:
        return self.stated_level or level_of(self.code)

    def __str__(self) -> str:
        return f"{self.code}: {self.message} {self.remedy}".rstrip()


def remarks_of(notices: Iterable[Notice]) -> tuple[Remark, ...]:
    return tuple(Remark(each.code, each.message, "", each.level) for each in notices)


SHIFTED_ROW = Remark(
    "invalid_input",
    "The row has more cells than the header, so they may have shifted.",
    "Put quotes round any cell that holds the separator.",
)
NO_MATERIAL = Remark(
    "no_material", "No material is recorded.", "Fill it in, or give a default material."
)
NO_SIZE = Remark(
    "no_size", "No size is recorded.", "Fill it in, or name its column in the mapping."
)
NO_SLOPE = Remark(
    "no_slope",
    "There is no slope, nor two inverts and a length.",
    "Fill them in, or name their columns in the mapping.",
)
UNREADABLE_SIZE = Remark("no_size", "The size is not a number.", "Correct it.")
UNCLEAR_SIZE_UNIT = Remark(
    "unclear_unit", "The size's unit is not known.", "Give it in the mapping."
)
UNCLEAR_SLOPE_UNIT = Remark(
    "unclear_unit",
    "The unit of the slope, inverts or length is not known.",
    "Give it in the mapping.",
)
MIXED_SLOPE_UNITS = Remark(
    "unclear_unit",
    "The slope column seems to mix ratios with per cent, and no inverts tell which this is.",
    "Give the column one unit.",
)
CONTESTED_SLOPE = Remark(
    "no_slope",
    "Most recorded slopes disagree with their inverts and lengths, so one or the other is misread.",
    'Set the column of the slope, or of an invert, to "" in the mapping.',
)
IMPLAUSIBLE_SIZE = Remark(
    "impossible_size", "No such pipe is of this size.", "Check the value, and its unit."
)
IMPLAUSIBLE_SLOPE = Remark(
    "impossible_slope",
    "The slope is over 100 %, or is recorded as under 0.01 %.",
    "Check it, or the inverts and length.",
)
ADVERSE_SLOPE = Remark(
    "adverse_slope",
    "The pipe rises downstream, so it has no uniform flow.",
    "Check its inverts and direction.",
)
FLAT_SLOPE = Remark(
    "flat_slope", "The pipe is level, so it has no uniform flow.", "Check its inverts."
)
UNCLEAR_SHAPE = Remark(
    "unclear_shape",
    "The width and height differ, but no shape is recorded that has both.",
    "Fill it in, or give a default shape in the mapping.",
)
UNKNOWN_SHAPE = Remark(
    "unclear_shape",
    "The shape is not circular, box, egg, elliptical or arch.",
    "If it is near enough to one, say so in the mapping.",
)
MIXED_SIZE_UNITS = Remark(
    "unclear_unit",
    "The size is usual in another unit than its column's, which seems to mix inches with mm.",
    'Write its unit in the cell, as "12 in".',
)
ONE_DIMENSION = Remark(
    "no_size", "This shape needs a width and a height, and has only one.", "Fill in the other."
)

SLOPE_DISAGREES = Remark(
    "slope_disagrees", "The recorded slope is used, though the inverts and length give another."
)
SLOPE_REPLACED = Remark(
    "slope_replaced",
    "The recorded slope is rounded off, in another unit or impossible, so the inverts' is used.",
)
LENGTH_DISAGREES = Remark(
    "length_disagrees", "The slope rests on a length that is under half or over twice that drawn."
)
DRAWN_LENGTH = Remark(
    "drawn_length", "The slope rests on a drawn length, which a map's projection can stretch."
)
STEEP_SLOPE = Remark("steep_slope", "The slope is over 10 %, where uniform flow is unreliable.")
SIZES_DISAGREE = Remark(
    "sizes_disagree", "The diameter is used, though a width, height or name gives another."
)
EGG_BY_HEIGHT = Remark(
    "assumed_shape",
    "The egg's one size is taken as its height. If it is the width, it carries more.",
)
OUTSIDE_DIAMETER = Remark("nominal_as_bore", "The outside diameter is taken as the bore.")
DEFAULT_MATERIAL = Remark("default_material", "The material is not known, so the default is used.")
UNDER_PRESSURE = Remark("under_pressure", "A pressure pipe's capacity is not set by its slope.")
NOMINAL_AS_BORE = Remark(
    "nominal_as_bore",
    "The size is taken as the bore, but this pipe is sold by that size and its bore is smaller.",
    "Add its SDR to the code's meaning in the mapping.",
)
NO_SUCH_BORE = Remark(
    "nominal_as_bore", "No series has this size and SDR, so the size is taken as the bore."
)
LINER_BORE = Remark(
    "liner_bore",
    "The recorded size is taken as the bore. If it is the host pipe's, the capacity is overstated.",
    "The reline calculation allows for the liner.",
)
ODD_EGG = Remark(
    "approximate_geometry", "The egg is not 2 wide to 3 high, so the standard one is stretched."
)
ASSUMED_SIZE_UNIT = Remark(
    "assumed_unit", "The size's unit is the likeliest, but not sure.", "Check it in the mapping."
)
ASSUMED_SLOPE_UNIT = Remark(
    "assumed_unit", "The slope's unit is the likeliest, but not sure.", "Check it in the mapping."
)
NO_FORMULA = Remark("no_solution", "No flow is computed with Kutter's n.", "Drop kind.")
