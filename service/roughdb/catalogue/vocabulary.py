"""The fixed words of the catalogue."""

from typing import Annotated, Literal

from roughdb.schema.fields import AnyCase

Basis = Annotated[Literal["lab", "field", "promoted", "design", "agency", "handbook"], AnyCase]
Application = Annotated[
    Literal["storm", "sanitary", "culvert", "water", "combined", "fire"], AnyCase
]
ConduitType = Annotated[Literal["gravity", "pressure", "channel"], AnyCase]
Lining = Annotated[
    Literal["none", "cement", "cipp", "slip", "epoxy", "polyethylene", "unknown"], AnyCase
]
FlowCondition = Annotated[Literal["full", "part_full"], AnyCase]
Condition = Annotated[Literal["best", "good", "fair", "bad"], AnyCase]
Attack = Annotated[Literal["slight", "moderate", "appreciable", "severe"], AnyCase]
Evidence = Annotated[Literal["original", "two_copies", "one_copy"], AnyCase]
Interest = Annotated[Literal["government", "academic", "professional", "trade"], AnyCase]
Pick = Annotated[Literal["low", "middle", "high"], AnyCase]

# From smoothest to roughest.
CONDITIONS: tuple[Condition, ...] = ("best", "good", "fair", "bad")
ATTACKS: tuple[Attack, ...] = ("slight", "moderate", "appreciable", "severe")
