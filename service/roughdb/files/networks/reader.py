"""Telling a SWMM file from an EPANET file, and reading either."""

from itertools import takewhile

from roughdb.files.networks.epanet import read_epanet
from roughdb.files.networks.network import Format, Network, Remark, option_rows
from roughdb.files.networks.swmm import read_swmm
from roughdb.files.networks.text import ModelText
from roughdb.problems import Problem, quoted

# What only one of the programs has, from the surest sign to the weakest.
_LINKS: dict[Format, tuple[bytes, ...]] = {"swmm": (b"[CONDUIT",), "epanet": (b"[PIPES]",)}
_SECTIONS: dict[Format, tuple[bytes, ...]] = {
    "swmm": (b"[XSECT", b"[SUBCATCHMENT", b"[SUBAREA", b"[OUTFALL", b"[RAINGAGE", b"[TRANSECT"),
    "epanet": (b"[RESERVOIRS]", b"[TANKS]", b"[VALVES]", b"[DEMANDS]"),
}
_OPTIONS: dict[Format, bytes] = {"swmm": b"FLOW_UNITS", "epanet": b"HEADL"}


def read_model(data: bytes) -> Network:
    """A model as its author meant it. What an engine would read otherwise is in `remarks`."""
    text = ModelText(data)
    model = read_swmm(text) if _format_of(text) == "swmm" else read_epanet(text)
    model.remarks += [*_saving_remarks(model), *_duplicates(model)]
    if not model.links:
        section = "[CONDUITS]" if model.format == "swmm" else "[PIPES]"
        model.remarks.append(Remark("no_links", "info", f"The model has no rows under {section}."))
    return model


def _format_of(text: ModelText) -> Format:
    sections = takewhile(lambda section: not section.header.startswith(b"[END]"), text.sections)
    headers = {section.header for section in sections}
    for signs in (_LINKS, _SECTIONS):
        found = [name for name in signs if any(h.startswith(signs[name]) for h in headers)]
        if len(found) > 1:
            raise _not_a_model("has sections of both SWMM and EPANET. Keep one model in a file.")
        if found:
            return found[0]
    options = text.rows(b"[OPTION")
    for name, keyword in _OPTIONS.items():
        if any(option_rows(options, keyword)):
            return name
    raise _not_a_model(
        "is neither a SWMM nor an EPANET model: it has no [CONDUITS] or [PIPES] section. "
        "Give the .inp text file (in EPANET: File, Export, Network)."
    )


def _not_a_model(predicate: str) -> Problem:
    return Problem("not_a_model", f"The file {predicate}", field="model")


def _saving_remarks(model: Network) -> list[Remark]:
    text, remarks = model.text, []
    advice = "Save the file as UTF-8 without a byte-order mark."
    if text.encoding.name.startswith(("utf-16", "utf-32")):
        message = f"{model.program} cannot read {text.encoding.name[:6].upper()} text. {advice}"
        remarks.append(Remark("unreadable_encoding", "warning", message, 1))
    elif text.encoding.mark:
        remarks.append(Remark("byte_order_mark", "warning", f"{_mark_effect(model)} {advice}", 1))
    if text.has_bare_returns:
        message = (
            f"Its lines end in a carriage return alone, so {model.program} sees one long line. "
            "Save the file with Windows or Unix line ends."
        )
        remarks.append(Remark("unreadable_line_ends", "warning", message, 1))
    return remarks


def _mark_effect(model: Network) -> str:
    first = model.text.sections[0]
    if first.line > 1 or first.header.startswith(b"[TITLE"):
        return (
            "The file starts with a byte-order mark, which hides its first line from "
            f"{model.program}. No data is on that line now."
        )
    effect = f"A byte-order mark hides {quoted(first.header.decode())} from {model.program}"
    if not first.header.startswith(b"[OPTION"):
        return f"{effect}, which then skips or rejects that section."
    if model.system == "si":
        return f"{effect}, which can then read this metric model in US units without a word."
    return f"{effect}, which can then fall back to its default units and formula without a word."


def _duplicates(model: Network) -> list[Remark]:
    first_lines: dict[str, int] = {}
    remarks = []
    for link in model.links:
        first = first_lines.setdefault(model.key(link.id), link.row.line)
        if first != link.row.line:
            message = f"{model.program} rejects a second link with the id of line {first}."
            remarks.append(Remark("duplicate_link", "error", message, link.row.line, link.id))
            link.locked = f"Its id is already used on line {first}."
    return remarks
