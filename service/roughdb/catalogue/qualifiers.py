"""The qualifiers: what a figure can say, besides its sizes, about the pipes that it is for.

Matching, filters, refusals, trends and wording all follow the rows here. A new qualifier needs a
row, a field of the record (records/figures.py) and of the request (selection/request.py), and a
migration.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from roughdb.catalogue.vocabulary import Application, Attack, Condition, FlowCondition
from roughdb.schema.fields import Age


def _only_when_asked(stated: object, wanted: object) -> bool:
    return stated in (None, wanted)


def _same_condition(stated: Condition | None, wanted: Condition | None) -> bool:
    """Selection turns to the figures that state no condition only when none states it."""
    return stated == wanted if wanted else stated in (None, "good")


class Qualifier(NamedTuple):
    type: Any
    phrase: str  # how a value of it reads, with {} for the value
    # Whether a figure that states the first may answer a request for the second. None where
    # selection has its own rule, since the figure can be interpolated, stretched or lent.
    matches: Callable[[Any, Any], bool] | None = _only_when_asked
    varies_in_trend: bool = False  # the cells of one trend may differ in it


QUALIFIERS: dict[str, Qualifier] = {
    "application": Qualifier(Application, "{}", None),
    "flow_condition": Qualifier(FlowCondition, "{} flow", None),
    "condition": Qualifier(Condition, "{} condition", _same_condition),
    "age": Qualifier(Age, "{} years", None, varies_in_trend=True),
    "attack": Qualifier(Attack, "{} attack", None, varies_in_trend=True),
}
# The fields on which all the cells of one trend agree.
TREND_FIELDS = (
    *("kind", "source", "basis"),
    *(name for name, qualifier in QUALIFIERS.items() if not qualifier.varies_in_trend),
)


def stated_qualifiers(figure_or_request: object) -> dict[str, Any]:
    values = {name: getattr(figure_or_request, name, None) for name in QUALIFIERS}
    return {name: value for name, value in values.items() if value is not None}


def format_qualifier(name: str, value: str | float) -> str:
    """
    >>> format_qualifier("flow_condition", "part_full"), format_qualifier("age", 0.0)
    ('part-full flow', 'new')
    """
    text = value.replace("_", "-") if isinstance(value, str) else f"{value:g}"
    return "new" if (name, value) == ("age", 0) else QUALIFIERS[name].phrase.format(text)
