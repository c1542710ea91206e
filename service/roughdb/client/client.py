"""roughdb.Client: the same methods and answers in this process and over HTTP."""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Generic, Literal, NamedTuple
from urllib.parse import quote

from roughdb.audit.answers import ApplyReport, AuditReport
from roughdb.calculations.channels import cowan
from roughdb.calculations.coefficients import adjust_c, convert
from roughdb.calculations.gravity import manning, rating_curve, self_cleansing
from roughdb.calculations.pressure import aging, darcy_weisbach, hazen_williams
from roughdb.calculations.registry import AnswerT, Calculation, CalculationAnswer, find_calculation
from roughdb.calculations.sizing import (
    compare,
    conveyance_table,
    equivalent,
    equivalent_table,
    size,
)
from roughdb.client.catalogue import CatalogueClient
from roughdb.client.connection import File, as_json, named_content, parsed, without_format
from roughdb.selection.answer import Selection
from roughdb.store.curation.curator import Outcome
from roughdb.store.tokens import NewToken, Token


class BatchFile(NamedTuple):
    content: bytes
    rows: int
    failed_rows: int
    revision: int


class AppliedModel(NamedTuple):
    content: bytes
    report: ApplyReport


class _Method(Generic[AnswerT]):
    """A calculation as a method whose keywords are its fields."""

    def __init__(self, calculation: Calculation[Any, AnswerT]) -> None:
        self._calculation = calculation

    def __get__(self, client: "Client", _: type | None = None) -> Callable[..., AnswerT]:
        calculation = self._calculation

        def method(**fields: Any) -> AnswerT:
            path = f"/v1/calc/{calculation.name}"
            response = client._send_json("POST", path, without_format(fields))
            return parsed(calculation.answer, response.json())

        fields = calculation.request.model_fields.items()
        described = (f"{name}: {info.description}" for name, info in fields)
        method.__doc__ = "\n".join([calculation.summary, "", *described])
        return method


class Client(CatalogueClient):
    """Fields are those of the API. Numbers come back in `units`, which is si unless given.

    A refusal raises `roughdb.Problem`, with its `code`, `errors` and `suggestions`.
    """

    manning = _Method(manning.CALCULATION)
    size = _Method(size.CALCULATION)
    compare = _Method(compare.CALCULATION)
    equivalent = _Method(equivalent.CALCULATION)
    equivalent_table = _Method(equivalent_table.CALCULATION)
    conveyance_table = _Method(conveyance_table.CALCULATION)
    rating_curve = _Method(rating_curve.CALCULATION)
    self_cleansing = _Method(self_cleansing.CALCULATION)
    hazen_williams = _Method(hazen_williams.CALCULATION)
    darcy_weisbach = _Method(darcy_weisbach.CALCULATION)
    aging = _Method(aging.CALCULATION)
    adjust_c = _Method(adjust_c.CALCULATION)
    convert = _Method(convert.CALCULATION)
    cowan = _Method(cowan.CALCULATION)

    def select(self, material: str | None = None, **fields: Any) -> Selection:
        """The recommended coefficient, who says so, and who disagrees."""
        response = self._send("GET", "/v1/select", {"material": material, **without_format(fields)})
        return parsed(Selection, response.json())

    def calculate(self, name: str, /, **fields: Any) -> CalculationAnswer:
        """Any calculation, by the name in its route."""
        answer: CalculationAnswer = _Method(find_calculation(name)).__get__(self)(**fields)
        return answer

    def batch(
        self, name: str, rows: Iterable[Mapping[str, Any]], /, **defaults: Any
    ) -> list[dict[str, Any]]:
        """Each row with its results under keys that start with out_.

        `rows` may be a pandas DataFrame. NaN is an empty cell.
        """
        if to_dict := getattr(rows, "to_dict", None):  # a DataFrame iterates over its columns
            rows = to_dict("records")
        body, query = as_json(list(rows), nan=None), without_format(defaults)
        headers = {"Content-Type": "application/json"}
        response = self._send("POST", f"/v1/batch/{name}", query, content=body, headers=headers)
        return list(response.json()["items"])

    def batch_file(self, name: str, file: File, /, **defaults: Any) -> BatchFile:
        """The same for a CSV or XLSX file, answered in kind."""
        files = {"file": named_content(file, "rows")}
        response = self._send("POST", f"/v1/batch/{name}", defaults, files=files)
        counts = (response.headers[f"roughdb-{h}"] for h in ("rows", "failed-rows", "revision"))
        return BatchFile(response.content, *map(int, counts))

    def audit(self, model: File, materials: File | None = None, **options: Any) -> AuditReport:
        """Findings on the roughness of a SWMM or EPANET model."""
        query, files = without_format(options), _model_files(model, materials)
        response = self._send("POST", "/v1/audit", query, files=files)
        return parsed(AuditReport, response.json())

    def apply(self, model: File, materials: File | None = None, **options: Any) -> AppliedModel:
        """A copy of the model with selected roughness written in, and the list of changes."""
        query, files = {**options, "format": "json"}, _model_files(model, materials)
        data = self._send("POST", "/v1/apply", query, files=files).json()
        return AppliedModel(base64.b64decode(data["model_base64"]), parsed(ApplyReport, data))

    def revert(self, revision: int, *, reason: str) -> Outcome:
        """Undo a revision, by making a new one."""
        path = f"/v1/admin/revisions/{revision}/revert"
        return parsed(Outcome, self._send_json("POST", path, {"reason": reason}).json())

    def import_file(
        self, file: File, *, reason: str | None = None, dry_run: bool = False, **options: Any
    ) -> Outcome:
        """Import a zip, or one CSV or XLSX named for its collection; all or nothing."""
        query = {"reason": reason, "dry_run": dry_run, **options}
        files = {"file": named_content(file, "upload")}
        return parsed(Outcome, self._send("POST", "/v1/admin/import", query, files=files).json())

    def tokens(self) -> Iterator[Token]:
        return self._pages(Token, "/v1/admin/tokens", {})

    def create_token(self, name: str, role: Literal["curator", "admin"] = "curator") -> NewToken:
        response = self._send_json("POST", "/v1/admin/tokens", {"name": name, "role": role})
        return parsed(NewToken, response.json())

    def revoke_token(self, name: str) -> Token:
        path = f"/v1/admin/tokens/{quote(name, safe='')}"
        return parsed(Token, self._send("DELETE", path).json())


def _model_files(model: File, materials: File | None) -> dict[str, tuple[str, bytes]]:
    files = {"model": named_content(model, "model.inp")}
    if materials is not None:
        files["materials"] = named_content(materials, "materials")
    return files
