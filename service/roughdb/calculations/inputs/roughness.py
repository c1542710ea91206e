"""Finding a calculation's roughness: a typed number, the catalogue's choice, or both."""

from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from roughdb.calculations.inputs.checks import Notices, check_c, check_height, check_n
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.records import Material
from roughdb.catalogue.section_types import UNSUITED_ROOTS, SectionType
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application, ConduitType, FlowCondition
from roughdb.problems import FieldError, Problem, listed
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.selection.request import Criteria, RoughnessFields
from roughdb.selection.select import select
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size, rounded

PART_FULL = "it flows part full"
NOT_CIRCULAR = "it is not circular"
HOLDS_SEDIMENT = "it holds sediment"
TOO_SHORT = "it is under 20 diameters long"
LEAST_HELICAL_DIAMETERS = 20

# A selection's warnings that would mislead where a typed number is used in its place.
_OF_THE_CHOSEN_NUMBER = frozenset(
    {"interpolated", "inherited", "diameter_assumed", "wide_range", "condition_from_range"}
)
# Linings whose n changes with the depth of flow, each with all that is under it.
_FLEXIBLE_LININGS = frozenset(
    {"riprap-channel", "grass-channel", "vegetal-lining", "turf-reinforcement-mat"}
)
_RIGID_VARIANTS = frozenset({"grouted-riprap-channel"})
_LINERS = ("cipp", "slip", "polyethylene")  # the linings that are a pipe within the pipe
LINER_BORE = Notice(
    code="liner_bore",
    message="The diameter is taken as the bore inside the liner. If it is the host pipe's, the "
    "capacity is overstated: use reline, or give the liner's bore and name it as the material.",
)
_CHOOSING_FIELDS = tuple(name for name in RoughnessFields.model_fields if name != "kind")


