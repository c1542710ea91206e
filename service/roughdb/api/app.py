"""The REST application."""

from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from litestar import Litestar
from litestar.plugins import InitPlugin

from roughdb.api.framework.dispatch import Endpoint, handle_exception, run_operation
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.replies import Reply
from roughdb.api.framework.viewer import viewer_routes
from roughdb.jobs.pool import JobPool
from roughdb.store.store import Store

# The modules in routes/, in the order that /docs shows them.
_ROUTES = (
    *("selection", "land_cover", "calculations", "batch", "register", "networks"),
    *("catalogue", "history", "curation", "tokens", "health"),
)
OPERATIONS: list[Operation] = [
    operation
    for module in _ROUTES
    for operation in import_module(f"roughdb.api.routes.{module}").OPERATIONS
]


def create_api(
    store: Store, plugins: Sequence[InitPlugin] = (), job_pool: JobPool | None = None
) -> Litestar:
    by_path: dict[str, list[Operation]] = defaultdict(list)
    for operation in OPERATIONS:
        by_path[operation.path].append(operation)
    endpoints = [Endpoint(operations, store, _run_by_name) for operations in by_path.values()]
    app = Litestar(
        route_handlers=[*(each.handler() for each in endpoints), viewer_routes(OPERATIONS)],
        plugins=plugins,
        exception_handlers={Exception: handle_exception},
        openapi_config=None,
        logging_config=None,
    )
    app.state.update(store=store, job_pool=job_pool, endpoints=endpoints)
    return app


def _run_by_name(name: str, *arguments: Any) -> Reply:
    return run_operation(next(each for each in OPERATIONS if each.name == name), *arguments)
