"""EPANET 2.2 and 2.3: pipes, and the options that give their roughness its meaning."""

from roughdb.files.networks.network import (
    Element,
    FileRemark,
    Formula,
    ModelKind,
    Network,
    Program,
    RoughnessField,
)
from roughdb.files.networks.text import ModelText, option
from roughdb.units.definitions import BASE_UNITS, System, unit_named

_FLOW_UNITS: dict[bytes, System] = {
    **dict.fromkeys((b"CFS", b"GPM", b"MGD", b"IMGD", b"AFD"), "us"),
    **dict.fromkeys((b"LPS", b"LPM", b"MLD", b"CMH", b"CMD", b"CMS", b"SI"), "si"),
}
_FORMULAS: dict[bytes, tuple[Formula, ModelKind]] = {
    b"H-W": ("hazen_williams", "hazen_williams_c"),
    b"D-W": ("darcy_weisbach", "roughness_height"),
    b"C-M": ("chezy_manning", "manning_n"),
}
_LENGTH, _DIAMETER, _ROUGHNESS = 3, 4, 5
_LARGEST_PLACEHOLDER = 0.005  # m


def _read(text: ModelText) -> Network:
    text.stop_at(b"[END]")
    options = text.rows(b"[OPTIONS]")
    system: System = option(options, b"UNIT", _FLOW_UNITS, "us")
    formula, kind = option(options, b"HEADL", _FORMULAS, _FORMULAS[b"H-W"])
    model = Network(text, EPANET, formula, system)
    _read_pipes(model, kind)
    model.read_tags(text.rows(b"[TAGS]", skip=b"NODE"))
    if unused := text.rows(b"[ROUGHNESS]"):
        message = "EPANET ignores the [ROUGHNESS] section. Put the values in field 6 of [PIPES]."
        model.remarks.append(FileRemark("ignored_section", "warning", message, unused[0].line))
    return model


def _read_pipes(model: Network, kind: ModelKind) -> None:
    metric = model.system == "si"
    diameter_unit = unit_named("mm" if metric else "in", "length")
    height_unit = unit_named("mm" if metric else "millifeet", "length")
    unit = height_unit if kind == "roughness_height" else None
    statuses = {row.text(0): row.field(1) for row in model.text.rows(b"[STATUS]")}
    for row in model.text.rows(b"[PIPES]"):
        roughness = RoughnessField(row, _ROUGHNESS, kind, "closed", unit=unit)
        diameter = row.size(_DIAMETER, diameter_unit)
        pipe = Element(row.text(0), row, (roughness,), diameter=diameter, pressurised=True)
        pipe.section_type = "conduit"
        model.links.append(pipe)
        status = statuses.get(pipe.id) or row.fields[-1]
        if _LENGTH <= len(row.fields) <= _DIAMETER:
            fault = f"it has no {'length' if len(row.fields) == _LENGTH else 'diameter'}."
            model.reject_row(pipe, row, f"{fault} Version 2.3 makes up the missing values.", "2.2")
        elif row.size(_LENGTH, BASE_UNITS[model.system]["length"]) is None:
            model.reject_size(pipe, row, _LENGTH, "length")
        elif diameter is None:
            model.reject_size(pipe, row, _DIAMETER, "diameter")
        elif diameter < _LARGEST_PLACEHOLDER and status.upper().startswith(b"CLOSED"):
            pipe.roughness = ()
            pipe.locked = "It is closed and has almost no bore, so it is taken for a placeholder."
            model.remarks.append(
                FileRemark("placeholder_link", "info", pipe.locked, row.line, pipe.id)
            )


EPANET = Program(
    "epanet",
    "EPANET",
    "pipe",
    _read,
    links_header=b"[PIPES]",
    headers=(b"[RESERVOIRS]", b"[TANKS]", b"[VALVES]", b"[DEMANDS]"),
    option=b"HEADL",
    ids_ignore_case=False,
    describes_above=False,
    under_pressure=True,
    default_roughness=100,
    if_missing="EPANET 2.2 rejects the line, and 2.3 makes up a value",
    if_not_positive="EPANET 2.3 rejects it, and 2.2 loads it without a word",
    formula_option="Headloss",
)