class Roughness(NamedTuple):
    value: float
    selection: Selection | None
    warnings: Notices

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and highest published for design; for a bare number, itself."""
        if self.selection:
            return self.selection.spread.min, self.selection.spread.max
        return self.value, self.value


@dataclass(slots=True)
class RoughnessInput:
    """One surface's roughness as a request states it, to be read at any size of pipe."""

    catalogue: Catalogue
    fields: RoughnessFields
    number: float | None
    system: System
    kind: Kind = "manning_n"
    prefix: str = ""  # of this surface's fields in the request: to_, side_, options.2.
    section_type: SectionType = "conduit"
    used_elsewhere: Collection[str] = ()  # fields that matter even with no material
    gravity: bool = False  # a roughness height is then a drain's, not a water main's
    on_host_bore: bool = True  # False where the calculation allows for a liner, or has no capacity

    def __post_init__(self) -> None:
        if self.fields.kind not in (None, self.kind):
            raise Problem(
                "invalid_input",
                f"{self.prefix}kind {self.fields.kind} does not suit this calculation, which "
                f"needs {KINDS[self.kind].name}. Drop it, or use convert first.",
                field=f"{self.prefix}kind",
            )

    @property
    def name(self) -> str:
        """The number's field."""
        return KINDS[self.kind].field

    @property
    def catalogued(self) -> bool:
        return bool(self.fields.material or self.fields.record)

    @property
    def given(self) -> bool:
        return self.number is not None or self.catalogued

    @property
    def conduit(self) -> ConduitType:
        if self.section_type != "conduit":
            return "channel"
        return "gravity" if self.gravity or self.kind == "manning_n" else "pressure"

    @property
    def use(self) -> str:
        """What settles an ambiguous name."""
        return self.fields.application or ("pipe" if self.section_type == "conduit" else "channel")

    @property
    def reading(self) -> NameReading:
        """What the material's name says."""
        catalogue, name, codes = self.catalogue, self.fields.material, self.fields.code_list
        if not name:
            return NameReading()
        code_list = codes and catalogue.known_id("code-lists", codes, f"{self.prefix}code_list")
        return catalogue.names.read(name, code_list, self.use)

    @property
    def application(self) -> Application | None:
        """As given, or as the material's name implies."""
        return self.fields.application or self.reading.application

    @property
    def place(self) -> str | None:
        """The jurisdiction's id."""
        typed = self.fields.jurisdiction
        return self.catalogue.find_jurisdiction(typed).id if typed else None

    @property
    def key(self) -> Hashable:
        """Equal for two surfaces of one catalogue that have the same roughness at every size."""
        criteria = self.fields.criteria(self.kind, conduit=self.conduit)
        unused = () if self.catalogued else tuple(one.message for one in self.idle_fields())
        return criteria, self.number, self.system, self.prefix, self.on_host_bore, unused

    def at(
        self,
        diameter: float | None,
        flow_condition: FlowCondition = "full",
        breaches: tuple[str, ...] = (),
        measured: float | None = None,
    ) -> Roughness:
        """The roughness of one pipe. `measured` is a value solved for, to be judged as if typed."""
        number = self.number if measured is None else measured
        if not self.catalogued:
            if number is None:
                raise self._missing()
            return Roughness(
                number, None, self._likely_mistakes(number, diameter) + self.idle_fields()
            )
        try:
            selection = select(self.catalogue, self.criteria(diameter, flow_condition, breaches))
        except Problem as problem:
            if number is None or problem.code not in ("no_coefficient", "attack_required"):
                raise self._renamed(problem) from None
            doubts = self._support_by_trends(number, problem)
            return Roughness(number, None, self._likely_mistakes(number, diameter) + doubts)
        warnings = selection.warnings + self._mismatch(selection, flow_condition)
        if selection.lining in _LINERS and self.on_host_bore and self.section_type == "conduit":
            warnings += (LINER_BORE,)
        if number is None:
            if self.section_type != "conduit":
                warnings += self._depends_on_depth(selection)
            return Roughness(selection.value, selection, warnings)
        doubts = self._support(number, selection)
        # A figure that a source supports is no mistake.
        mistakes = self._likely_mistakes(number, diameter) if doubts else ()
        # That the iron was taken as new is worth saying only to explain a doubt.
        idle = _OF_THE_CHOSEN_NUMBER if doubts else {*_OF_THE_CHOSEN_NUMBER, "assumed_new"}
        warnings = tuple(notice for notice in warnings if notice.code not in idle)
        compared = selection.revised(used=False)
        return Roughness(number, compared, mistakes + doubts + warnings)

    def idle_fields(self) -> Notices:
        """A warning of the fields that choose among a material's figures, where none is named."""
        stated = self.fields.__dict__
        idle = [
            self.prefix + name
            for name in _CHOOSING_FIELDS
            if stated[name] is not None and name not in self.used_elsewhere
        ]
        if stated["jurisdiction"]:
            self.catalogue.find_jurisdiction(stated["jurisdiction"])  # refused if it is unknown
        if not idle:
            return ()
        message = (
            f"{listed(idle, 'and')} had no effect. Name a {self.prefix}material to choose a "
            "coefficient from the catalogue."
        )
        return (Notice(code="unused_field", message=message),)

    def _missing(self) -> Problem:
        number, material = self.prefix + self.name, f"{self.prefix}material"
        detail = f"The roughness is missing. Give {number} or {material}."
        return refusal("invalid_input", detail, [number, material])

    def criteria(
        self,
        diameter: float | None,
        flow_condition: FlowCondition = "full",
        breaches: tuple[str, ...] = (),
    ) -> Criteria:
        criteria = self.fields.criteria(self.kind, diameter, flow_condition, self.conduit)
        if flow_condition == "part_full":
            breaches = (PART_FULL, *breaches)
        return criteria._replace(helical_breaches=breaches) if breaches else criteria

    def _depends_on_depth(self, selection: Selection) -> Notices:
        kin = {material.id for material in self.catalogue.ancestry(selection.material)}
        if kin.isdisjoint(_FLEXIBLE_LININGS) or kin & _RIGID_VARIANTS:
            return ()
        message = (
            f"{selection.material_name} is rougher in shallow flow, by an amount that depends on "
            "the stone or grass. One figure can understate the depth by a quarter or more: use "
            "lining, with d50 or the grass's retardance."
        )
        return (Notice(code="depends_on_depth", message=message),)

    def _renamed(self, problem: Problem) -> Problem:
        """The same refusal, naming the fields as this request does."""
        if not self.prefix:
            return problem
        fields = [self.prefix + error.field for error in problem.errors]
        detail = f"For {listed(fields, 'and') or self.prefix + 'material'}: {problem.detail}"
        errors = [FieldError(field, detail) for field in fields]
        return Problem(problem.code, detail, status=problem.status, errors=errors, **problem.extra)

    def _figure(self, number: float) -> str:
        return format_size(number, self.system) if KINDS[self.kind].dimension else rounded(number)

    def _format(self, number: float) -> str:
        return f"{self.prefix}{self.name} {self._figure(number)}"

    def _likely_mistakes(self, number: float, diameter: float | None) -> Notices:
        field = self.prefix + self.name
        if self.kind == "hazen_williams_c":
            return check_c(field, number)
        if self.kind == "roughness_height":
            return check_height(field, number, diameter, self.system) if diameter else ()
        return check_n(field, number, self.section_type == "conduit")

    def _support(self, number: float, selection: Selection) -> Notices:
        spread = selection.spread
        if _within(number, (spread.min, spread.max, selection.value)):
            return ()
        is_rougher = KINDS[self.kind].rougher * (number - selection.value) > 0
        for_design = [
            end
            for other in selection.alternatives
            if other.record.basis in FOR_DESIGN and not getattr(other.record, "age", None)
            for end in (other.min, other.max)
        ]
        is_designed_with = _within(number, (spread.min, spread.max, *for_design))
        if is_rougher and is_designed_with:  # a figure for another use or place, on the safe side
            return ()
        span = " to ".join(dict.fromkeys(map(self._figure, (spread.min, spread.max))))
        published = [end for other in selection.alternatives for end in (other.min, other.max)]
        typed, material = self._format(number), selection.material_name
        message = f"{typed} is outside the figures published for designing with {material}: {span}."
        outside = Notice(code="outside_published_range", message=message)
        is_tested = _within(number, (spread.min, spread.max, *published))
        if is_rougher or is_designed_with or not is_tested:
            return (outside,)
        message = f"{typed} has only test results or makers' claims to support it."
        return outside, Notice(code="lab_value", message=message)

    def _support_by_trends(self, number: float, problem: Problem) -> Notices:
        """With no one figure to check against, there may still be one for each attack."""
        trends = [offer["value"] for offer in problem.extra.get("attacks", ())]
        message = f"No source gives a figure to check {self._format(number)} against."
        if trends and _within(number, trends):
            return ()
        if trends:
            span = f"{self._figure(min(trends))} to {self._figure(max(trends))}"
            message = f"{self._format(number)} is outside the figures for that age: {span}."
        return (Notice(code="outside_published_range", message=message),)

    def _mismatch(self, selection: Selection, flow_condition: FlowCondition) -> Notices:
        found: Notices = ()
        root = self.catalogue.derived(_roots)[selection.material]
        if root.id in UNSUITED_ROOTS[self.section_type]:
            place = "a closed conduit" if self.section_type == "conduit" else "an open channel"
            message = (
                f"{selection.material_name} is listed under {root.name}, whose figures are not "
                f"meant for {place}. Choose a material that is."
            )
            found += (Notice(code="material_mismatch", message=message),)
        if (asked := self.fields.flow_condition) not in (None, flow_condition):
            message = (
                f"The coefficient was chosen for {self.prefix}flow_condition {asked}, as asked, "
                f"but the flow here is {flow_condition}. Drop it to have it set from the flow."
            )
            found += (Notice(code="flow_condition_mismatch", message=message),)
        return found


