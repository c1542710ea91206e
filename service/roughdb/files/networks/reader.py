"""Telling a SWMM file from an EPANET file, and reading either."""

from itertools import takewhile
from operator import attrgetter

from roughdb.files.networks.epanet import EPANET
from roughdb.files.networks.network import FileRemark, Network, Program
from roughdb.files.networks.swmm import SWMM
from roughdb.files.networks.text import ModelText, option_rows
from roughdb.problems import Problem, quoted

PROGRAMS = {program.format: program for program in (SWMM, EPANET)}


def read_model(data: bytes) -> Network:
    """A model as its author meant it. What an engine would read otherwise is in `remarks`."""
    text = ModelText(data)
    model = _program_of(text).read(text)
    model.remarks += [*_saving_remarks(model), *_duplicates(model)]
    if not model.links:
        section = f"[{model.program.link.upper()}S]"
        model.remarks.append(
            FileRemark("no_links", "info", f"The model has no rows under {section}.")
        )
    return model


def _program_of(text: ModelText) -> Program:
    sections = takewhile(lambda section: not section.header.startswith(b"[END]"), text.sections)
    headers = {section.header for section in sections}
    for signs in map(attrgetter, ("links_header", "headers")):
        found = [p for p in PROGRAMS.values() if any(h.startswith(signs(p)) for h in headers)]
        if len(found) > 1:
            raise _not_a_model("has sections of both SWMM and EPANET. Keep one model in a file.")
        if found:
            return found[0]
    for program in PROGRAMS.values():
        if any(option_rows(text.rows(b"[OPTION"), program.option)):
            return program
    raise _not_a_model(
        "is neither a SWMM nor an EPANET model: it has no [CONDUITS] or [PIPES] section. "
        "Give the .inp text file (in EPANET: File, Export, Network)."
    )


def _not_a_model(predicate: str) -> Problem:
    return Problem("not_a_model", f"The file {predicate}", field="model")


def _saving_remarks(model: Network) -> list[FileRemark]:
    text, name, remarks = model.text, model.program.name, []
    advice = "Save the file as UTF-8 without a byte-order mark."
    if text.encoding.name.startswith(("utf-16", "utf-32")):
        message = f"{name} cannot read {text.encoding.name[:6].upper()} text. {advice}"
        remarks.append(FileRemark("unreadable_encoding", "warning", message, 1))
    elif text.encoding.mark:
        remarks.append(
            FileRemark("byte_order_mark", "warning", f"{_mark_effect(model)} {advice}", 1)
        )
    if text.has_bare_returns:
        message = (
            f"Its lines end in a carriage return alone, so {name} sees one long "
            "line. Save the file with Windows or Unix line ends."
        )
        remarks.append(FileRemark("unreadable_line_ends", "warning", message, 1))
    return remarks


def _mark_effect(model: Network) -> str:
    first, name = model.text.sections[0], model.program.name
    if first.line > 1 or first.header.startswith(b"[TITLE"):
        return f"A byte-order mark hides the first line from {name}. No data is on that line now."
    effect = f"A byte-order mark hides {quoted(first.header.decode())} from {name}"
    if not first.header.startswith(b"[OPTION"):
        return f"{effect}, which then skips or rejects that section."
    if model.system == "si":
        return f"{effect}, which can then read this metric model in US units without a word."
    return f"{effect}, which can then fall back to its default units and formula without a word."


def _duplicates(model: Network) -> list[FileRemark]:
    first_lines: dict[str, int] = {}
    remarks = []
    for link in model.links:
        first = first_lines.setdefault(model.key(link.id), link.row.line)
        if first != link.row.line:
            message = f"{model.program.name} rejects a second link with the id of line {first}."
            remarks.append(FileRemark("duplicate_link", "error", message, link.row.line, link.id))
            link.locked = f"Its id is already used on line {first}."
    return remarks
