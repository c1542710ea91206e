import pytest

from tests.web.pages import read, submission

SEWER = "/materials/pvc-pipe?application=sanitary"


@pytest.fixture(autouse=True)
def forget_the_place(api):
    yield
    api.cookies.clear()


def choose(api, place):
    return read(api.request(**submission(read(api.get(SEWER)).one("form"), jurisdiction=place)))


def test_a_chosen_place_is_remembered_and_named_wherever_it_counts(api):
    """9VAC25-790-320 requires 0.014, where ASCE Manual 60 gives 0.013."""
    assert choose(api, "us-va").one(id="value").text == "0.014"
    response = api.get("/materials/concrete-pipe?application=sanitary")
    assert response.url.params["jurisdiction"] == "us-va"
    assert "0.014 for Concrete pipe in Virginia" in read(response).one(id="citation").text
    assert "Common pipes in Virginia" in read(api.get("/")).text
    for address in ("/calc/size", "/calc/size?edit=1", "/register", "/files"):
        assert read(api.get(address)).one("main").fields()["jurisdiction"] == "us-va"
    assert choose(api, "").one(id="value").text == "0.013"
    assert not api.cookies


def test_a_remembered_place_changes_no_shared_answer(api):
    permanent = read(api.get(SEWER)).link("Permanent link, at this revision")
    choose(api, "us-va")
    assert read(api.get(permanent)).one(id="value").text == "0.013"
    page = read(api.get("/calc/size?material=PVC&application=sanitary&flow=1cfs&slope=0.01"))
    assert "n = 0.013" in page.one("div", "coefficient").text
    local = read(api.get(page.link("Work it out for Virginia")))
    sheet = read(api.get(local.link("Calculation sheet")))
    assert "JurisdictionVirginia" in sheet.one("dl", "inputs").text
    assert "n = 0.014" in sheet.one("div", "coefficient").text


def test_a_remembered_place_that_is_gone_is_ignored(api):
    assert read(api.get(SEWER, headers={"cookie": "roughdb_jurisdiction=atlantis"})).one(id="value")


def test_a_materials_figures_are_grouped_with_its_place_first(api):
    page = read(api.get(f"{SEWER}&jurisdiction=Virginia"))
    places = [row.text for row in page.all("tr", "group")]
    assert places[:2] == ["Virginia", "No particular place"] and "Illinois" in places
    plot = page.one("figure", "spread")
    assert "Virginia 9VAC25-790" in plot.one("tbody", "local").text
    assert "Illinois Part 370" in plot.one("tbody", "other-places").text
    assert page.one("form").fields()["jurisdiction"] == "us-va"


def test_an_answer_shows_its_evidence_and_who_agrees(api, cli):
    text = read(api.get(SEWER)).one("div", "coefficient").text
    for shown in (text, " ".join(cli("select", "PVC", "--application", "sanitary").stdout.split())):
        evidence, _, sides = shown.partition("Agree")
        agree, _, disagree = sides.partition("Disagree")
        assert "Evidence" in evidence and "Illinois" in agree and "Virginia" in disagree


def test_a_sheet_has_the_places_values_and_limits(api):
    sheet = read(api.get("/jurisdictions/Illinois")).one("article")
    rows = [row.text for row in sheet.all("tr")]
    assert any("n 0.013 sanitary Section 370.320" in row for row in rows)
    assert any(row.startswith("Minimum diameter 8 in") for row in rows)
    assert sheet.one("dl", "strip").all("div")[0].text == "8 in0.4 %"


def test_a_citys_sheet_has_its_states_rules_too(api):
    headings = [h.text for h in read(api.get("/jurisdictions/us-tx-austin")).all("h2")]
    assert {"Values published for Austin", "Design limits in Texas"} <= set(headings)


def test_a_sheet_is_in_its_places_own_units(api):
    page = read(api.get("/jurisdictions/gb", headers={"accept-language": "en-US"}))
    assert "ε 1.5 mm" in page.one("article").text


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/jurisdictions/atlantis", 404),
        ("/place?jurisdiction=atlantis", 422),
        ("/materials/pvc-pipe?jurisdiction=atlantis", 422),
    ],
)
def test_an_unknown_place_is_refused_with_those_held(api, address, status):
    assert "us-va (Virginia)" in read(api.get(address), status).one(role="alert").text
