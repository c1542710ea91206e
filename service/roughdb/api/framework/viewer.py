"""/openapi.json and its viewer at /docs, which needs no internet."""

from collections.abc import Sequence
from functools import cache, partial
from importlib.resources import files

from litestar import Router, route
from litestar.static_files import create_static_files_router
from litestar.types import ASGIApp, Scope

from roughdb.api.framework.openapi import openapi_document
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.replies import ANY_ORIGIN, Reply
from roughdb.schema.answers import encode_json

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>roughdb API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="{root}/docs/assets/swagger-ui.css">
</head>
<body>
<div id="viewer" data-url="{root}/openapi.json"></div>
<script src="{root}/docs/assets/swagger-ui-bundle.js"></script>
<script src="{root}/docs/start.js"></script>
</body>
</html>
"""
_START = b"""const viewer = document.getElementById("viewer");
SwaggerUIBundle({url: viewer.dataset.url, domNode: viewer, validatorUrl: null});
"""
# An admin pastes a token into this page, so it may run and reach nothing but this server's own.
_POLICY = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
}


def viewer_routes(operations: Sequence[Operation]) -> Router:
    read = partial(route, http_method=["GET", "HEAD"], status_code=200)

    @cache
    def document(root: str) -> bytes:
        return encode_json(openapi_document(operations, root))

    @read("/openapi.json", sync_to_thread=True)
    def schema(scope: Scope) -> ASGIApp:
        return Reply(document(scope.get("root_path", "")), headers=ANY_ORIGIN)

    @read("/docs")
    async def viewer(scope: Scope) -> ASGIApp:
        page = _PAGE.format(root=scope.get("root_path", ""))
        return Reply(page.encode(), "text/html; charset=utf-8", headers=_POLICY)

    @read("/docs/start.js")
    async def start() -> ASGIApp:
        return Reply(_START, "text/javascript")

    folder = str(files("litestar_offline_docs") / "static")
    assets = create_static_files_router("/docs/assets", [folder])
    return Router("/", route_handlers=[schema, viewer, start, assets])
