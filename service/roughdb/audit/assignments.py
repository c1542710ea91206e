"""Which material each link is made of, and how old it is. Nothing is guessed."""

from collections.abc import Sequence
from datetime import date
from functools import cache

from roughdb import limits
from roughdb.audit.answers import Unmatched, UnmatchedCode
from roughdb.audit.materials_table import MaterialRow, MaterialsTable, Stated
from roughdb.audit.options import ModelOptions
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, Network
from roughdb.problems import listed, quoted
from roughdb.selection.request import Criteria
from roughdb.selection.select import find_material

# A search for similar names is slow, and tags are often asset numbers: each one different.
_MOST_SEARCHES = 50
_SHARED_FIELDS = ModelOptions.model_fields.keys() & Criteria._fields


class Assignments:
    def __init__(
        self, model: Network, catalogue: Catalogue, options: ModelOptions, table: MaterialsTable
    ) -> None:
        self._model, self._catalogue, self._options = model, catalogue, options
        if options.material:
            find_material(catalogue, options.material)
        if options.source:
            catalogue.known_id("sources", options.source, "source")
        if options.policy:
            catalogue.known_id("policies", options.policy, "policy")
        self._defaults = Criteria(**{name: getattr(options, name) for name in _SHARED_FIELDS})
        if model.program.under_pressure and not options.application:
            self._defaults = self._defaults._replace(application="water")
        self._year = options.target_year
        self._years_since_survey = self._year - (options.survey_year or date.today().year)
        self._material, self._criteria = cache(self._look_up), cache(self._read)
        self._searches = 0
        self._rows: dict[str, MaterialRow] = {}
        self.stray_rows: list[Unmatched] = []  # those that name no link of the model
        self._index(table.rows)

    def _index(self, rows: Sequence[MaterialRow]) -> None:
        model = self._model
        keys = {model.key(link.id) for link in model.links}
        by_folded_case = {link.id.casefold(): link.id for link in model.links} if rows else {}
        for row in rows:
            if (key := model.key(row.link)) not in keys:
                self.stray_rows.append(self._stray(row, by_folded_case.get(row.link.casefold())))
            elif (first := self._rows.setdefault(key, row)).stated != row.stated:
                fault = f"it disagrees with line {row.line} about this link. Remove one of them."
                self._rows[key] = first._replace(stated=fault)

    def _stray(self, row: MaterialRow, like: str | None) -> Unmatched:
        if not row.link:
            return Unmatched(code="bad_row", message=f"{_table_line(row)} has no link id.")
        noun = self._model.program.link
        message = f"{_table_line(row)} names {quoted(row.link)}, which is no {noun} of the model."
        if like:
            message += f" Letter case matters here: did you mean {quoted(like)}?"
        return Unmatched(link=row.link, code="unknown_link", message=message)

    def criteria_of(self, link: Element) -> Criteria | Unmatched | None:
        """What to ask the catalogue for a link; None if nothing is said of its material."""
        key = self._model.key(link.id)
        row, tag = self._rows.get(key), self._model.tags.get(key)
        stated = row.stated if row else Stated()
        if isinstance(stated, str):
            return unmatched(link, "bad_row", f"{_table_line(row)}: {stated}")
        tagged = tag.text if tag and not stated.names_material else None
        criteria = self._criteria(stated, tagged)
        if not isinstance(criteria, Unmatched):
            return criteria
        code, message, name = criteria.code, criteria.message, criteria.material
        if code == "bad_row" or not tagged:
            place = _table_line(row) if row else "Its age"
            return unmatched(link, code, f"{place}: {message}", name)
        code = "unused_tag" if code == "unknown_material" else code
        fault = unmatched(link, code, f"In [TAGS], {message}", name)
        return fault.model_copy(update={"from_tag": True})

    def _read(self, stated: Stated, tagged: str | None) -> Criteria | Unmatched | None:
        # A row that names only a record takes the record's material, and not the default one.
        default = None if stated.names_material else tagged or self._options.material
        criteria = self._defaults._replace(material=default)._replace(**dict(stated.fields))
        if criteria.material:
            material = self._material(criteria.material)
            if isinstance(material, Unmatched):
                return material
            criteria = criteria._replace(material=material.id)
        elif not criteria.record:
            return None
        if stated.laid:
            age = float(self._year - stated.laid)
        elif criteria.age is not None:
            age = criteria.age + self._years_since_survey
        else:
            return criteria
        if age < 0:
            message = f"it is laid in {self._year - age:.0f}, after {self._year}. Set a later year."
            return Unmatched(code="bad_row", message=message, material=criteria.material)
        return criteria._replace(age=age)

    def _look_up(self, name: str) -> Material | Unmatched:
        too_long = len(name) > limits.NAME_CHARACTERS
        meanings = [] if too_long else self._catalogue.names.meanings(name)
        if len(meanings) == 1:
            return meanings[0]
        if meanings:
            choices = listed([material.id for material in meanings])
            message = f"{quoted(name)} has {len(meanings)} meanings. Name one: {choices}."
            return Unmatched(code="ambiguous_material", message=message, material=name)
        message = f"{quoted(name)} is not the name of a material."
        self._searches += 1
        may_search = self._searches <= _MOST_SEARCHES and not too_long
        if may_search and (close := self._catalogue.names.search(name)[:3]):
            message += f" Did you mean {listed([material.id for material in close])}?"
        return Unmatched(code="unknown_material", message=message, material=name)


def _table_line(row: MaterialRow | None) -> str:
    return f"Line {row.line} of the materials table" if row else "The materials table"


def unmatched(
    link: Element, code: UnmatchedCode, message: str, material: str | None = None
) -> Unmatched:
    shown = material and material[: limits.NAME_CHARACTERS]
    return Unmatched(link=link.id, line=link.row.line, material=shown, code=code, message=message)
