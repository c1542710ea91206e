"""The vocabulary of column headings: which field a heading means, and in what unit.

Words are spelt as `name_key` spells them.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple, get_args

from roughdb.files.tables.headers import name_key, split_unit
from roughdb.units.definitions import Dimension, Unit, find_unit

# Headings that surely mean a field. A word listed twice means nothing where both fields exist.
SPELLINGS = {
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
    "outside_diameter": "od o_d outer_diameter external_diameter outside_dia",
    "minor_loss_coefficient": "minor_loss_k sum_k sum_of_k",
}
# More headings, for a table that was not made for us. Of several, the earliest here is meant.
LOOSE_SPELLINGS = {
    "link": "link_id link_name pipe_id conduit_id pipe_name conduit_name pipe conduit pipe_no "
    "link_no id name label asset_id",
    "material": "material_id pipe_material material_name material_type",
    "year_laid": "laid year_installed install_year installation_year installed year_built built "
    "construction_year date_laid date_installed install_date installation_date year",
    "age": "pipe_age age_years age_yrs age_in_years",
    "attack": "water_attack attack_trend",
}
_SHARE_FULL = "[dyh]_d|depth_ratio|(percent|pct|proportion|part)_full|^full$|fullness|filling"
# Patterns of the words which suggest a field. The first that fits is the one meant, so that
# "Silt depth" is not the flow's depth.
RELATED_WORDS = {
    "particle_diameter": "particle|grain|d50",
    "sediment_depth": r"sediment\w*|sed|silt\w*|debris|deposits?|sludge",
    "max_depth_ratio": _SHARE_FULL,
    "depth": f"{_SHARE_FULL}|depth",
    "minor_loss_coefficient": r"minor\w*|fittings?_k|k_fittings?|loss_coef\w*",
    "side_slope": "side_?slopes?|batter",
    "condition": "cond(ition)?",
    "attack": r"attack|aggressiv\w*|corrosiv\w*",
    "application": "application",
    "design_factor": "design_factor|safety",
    "velocity": "vel|velocity",
    "min_velocity": r"(min\w*|cleansing)_(v|vel|velocity)",
    "n": r"n|manning\w*|rough\w*",
    "c": r"c|hazen\w*|hw|rough\w*",
    "roughness_height": r"ks|rough\w*",
    "diameter": "dia|diam|diameter|ø|dn|size|bore",
    "slope": "slope|grade|gradient",
    "head_loss": "headloss|loss|hf",
    "length": "length|len",
    "flow": r"q(\d+\w*|p|d|peak|max|des|design)?|flows?|discharge|[ap]?[dw]wf",
    "material": "material|mat|matl",
    "width": "width|span",
    "height": "height|rise",
    "shape": "shape",
    "barrels": "barrels?|^cells$|(no|num|number)(_of)?_(pipes|cells|culverts)",
    "temperature": "temp|temperature",
    "specific_gravity": "gravity|sg",
    "age": r"age|laid|install\w*|built|constructed|construction_(year|date)|vintage|^(year|yr)$",
}
# A heading with one of these is about something other than the pipe and its flow.
_ELSEWHERE = re.compile(
    r"(^|_)(cover|inverts?|inv|nodes?|manholes?|mh|structure|junction|street|road|ground|rim|"
    r"elev|elevation|trench|bedding|backfill|bury|burial|cut|excavation|notes?|comments?|remarks?|"
    r"flow_(line|date)|direction|time|runoff_c|coord\w*|cost|drawing|by)(_|$)"
)
_OTHER_GROUPS = re.compile(
    r"(manhole|mh|node|structure|junction|chamber|pit|inlet|catchment|invert|rim|elevation)s?|"
    r"cover|ground|trench|bedding|excavation|overland|(up|down)(stream)?|[ud]s?|s|"
    r"upper|lower|full|capacity"
)
_GENERAL_WORDS = re.compile(r"data|details?|info(rmation)?|levels?|flow(ing)?|pipe|at|of|end|and")
# One letter from a field's name, but words in their own right.
_REAL_WORDS = {"basin", "basic", "dept", "share", "shade", "flaw", "pack", "king", "police", "unit"}
_REAL_WORDS |= {"scope", "slow", "weight", "records", "sources", "revisions", "date", "data"}
_OWNER = re.compile("^(pipe|conduit|channel|culvert)_")
_ONE_IN = re.compile(r"(1|one)\s*(in|on|:|/)\s*([xnsl?]|slope|\.+|…)?", re.IGNORECASE)
_NO_UNIT = re.compile(r"|mannings?(_n)?|n|c|h_1?v|none|no_units?|(unit|dimension)less|s_m_?1_3")
_PLAIN_SLOPE = re.compile(r"decimal|fraction|(unit|dimension)less|none|no_units?|v_h|rise_run")


def is_unit(text: str) -> Unit | bool:
    """The unit, of any dimension, that the text names; True for a slope's "1 in"."""
    found = (find_unit(text, dimension) for dimension in get_args(Dimension))
    return next(filter(None, found), bool(_ONE_IN.fullmatch(text)))


