"""Which material each link is made of, and how old it is. Nothing is guessed."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache

from roughdb import limits
from roughdb.audit.answers import Unmatched, UnmatchedCode
from roughdb.audit.comments import stated_in
from roughdb.audit.materials_table import MaterialRow, MaterialsTable, Stated
from roughdb.audit.options import ModelOptions
from roughdb.audit.wording import counted, printable
from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.section_types import UNSUITED_ROOTS, SectionType
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application, ConduitType
from roughdb.files.networks.network import Element, FileRemark, Network
from roughdb.problems import listed, quoted
from roughdb.selection.naming import unknown_material
from roughdb.selection.request import Criteria

# A search for similar names is slow, and tags are often asset numbers: each one different.
_MOST_SEARCHES = 50
_MOST_STRAY_ROWS = 10
_HAS_WORD = re.compile(r"[^\W\d_]\.?[^\W\d_]")
_SHARED_FIELDS = ModelOptions.model_fields.keys() & Criteria._fields


class Assignments:
    def __init__(
        self, model: Network, catalogue: Catalogue, options: ModelOptions, table: MaterialsTable
    ) -> None:
        self._model, self._catalogue, self._options = model, catalogue, options
        shared = {name: getattr(options, name) for name in _SHARED_FIELDS}
        self._defaults = Criteria(**shared)._replace(age=None)
        if model.program.under_pressure and not options.application:
            self._defaults = self._defaults._replace(application="water")
        _check_names(catalogue, self._defaults)
        self._year = options.target_year
        self._years_since_survey = self._year - (options.survey_year or date.today().year)
        self._meanings, self._criteria = cache(self._look_up), cache(self._read)
        self._in_comment = cache(self._read_comment)
        self._searches = 0
        self._rows: dict[str, MaterialRow] = {}
        self._commented: list[Element] = []
        self._unjoined: list[FileRemark] = []
        self.stray_rows: list[Unmatched] = []  # those that name no link of the model
        self._index(table.rows)
        if table.is_register and len(self.stray_rows) > _MOST_STRAY_ROWS:
            # A register holds the whole city's pipes, and a model only some.
            message = (
                f"{len(self.stray_rows):,} of the materials table's {len(table.rows):,} rows name "
                f"no link of the model. The first: {self.stray_rows[0].message}"
            )
            self._unjoined, self.stray_rows = [FileRemark("unknown_link", "info", message)], []

    @property
    def joined(self) -> int:
        """How many links have a row."""
        return len(self._rows)

    def remarks(self) -> list[FileRemark]:
        if not (links := self._commented):
            return self._unjoined
        message = (
            f"The material of {counted(len(links), 'link')} was read from a comment, as "
            f"{quoted(self._model.comments(links[0])[-1])} for {printable(links[0].id)}."
        )
        return [*self._unjoined, FileRemark("material_from_comment", "info", message)]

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
        conduit = _conduit_of(link)
        tagged = tag.text if tag and not stated.names_material else None
        criteria = self._criteria(stated, tagged, conduit)
        is_no_name = isinstance(criteria, Unmatched) and criteria.code == "unknown_material"
        if not stated.names_material and (is_no_name or not tagged):
            comments = self._model.comments(link)
            found = (self._in_comment(text, link.section_type) for text in comments)
            if said := next(filter(None, found), None):
                self._commented.append(link)
                is_dated = stated.laid or "age" in dict(stated.fields)
                stated = Stated(
                    stated.fields + said.fields, stated.laid if is_dated else said.laid, True
                )
                tagged, criteria = None, self._criteria(stated, None, conduit)
        if not isinstance(criteria, Unmatched):
            return criteria
        code, message, name = criteria.code, criteria.message, criteria.material
        if code == "bad_row" or not tagged:
            place = _table_line(row) if row else "Its age" if code == "bad_row" else "Its material"
            return unmatched(link, code, f"{place}: {message}", name)
        code = "unused_tag" if code == "unknown_material" else code
        fault = unmatched(link, code, f"In [TAGS], {message}", name)
        return fault.model_copy(update={"from_tag": True})

    def _read_comment(self, comment: str, section_type: SectionType | None) -> Stated | None:
        """A comment is free text, so "Creek" on a pipe is where it lies, and no material."""
        catalogue, unsuited = self._catalogue, unsuited_roots(section_type)

        def is_material(name: str) -> bool:
            meanings = catalogue.names.read(name).meanings if _HAS_WORD.search(name) else ()
            return any(catalogue.ancestry(each.id)[-1].id not in unsuited for each in meanings)

        return stated_in(comment, is_material)

    def _read(
        self, stated: Stated, tagged: str | None, conduit: ConduitType | None
    ) -> Criteria | Unmatched | None:
        # A row that names only a record takes the record's material, and not the default one.
        options = self._options
        default = None if stated.names_material else tagged or options.material
        criteria = self._defaults._replace(material=default, conduit=conduit)
        criteria = criteria._replace(**dict(stated.fields))
        if criteria.material:
            reading = self._meanings(criteria.material, criteria.application, conduit)
            if isinstance(reading, Unmatched):
                return reading
            if reading.lining and "lining" not in dict(stated.fields):
                criteria = criteria._replace(lining=None)  # the name's goes before the default
        elif not criteria.record:
            return None
        laid = stated.laid or (options.year_laid if criteria.age is None else None)
        counted_age = options.age if criteria.age is None else criteria.age
        if laid:
            age = float(self._year - laid)
        elif counted_age is not None:
            age = counted_age + self._years_since_survey
        else:
            return criteria
        if age < 0:
            message = f"it is laid in {self._year - age:.0f}, after {self._year}. Set a later year."
            return Unmatched(code="bad_row", message=message, material=criteria.material)
        return criteria._replace(age=age)

    def _look_up(
        self, name: str, application: Application | None, conduit: ConduitType | None
    ) -> NameReading | Unmatched:
        """A name with several meanings is left to selection, which may settle it."""
        use = "channel" if conduit == "channel" else application or "pipe"
        if (reading := self._catalogue.names.read(name, self._options.code_list, use)).meanings:
            return reading
        too_long = len(name) > limits.NAME_CHARACTERS
        message = f"{quoted(name)} is not the name of a material."
        self._searches += 1
        may_search = self._searches <= _MOST_SEARCHES and not too_long
        if may_search and (close := self._catalogue.names.suggestions(name, 3)):
            message += f" Did you mean {listed([material.id for material in close])}?"
        return Unmatched(code="unknown_material", message=message, material=name)


def _check_names(catalogue: Catalogue, defaults: Criteria) -> None:
    """Refuse once an option that would fail every link."""
    if defaults.code_list:
        catalogue.known_id("code-lists", defaults.code_list, "code_list")
    if (
        defaults.material
        and not catalogue.names.read(defaults.material, defaults.code_list).meanings
    ):
        raise unknown_material(catalogue, defaults.material, "material")
    if defaults.source:
        catalogue.known_id("sources", defaults.source, "source")
    if defaults.policy:
        catalogue.known_id("policies", defaults.policy, "policy")
    if defaults.jurisdiction:
        catalogue.find_jurisdiction(defaults.jurisdiction)


def unsuited_roots(section_type: SectionType | None) -> frozenset[str]:
    """The roots of the materials that such a link cannot be made of."""
    if section_type:
        return UNSUITED_ROOTS[section_type]
    return frozenset.intersection(*UNSUITED_ROOTS.values())


def _conduit_of(link: Element) -> ConduitType | None:
    if link.pressurised:
        return "pressure"
    return link.section_type and ("gravity" if link.section_type == "conduit" else "channel")


def _table_line(row: MaterialRow | None) -> str:
    return f"Line {row.line} of the materials table" if row else "The materials table"


def unmatched(
    link: Element, code: UnmatchedCode, message: str, material: str | None = None
) -> Unmatched:
    shown = material and material[: limits.NAME_CHARACTERS]
    return Unmatched(link=link.id, line=link.row.line, material=shown, code=code, message=message)
