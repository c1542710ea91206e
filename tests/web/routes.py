"""The pages' addresses, as the application routes them."""

from litestar import Litestar

from roughdb.calculations.registry import all_calculations
from roughdb.web.app import WebPages

KINDS_OF_PAGE = [
    "/",
    "/?q=weedy+stream",
    "/materials/corrugated-metal-pipe?diameter=48+in",
    "/materials/pipes",
    "/sources",
    "/sources/acpa-dd18",
    "/test-programs",
    "/test-programs/iowa-1926",
    "/errata",
    "/timeline",
    "/calc",
    "/files",
    "/register",
    "/land-cover/nlcd",
    "/jurisdictions",
    "/jurisdictions/us-tx-austin",
    "/revisions",
    "/revisions/1",
    "/records/size-series/inch",
    *(f"/calc/{name}" for name in all_calculations()),
]


def page_routes():
    """The methods of each path."""
    routes = Litestar(plugins=[WebPages(None)], openapi_config=None, logging_config=None).routes
    pages = (route for route in routes if not route.path.startswith("/static"))
    return {route.path: sorted(route.methods - {"OPTIONS"}) for route in pages}
