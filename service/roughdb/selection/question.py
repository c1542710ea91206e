"""A request with its names resolved: the material, place and use that it asks about."""

import math
from functools import cached_property

from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.records import Material, Note
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application, Lining
from roughdb.problems import Problem
from roughdb.selection.applications import SEWAGE, assumed_application
from roughdb.selection.floors import Case, case_for
from roughdb.selection.linings import lined_forms
from roughdb.selection.pools import named_figure
from roughdb.selection.request import Criteria


class Question:
    """All of a request but the values of its diameter and age, so that many pipes share one.

    `criteria` holds ids for names, and an age of None, 0 or, for any old pipe, 1.
    """

    def __init__(
        self,
        catalogue: Catalogue,
        criteria: Criteria,
        asked: Material,
        reading: NameReading,
        sized: bool,
    ) -> None:
        self.catalogue = catalogue
        self.kind = criteria.kind  # as asked; Strickler's K is chosen as n
        self.criteria = (
            criteria._replace(kind="manning_n") if self.kind == "strickler_k" else criteria
        )
        self.reading = reading
        self.sized = sized
        self.named = named_figure(catalogue, criteria.record) if criteria.record else None
        self.host = asked
        lined = self._lined()
        self.lining_ignored = bool(criteria.lining) and not lined
        self.asked = lined or asked
        self.lining: Lining | None = criteria.lining if self.asked is not asked else None
        self.variants = self._variants(self.asked)
        self.material = self.variants[-1]
        self.case = self._case(self.material)
        self.application: Application | None = self.case.criteria.application
        self.pool = self.case.candidates.pool

    def _variants(self, asked: Material) -> list[Material]:
        """The material asked for, then each child that stands in for it."""
        if self.named:
            line = self.catalogue.ancestry(self.named.material)
            if asked in line[1:]:
                return [asked, line[0]]
        line = [asked]
        while child := self.catalogue.materials.get(line[-1].default_child or ""):
            if child in line or (self.named and self.named.material == line[-1].id):
                break
            line.append(child)
        return line

    def _lined(self) -> Material | None:
        """The pipe with the lining asked for, if that has a figure to give."""
        if (lining := self.criteria.lining) in (None, "unknown") or not lining:
            return None
        plain = self._variants(self.host)[-1]
        for form in lined_forms(self.catalogue, plain, lining):
            if form is plain:
                return self.host
            if lining == "none" or self._has_a_figure(self._variants(form)[-1]):
                return form
        return None

    def _has_a_figure(self, material: Material) -> bool:
        try:
            verdict = self._case(material).new.usual.verdict(None)
        except Problem:  # the record that was named is another material's
            return False
        return bool(verdict and verdict.winner.rank.competes)

    def _case(self, material: Material) -> Case:
        given = self.criteria
        plain = given._replace(
            material=material.id,
            application=given.application or assumed_application(given),
            age=given.age or None,
            attack=given.attack if given.age else None,
            helical_breaches=(),
            lining=None,
            code_list=None,
            conduit=None,
        )
        case = case_for(self.catalogue, plain, self.sized)
        if given.application or case.candidates.usable or case.new.usual.candidates.usable:
            return case
        # The assumed use gives way to a figure that was sought, or is the material's only one.
        any_use = case.but(application=None)
        if given.narrowed:
            return any_use
        others = any_use.new.usual.candidates
        own = [c for c in others.usable if others.competes(c) and not others.pool.generations[c]]
        best = min(own, key=others.standings.ranks.__getitem__, default=None)
        return case.but(application=best.record.application) if best else case

    @cached_property
    def has_attack_trends(self) -> bool:
        return self.case.usual.but(age=1.0, attack=None).candidates.needs_attack_from < math.inf

    @cached_property
    def has_aged_figures(self) -> bool:
        """Whether any figure for old pipe could answer, and not merely be listed."""
        sought = self.criteria.narrowed or self.material.corrodes
        any_will_do = sought or not self.case.new.usual.candidates.usable
        ranks = self.case.candidates.standings.ranks
        return any(c.oldest and (rank.competes or any_will_do) for c, rank in ranks.items())

    @cached_property
    def has_sewage_figure(self) -> bool:
        candidates = self.case.new.usual.candidates
        return any(
            each.record.application in SEWAGE and candidates.competes(each)
            for each in candidates.usable
        )

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        catalogue, id = self.catalogue, self.material.id
        about = dict.fromkeys(m.id for m in [*catalogue.lineage(id), catalogue.ancestry(id)[-1]])
        return tuple(
            note
            for above in about
            for note in catalogue.notes_on(above)
            if note.topic != "helical_condition" or self.material.helical
        )
