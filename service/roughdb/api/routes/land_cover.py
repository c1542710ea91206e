"""GET /v1/land-cover/{scheme}."""

from typing import Annotated, Literal

from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.replies import ANY_TEXT, CSV, JSON, Reply, snapshot_etag
from roughdb.problems import listed
from roughdb.schema.answers import answer_as_json
from roughdb.schema.fields import AnyCase
from roughdb.selection.land_cover import SCHEMES, LandCoverRequest, LandCoverTable, land_cover


class LandCoverQuery(LandCoverRequest):
    format: Annotated[Literal["json", "csv"], AnyCase] = "json"
    """csv gives the classes alone. The header roughdb-missing lists those with no figure."""


def _table(call: Call[LandCoverQuery]) -> Reply:
    catalogue, query = call.catalogue, call.query
    table, etag = land_cover(catalogue, call.path["scheme"], query), snapshot_etag(catalogue)
    if query.format == "json":
        return Reply(answer_as_json(table, query.answer_system, table.revision), etag=etag)
    missing = ", ".join(map(str, table.missing)) or "none"
    return Reply(table.as_csv().encode(), CSV, headers={"roughdb-missing": missing}, etag=etag)


OPERATIONS = [
    Operation(
        method="GET",
        path="/v1/land-cover/{scheme}",
        name="land_cover",
        tag="Selection",
        summary="Manning's n for each class of a land-cover map",
        description="A look-up table for a 2D flood model, with each value's range and source.",
        handle=_table,
        blocking=True,
        query=LandCoverQuery,
        answers={JSON: LandCoverTable, CSV: ANY_TEXT},
        path_parameters={"scheme": f"{listed(list(SCHEMES))}."},
        parameter_examples={"scheme": "nlcd"},
    )
]
