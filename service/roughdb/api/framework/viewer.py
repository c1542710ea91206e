"""/openapi.json and its viewer at /docs, which needs no internet."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from litestar import Router, get
from litestar.static_files import create_static_files_router
from litestar.types import ASGIApp

from roughdb.api.framework.openapi import openapi_document
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.replies import ANY_ORIGIN, Reply
from roughdb.schema.answers import encode_json

_PAGE = b"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>roughdb API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/assets/swagger-ui.css">
</head>
<body>
<div id="viewer"></div>
<script src="/docs/assets/swagger-ui-bundle.js"></script>
<script>SwaggerUIBundle({url: "/openapi.json", dom_id: "#viewer", validatorUrl: null})</script>
</body>
</html>
"""


def viewer_routes(operations: Sequence[Operation]) -> Router:
    @cache
    def document() -> bytes:
        return encode_json(openapi_document(operations))

    @get("/openapi.json", sync_to_thread=True)
    def schema() -> ASGIApp:
        return Reply(document(), headers=ANY_ORIGIN)

    @get("/docs")
    async def viewer() -> ASGIApp:
        return Reply(_PAGE, "text/html; charset=utf-8")

    assets = str(files("litestar_offline_docs") / "static")
    return Router(
        "/", route_handlers=[schema, viewer, create_static_files_router("/docs/assets", [assets])]
    )
