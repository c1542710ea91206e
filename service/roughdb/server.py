"""The server: the API and the web pages, under granian."""

import gc
import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
from functools import partial
from typing import NamedTuple

from litestar import Litestar
from litestar.types import ASGIApp

from roughdb.api.app import create_api
from roughdb.api.framework import middleware
from roughdb.api.framework.dispatch import with_direct_routes
from roughdb.jobs.pool import JobLimits, JobPool
from roughdb.problems import Problem, quoted
from roughdb.store.store import Store
from roughdb.web.app import WebPages

_SECONDS_TO_FINISH = 60
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


class ServerOptions(NamedTuple):
    host: str
    port: int
    workers: int
    root_path: str  # "" or "/prefix"
    access_log: bool
    job_limits: JobLimits


def create_app(store: Store, job_pool: JobPool | None = None) -> Litestar:
    return create_api(store, [WebPages(store)], job_pool)


def serve(database_url: str | None, options: ServerOptions) -> None:
    """Serve until stopped. What can go wrong at the start goes wrong here, before any worker."""
    from granian import Granian
    from granian.constants import Interfaces
    from granian.log import LogLevels

    host, port = options.host, options.port
    address = _free_address(host, port)
    with Store.open(database_url) as store:
        revision = store.catalogue().revision
    shown = f"[{host}]" if ":" in host else host
    url = f"http://{shown}:{port}{options.root_path}"
    print(f"roughdb serves revision {revision} at {url}", file=sys.stderr)
    Granian(
        "roughdb.server",
        address=address,
        port=port,
        interface=Interfaces.ASGI,
        workers=options.workers,
        websockets=False,
        log_level=LogLevels.warning,
        workers_kill_timeout=_SECONDS_TO_FINISH,
    ).serve(target_loader=partial(_worker_app, database_url, options), wrap_loader=False)


def _free_address(host: str, port: int) -> str:
    """Try the port first: granian would silently share one that is in use."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address[:2], family=family).close()
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise Problem(
            "cannot_listen",
            f"Cannot listen on {quoted(host)} port {port}: {cause}. "
            "Choose another with --host or --port.",
        ) from None
    return str(address[0])


def _worker_app(database_url: str | None, options: ServerOptions) -> ASGIApp:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    store = Store.open(database_url)
    store.start_watching()
    job_pool = JobPool(store, options.job_limits)
    routes = create_app(store, job_pool)
    routes.on_shutdown += job_pool.close, store.close
    app = middleware.with_compression(with_direct_routes(routes))
    if options.root_path:
        app = middleware.under_prefix(app, options.root_path)
    if options.access_log:
        middleware.access_log.setLevel(logging.INFO)
        app = middleware.with_access_log(app)
    # Nearly all that is loaded lives as long as the process, and requests leave few cycles.
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    return app


def _stop_with_parent() -> None:
    """A worker whose parent was killed outright would hold the port for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
