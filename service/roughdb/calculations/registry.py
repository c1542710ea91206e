"""The registry. A module in a folder here that defines `CALCULATION` becomes a route, a command,
a batch, a web page and a client method, under the module's name with hyphens for underscores."""

import importlib
import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Generic, Literal, NamedTuple, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, Field

from roughdb.calculations.charts import Picture
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.calculations.tables import HeaderAndRows
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import (
    Answer,
    Notice,
    answer_as_json,
    answer_to_plain_data,
    cautions_first,
)
from roughdb.schema.requests import Request, advice_on_name
from roughdb.units.definitions import System

Family = Literal[
    "Gravity pipes and channels", "Pressure pipes", "Equivalent sizes and tables", "Coefficients"
]


class CalculationAnswer(Answer):
    warnings: Annotated[tuple[Notice, ...], AfterValidator(cautions_first)] = Field(
        (), description="Read these before relying on the answer. They include the roughness's."
    )


class FileInput(NamedTuple):
    """A list in a request that a person gives as a file, on the command line or a page."""

    field: str
    read: Callable[[bytes, System | None], list[dict[str, Any]]]  # to the field's plain data
    description: str


RequestT = TypeVar("RequestT", bound=Request)
AnswerT = TypeVar("AnswerT", bound=CalculationAnswer)


@dataclass(eq=False)
class Calculation(Generic[RequestT, AnswerT]):
    name: str
    title: str
    summary: str
    request: type[RequestT]
    answer: type[AnswerT]
    solve: Callable[[RequestT, Catalogue], AnswerT]  # SI in, SI out
    examples: tuple[Mapping[str, Any], ...]  # bodies that run; the first fills the web form
    equation: str = ""  # with its units and source; by default the docstring of `solve`
    flat: bool = True  # one row in and one row out, so that it can run as a batch
    # For an answer with `rows`: its presented data as a header and rows, for CSV and display.
    table: Callable[[Mapping[str, Any]], HeaderAndRows] | None = None
    # For a request with a `shape`: the fields that belong to each shape.
    shape_fields: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    family: Family = "Coefficients"
    order: int = 100  # in its family's list, lowest first
    headline: tuple[str, ...] = ()  # the answer's fields to lead with; by default `solved_for`
    labels: Mapping[str, str] = field(default_factory=dict)  # where a field's name reads badly
    # The labels that depend on the answer. An empty one leaves out a line that would say nothing.
    labels_for: Callable[[Mapping[str, Any]], Mapping[str, str]] = lambda _: {}
    unlisted: tuple[str, ...] = ()  # the answer's fields that are only for programs
    advanced: tuple[str, ...] = ()  # the request's fields that a form folds away
    # For a list in the answer whose items are too wide for a table: the fields to show.
    list_columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    charts: Callable[[RequestT, AnswerT, Catalogue], Sequence[Picture]] = lambda *_: ()
    # "module:name" of what answers many rows of a batch at once. It loads numpy, so it is only
    # named here.
    array_path: str | None = None
    file_input: FileInput | None = None
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # of a form, by heading

    def __post_init__(self) -> None:
        if not self.equation:
            self.equation = " ".join((self.solve.__doc__ or "").split())

    @property
    def client_method(self) -> str:
        return self.name.replace("-", "_")

    def headline_fields(self, answer: Mapping[str, Any]) -> tuple[str, ...]:
        """Empty for an answer that is a table, or a set of equals."""
        return self.headline or ((answer["solved_for"],) if "solved_for" in answer else ())

    def run(
        self, request: RequestT, catalogue: Catalogue, system: System | None = None
    ) -> dict[str, Any]:
        """The answer as plain data, in `system` or else in the request's units."""
        answer = self.solved(request, catalogue)
        return answer_to_plain_data(answer, system or request.answer_system, catalogue.revision)

    def run_as_json(self, request: RequestT, catalogue: Catalogue) -> bytes:
        answer = self.solved(request, catalogue)
        return answer_as_json(answer, request.answer_system, catalogue.revision)

    def solved(self, request: RequestT, catalogue: Catalogue) -> AnswerT:
        """`solve`. Arithmetic that fails on ordinary numbers is our fault, and is logged."""
        try:
            return self.solve(request, catalogue)
        except ArithmeticError:
            if extreme := [name for name, value in request if _is_extreme(value)]:
                detail = f"This is too extreme to compute. Check {listed(extreme, 'and')}."
                raise refusal("out_of_range", detail, extreme) from None
            logging.getLogger("roughdb").exception("%s failed", self.name)
            detail = f"roughdb failed to compute {self.name} for valid input. The log says why."
            raise Problem("internal_error", detail, status=500) from None


def _is_extreme(value: object) -> bool:
    """Whether it holds a number that, in SI units, is far beyond any pipe or river."""
    if isinstance(value, BaseModel):
        value = tuple(dict(value).values())
    if isinstance(value, tuple):
        return any(map(_is_extreme, value))
    return isinstance(value, int | float) and value != 0 and not 1e-7 < abs(value) < 1e7


@cache
def _modules() -> dict[str, str]:
    """Each calculation's name, with the module that would declare it."""
    paths = sorted(Path(__file__).parent.glob("*/[!_]*.py"), key=lambda path: path.stem)
    return {
        path.stem.replace("_", "-"): f"{__package__}.{path.parent.name}.{path.stem}"
        for path in paths
        if path.parent.name != "inputs"
    }


def _declared(name: str) -> Calculation[Any, Any] | None:
    return getattr(importlib.import_module(_modules()[name]), "CALCULATION", None)


@cache
def all_calculations() -> dict[str, Calculation[Any, Any]]:
    return {name: found for name in _modules() if (found := _declared(name))}


def calculations_by_family() -> dict[Family, list[Calculation[Any, Any]]]:
    """In the order in which people are shown them."""
    ordered = sorted(all_calculations().values(), key=lambda one: (one.order, one.name))
    return {name: [one for one in ordered if one.family == name] for name in get_args(Family)}


def find_calculation(name: str) -> Calculation[Any, Any]:
    """One calculation, without importing the others."""
    spelled = name.lower().replace("_", "-")
    if spelled in _modules() and (found := _declared(spelled)):
        return found
    advice = advice_on_name(name, list(all_calculations()))
    raise Problem("not_found", f"{quoted(name)} is not a calculation. {advice}", status=404)
