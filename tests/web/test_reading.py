import pytest

from tests.web.pages import read
from tests.web.routes import KINDS_OF_PAGE


@pytest.mark.parametrize("collection", ["materials", "sources", "test-programs", "jurisdictions"])
def test_every_record_with_a_page_of_its_own_renders(api, catalogue, collection):
    failed = [
        id
        for id in catalogue.records[collection]
        if api.get(f"/{collection}/{id}").status_code != 200
    ]
    assert not failed


@pytest.mark.parametrize("address", KINDS_OF_PAGE)
def test_a_page_links_to_its_json_labels_its_fields_and_needs_nothing_inline(api, address):
    response = api.get(address)
    page = read(response)
    assert api.get(page.one("footer", "colophon").link("JSON")).raise_for_status().json()
    assert "default-src 'none'" in response.headers["content-security-policy"]
    assert "do not replace a culvert or backwater analysis" in page.one("footer", "colophon").text
    elements = page.all()
    assert not [e for e in elements if e.tag == "style" or "style" in e.attributes]
    assert all(script["src"].startswith("/static/") for script in page.all("script"))
    ids = [element["id"] for element in elements if "id" in element.attributes]
    assert len(ids) == len(set(ids))
    labelled = {label["for"] for label in page.all("label")}
    for control in elements:
        given = control.attributes
        if control.tag in ("input", "select", "textarea") and given.get("type") != "hidden":
            assert given["id"] in labelled or given["aria-label"]


def test_links_from_a_material_lead_somewhere(api):
    page = read(api.get("/materials/cmp-75x25"))
    links = {link["href"] for link in page.all("a") if link["href"].startswith("/")}
    assert len(links) > 25
    assert [link for link in links if api.get(link).status_code != 200] == []
    api.cookies.clear()


def test_home_gives_the_common_pipes_values_and_the_whole_tree(api, catalogue):
    page = read(api.get("/"))
    rows = [row.text for row in page.one("table").all("tr")]
    assert any(row.startswith("Concrete pipe 0.012") for row in rows)
    linked = {link["href"] for link in page.all("a")}
    assert {f"/materials/{id}" for id in catalogue.materials} <= linked


def test_the_plot_holds_every_source_and_marks_the_trades(api, catalogue):
    plot = read(api.get("/materials/hdpe-smooth-interior")).one("figure", "spread")
    published = {
        catalogue.sources[figure.source]
        for material in catalogue.lineage("hdpe-smooth-interior")
        for figure in catalogue.figures(material.id)
        if figure.kind == "manning_n"
    }
    expected = {s.display_name + (" trade" if s.interest == "trade" else "") for s in published}
    rows = plot.all("th", scope="row")
    assert {r.one("a").text + " trade" * len(r.all("span", "trade")) for r in rows} >= expected


def test_marks_stand_where_the_axis_says(api):
    """DD18 prints 0.012 to 0.024 for this pipe, and 0.012 is recommended."""
    plot = read(api.get("/materials/hdpe-smooth-interior")).one("figure", "spread")
    ticks = plot.one("thead").all("text", y="100%")
    low, high = float(ticks[0].text), float(ticks[-1].text)

    def number_at(place):
        return low + (high - low) * float(place.removesuffix("%")) / 100

    [row] = [r for r in plot.one("tbody", "design").all("tr") if "Design Data 18" in r.text]
    bar = row.one("line", "range")
    assert [number_at(bar["x1"]), number_at(bar["x2"])] == pytest.approx([0.012, 0.024], abs=1e-5)
    assert number_at(row.one("line", "recommended")["x1"]) == pytest.approx(0.012, abs=1e-5)


def test_corrugated_metal_plots_n_against_diameter(api):
    chart = read(api.get("/materials/corrugated-metal-pipe")).all("figure", "chart")[0]
    for series in ("Grace 1965", "FHWA 1980", "Straub and Morris 1950, tests"):
        assert series in chart.one("ul", "legend").text
    assert len({line["class"] for line in chart.all("polyline")}) >= 2


