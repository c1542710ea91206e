"""Any calculation's answer, arranged for reading: the answer first, then what stands behind it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation
from roughdb.calculations.sizing.compare import SizedOption
from roughdb.catalogue.snapshot import Catalogue
from roughdb.reports.display import Data, Display, rounded_cells
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.schema.requests import Request
from roughdb.selection.answer import Selection
from roughdb.units.definitions import BASE_UNITS
from roughdb.web import wording
from roughdb.web.forms.text import facts_of, has_rows
from roughdb.web.plots.answers import Pictures, pictures
from roughdb.web.unit_switch import SwitchedDisplay, with_units

# An answer with none of these, and no `solved_for`, is a table or a set of equals.
_LEADS = {
    "size": ("size",),
    "equivalent": ("size",),
    "self-cleansing": ("passes", "min_velocity", "min_slope"),
    "cowan": ("n",),
    "adjust-c": ("c",),
}
_SAID_OTHERWISE = ("solved_for", "source_changes_size", "chezy_unit", "columns", "citations")
_LONGEST_INPUT = 400


class ResultTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]


class CoefficientView(NamedTuple):
    selection: Data
    compared: bool  # the number was typed or solved for, and the catalogue's only stands beside it


@dataclass
class Result:
    data: Data  # in SI
    inputs: list[tuple[str, str]]
    lead: list[tuple[str, str]]
    span: str | None
    verdict: str | None
    facts: dict[str, str]
    tables: list[ResultTable]
    coefficients: list[CoefficientView]
    citations: list[str]
    pictures: Pictures

    @property
    def lines(self) -> float:
        """Roughly how long it is on paper, in rows of a table."""
        found = self.pictures
        prose = [notice["message"] for notice in self.data["warnings"]]
        prose += [
            *self.citations,
            self.verdict or "",
            *(text for _, text in self.inputs if text[30:]),
        ]
        for selection, _ in self.coefficients:
            prose += [
                selection["material_name"] + " ".join(selection["reasons"]),
                selection["citation"],
            ]
        return (
            sum(len(table.rows) + len(table.header) / 3 for table in self.tables)
            + sum(len(text) / 150 + 1.1 for text in prose if text)
            + (len(self.inputs) + len(self.facts)) / 3
            + 3 * (bool(self.lead) + len(found.sizes))
            + 14 * bool(found.section or found.chart)
        )


def result_of(
    calculation: Calculation[Any, Any],
    request: Request,
    typed: Mapping[str, str],
    catalogue: Catalogue,
) -> Result:
    data, display = calculation.run(request, catalogue, "si"), SwitchedDisplay(request)
    lines = {
        n: wording.typeset(text) for n, text in display.lines(calculation.answer, data).items()
    }
    if "chezy" in lines:
        lines["chezy"] += f" {data['chezy_unit']}"
    if lines.pop("barrels_needed", None):
        lines["size"] = wording.size(data)
    leads = (data["solved_for"],) if "solved_for" in data else _LEADS.get(calculation.name, ())
    span, verdict = lines.pop("range", None), lines.pop("verdict", None)
    return Result(
        data=data,
        inputs=list(_inputs(calculation, request, typed, display)),
        lead=[(wording.label(name), lines.pop(name)) for name in leads if name in lines]
        + [(option["label"], wording.size(option)) for option in data.get("options", ())],
        span=span,
        verdict=verdict,
        facts={
            wording.label(name): text for name, text in lines.items() if name not in _SAID_OTHERWISE
        },
        tables=list(_tables(calculation, request, catalogue, data, display)),
        coefficients=_coefficients(calculation.answer, request, data),
        citations=data.get("citations", []),
        pictures=pictures(calculation.name, request, data, display, catalogue),
    )


def _inputs(
    calculation: Calculation[Any, Any], request: Request, typed: Mapping[str, str], display: Display
) -> Iterator[tuple[str, str]]:
    """As typed, with the unit that a bare number was read in; beside it, the same in our units."""
    for name, text in with_units(calculation.request, typed, request.typed_system).items():
        facts = facts_of(calculation.request, name)
        if not facts or name in Request.model_fields:
            continue
        shown = "; ".join(text.splitlines())
        if len(shown) > _LONGEST_INPUT:
            shown = f"{shown[:_LONGEST_INPUT]}… (cut short here)"
        unit, number = request.typed_units.get(name), getattr(request, name, None)
        foreign = unit and unit.system not in (None, display.system)
        if foreign and isinstance(number, float) and facts.dimension in BASE_UNITS["si"]:
            shown += f" ({display.quantity(number, name, facts.dimension)})"
        if facts.dimension == "age" and not unit and not facts.is_list:
            shown += " years"
        table, _, row = name.rpartition(".")[0].partition(".")
        place = f"{wording.label(table.removesuffix('s'))} {int(row) + 1}: " if row else ""
        yield place + wording.label(facts.name), wording.typeset(shown)


def _tables(
    calculation: Calculation[Any, Any],
    request: Request,
    catalogue: Catalogue,
    data: Data,
    display: Display,
) -> Iterator[ResultTable]:
    if calculation.table:
        header, rows = calculation.table(calculation.run(request, catalogue, request.typed_system))
        yield ResultTable(list(map(wording.heading, header)), rounded_cells(rows))
    model: type[BaseModel] = calculation.answer
    for name, facts in field_facts(model).items():
        if has_rows(facts) and data[name] and name not in ("warnings", "rows", "by_source"):
            yield (
                _options(data[name], display) if name == "options" else _items(facts, data, display)
            )


def _items(facts: FieldFacts, data: Data, display: Display) -> ResultTable:
    items = [{**item, "factor": None} for item in data[facts.name]]  # an id, for programs
    header, cells = display.table(facts.item_type, items)
    if facts.name == "parts":
        header = ["Part, from the left", *header]
        cells = [[str(at), *row] for at, row in enumerate(cells, 1)]
    return ResultTable(header, [list(map(wording.typeset, row)) for row in cells])


def _options(options: list[Data], display: Display) -> ResultTable:
    columns = ("label", "n", "required_diameter", "depth_ratio", "velocity", "source_changes_size")
    rows = [
        [display.field(SizedOption, option, name) or "–" for name in columns] for option in options
    ]
    return ResultTable(["Option", *map(wording.label, columns[1:])], rows)


def _coefficients(model: type[BaseModel], request: object, data: Data) -> list[CoefficientView]:
    """Every selection in an answer, those of its options and parts too, each once."""
    found: list[CoefficientView] = []
    for name, facts in field_facts(model).items():
        if facts.item_type is Selection and data[name]:
            found.append(CoefficientView(data[name], not data[name]["used"]))
        elif name in ("options", "parts"):
            for item in data[name] or ():
                if selection := item["roughness"]:
                    found.append(CoefficientView(selection, not selection["used"]))
    return [one for at, one in enumerate(found) if one not in found[:at]]
