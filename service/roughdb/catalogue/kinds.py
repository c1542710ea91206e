"""The kinds of coefficient. What code needs to know of a kind is in its row, with no defaults."""

from typing import Annotated, Literal, NamedTuple

from roughdb.schema.fields import AnyCase
from roughdb.units.definitions import Dimension

Kind = Annotated[
    Literal["manning_n", "kutter_n", "hazen_williams_c", "roughness_height", "strickler_k"], AnyCase
]


class KindFacts(NamedTuple):
    name: str
    symbol: str  # kinds that share one are taken to be of like magnitude
    field: str  # the request field that gives it as a number
    dimension: Dimension | None  # None for a pure number
    rougher: Literal[1, -1]  # 1 where a higher number is a rougher surface
    calculation: str | None  # the one that computes a flow with it
    latitude: float  # how many times beyond the published figures a new one is still plausible


KINDS: dict[Kind, KindFacts] = {
    "manning_n": KindFacts("Manning's n", "n", "n", None, 1, "manning", 1.5),
    "hazen_williams_c": KindFacts("Hazen-Williams C", "C", "c", None, -1, "hazen-williams", 1.5),
    "roughness_height": KindFacts(
        "roughness height", "ε", "roughness_height", "length", 1, "darcy-weisbach", 8
    ),
    "kutter_n": KindFacts("Kutter's n", "n", "kutter_n", None, 1, None, 1.5),
    "strickler_k": KindFacts("Strickler's K", "K", "strickler_k", None, -1, None, 1.5),
}