def _roots(catalogue: Catalogue) -> dict[str, Material]:
    return {id: catalogue.ancestry(id)[-1] for id in catalogue.materials}


def _within(number: float, figures: Collection[float]) -> bool:
    return min(figures) * (1 - 1e-9) <= number <= max(figures) * (1 + 1e-9)


def length_breaches(length: float | None, diameter: float | None) -> tuple[str, ...]:
    short = length and diameter and length < LEAST_HELICAL_DIAMETERS * diameter
    return (TOO_SHORT,) if short else ()


def distinct(warnings: Iterable[Notice]) -> Notices:
    return tuple({(notice.code, notice.message): notice for notice in warnings}.values())


def first_of_each_code(warnings: Iterable[Notice]) -> Notices:
    """For a table, where each row would repeat a warning with other numbers in it."""
    first: dict[str, Notice] = {}
    for notice in warnings:
        first.setdefault(notice.code, notice)
    return tuple(first.values())


ROUGHNESS_STEP = Notice(
    code="roughness_step",
    message="The published coefficient changes abruptly at this diameter, so no size fits "
    "exactly. This is the smallest that is large enough, and it has capacity to spare.",
)


def settle_diameter(
    roughness_at: Callable[[float | None], Roughness], diameter_for: Callable[[float], float]
) -> tuple[float, Roughness]:
    """The diameter that its own roughness calls for, where roughness depends on diameter."""
    roughness = roughness_at(None)
    value = roughness.value
    if (selection := roughness.selection) and selection.used:
        # Start smooth, so as to reach the smallest diameter if there are several.
        value = roughness.ends[KINDS[selection.kind].rougher < 0]
    tried: dict[float, float] = {}
    while value not in tried and len(tried) < 30:
        diameter = tried[value] = diameter_for(value)
        roughness = roughness_at(diameter)
        if abs(roughness.value - value) <= 1e-13 * value:
            return diameter, roughness
        value = roughness.value
    # Two figures each call for a diameter at which the other applies. Find where they meet.
    low, high = min(tried.values()), max(tried.values())
    for _ in range(44):
        middle = (low + high) / 2
        large_enough = middle >= diameter_for(roughness_at(middle).value)
        low, high = (low, middle) if large_enough else (middle, high)
    roughness = roughness_at(high)
    if high > diameter_for(roughness.value) * (1 + 1e-9):
        roughness = roughness._replace(warnings=(*roughness.warnings, ROUGHNESS_STEP))
    return high, roughness
