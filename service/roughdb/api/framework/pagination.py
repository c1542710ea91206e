"""Lists: their query parameters, their envelope, and their CSV form."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Annotated, Any, Literal
from urllib.parse import quote

from pydantic import BaseModel, Field

from roughdb import limits
from roughdb.api.framework.operations import Call, derived_model
from roughdb.api.framework.replies import ANY_TEXT, CSV, JSON, Reply
from roughdb.files.tables.csv_writer import csv_text
from roughdb.schema.answers import UNIT_NAMES, Answer, Output, encode_json, to_plain_data
from roughdb.schema.fields import AnyCase
from roughdb.schema.requests import Request

_ENCODED_UNITS = {system: encode_json(names) for system, names in UNIT_NAMES.items()}


class PageQuery(Request):
    limit: int = Field(100, ge=1, le=limits.PAGE_ITEMS, description="How many items a page.")
    offset: int = Field(0, ge=0, le=2**31 - 1, description="How many items to skip.")
    format: Annotated[Literal["json", "csv"], AnyCase] = "json"
    """csv gives every matching row, whatever the limit."""

    @property
    def window(self) -> slice:
        """Which of the matching items are asked for."""
        page = slice(self.offset, self.offset + self.limit)
        return page if self.format == "json" else slice(None)


@cache
def page_answers(item: type[BaseModel]) -> Mapping[str, Any]:
    """The `answers` of an Operation that lists `item`."""
    page = derived_model(
        f"{item.__name__}Page",
        Answer,
        items=(list[item], Field(description="This page's items.")),  # type: ignore[valid-type]
        total=(int, Field(description="How many items match, on all pages.")),
        next=(str | None, Field(description="The URL of the next page, at the same revision.")),
    )
    return {JSON: page, CSV: ANY_TEXT}


def page_reply(call: Call[Any], items: Sequence[bytes], total: int, revision: int) -> Reply:
    """The envelope round items that are already JSON. The call's query is a PageQuery."""
    query: PageQuery = call.query
    following = query.offset + query.limit
    url = _next_url(call, following, revision) if following < total else None
    body = b'{"items":[%b],"total":%d,"next":%b,"units":%b,"revision":%d}' % (
        b",".join(items),
        total,
        encode_json(url),
        _ENCODED_UNITS[query.answer_system],
        revision,
    )
    return Reply(body)


def list_reply(
    call: Call[Any], model: type[Output], items: Sequence[Output], total: int, revision: int
) -> Reply:
    """`items`, which are the query's `window` of `total`, in the format that it asks for."""
    shown = [to_plain_data(item, call.query.answer_system) for item in items]
    if call.query.format == "csv":
        return csv_reply(list(model.model_fields), (item.values() for item in shown))
    return page_reply(call, list(map(encode_json, shown)), total, revision)


def _next_url(call: Call[Any], offset: int, revision: int) -> str:
    """Relative, so that it holds behind a proxy; pinned, so that an edit cannot shift the pages."""
    kept = [
        pair
        for pair in call.scope["query_string"].decode(errors="replace").split("&")
        if pair and not pair.startswith(("offset=", "revision="))
    ]
    query = "&".join([*kept, f"offset={offset}&revision={revision}"])
    return f"{call.root_path}{quote(call.scope['path'])}?{query}"


def csv_reply(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> Reply:
    cells = [[_cell(value) for value in row] for row in rows]
    return Reply(csv_text(list(header), cells).encode(), CSV)


def _cell(value: Any) -> Any:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return "|".join(value)
    if isinstance(value, list | Mapping | bool):
        return encode_json(value).decode()
    return value
