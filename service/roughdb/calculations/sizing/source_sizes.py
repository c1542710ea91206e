"""Sizing a pipe again by each source's figure, and saying whether the choice of source matters."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from roughdb.calculations.inputs.size_ladder import Rung, SizeLadder
from roughdb.calculations.inputs.sizes import PipeSize
from roughdb.catalogue.records import Coefficient
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Basis, FlowCondition, Interest
from roughdb.problems import listed
from roughdb.schema.answers import Output
from roughdb.schema.fields import LengthOut, NumberOut
from roughdb.selection.answer import Selection
from roughdb.selection.ranking import FOR_DESIGN

SOURCE_COLUMNS = ("source_name", "n", "roughness_height", "size", "basis", "interest", "counted")
_NAMES_IN_VERDICT = 3


class SourceSize(Output):
    """The size that one source's best figure leads to."""

    source: str
    """The source's id."""
    source_name: str
    """Its short name."""
    n: NumberOut
    """Its Manning's n at that size, as published; for a roughness height, the equivalent n."""
    size: PipeSize | None
    """The smallest size that will do; null if even the largest is too small."""
    barrels_needed: int
    """How many pipes of that size, or of the largest, it takes."""
    basis: Basis
    """What kind of figure it is."""
    interest: Interest
    """Whose interest the source speaks for."""
    for_design: bool
    """Whether the figure is meant for design: agency, design or handbook."""
    record: str
    """The id of the coefficient or equation."""
    roughness_height: LengthOut | None
    """Its roughness height, under Colebrook-White."""
    counted: bool
    """Whether the verdict counts it: an agency or design figure that competes in this place."""
    rival_trade: bool
    """Whether it is from a trade that sells another kind of pipe."""


def source_ladders(ladder: SizeLadder, chosen: Selection) -> dict[str, SizeLadder]:
    """The same pipes with the figures of each source that has one for some size.

    A pipe is sized full and runs part full, so a source that speaks of either has a say.
    """
    key = chosen.chosen.source, chosen.material
    return ladder.related(key, lambda: _source_ladders(ladder, chosen))


def _source_ladders(ladder: SizeLadder, chosen: Selection) -> dict[str, SizeLadder]:
    surface = ladder.surface
    asked = surface.fields.flow_condition
    sources = {chosen.chosen.source: asked}
    conditions: list[FlowCondition] = [ladder.flow_condition, "part_full"]
    for condition in conditions:
        general = surface.at(None, condition).selection or chosen
        for record in (general.chosen, *(other.record for other in general.alternatives)):
            sources.setdefault(record.source, asked or condition)
    cleared = dict.fromkeys(["record", "basis", "policy", "design_factor"])
    if not surface.fields.material:
        cleared["material"] = chosen.material
    ladders = {}
    for source, flow_condition in sources.items():
        update = {"source": source, "flow_condition": flow_condition}
        fields = surface.fields.model_copy(update=cleared | update)
        own = replace(surface, fields=fields, number=None)
        ladders[source] = SizeLadder(ladder.pipes, own, ladder.flow_condition)
    return ladders


def competes(catalogue: Catalogue, source_id: str, place: str | None) -> bool:
    source = catalogue.sources[source_id]
    return source.general or source.jurisdiction in (None, *catalogue.places(place))


def source_size(
    catalogue: Catalogue, choice: Rung, main: Rung, place: str | None, barrels: int, n: float
) -> SourceSize | None:
    """None if the source's figure does not cover the size that it leads to."""
    selection, chosen = choice.roughness.selection, main.roughness.selection
    if not (selection and chosen):
        return None
    record = selection.chosen
    stretched = any(notice.code == "outside_range" for notice in choice.roughness.warnings)
    if stretched and record.source != chosen.chosen.source:
        return None
    # A helical pipe's own figure holds only under conditions that a size cannot check.
    for_design = record.basis in FOR_DESIGN and not catalogue.materials[record.material].helical
    source = catalogue.sources[record.source]
    on_request = isinstance(record, Coefficient) and record.on_request
    counts = record.basis != "handbook" and not on_request and competes(catalogue, source.id, place)
    kin = {material.id for material in catalogue.ancestry(selection.material)}
    return SourceSize(
        source=record.source,
        source_name=selection.source_name,
        n=n,
        size=choice.size,
        barrels_needed=choice.barrels(barrels),
        basis=record.basis,
        interest=selection.interest,
        for_design=for_design,
        record=record.id,
        roughness_height=selection.value if selection.kind == "roughness_height" else None,
        counted=for_design and counts,
        rival_trade=source.interest == "trade" and kin.isdisjoint(source.promotes),
    )


def in_order(by_source: Iterable[SourceSize]) -> tuple[SourceSize, ...]:
    """Figures for design first, each group from smooth to rough."""
    return tuple(sorted(by_source, key=lambda entry: (not entry.for_design, entry.n, entry.source)))


def verdict_on(
    by_source: Sequence[SourceSize], main: Rung, barrels: int, largest: PipeSize
) -> tuple[bool | None, str | None]:
    """Whether the figure used and those that count lead to different sizes; and a sentence."""
    if not (selection := main.roughness.selection):
        return None, None

    def label(size: PipeSize | None, barrels: int) -> str:
        return size.label if size else f"{barrels} × {largest.label}"

    own = label(main.size, main.barrels(barrels))
    backers: dict[str, list[str]] = {own: []} if selection.used else {}
    rivals_only = selection.used
    for entry in by_source:
        size = label(entry.size, entry.barrels_needed)
        is_used = selection.used and entry.record == selection.chosen.id and size == own
        if entry.counted or (is_used and entry.for_design):
            backers.setdefault(size, []).append(entry.source_name)
            rivals_only &= size == own or entry.rival_trade
    if backers.get(own) == []:
        backers[own] = [f"the figure used ({selection.source_name})"]
    sentence = _sentence(backers, rivals_only)
    if not selection.used and own not in backers:
        sentence += f" The number that you gave leads to {own}."
    return len(backers) > 1, sentence


def _sentence(backers: dict[str, list[str]], rivals_only: bool) -> str:
    """Of the sources, listed under the size that each leads to."""
    if not backers:
        return "No source gives an agency or design figure, so there is none to compare."
    if len(backers) > 1:
        sides = "; ".join(f"{label} by {_some_of(names)}" for label, names in backers.items())
        if rivals_only:
            return f"Only a rival trade's figure changes the size: {sides}."
        return f"The choice of source changes the size: {sides}."
    [(label, names)] = backers.items()
    if len(names) == 1:
        return f"It is {label} by {names[0]}, and no other agency or design figure competes."
    everyone = "both" if len(names) == 2 else f"all {len(names)}"
    agreement = f"{everyone} sources of design figures lead to {label}"
    return f"The choice of source does not change the size: {agreement}."


def _some_of(names: list[str]) -> str:
    if len(names) > _NAMES_IN_VERDICT:
        names = [*names[: _NAMES_IN_VERDICT - 1], f"{len(names) - _NAMES_IN_VERDICT + 1} others"]
    return listed(names, "and")
