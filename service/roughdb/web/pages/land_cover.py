"""Look-up tables of n by land-cover class, with every source's table beside the chosen one."""

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.schema.requests import read_request
from roughdb.selection.land_cover import SCHEMES, LandCoverRequest, land_cover
from roughdb.web.forms.controls import Form
from roughdb.web.rendering import page, page_route, redirect
from roughdb.web.request import PageRequest


class LandCoverPages(Controller):
    path = "/land-cover"

    @page_route()
    def first(self, request: PageRequest) -> ASGIApp:
        return redirect(request.address("/land-cover/nlcd", **request.parameters))

    @page_route("/{scheme:str}")
    def table(self, request: PageRequest) -> ASGIApp:
        catalogue, asked = request.catalogue, read_request(LandCoverRequest, request.parameters)
        table = land_cover(catalogue, request.path_params["scheme"], asked)
        by_source = {
            id: land_cover(catalogue, table.scheme, asked.model_copy(update={"source": id})).items
            for id in table.sources
        }
        controls = Form(catalogue, request.parameters).controls(LandCoverRequest)
        names = [(id, catalogue.sources[id].display_name) for id in table.sources]
        controls["source"].options = [("", "The recommended one"), *names]
        return page(
            request,
            "land_cover",
            table=table,
            schemes=SCHEMES,
            query={"source": asked.source, "pick": asked.pick},
            others={id: {row.code: row.n for row in rows} for id, rows in by_source.items()},
            controls=[controls["source"], controls["pick"]],
        )
