"""A route is declared once, as an Operation. Its handler and its OpenAPI entry come from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar, cast

from litestar.types import Scope
from pydantic import BaseModel, ConfigDict, create_model

from roughdb.api.framework.replies import Reply, header
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.requests import Fields
from roughdb.store.store import Store
from roughdb.store.tokens import Author

Query = TypeVar("Query", bound=BaseModel)


class Upload(NamedTuple):
    filename: str | None  # None for a plain form field
    content: bytes


@dataclass(slots=True)
class Call(Generic[Query]):
    """One request, read and checked as far as its Operation declares."""

    store: Store
    scope: Scope
    query: Query
    parameters: dict[str, str]  # the query as it was typed
    body: bytes
    uploads: Mapping[str, Upload]
    author: Author | None  # set when the Operation has a role

    @property
    def path(self) -> Mapping[str, str]:
        return self.scope["path_params"]

    @property
    def root_path(self) -> str:
        """The prefix that the server's own addresses start with: "" or "/prefix"."""
        return self.scope.get("root_path", "")

    @property
    def catalogue(self) -> Catalogue:
        """The snapshot at the query's `revision`, or the current one."""
        return self.store.catalogue(getattr(self.query, "revision", None))

    @property
    def form_fields(self) -> dict[str, str]:
        """The parts of a multipart form that are not files."""
        plain = ((name, part) for name, part in self.uploads.items() if part.filename is None)
        return {name: part.content.decode(errors="replace") for name, part in plain}

    def header(self, name: bytes) -> str | None:
        return header(self.scope, name)


@dataclass(frozen=True, kw_only=True)
class Operation:
    method: Literal["GET", "POST", "PATCH", "DELETE"]
    path: str  # with {parameters}, which arrive as text
    name: str  # the operationId, once its hyphens are underscores
    tag: str
    summary: str
    description: str = ""
    # Runs on the event loop, unless `blocking`, a `role` or a `revision` sends it to a thread,
    # or `takes_files` to a job process.
    handle: Callable[[Call[Any]], Reply]
    blocking: bool = False
    role: Literal["curator", "admin"] | None = None
    query: type[BaseModel] = Fields  # validated; empty and unknown parameters never arrive
    handler_query: type[BaseModel] = Fields  # more parameters, which the handler reads itself
    # By media type: a model or a JSON schema. They document; the handler reads the body itself,
    # with `bodies.read_json`, or from `uploads` for multipart/form-data.
    accepts: Mapping[str, Any] = field(default_factory=dict)
    takes_files: bool = False  # it runs as a file job, and its body may be larger
    may_be_large: bool = False  # the same, but only when its body is long
    answers: Mapping[str, Any] = field(default_factory=dict)
    status: int = 200
    # For OpenAPI. Path parameters and headers are {name: description}.
    path_parameters: Mapping[str, str] = field(default_factory=dict)
    required_headers: Mapping[str, str] = field(default_factory=dict)
    parameter_examples: Mapping[str, Any] = field(default_factory=dict)
    body_examples: tuple[Any, ...] = ()  # JSON bodies that run


def derived_model(name: str, /, *bases: type[BaseModel], **fields: Any) -> type[BaseModel]:
    """A model put together at import, for a route's query or for OpenAPI."""
    config = ConfigDict(use_attribute_docstrings=False)  # it has no source to search for them
    return cast(type[BaseModel], create_model(name, __base__=bases, __config__=config, **fields))
