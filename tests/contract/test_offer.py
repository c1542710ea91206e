import json

import pytest

from tests.contract.offer import RELEASED, as_text, current_offer, losses


@pytest.fixture(scope="module")
def offer():
    return as_text(current_offer())


def test_nothing_released_is_removed_or_narrowed(offer):
    assert losses(json.loads(RELEASED.read_text()), json.loads(offer)) == []


def test_all_that_is_offered_is_recorded(offer):
    lost_going_back = losses(json.loads(offer), json.loads(RELEASED.read_text()))
    assert lost_going_back == [], "Record the additions: python -m tests.contract.offer"


def field(offer, schema, name):
    return offer["schemas"][schema]["properties"][name]


BREAKS = {
    "a route": lambda o: o["paths"].pop("/v1/select"),
    "a parameter": lambda o: o["paths"]["/v1/select"]["get"]["parameters"].pop(),
    "a request's field": lambda o: o["schemas"]["ManningRequest"]["properties"].pop("slope"),
    "a new required field": lambda o: o["schemas"]["ManningRequest"].update(required=["n"]),
    "a choice": lambda o: field(o, "ManningRequest", "shape")["enum"].pop(),
    "a bound": lambda o: field(o, "ManningRequest", "barrels").update(maximum=2),
    "a request's type": lambda o: field(o, "ManningRequest", "n").update(anyOf=[{"type": "null"}]),
    "a nested answer's field": lambda o: o["schemas"]["Spread"]["properties"].pop("min"),
    "an answer's type": lambda o: field(o, "Selection", "value").update(type="string"),
    "a command": lambda o: o["commands"].pop("roughdb token create"),
    "a flag": lambda o: o["commands"]["roughdb serve"]["properties"].pop("--port"),
    "an id": lambda o: o["names"]["materials"].remove("pvc-pipe"),
    "a code": lambda o: o["names"]["codes"].remove("contested"),
    "a batch's column": lambda o: o["names"]["batch manning in us"].remove("out_flow (ft3/s)"),
    "a web address": lambda o: o["names"]["web addresses"].remove("GET /calc/*/sheet"),
    "a collection's method": lambda o: o["names"]["Client's collections"].remove("history"),
}


@pytest.mark.parametrize("loss", BREAKS)
def test_each_kind_of_loss_is_seen(offer, loss):
    broken = json.loads(offer)
    BREAKS[loss](broken)
    assert losses(json.loads(offer), broken)
