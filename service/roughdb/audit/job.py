"""What an audit and a rewrite both start from."""

from collections.abc import Callable, Iterator
from typing import Any

from roughdb.audit.answers import Unmatched
from roughdb.audit.assignments import Assignments
from roughdb.audit.materials_table import MaterialsFile, MaterialsTable, read_materials
from roughdb.audit.options import ModelOptions
from roughdb.audit.plausibility import Plausibility
from roughdb.audit.published import Published
from roughdb.audit.recommendations import Recommendation, Recommendations
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, FileRemark, RoughnessField
from roughdb.files.networks.reader import read_model
from roughdb.problems import Problem
from roughdb.selection.request import Criteria

Progress = Callable[[int, int], object]  # takes the links done, and all of them
_LINKS_A_STEP = 2_000


class ModelJob:
    def __init__(
        self,
        catalogue: Catalogue,
        data: bytes,
        materials: MaterialsFile | None,
        options: ModelOptions,
    ) -> None:
        self.catalogue, self.options = catalogue, options
        self.model = read_model(data)
        self.has_table = materials is not None
        if options.age is not None and options.year_laid:
            raise Problem("too_many_knowns", "Give age or year_laid, not both.", field="year_laid")
        table = MaterialsTable()
        if materials:
            table = read_materials(materials, self.model, catalogue, options)
        elif options.id_column:
            detail = "id_column is for a materials table. Give one, or drop id_column."
            raise Problem("invalid_input", detail, field="id_column")
        self._is_register = table.is_register
        self.assignments = Assignments(self.model, catalogue, options, table)
        self._recommendations = Recommendations(catalogue)
        self.plausibility = Plausibility(self.model, catalogue.derived(Published))
        self._remarks = [*self.model.remarks, *table.remarks]

    def advice(
        self, link: Element, roughness: RoughnessField, criteria: Criteria
    ) -> Recommendation | Unmatched:
        if roughness.kind == "manning_n" and self._is_register:
            criteria = criteria._replace(age=None)  # a register's year must not stop an iron sewer
        advice = self._recommendations.of(link, roughness, criteria)
        if isinstance(advice, Unmatched) and advice.code == "ambiguous_material":
            tag = self.model.tags.get(self.model.key(link.id))
            return advice.model_copy(update={"from_tag": bool(tag and tag.text == advice.material)})
        return advice

    def links(self, on_progress: Progress) -> Iterator[Element]:
        links = self.model.links
        for start in range(0, len(links), _LINKS_A_STEP):
            yield from links[start : start + _LINKS_A_STEP]
            on_progress(min(start + _LINKS_A_STEP, len(links)), len(links))

    @property
    def remarks(self) -> list[FileRemark]:
        """On the files, and on where the materials of the links so far came from."""
        return [*self._remarks, *self.assignments.remarks()]

    def heading(self) -> dict[str, Any]:
        """The fields of a `ModelAnswer`."""
        return {
            "format": self.model.program.format,
            "formula": self.model.formula,
            "model_units": self.model.system,
            "links": len(self.model.links),
            "year": self.options.target_year,
            "revision": self.catalogue.revision,
        }


def materials_file(content: bytes | None, name: str, mapping: bytes | None) -> MaterialsFile | None:
    if content is None and mapping:
        detail = "A mapping is for a materials table. Give one, or drop the mapping."
        raise Problem("invalid_input", detail, field="mapping")
    return None if content is None else MaterialsFile(content, name, mapping)
