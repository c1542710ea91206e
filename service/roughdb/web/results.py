"""What a page adds to a calculation's report: the inputs as they were read, and the pictures."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from roughdb.api.framework.operations import Upload
from roughdb.audit.wording import counted
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.reports.display import Display, in_typed_system
from roughdb.reports.labels import label
from roughdb.reports.report import Report, calculation_report
from roughdb.schema.requests import Request
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.units.formatting import format_size, rounded
from roughdb.web.forms.table_text import read_fields
from roughdb.web.forms.text import facts_of
from roughdb.web.forms.units import with_units
from roughdb.web.measurements import FigureFields, measured_figures
from roughdb.web.plots.answers import Pictures, pictures

_LONGEST_INPUT = 400


class Result(NamedTuple):
    report: Report
    inputs: list[tuple[str, str]]
    pictures: Pictures
    measured: dict[Kind, FigureFields]
    system: System
    aging: dict[str, str] | None

    @property
    def lines(self) -> float:
        """Roughly how long it is on paper, in rows of a table."""
        report, drawn = self.report, self.pictures
        prose = [notice["message"] for notice in report.data["warnings"]]
        prose += [*report.data.get("citations", ()), *report.verdicts]
        prose += [text for _, text in self.inputs if text[30:]]
        for _, statement, details, reasons in report.coefficients:
            prose += [statement + " ".join(reasons), *(text for _, text in details)]
        tables = [table for table in report.tables if table.field != "by_source"]
        return (
            sum(len(table.rows) + len(table.header) / 3 for table in tables)
            + sum(len(text) / 150 + 1.1 for text in prose)
            + (len(self.inputs) + len(report.facts)) / 3
            + 3 * (bool(report.lead) + len(drawn.sizes))
            + 14 * math.ceil((len(drawn.sections) + len(drawn.charts)) / 2)
            + 14 * sum(chart.names_on_lines for chart in drawn.charts)
        )


def result_of(
    catalogue: Catalogue,
    calculation: Calculation[Any, Any],
    typed: Mapping[str, str],
    file: Upload | None = None,
) -> Result:
    inputs = in_typed_system(read_fields(calculation, typed, file and file.content))
    display, answer = Display(inputs, one_system=True), calculation.solved(inputs, catalogue)
    report = calculation_report(calculation, answer, display, catalogue.revision)
    drawn = pictures(calculation.charts(inputs, answer, catalogue), report.data, display)
    stated = list(_inputs(calculation, inputs, typed, display, catalogue))
    if table := calculation.file_input:
        rows = counted(len(getattr(inputs, table.field)), "row")
        stated.append((label(table.field), f"{rows} of {file.filename}" if file else rows))
        # The table and plots are made, so the rows need not be sent out of the job's process.
        report.data = {**report.data, table.field: ()}
    measured = measured_figures(calculation, inputs, report, stated)
    return Result(report, stated, drawn, measured, display.system, _aging_query(report, display))


def _aging_query(report: Report, display: Display) -> dict[str, str] | None:
    """The fields with which a flow test hands on to `aging`."""
    if not (main := report.data.get("aging")):
        return None
    numbers = {"c": rounded(main["c"]), "age": rounded(main["age"]), "units": display.system}
    return {"material": main["material"], "diameter": format_size(main["diameter"]), **numbers}


def _inputs(
    calculation: Calculation[Any, Any],
    request: Request,
    typed: Mapping[str, str],
    display: Display,
    catalogue: Catalogue,
) -> Iterator[tuple[str, str]]:
    """As typed, with the unit that a bare number was read in; beside it, the same in our units."""
    table = calculation.file_input
    for name, text in with_units(calculation.request, typed, request.typed_system).items():
        facts = facts_of(calculation.request, name)
        if not facts or name in Request.model_fields or (table and name == table.field):
            continue
        shown = "; ".join(text.splitlines())
        if facts.name == "jurisdiction":
            shown = catalogue.find_jurisdiction(text).name
        if len(shown) > _LONGEST_INPUT:
            shown = f"{shown[:_LONGEST_INPUT]}… (cut short here)"
        unit, number = request.typed_units.get(name), getattr(request, name, None)
        foreign = unit and unit.system not in (None, display.system)
        if foreign and isinstance(number, float) and facts.dimension in BASE_UNITS["si"]:
            shown += f" ({display.quantity(number, name, facts.dimension)})"
        if facts.dimension == "age" and not unit and not facts.is_list:
            shown += " years"
        owner, _, row = name.rpartition(".")[0].partition(".")
        place = f"{label(owner.removesuffix('s'))} {int(row) + 1}: " if row else ""
        yield place + label(facts.name, calculation), shown
