"""fit-n's readings on its page, and saving a measurement from it or from flow-test."""

import math

import pytest
from litestar.testing import TestClient

from roughdb.server import create_app
from roughdb.store.store import Store
from roughdb.store.tokens import TokenRequest, create_token
from tests.web.pages import read, submission


def monitor(count, n=0.014):
    """Uniform flow in a 450 mm pipe at 0.3 %."""
    lines = ["Time,Level (mm),Velocity (m/s)", "0,ERR,0.5"]
    for at in range(count):
        depth = 0.05 + 0.3 * at / count
        angle = 2 * math.acos(1 - 2 * depth / 0.45)
        radius = 0.45 / 4 * (1 - math.sin(angle) / angle)
        lines.append(f"{at},{1000 * depth:.2f},{radius ** (2 / 3) * 0.003**0.5 / n:.5f}")
    return "\n".join(lines)


@pytest.fixture(scope="module")
def store(copy_of_bundled):
    with Store.open(copy_of_bundled()) as store:
        yield store


@pytest.fixture(scope="module")
def site(store):
    token = create_token(store.database, TokenRequest(name="Ada"), "the tests").token
    with TestClient(create_app(store)) as client:
        client.post("/curator/sign-in", data={"token": token}).raise_for_status()
        yield client


def fit(site, file=None, address="/calc/fit-n", **typed):
    form = read(site.get("/calc/fit-n?units=si")).one("form")
    files = file and {"file": ("monitor.csv", file.encode())}
    return site.request(**submission(form, files, **typed) | {"url": address})


def fitted_n(page):
    return page.one("div", "lead").all("strong")[0].text


def save(site, page, link, status=200, **typed):
    form = read(site.get(page.link(link))).one("form")
    sent = {"publisher": "Town water", "interest": "government", "reason": "Measured."} | typed
    return read(site.request(**submission(form, **sent)), status)


def test_an_uploaded_file_gives_the_fit_its_scatter_its_sheet_and_its_json(site):
    page = read(fit(site, monitor(400)))
    assert fitted_n(page) == "0.014"
    chart = page.all("figure", "chart")[0]
    assert chart.all("path", "cloud") and chart.one("polyline")
    assert "1 of 401 readings were left out" in page.one(id="result").text
    sheet = read(fit(site, monitor(400), page.one("button", formtarget="_blank")["formaction"]))
    assert "401 rows of monitor.csv" in sheet.one("dl", "inputs").text
    assert len(fit(site, monitor(400), download="1").json()["readings"]) == 401


@pytest.mark.parametrize(("count", "method"), [(5, "GET"), (400, "POST")])
def test_pasted_readings_get_an_address_if_they_fit_in_one(site, count, method):
    response = fit(site, readings=monitor(count).replace(",", "\t"))
    assert (response.request.method, fitted_n(read(response))) == (method, "0.014")


def test_the_switch_never_reads_a_pasted_bare_number_anew(site):
    page = read(fit(site, readings="depth,velocity\n0.1,0.6\n0.2,0.85\n0.3,1.0"))
    assert fitted_n(read(site.get(page.link("US")))) == fitted_n(page)


def test_a_file_without_the_columns_is_refused_beside_the_readings(site):
    page = read(fit(site, "Time,Rain\n1,2\n"), 422)
    assert "depth" in page.one(id="f-readings-error").text
    assert page.one("form").fields()["slope"] == "0.3%"


def test_a_flow_test_hands_on_to_aging(site):
    page = read(site.get("/calc/flow-test?units=us"))
    form = read(site.get(page.link("Forecast this main's C as it ages"))).one("form").fields()
    assert (form["c"], form["age"], form["diameter"]) == (fitted_n(page), "30", "8 in")


def test_a_flow_test_is_saved_with_its_program_and_source_as_one_revision(site, store):
    page, before = read(site.get("/calc/flow-test?units=us")), store.catalogue().revision
    design = "/v1/select?material=coated-cast-iron-pipe&kind=hazen_williams_c&diameter=8in"
    recommended = site.get(design).json()["value"]
    save(site, page, "Save the Hazen-Williams C", name="Elm Street, May")
    catalogue = store.catalogue()
    figure = catalogue.coefficients["elm-street-may"]
    assert catalogue.revision == before + 1
    assert (figure.basis, figure.value, figure.age) == ("field", float(fitted_n(page)), 30)
    assert figure.min < figure.value < figure.max and figure.diameter_min == 0.2032
    assert "Pitot pressure: 40 psi" in catalogue.test_programs[figure.test_program].conditions
    assert catalogue.sources[figure.source].display_name == "Town water"
    assert site.get(design).json()["value"] == recommended
    save(site, page, "Save the Hazen-Williams C", 409, name="Elm Street, May")
    save(site, page, "Save the roughness height", name="Elm Street, ks", source=figure.source)
    assert store.catalogue().coefficients["elm-street-ks"].value == pytest.approx(0.002, rel=0.05)


def test_a_fit_needs_its_material_and_a_refusal_saves_nothing(site, store):
    page, before = read(fit(site, monitor(20))), store.catalogue().revision
    refused = save(site, page, "Save the Manning's n", 422, name="Monitor 7")
    assert refused.one(id="f-material-error")
    save(site, page, "Save the Manning's n", 422, name="Monitor 7", material="RCP", value="x")
    assert store.catalogue().revision == before
    save(site, page, "Save the Manning's n", name="Monitor 7", material="RCP")
    asked = "/v1/select?material=RCP&record=monitor-7"
    assert site.get(asked).json()["value"] == 0.014
