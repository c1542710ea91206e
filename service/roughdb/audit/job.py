"""What an audit and a rewrite both start from."""

from typing import Any

from roughdb.audit.assignments import Assignments
from roughdb.audit.materials_table import MaterialsTable, read_materials
from roughdb.audit.options import ModelOptions
from roughdb.audit.plausibility import Plausibility
from roughdb.audit.published import Published
from roughdb.audit.recommendations import Recommendations
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Remark
from roughdb.files.networks.reader import read_model
from roughdb.problems import listed, quoted


class ModelJob:
    def __init__(
        self, catalogue: Catalogue, data: bytes, materials: bytes | None, options: ModelOptions
    ) -> None:
        self.catalogue, self.options = catalogue, options
        self.model = read_model(data)
        self.has_table = materials is not None
        table = MaterialsTable() if materials is None else read_materials(materials, options.sheet)
        self.assignments = Assignments(self.model, catalogue, options, table)
        self.recommendations = Recommendations(catalogue)
        self.plausibility = Plausibility(self.model, catalogue.derived(Published))
        self.remarks = list(self.model.remarks)
        if table.unused_headings:
            names = listed([quoted(heading) for heading in table.unused_headings[:20]], "and")
            message = f"These columns of the materials table were not read: {names}."
            self.remarks.append(Remark("unused_columns", "info", message))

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
