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

from litestar import Litestar

from roughdb.api.app import create_api
from roughdb.problems import Problem, quoted
from roughdb.store.store import Store
from roughdb.web.app import WebPages

_SECONDS_TO_FINISH = 60
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


def create_app(store: Store) -> Litestar:
    return create_api(store, [WebPages(store)])


def serve(database_url: str | None, host: str, port: int, workers: int) -> None:
    """Serve until stopped. What can go wrong at the start goes wrong here, before any worker."""
    from granian import Granian
    from granian.constants import Interfaces
    from granian.log import LogLevels

    address = _free_address(host, port)
    with Store.open(database_url) as store:
        revision = store.catalogue().revision
    shown = f"[{host}]" if ":" in host else host
    print(f"roughdb serves revision {revision} at http://{shown}:{port}", file=sys.stderr)
    Granian(
        "roughdb.server",
        address=address,
        port=port,
        interface=Interfaces.ASGI,
        workers=workers,
        websockets=False,
        log_level=LogLevels.warning,
        workers_kill_timeout=_SECONDS_TO_FINISH,
    ).serve(target_loader=partial(_worker_app, database_url), wrap_loader=False)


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


def _worker_app(database_url: str | None) -> Litestar:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    store = Store.open(database_url)
    store.start_watching()
    app = create_app(store)
    app.on_shutdown.append(store.close)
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
