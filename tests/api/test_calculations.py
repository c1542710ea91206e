"""GET /v1/calc/{name}."""

import json

import pytest

from roughdb.calculations.registry import all_calculations

PITT = "/v1/calc/manning?n=0.013&diameter=20in&slope=0.5%25&units=us"
SIZE = "/v1/calc/size?n=0.013&flow=9+cfs&slope=0.005&units=us&format=value"


@pytest.mark.parametrize("name", all_calculations())
def test_a_get_gives_what_the_post_does(api, name):
    for example in map(dict, all_calculations()[name].examples):
        query = {key: v if isinstance(v, str) else json.dumps(v) for key, v in example.items()}
        posted = api.post(f"/v1/calc/{name}", json=example).json()
        assert api.get(f"/v1/calc/{name}", params=query).json() == posted


@pytest.mark.parametrize("field", ["&field=flow", ""])
def test_pitt_s_20_inch_pipe_as_a_bare_number(api, field):
    response = api.get(f"{PITT}&format=value{field}")
    assert float(response.text) == pytest.approx(9.837, abs=5e-4)
    assert response.headers["content-type"].startswith("text/plain")
    assert response.headers["roughdb-warnings"] == "none"
    held = {"If-None-Match": response.headers["etag"]}
    assert api.get(response.url, headers=held).status_code == 304


def test_a_dot_reaches_inside_the_answer(api):
    # By Pitt's figure 20 in carries 9.84 cfs, so 18 in carries 7.4, and the next size is 21 in.
    assert api.get(f"{SIZE}&field=size.label").text == "21 in"
    assert float(api.get(f"{SIZE}&field=size.diameter").text) == pytest.approx(1.75)


@pytest.mark.parametrize(
    ("url", "advice"),
    [
        (f"{PITT}&format=value&field=flwo", "Did you mean flow"),
        (f"{PITT}&format=value&field=roughness.value", "no value for these inputs"),
        (f"{PITT}&field=flow", "format=value"),
        (f"{SIZE}&field=size", "size.diameter"),
        (f"{PITT}&lenght=3", "lenght"),
        ("/v1/calc/compare?options=[{", "options is not JSON"),
    ],
)
def test_what_cannot_be_one_value_is_refused_with_advice(api, refused, url, advice):
    assert advice in refused(api.get(url))["detail"]


def test_a_table_takes_typed_lists_and_comes_as_csv(api):
    url = "/v1/calc/conveyance-table?sizes=12in;15in&n=0.012;0.013&format=csv"
    assert len(api.get(url).text.splitlines()) == 3
