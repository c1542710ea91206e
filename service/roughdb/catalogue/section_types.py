"""Which materials can line which kind of section."""

from typing import Literal

SectionType = Literal["conduit", "channel", "valley"]  # closed; open and built; open and surveyed

# The roots of the material tree whose figures are not for that type of section.
UNSUITED_ROOTS: dict[SectionType, frozenset[str]] = {
    "conduit": frozenset(
        {"sheet-flow", "land-cover", "flood-plains", "natural-streams", "gutters-and-pavements"}
    ),
    "channel": frozenset({"sheet-flow", "land-cover", "pipes"}),
    "valley": frozenset({"sheet-flow", "pipes"}),
}
