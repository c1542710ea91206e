"""Selection asked for by itself, with the check on the diameter that a calculation makes."""

from roughdb.calculations.inputs.checks import check_size
from roughdb.catalogue.snapshot import Catalogue
from roughdb.selection.answer import Selection
from roughdb.selection.naming import size_in_name
from roughdb.selection.pools import named_figure
from roughdb.selection.request import SelectRequest
from roughdb.selection.select import select


def select_for(request: SelectRequest, catalogue: Catalogue) -> Selection:
    diameter, _ = size_in_name(catalogue, request, request.diameter)
    kind = named_figure(catalogue, request.record.lower()).kind if request.record else "manning_n"
    selection = select(catalogue, request.criteria(kind, diameter))
    if diameter and (mistake := check_size("diameter", diameter, request.typed_system, selection)):
        return selection.model_copy(update={"warnings": mistake + selection.warnings})
    return selection
