"""The REST application."""

from collections.abc import Sequence

from litestar import Litestar, Router

from roughdb.api.framework.dispatch import handle_exception, handler_for
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.viewer import viewer_routes
from roughdb.api.routes import (
    batch,
    calculations,
    catalogue,
    curation,
    health,
    history,
    networks,
    selection,
    tokens,
)
from roughdb.store.store import Store

OPERATIONS: list[Operation] = [
    *selection.OPERATIONS,
    *calculations.OPERATIONS,
    *batch.OPERATIONS,
    *networks.OPERATIONS,
    *catalogue.OPERATIONS,
    *history.OPERATIONS,
    *curation.OPERATIONS,
    *tokens.OPERATIONS,
    *health.OPERATIONS,
]


def create_api(store: Store, other_routes: Sequence[Router] = ()) -> Litestar:
    handlers = [handler_for(operation, store) for operation in OPERATIONS]
    return Litestar(
        route_handlers=[*handlers, viewer_routes(OPERATIONS), *other_routes],
        exception_handlers={Exception: handle_exception},
        openapi_config=None,
        logging_config=None,
    )
