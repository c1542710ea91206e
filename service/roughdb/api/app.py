"""The REST application."""

from collections.abc import Sequence
from importlib import import_module

from litestar import Litestar
from litestar.plugins import InitPlugin

from roughdb.api.framework.dispatch import handle_exception, handler_for
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.viewer import viewer_routes
from roughdb.store.store import Store

# The modules in routes/, in the order that /docs shows them.
_ROUTES = "selection calculations batch networks catalogue history curation tokens health"
OPERATIONS: list[Operation] = [
    operation
    for module in _ROUTES.split()
    for operation in import_module(f"roughdb.api.routes.{module}").OPERATIONS
]


def create_api(store: Store, plugins: Sequence[InitPlugin] = ()) -> Litestar:
    handlers = [handler_for(operation, store) for operation in OPERATIONS]
    return Litestar(
        route_handlers=[*handlers, viewer_routes(OPERATIONS)],
        plugins=plugins,
        exception_handlers={Exception: handle_exception},
        openapi_config=None,
        logging_config=None,
    )
