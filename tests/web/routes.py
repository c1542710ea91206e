"""The pages' addresses, as the application routes them."""

from litestar import Litestar

from roughdb.web.app import WebPages


def page_routes():
    """The methods of each path."""
    routes = Litestar(plugins=[WebPages(None)], openapi_config=None, logging_config=None).routes
    pages = (route for route in routes if not route.path.startswith("/static"))
    return {route.path: sorted(route.methods - {"OPTIONS"}) for route in pages}