def is_other_subject(group: str) -> bool:
    """Whether a label over several columns says that they are not the pipe's own inputs.

    >>> is_other_subject("Upstream manhole"), is_other_subject("Pipe data")
    (True, False)
    """
    words = [word for word in name_key(group).split("_") if not _GENERAL_WORDS.fullmatch(word)]
    return bool(words) and all(map(_OTHER_GROUPS.fullmatch, words))


class Heading(NamedTuple):
    field: str
    unit: Unit | None = None
    one_in: bool = False  # a slope given by its run: 200 for 1 in 200
    unknown_unit: str = ""

    @property
    def has_unit(self) -> bool:
        return bool(self.unit or self.one_in)


class Vocabulary:
    """The headings of some fields, each given with its dimension."""

    def __init__(self, dimensions: Mapping[str, Dimension | Literal["coefficient"] | None]) -> None:
        self.dimensions = dimensions
        own = {word: name for name in dimensions for word in (name, name.replace("_", ""))}
        others = [(word, name) for name in dimensions for word in SPELLINGS.get(name, "").split()]
        uses = Counter(word for word, _ in others)
        self._fields = {word: name for word, name in others if uses[word] == 1} | own
        if "formula" in dimensions:  # Manning's is the usual one, and its K is conveyance
            self._fields = {word: name for word, name in self._fields.items() if word != "k"}
            self._fields["roughness"] = "n"
        self._ranks = {
            word.replace("_", ""): (name, rank)
            for name in dimensions
            for rank, word in enumerate(
                f"{name} {LOOSE_SPELLINGS.get(name, '')} {SPELLINGS.get(name, '')}".split()
            )
        }

    def ranked(self, heading: str) -> tuple[str, int] | None:
        """The field by any of its spellings, and how far down their list this one is."""
        return self._ranks.get(name_key(split_unit(heading)[0]).replace("_", ""))

    def read(self, heading: str) -> Heading | None:
        name, note = split_unit(heading)
        if "formula" in self.dimensions and name_key(name) in ("k", "roughness"):
            name = "ks" if find_unit(note, "length") else name
        if field := self._field(name):
            return self.with_unit(field, note) or Heading(field, unknown_unit=note)
        # With no brackets, the last words may be a unit: "Dia mm", "flow_m3_s", "Q in cfs".
        for gap in list(re.finditer(r"[\s_,/-]+(?:in )?", name))[:4]:
            field = self._field(name[: gap.start()])
            found = self.with_unit(field, name[gap.end() :]) if field and not note else None
            if found and found.has_unit:
                return found
        return None

    def _field(self, name: str) -> str | None:
        key = name_key(name)
        return self._fields.get(key) or self._fields.get(_OWNER.sub("", key))

    def with_unit(self, field: str, note: str) -> Heading | None:
        dimension = self.dimensions[field]
        if not note or dimension is None or dimension == "coefficient":
            return Heading(field)
        if dimension == "slope" and _ONE_IN.fullmatch(note):
            return Heading(field, one_in=True)
        for spelling in (note, note.replace("_per_", "/").replace("_", "/"), f"{note[:-1]}/s"):
            if (unit := find_unit(spelling, dimension)) and spelling[-1] == note[-1]:
                return Heading(field, unit)
        if dimension == "slope" and _PLAIN_SLOPE.fullmatch(name_key(note)):
            return Heading(field, find_unit("ratio", "slope"))
        repeats_name = self._field(note) == field
        has_no_unit = dimension in ("number", "ratio") and _NO_UNIT.fullmatch(name_key(note))
        return Heading(field) if repeats_name or (has_no_unit and "%" not in note) else None

    def related_field(self, heading: str) -> str | None:
        """The field that a heading's words suggest, though it is no spelling of it.

        >>> vocabulary = Vocabulary({"flow": "flow", "depth": "length"})
        >>> vocabulary.related_field("Q100"), vocabulary.related_field("Depth of cover")
        ('flow', None)
        """
        name, note = split_unit(heading)
        if _ELSEWHERE.search(key := name_key(name)):
            return None
        for field, words in RELATED_WORDS.items():
            if field in self.dimensions and re.search(f"(^|_)({words})(_|$)", key):
                return field
        has_flow_unit = find_unit(note or key.rpartition("_")[2], "flow")
        return "flow" if has_flow_unit and "flow" in self.dimensions else None

    def misspelt_field(self, heading: str, missing: Collection[str]) -> str | None:
        key = name_key(split_unit(heading)[0])
        words = [word for word in {key, key.rpartition("_")[0]} - _REAL_WORDS if len(word) > 3]
        for spelling, field in self._fields.items():
            worth_checking = field in missing and len(spelling) > (3 if spelling == field else 6)
            if worth_checking and any(_is_typo(word, spelling) for word in words):
                return field
        return None


def _is_typo(typed: str, word: str) -> bool:
    if typed[0] != word[0] or abs(len(typed) - len(word)) > 2:
        return False
    # A short word that differs is another word: "Design V" is not "Design Q", nor max min.
    typed_parts, parts = typed.split("_"), word.split("_")
    if any(len(part) < 4 and part not in typed_parts for part in parts):
        return False
    if typed_parts[-1] in _REAL_WORDS:
        return False
    from rapidfuzz.distance import OSA

    return 0 < OSA.distance(typed, word) <= (2 if len(word) > 7 else 1)
