"""SWMM 5: conduits, and which of their roughness fields the engine really uses."""

from functools import lru_cache, partial

from roughdb.files.networks.network import (
    Element,
    FileRemark,
    Ignored,
    ModelKind,
    Network,
    Program,
    RoughnessField,
)
from roughdb.files.networks.swmm_geometry import GEOM1, GEOM2, LENGTH, Geometry
from roughdb.files.networks.swmm_surfaces import read_streets, read_subareas, read_transects
from roughdb.files.networks.text import InputLine, ModelText, option
from roughdb.problems import quoted
from roughdb.units.definitions import BASE_UNITS, System, unit_named

_FLOW_UNITS: dict[bytes, System] = {
    **dict.fromkeys((b"CFS", b"GPM", b"MGD"), "us"),
    **dict.fromkeys((b"CMS", b"LPS", b"MLD"), "si"),
}
_FORCE_MAIN_KINDS: dict[bytes, ModelKind] = {b"H-W": "hazen_williams_c", b"D-W": "roughness_height"}
_IS_DYNAMIC = {
    **dict.fromkeys((b"DYNWAVE", b"DW", b"NONE"), True),
    **dict.fromkeys((b"KINWAVE", b"XKINWAVE", b"STEADY", b"KW", b"EKW", b"NF"), False),
}
_ROUND = ("CIRCULAR", "FILLED_CIRCULAR", "FORCE_MAIN")
_CLOSED = (
    *_ROUND,
    *("RECT_CLOSED", "RECT_TRIANGULAR", "RECT_ROUND", "MODBASKETHANDLE", "BASKETHANDLE"),
    *("HORIZ_ELLIPSE", "VERT_ELLIPSE", "ARCH", "EGG", "HORSESHOE", "GOTHIC", "CATENARY"),
    *("SEMIELLIPTICAL", "SEMICIRCULAR"),
)
# CUSTOM is closed, but is often a bridge over a natural bed, so it is judged as a channel.
_OPEN = ("RECT_OPEN", "TRAPEZOIDAL", "TRIANGULAR", "PARABOLIC", "POWER", "CUSTOM")
_SHAPES = (*_CLOSED, *_OPEN, "IRREGULAR", "STREET", "DUMMY")
_N, _SHAPE = 4, 1  # fields of [CONDUITS] and of [XSECTIONS]


def _read(text: ModelText) -> Network:
    options = text.rows(b"[OPTION")
    system: System = option(options, b"FLOW_UNITS", _FLOW_UNITS, "us")
    model = Network(text, SWMM, "manning", system)
    conduits = _Conduits(model, options)
    model.links = [conduits.read(row) for row in text.rows(b"[CONDUIT")]
    model.others = [*conduits.unused_profiles(), *read_subareas(model)]
    model.read_tags(text.rows(b"[TAG", skip=b"NODE"))
    return model


@lru_cache(maxsize=64)
def _shape(word: str) -> str | None:
    return next((shape for shape in _SHAPES if word.upper().startswith(shape)), None)


