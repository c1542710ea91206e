"""roughdb.Client: the same methods and answers in this process and over HTTP."""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, NamedTuple
from urllib.parse import quote

from roughdb.audit.answers import ApplyReport, AuditReport
from roughdb.calculations.registry import AnswerT, Calculation, all_calculations, find_calculation
from roughdb.catalogue.changes import Outcome
from roughdb.client.catalogue import CatalogueClient
from roughdb.client.connection import File, as_json, named_content, parsed, without_format
from roughdb.client.registers import AnyMapping, RegisterResult, mapping_part, register_result
from roughdb.schema.requests import Request, read_request
from roughdb.selection.answer import Selection
from roughdb.selection.land_cover import LandCoverTable
from roughdb.store.token_models import NewToken, Token


class BatchFile(NamedTuple):
    content: bytes
    rows: int
    failed_rows: int
    revision: int


class AppliedModel(NamedTuple):
    content: bytes
    report: ApplyReport


class Client(CatalogueClient):
    """Fields are those of the API. Numbers come back in `units`, which is si unless given.

    A refusal raises `roughdb.Problem`, with its `code`, `errors` and `suggestions`.
    """

    if TYPE_CHECKING:  # the methods of calculations and collections are added at import

        def __getattr__(self, name: str) -> Any: ...

    def select(self, material: str | None = None, **fields: Any) -> Selection:
        """The recommended coefficient, who says so, and who disagrees."""
        response = self._send("GET", "/v1/select", {"material": material, **without_format(fields)})
        return parsed(Selection, response.json())

    def land_cover(self, scheme: str, **options: Any) -> LandCoverTable:
        """Manning's n for each class of a land-cover map, such as nlcd."""
        path = f"/v1/land-cover/{quote(scheme, safe='')}"
        return parsed(LandCoverTable, self._send("GET", path, without_format(options)).json())

    def calculate(self, name: str | Calculation[Any, AnswerT], /, **fields: Any) -> AnswerT:
        """Any calculation, by the name in its route; or by its declaration, for a typed answer."""
        calculation = find_calculation(name) if isinstance(name, str) else name
        if (source := calculation.file_input) and isinstance(
            fields.get(source.field), str | PathLike | bytes
        ):
            system = read_request(Request, {"units": fields.get("units")}).units
            fields[source.field] = source.read(named_content(fields[source.field], "")[1], system)
        response = self._send_json("POST", f"/v1/calc/{calculation.name}", without_format(fields))
        return parsed(calculation.answer, response.json())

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

    def register(
        self, file: File, mapping: AnyMapping | None = None, **options: Any
    ) -> RegisterResult:
        """A roughness and a capacity for every pipe in an asset register or GIS layer."""
        files = {"file": named_content(file, "register"), **mapping_part(mapping)}
        response = self._send("POST", "/v1/register", options | {"with_summary": True}, files=files)
        return register_result(response.json())

    def audit(
        self,
        model: File,
        materials: File | None = None,
        mapping: AnyMapping | None = None,
        **options: Any,
    ) -> AuditReport:
        """Findings on the roughness of a SWMM or EPANET model."""
        query, files = (
            without_format(options),
            _model_files(model, materials) | mapping_part(mapping),
        )
        response = self._send("POST", "/v1/audit", query, files=files)
        return parsed(AuditReport, response.json())

    def apply(
        self,
        model: File,
        materials: File | None = None,
        mapping: AnyMapping | None = None,
        **options: Any,
    ) -> AppliedModel:
        """A copy of the model with selected roughness written in, and the list of changes."""
        query, files = (
            {**options, "format": "json"},
            _model_files(model, materials) | mapping_part(mapping),
        )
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

    def import_bundled(
        self, *, reason: str | None = None, dry_run: bool = False, **options: Any
    ) -> Outcome:
        """Bring back the data that ships with the server's release, beside the curators' own."""
        query = {"reason": reason, "dry_run": dry_run, **options, "bundled": True}
        return parsed(Outcome, self._send("POST", "/v1/admin/import", query).json())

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


def _method_for(calculation: Calculation[Any, AnswerT]) -> Callable[..., AnswerT]:
    def method(self: Client, **fields: Any) -> AnswerT:
        return self.calculate(calculation, **fields)

    fields = (f"{name}: {f.description}" for name, f in calculation.request.model_fields.items())
    method.__name__ = method.__qualname__ = calculation.client_method
    method.__doc__ = "\n".join([calculation.summary, "", *fields])
    method.__annotations__["return"] = calculation.answer
    return method


for _method in map(_method_for, all_calculations().values()):
    setattr(Client, _method.__name__, _method)
