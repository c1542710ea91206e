"""Which request field a column's heading means, and in what unit."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from roughdb.files.tables.headers import name_key, split_unit
from roughdb.schema.fields import FieldFacts
from roughdb.units.definitions import Unit, find_unit

# As `name_key` spells them. A word listed twice means nothing where both fields exist.
_SYNONYMS = {
    "diameter": "d dia diam ø dn size inside_diameter internal_diameter inner_diameter "
    "nominal_diameter nominal_size",
    "flow": "q discharge flow_rate flowrate design_flow design_q design_discharge peak_flow",
    "slope": "s so s0 grade gradient bed_slope",
    "n": "manning mannings manning_n mannings_n manning_s_n n_manning n_value roughness "
    "mannings_n_value manning_roughness mannings_roughness manning_coefficient design_n",
    "c": "c_factor c_value hazen_williams_c hazen_williams hw_c h_w_c roughness design_c",
    "roughness_height": "k ks epsilon absolute_roughness roughness",
    "depth": "y flow_depth water_depth depth_of_flow",
    "velocity": "v vel",
    "length": "l len",
    "material": "mat matl material_type",
    "head_loss": "headloss hf hl",
    "width": "bottom_width base_width span",
    "height": "rise",
    "barrels": "number_of_barrels no_of_barrels",
    "temperature": "temp",
}
_OWNER = re.compile("^(pipe|conduit|channel|culvert)_")
_ONE_IN = re.compile(r"1\s*(in|:|/)\s*[xn?]?", re.IGNORECASE)
_NO_UNIT = re.compile(r"|mannings?(_n)?|n|c|h_1?v|none|no_units?|(unit|dimension)less|s_m_?1_3")


class Heading(NamedTuple):
    field: str
    unit: Unit | None = None
    one_in: bool = False  # a slope given by its run: 200 for 1 in 200
    unknown_unit: str = ""


class Vocabulary:
    """The headings that one calculation understands."""

    def __init__(self, facts: Mapping[str, FieldFacts]) -> None:
        self.facts = facts
        self.fields = {
            spelling: name for name in facts for spelling in (name, name.replace("_", ""))
        }
        synonyms = [(word, name) for name in facts for word in _SYNONYMS.get(name, "").split()]
        uses = Counter(word for word, _ in synonyms)
        self.fields = {word: name for word, name in synonyms if uses[word] == 1} | self.fields

    def read(self, heading: str) -> Heading | None:
        name, note = split_unit(heading)
        if field := self._field(name):
            return self.with_unit(field, note) or Heading(field, unknown_unit=note)
        # With no brackets, the last words may be a unit: "Dia mm", "flow_m3_s", "Q in cfs".
        for gap in list(re.finditer(r"[\s_,/-]+(?:in )?", name))[:4]:
            field = self._field(name[: gap.start()])
            found = self.with_unit(field, name[gap.end() :]) if field and not note else None
            if found and (found.unit or found.one_in):
                return found
        return None

    def _field(self, name: str) -> str | None:
        key = name_key(name)
        return self.fields.get(key) or self.fields.get(_OWNER.sub("", key))

    def with_unit(self, field: str, note: str) -> Heading | None:
        dimension = self.facts[field].dimension
        if not note or dimension is None or dimension == "coefficient":
            return Heading(field)
        if dimension == "slope" and _ONE_IN.fullmatch(note):
            return Heading(field, one_in=True)
        for spelling in (note, note.replace("_per_", "/").replace("_", "/"), f"{note[:-1]}/s"):
            if (unit := find_unit(spelling, dimension)) and spelling[-1] == note[-1]:
                return Heading(field, unit)
        repeats_name = self._field(note) == field
        has_no_unit = dimension in ("number", "ratio") and _NO_UNIT.fullmatch(name_key(note))
        return Heading(field) if repeats_name or (has_no_unit and "%" not in note) else None