class _Conduits:
    def __init__(self, model: Network, options: list[InputLine]) -> None:
        self._model = model
        self._length_unit = BASE_UNITS[model.system]["length"]
        self._height_unit = unit_named("mm" if model.system == "si" else "in", "length")
        self._force_main_kind: ModelKind = option(
            options, b"FORCE_MAIN_EQUATION", _FORCE_MAIN_KINDS, "hazen_williams_c"
        )
        self._dynamic = option(options, b"FLOW_ROUTING", _IS_DYNAMIC, True)
        self._geometry = Geometry(model, options)
        self._sections = {model.key(row.text(0)): row for row in model.text.rows(b"[XSECT")}
        self._profiles = {"IRREGULAR": read_transects(model), "STREET": read_streets(model)}
        self._used: set[int] = set()  # the lines of the transects and streets that conduits name

    def unused_profiles(self) -> list[Element]:
        profiles = (each for named in self._profiles.values() for each in named.values())
        return [profile for profile in profiles if profile.row.line not in self._used]

    def read(self, row: InputLine) -> Element:
        model, conduit = self._model, Element(row.text(0), row)
        section = self._sections.get(self._model.key(conduit.id))
        shape = _shape(section.text(_SHAPE)) if section else None
        n = RoughnessField(row, _N, "manning_n", "closed" if shape in _CLOSED else "open")
        conduit.roughness, conduit.shape = (n,), shape
        if row.fields[0].startswith(b'"'):
            message = "SWMM rejects a quoted conduit name. Remove the quotes, and any spaces in it."
            self._model.remarks.append(
                FileRemark("quoted_id", "error", message, row.line, conduit.id)
            )
        if row.size(LENGTH, self._length_unit) is None:
            self._model.reject_size(conduit, row, LENGTH, "length")
        elif section is None:
            message = "It has no row in [XSECTIONS], so SWMM refuses the model. Add one."
            model.remarks.append(FileRemark("no_section", "error", message, row.line, conduit.id))
        elif shape is None:
            fault = f"{quoted(section.text(_SHAPE))} is not a shape."
            self._model.reject_row(conduit, section, fault)
        else:
            self._shape_conduit(conduit, n, shape, section)
        return conduit

    def _shape_conduit(
        self, conduit: Element, n: RoughnessField, shape: str, section: InputLine
    ) -> None:
        height = section.size(GEOM1, self._length_unit)
        conduit.diameter = height if shape in _ROUND else None
        if shape in _CLOSED:
            conduit.section_type = "conduit"
        elif shape != "CUSTOM":
            conduit.section_type = "valley" if shape == "IRREGULAR" else "channel"
        if shape == "DUMMY":
            conduit.roughness = ()
            conduit.ignored = Ignored(n, "a DUMMY conduit has no friction", True)
            conduit.locked = "A DUMMY conduit has no friction."
        elif shape in self._profiles:
            self._take_profile(conduit, n, shape, section)
        elif height is None:
            self._model.reject_size(conduit, section, GEOM1, "Geom1")
        elif shape == "FORCE_MAIN":
            self._make_force_main(conduit, n, section)
        else:
            conduit.flow_at_unit_n = partial(
                self._geometry.flow, conduit.row, shape, height, section
            )

    def _take_profile(
        self, conduit: Element, n: RoughnessField, shape: str, section: InputLine
    ) -> None:
        noun = "transect" if shape == "IRREGULAR" else "street"
        name = f"{noun} {quoted(section.text(GEOM1))}"
        profile = self._profiles[shape].get(self._model.key(section.text(GEOM1)))
        if profile is None:
            self._model.reject_row(conduit, section, f"there is no {name}.")
            return
        self._used.add(profile.row.line)
        conduit.roughness, conduit.margins = profile.roughness, profile.margins
        conduit.ignored = Ignored(n, f"it takes n from {name}", False)
        conduit.locked = f"SWMM takes its n from {name}, which other conduits may share."

    def _make_force_main(self, conduit: Element, n: RoughnessField, section: InputLine) -> None:
        kind = self._force_main_kind
        unit = self._height_unit if kind == "roughness_height" else None
        geom2 = RoughnessField(section, GEOM2, kind, "closed", "force main, Geom2", unit)
        conduit.pressurised = True
        # Dynamic wave derives an n from Geom2, even part full. Other routing uses the conduit's.
        if self._dynamic:
            conduit.roughness = (geom2,)
            conduit.ignored = Ignored(n, "dynamic wave routing uses a force main's Geom2", True)
        else:
            conduit.roughness = (geom2, n)


SWMM = Program(
    "swmm",
    "SWMM",
    "conduit",
    _read,
    links_header=b"[CONDUIT",
    headers=(b"[XSECT", b"[SUBCATCHMENT", b"[SUBAREA", b"[OUTFALL", b"[RAINGAGE", b"[TRANSECT"),
    option=b"FLOW_UNITS",
    ids_ignore_case=True,
    describes_above=True,
    under_pressure=False,
    default_roughness=0.01,
    if_missing="SWMM rejects the line",
    if_not_positive="SWMM rejects it",
    formula_option="FORCE_MAIN_EQUATION",
)
