"""Reading the catalogue: each collection's list and its records."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Annotated, Any, Literal, cast

from pydantic import BaseModel

from roughdb.api.framework.operations import Call, Operation, derived_model
from roughdb.api.framework.pagination import PageQuery, csv_reply, page_answers, page_reply
from roughdb.api.framework.replies import ANY_TEXT, JSON, Reply, json_reply, snapshot_etag
from roughdb.catalogue import citations
from roughdb.catalogue.etags import etag
from roughdb.catalogue.records import COLLECTIONS, Record, Source
from roughdb.schema.answers import UNIT_NAMES, Answer, as_json, encode_json, to_plain_data
from roughdb.schema.fields import AnyCase
from roughdb.schema.requests import Request
from roughdb.selection.filters import FILTERS, matching
from roughdb.selection.select import material_at
from roughdb.units.definitions import System

BIBTEX = "application/x-bibtex; charset=utf-8"
CSL = "application/vnd.citationstyles.csl+json"
_CITATIONS = {BIBTEX: ANY_TEXT, CSL: {"type": ["object", "array"]}}
_EXAMPLE_IDS = {"materials": "concrete-pipe", "sources": "chow-1959", "test-programs": "iowa-1926"}
_EXAMPLE_FILTERS = {"materials": {"q": "weedy stream"}, "coefficients": {"material": "RCP"}}


class SourceQuery(Request):
    format: Annotated[Literal["json", "bibtex", "csl"], AnyCase] = "json"
    """bibtex and csl give the source as a citation."""


class SourcePageQuery(PageQuery):
    format: Annotated[Literal["json", "csv", "bibtex", "csl"], AnyCase] = "json"  # type: ignore[assignment]
    """All but json give every matching source, whatever the limit."""


def _list(collection: str, call: Call[Any]) -> Reply:
    catalogue, query = call.catalogue, call.query
    system = query.answer_system
    if query.format == "json":
        records, total = matching(catalogue, collection, query, query.offset, query.limit)
        items = [as_json(record, system) for record in records]
        reply = page_reply(call, items, total, catalogue.revision)
    else:
        records, _ = matching(catalogue, collection, query)
        reply = _whole_list(collection, records, query, catalogue.revision)
    reply.etag = snapshot_etag(catalogue)
    return reply


def _whole_list(collection: str, records: list[Record], query: Any, revision: int) -> Reply:
    if query.format == "bibtex":
        return Reply("\n".join(map(citations.bibtex, cast(list[Source], records))).encode(), BIBTEX)
    if query.format == "csl":
        return Reply(encode_json(list(map(citations.csl, cast(list[Source], records)))), CSL)
    system = query.answer_system
    header = [*COLLECTIONS[collection].model_fields, "length_unit", "revision"]
    tail = UNIT_NAMES[system]["length"], revision
    return csv_reply(
        header, ([*to_plain_data(record, system).values(), *tail] for record in records)
    )


@cache
def read_model(model: type[Record]) -> type[BaseModel]:
    """The shape of `record_data`, for OpenAPI."""
    return derived_model(f"{model.__name__}Read", Answer, model, __doc__=model.__doc__)


def record_data(record: Record, system: System, revision: int) -> dict[str, Any]:
    return {**to_plain_data(record, system), "units": UNIT_NAMES[system], "revision": revision}


def _one(collection: str, call: Call[Any]) -> Reply:
    catalogue, id = call.catalogue, call.path["id"]
    is_material = collection == "materials"
    record = material_at(catalogue, id) if is_material else catalogue.record(collection, id)
    if isinstance(record, Source) and call.query.format == "bibtex":
        reply = Reply(citations.bibtex(record).encode(), BIBTEX)
    elif isinstance(record, Source) and call.query.format == "csl":
        reply = Reply(encode_json(citations.csl(record)), CSL)
    else:
        reply = json_reply(record_data(record, call.query.answer_system, catalogue.revision))
    reply.etag = etag(record)
    return reply


def _operations(collection: str, model: type[Record]) -> Iterator[Operation]:
    noun, is_source = collection.replace("-", " "), model is Source
    operation = partial(Operation, method="GET", tag="Catalogue")
    bases = (SourcePageQuery if is_source else PageQuery, FILTERS[collection])
    citable = _CITATIONS if is_source else {}
    yield operation(
        path=f"/v1/{collection}",
        name=f"list_{collection}",
        summary=f"List the {noun}",
        description=model.__doc__ or "",
        handle=partial(_list, collection),
        query=derived_model(f"{model.__name__}Query", *bases),
        answers={**page_answers(model), **citable},
        parameter_examples=_EXAMPLE_FILTERS.get(collection, {}),
    )
    yield operation(
        path=f"/v1/{collection}/{{id}}",
        name=f"get_{collection}",
        summary=f"Read one of the {noun}",
        description="Its ETag is what an edit sends as If-Match.",
        handle=partial(_one, collection),
        query=SourceQuery if is_source else Request,
        answers={JSON: read_model(model), **citable},
        path_parameters={"id": "Its id; for a material, a name or alias will do."},
        parameter_examples={"id": _EXAMPLE_IDS[collection]} if collection in _EXAMPLE_IDS else {},
    )


OPERATIONS = [op for name, model in COLLECTIONS.items() for op in _operations(name, model)]