def test_cast_iron_plots_c_against_age_for_the_four_attacks(api):
    chart = read(api.get("/materials/cast-iron-pipe")).all("figure", "chart")[0]
    legend = [item.text.split()[0] for item in chart.all("li")]
    assert legend == ["Slight", "Moderate", "Appreciable", "Severe"]


def test_a_material_shows_its_misprint_beside_what_is_used(api, catalogue):
    [law] = [law for law in catalogue.equations.values() if law.material == "cmp-75x25"]
    errata = read(api.get("/materials/cmp-75x25")).one(id="errata").text
    assert law.errata[0].printed in errata
    assert law.errata[0].corrected in errata


def test_the_recommendation_follows_application_and_its_citation_says_so(api):
    page = read(api.get("/materials/RCP?application=sanitary&diameter="))
    assert page.one(id="value").text == "0.013"
    assert "(application sanitary)" in page.one(id="citation").text


def test_a_diameter_that_was_probably_meant_in_inches_is_flagged(api):
    page = read(api.get("/materials/concrete-pipe?diameter=24&units=us"))
    assert "24 ft is very large" in page.one("ul", "warnings").text


def test_an_age_offers_each_attack_as_a_link(api):
    address = "/materials/coated-cast-iron-pipe?kind=hazen_williams_c&age=60&diameter=12+in"
    severe = read(api.get(address), 422).link("severe attack")
    assert read(api.get(severe)).one(id="value").text == "48"


@pytest.mark.parametrize(
    ("name", "status", "meant"),
    [("HDPE", 200, "hdpe-corrugated-interior"), ("concrte pipe", 404, "concrete-pipe")],
)
def test_a_name_that_is_not_one_material_offers_its_meanings(api, name, status, meant):
    assert read(api.get(f"/materials/{name}"), status).all("a", href=f"/materials/{meant}")


def test_the_timeline_is_in_order_and_has_the_iowa_tests_of_1926(api):
    years = [heading.text for heading in read(api.get("/timeline")).all("h2")]
    assert years == sorted(years) and "1926" in years


def test_an_unknown_path_fails_as_a_page_for_a_browser_only(api):
    browser = {"accept": "text/html"}
    assert "no page" in read(api.get("/nowhere", headers=browser), 404).text
    assert api.get("/nowhere").json()["code"] == "not_found"
    assert api.get("/v1/nowhere", headers=browser).json()["code"] == "not_found"


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/?revision=99", 422),
        ("/?units=furlongs", 422),
        ("/?q=a&q=b", 422),
        ("/?q=%00", 422),
        ("/materials/concrete-pipe?kind=banana", 422),
        ("/materials/concrete-pipe?diamter=24in", 422),
        ("/materials/pipes?pick=low", 422),
        ("/sources/nobody", 404),
        ("/calc/nothing", 404),
        ("/calc/manning/sheet", 422),
        ("/calc/manning/csv", 404),
        ("/records/nothing/x", 404),
        ("/records/notes/x", 404),
        ("/revisions/x", 404),
        ("/revisions?offset=-1", 422),
        ("/units/furlongs", 422),
    ],
)
def test_a_bad_address_is_refused_on_a_page(api, address, status):
    assert read(api.get(address), status).one(role="alert").text


def test_a_name_as_a_drawing_writes_it_leads_to_its_value(api):
    page = read(api.get("/", params={"q": '18" Class III R.C.P.'}))
    assert page.link("See its value") == "/materials/concrete-pipe?diameter=18+in"
    assert api.get("/materials/18in RCP").url.params["diameter"] == "18 in"


def test_a_code_lists_page_has_its_codes(api):
    assert "brick sewer" in read(api.get("/records/code-lists/uk-mscc")).all("table")[0].text
