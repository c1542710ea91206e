"""The rules for a link of known material: its roughness against that material's figures."""

from operator import itemgetter

from roughdb.audit.effects import per_cent, ratios
from roughdb.audit.plausibility import LinkVerdict, amount, named, span
from roughdb.audit.recommendations import Recommendation
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, RoughnessField, Severity
from roughdb.selection.answer import Alternative, Selection
from roughdb.selection.ranking import SET_FOR_DESIGN
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size, rounded

# Published figures are not this precise: a value within this share of capacity of them passes.
TOLERANCE = 0.05
# A measured range wider than this ratio does not show where a number in it came from.
_NARROW_RANGE = 1.5


class Comparison:
    def __init__(self, catalogue: Catalogue, system: System) -> None:
        self._system = system
        published = (f.min for f in catalogue.factor_group("design-factor") if f.min)
        self._least_design_factor = min(published, default=float("inf"))

    def judge(
        self, link: Element, roughness: RoughnessField, number: float, advice: Recommendation
    ) -> LinkVerdict | None:
        capacity, head_loss = ratios(link, roughness, number, advice.value)
        fault = abs(capacity - 1) > TOLERANCE and self._fault(link, roughness, number, advice)
        if not fault:
            return None
        code, severity, judgement = fault
        expected = advice.expected
        within = f" (range {span(roughness, expected)})" if expected.min != expected.max else ""
        message = (
            f"{named(roughness, number)} {judgement} for {self._described(advice)}. "
            f"The recommended {amount(roughness, advice.value)}{within} would give "
            f"{per_cent(capacity - 1)} capacity, or {per_cent(head_loss - 1)} head loss."
        )
        return LinkVerdict(code, severity, message, expected)

    def _fault(
        self, link: Element, roughness: RoughnessField, number: float, advice: Recommendation
    ) -> tuple[str, Severity, str] | None:
        selection, expected = advice.selection, advice.expected
        si = roughness.unit.to_si(number) if roughness.unit else number
        rougher = KINDS[roughness.kind].rougher * (number - advice.value) > 0
        if not rougher and self._lacks_allowance(si, selection):
            for basis, what in (("lab", "a laboratory"), ("promoted", "an advertised")):
                if figure := _figure_giving(si, selection, basis):
                    judgement = f"is {what} value ({figure.source_name}), not the design value,"
                    return f"{basis}_value", "warning", judgement
        nearest = min(max(number, expected.min), expected.max)
        if abs(ratios(link, roughness, number, nearest)[0] - 1) <= TOLERANCE:
            return None
        if not rougher:
            return "too_smooth", "warning", "is smoother than is published"
        if advice.assumed_new:
            judgement = "may allow for age. It is rougher than the new-pipe figures"
            return "age_unknown", "info", judgement
        return "too_rough", "warning", "is rougher than is published"

    def _lacks_allowance(self, number: float, selection: Selection) -> bool:
        """Whether it is smoother than every design standard, or short by a whole design factor.

        Handbooks and trade sources are no defence: their lowest figures are often a laboratory's.
        """
        chosen, sign = selection.chosen, KINDS[selection.kind].rougher
        stated = selection.kind == "manning_n" and getattr(chosen, "value", None)
        if stated and round(selection.value / number, 9) >= self._least_design_factor:
            return True
        standards = [selection.value]
        if not selection.design_factor:
            standards += filter(None, (getattr(chosen, end, None) for end in ("min", "max")))
        for other in selection.alternatives:
            if (
                other.competes
                and other.record.basis in SET_FOR_DESIGN
                and other.interest != "trade"
            ):
                standards += [other.min, other.max]
        return sign * number < min(sign * figure for figure in standards)

    def _described(self, advice: Recommendation) -> str:
        criteria, facts = advice.criteria, [advice.selection.material_name]
        if criteria.diameter:
            facts.append(format_size(criteria.diameter, self._system))
        if criteria.age and getattr(advice.selection.chosen, "age", None):
            facts.append(f"{rounded(criteria.age)} years old")
            facts += [f"{criteria.attack} attack"] if criteria.attack else []
        return ", ".join(facts)


def _figure_giving(number: float, selection: Selection, basis: str) -> Alternative | None:
    """The figure of that basis which is nearest to the number, if any is within tolerance."""

    misses = [
        (max(other.min / number, number / other.max, 1) - 1, other)
        for other in selection.alternatives
        if other.record.basis == basis and other.max <= other.min * _NARROW_RANGE
    ]
    miss, nearest = min(misses, key=itemgetter(0), default=(1, None))
    return nearest if miss <= TOLERANCE else None
