"""GET /health."""

from typing import Any, Literal

from roughdb import __version__
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.replies import JSON, Reply, json_reply
from roughdb.schema.answers import Output


class Health(Output):
    status: Literal["ok", "degraded"]
    """degraded: reads and calculations go on from memory, but writes are refused."""
    database: Literal["ok", "unreachable"]
    """Whether the database answers."""
    version: str
    """The software's version."""
    revision: int
    """The revision being served."""
    digest: str
    """Its digest, the same wherever the data is the same."""


def _health(call: Call[Any]) -> Reply:
    catalogue, reachable = call.catalogue, call.store.database_reachable
    health = Health(
        status="ok" if reachable else "degraded",
        database="ok" if reachable else "unreachable",
        version=__version__,
        revision=catalogue.revision,
        digest=catalogue.digest,
    )
    return json_reply(health.model_dump(), headers={"cache-control": "no-store"})


OPERATIONS = [
    Operation(
        method="GET",
        path="/health",
        name="health",
        tag="Service",
        summary="Whether the service is up",
        description="200 as long as it can answer reads, even with the database down.",
        handle=_health,
        answers={JSON: Health},
    )
]
