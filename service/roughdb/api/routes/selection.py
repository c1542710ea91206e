"""GET /v1/select."""

from typing import Annotated, Literal

from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.replies import ANY_TEXT, JSON, TEXT, Reply, snapshot_etag
from roughdb.api.framework.values import bare_value
from roughdb.calculations.selecting import select_for
from roughdb.schema.answers import as_json, to_plain_data
from roughdb.schema.fields import AnyCase
from roughdb.selection.answer import Selection
from roughdb.selection.request import SelectRequest


class SelectQuery(SelectRequest):
    format: Annotated[Literal["json", "value"], AnyCase] = "json"
    """value gives the bare number as text, for a spreadsheet cell."""


def _select(call: Call[SelectQuery]) -> Reply:
    catalogue, query = call.catalogue, call.query
    selection, etag = select_for(query, catalogue), snapshot_etag(catalogue)
    if query.format == "json":
        return Reply(as_json(selection, query.answer_system), etag=etag)
    return Reply(
        bare_value(to_plain_data(selection, query.answer_system), "value"), TEXT, etag=etag
    )


OPERATIONS = [
    Operation(
        method="GET",
        path="/v1/select",
        name="select",
        tag="Selection",
        summary="Choose a coefficient",
        description="Which value to use, who says so, and who disagrees.",
        handle=_select,
        query=SelectQuery,
        answers={JSON: Selection, TEXT: ANY_TEXT},
        parameter_examples={"material": "concrete pipe", "diameter": "24 in"},
    )
]
