"""The pages in real Chromium. Each test also fails on a console error or a request elsewhere."""

import json
import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from roughdb.calculations.registry import all_calculations
from roughdb.store.store import Store
from roughdb.store.tokens import TokenRequest, create_token
from roughdb.web.forms.text import as_text
from tests.servers import Server

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SCRIPT = "<script>alert(1)</script>"


@pytest.fixture(scope="module")
def browser():
    """For this module only: while Playwright is open, it holds this thread's event loop."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        required = os.environ.get("ROUGHDB_REQUIRE_SERVICES") == "1"
        (pytest.fail if required else pytest.skip)("There is no chromium on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="module")
def site(browser, copy_of_bundled):
    url = copy_of_bundled()
    with Store.open(url) as store:
        token = create_token(store.database, TokenRequest(name="Ada"), "the tests").token
    with Server(url) as server:
        server.token = token
        yield server


@contextmanager
def watched(browser, site, **options):
    faults = []

    def keep_at_home(route):
        if route.request.url.startswith(f"{site.url}/"):
            route.continue_()
        else:
            faults.append(f"request to {route.request.url}")
            route.abort()

    def refuse(dialog):
        faults.append(f"a script ran: {dialog.message}")
        dialog.dismiss()

    with browser.new_context(base_url=site.url, locale="en-US", **options) as context:
        context.route("**/*", keep_at_home)
        page = context.new_page()
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", refuse)
        yield page
    assert faults == []


@pytest.fixture
def page(browser, site):
    with watched(browser, site, permissions=["clipboard-read", "clipboard-write"]) as page:
        yield page


def test_search_to_citation(page):
    page.goto("/")
    page.get_by_label("Search the materials").fill("concrte pipe")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Concrete pipe", exact=True).click()
    expect(page.locator("#value")).to_have_text("0.012")
    expect(page.locator(".spread")).to_be_visible()
    page.get_by_label("Application").select_option("sanitary")
    page.get_by_role("button", name="Update").click()
    expect(page.locator("#value")).to_have_text("0.013")
    page.get_by_role("button", name="Copy citation").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert "Manning's n = 0.013 for Concrete pipe" in copied
    assert "American Society of Civil Engineers" in copied


def test_sizing_cppa_example_1_by_keyboard_alone(page):
    page.goto("/calc/size?edit=1")
    page.get_by_label("Flow", exact=True).focus()
    for text in ("3 cfs", "0.5%", "", "", "hdpe-corrugated-interior"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".sizes tr", has_text="CPPA 2000").locator("th")).to_contain_text("15 in")
    expect(page.get_by_role("img", name="The cross-section")).to_be_visible()
    page.get_by_role("link", name="SI", exact=True).click()
    expect(page.locator(".lead strong")).to_contain_text("mm")
    page.get_by_role("link", name="Calculation sheet").click()
    expect(page.locator(".inputs")).to_contain_text("3 cfs (0.08495 m³/s)")


@pytest.mark.parametrize("javascript", [True, False])
def test_changing_shape(browser, site, javascript):
    with watched(browser, site, java_script_enabled=javascript) as page:
        page.goto("/calc/manning")
        page.get_by_label("Shape").select_option("rectangular")
        if not javascript:
            page.get_by_role("button", name="Change shape").click()
        expect(page.get_by_label("Diameter", exact=True)).to_be_hidden()
        expect(page.get_by_label("Slope", exact=True)).to_have_value("0.5%")
        page.get_by_label("Material", exact=True).fill("")
        page.get_by_label("Manning's n", exact=True).fill("0.013")
        page.get_by_label("Width").fill("3 ft")
        page.keyboard.press("Enter")
        expect(page.locator(".facts").last).to_contain_text(re.compile(r"Top width\s*3 ft"))


def test_uploading_a_spreadsheet_and_a_model(page):
    page.goto("/files")
    sheet = page.get_by_role("form", name="A spreadsheet")
    sheet.get_by_label("Spreadsheet").set_input_files(EXAMPLES / "pipes.csv")
    sheet.get_by_role("button", name="Show results").click()
    expect(page.locator("#result")).to_contain_text("Mill Lane", timeout=60_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the results").click()
    assert "out_flow" in download.value.path().read_text()

    model = page.get_by_role("form", name="A network model")
    model.get_by_label("Model", exact=True).set_input_files(EXAMPLES / "drainage.inp")
    model.get_by_role("button", name="Show results").click()
    expect(page.locator("#result")).to_contain_text("SWMM model", timeout=60_000)


def test_a_register_from_upload_to_download_under_a_prefix(browser, bundled_url):
    def colour(pipe):
        return page.locator(".pipes path", has_text=pipe).evaluate(
            "p => getComputedStyle(p).stroke"
        )

    with Server(bundled_url, "--root-path", "/tools") as site, watched(browser, site) as page:
        page.goto("/tools/register")
        page.get_by_label("Register", exact=True).set_input_files(EXAMPLES / "sewers.geojson")
        page.get_by_role("button", name="Read the file").click()
        expect(page.locator("#result")).to_contain_text("142 of 147 pipes", timeout=60_000)
        marked = colour("ST-1109")  # its code is ZX
        assert colour("ST-1045") != marked  # it has a material, but no slope
        page.get_by_label("Velocity").check()
        assert colour("ST-1045") == marked
        whole = page.locator(".pipes").get_attribute("viewBox")
        page.get_by_role("button", name="Zoom in").click()
        assert page.locator(".pipes").get_attribute("viewBox") != whole

        page.get_by_label("materials: ZX").fill("uPVC")
        expect(page.get_by_role("link", name="Download the results")).to_have_count(0)
        page.get_by_role("button", name="Read again").click()  # the file is not chosen again
        expect(page.locator("#result")).to_contain_text("145 of 147 pipes", timeout=60_000)
        with page.expect_download() as saved:
            page.get_by_role("link", name="Download the mapping").click()
        assert 'ZX = "' in saved.value.path().read_text()
        with page.expect_download(timeout=60_000) as saved:
            page.get_by_role("button", name="Download only").click()
        assert len(json.loads(saved.value.path().read_text())["features"]) == 147
        page.set_viewport_size({"width": 390, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_an_upload_shows_that_it_is_working_and_a_refusal_leaves_the_form_alone(page):
    waiting = []
    page.goto("/files")
    page.route("**/files", lambda route: waiting.append(route))
    sheet = page.get_by_role("form", name="A spreadsheet")
    sheet.get_by_label("Spreadsheet").set_input_files(EXAMPLES / "pipes.csv")
    sheet.get_by_label("Calculation").select_option("size")
    with page.expect_request("**/files"):
        sheet.get_by_role("button", name="Show results").click()
    expect(page.get_by_role("status")).to_contain_text("Working")
    waiting[0].fulfill(content_type="text/html", body='<p role="alert">Too many are waiting.</p>')
    expect(sheet.get_by_role("alert")).to_have_text("Too many are waiting.")
    expect(sheet.get_by_label("Calculation")).to_have_value("size")


def test_a_curators_edit_and_revert(page, site):
    page.goto("/materials/lucite-pipe")
    published = page.locator("#value").inner_text()
    page.locator(".records .chosen td").last.get_by_role("link").click()
    page.get_by_role("link", name="Edit, as a curator").click()
    page.get_by_label("Token").fill(site.token)
    page.keyboard.press("Enter")
    page.get_by_label("Value", exact=True).fill("0.0095")
    page.get_by_label("Reason for the change").fill("A better copy.")
    assert page.evaluate("document.cookie") == ""
    page.keyboard.press("Enter")
    expect(page.locator(".change ins")).to_have_text("0.0095")
    edit = page.url
    page.goto("/materials/lucite-pipe")
    expect(page.locator("#value")).to_have_text("0.0095")

    page.goto(edit)
    page.get_by_role("link", name="Revert, as a curator").click()
    page.get_by_label("Reason for reverting").fill("It was worse.")
    page.keyboard.press("Enter")
    expect(page.locator(".change del")).to_have_text("0.0095")
    page.goto("/materials/lucite-pipe")
    expect(page.locator("#value")).to_have_text(published)


def test_a_script_for_a_name_stays_text_in_pages_and_plots(page, site):
    figure = {"material": "odd", "source": "odd", "locator": SCRIPT, "label": SCRIPT}
    sizes = {"diameter_min": "1 ft", "diameter_max": "4 ft", "diameter_unit": "ft"}
    records = {
        "materials": {"name": SCRIPT, "parent": "pipes"},
        "sources": {"title": SCRIPT, "interest": "trade", "promotes": ["odd"]},
        "equations": {"basis": "design", "multiplier": 0.02, "exponent": -0.05, **figure, **sizes},
    }
    with httpx.Client(base_url=site.url, trust_env=False) as http:
        for collection, record in records.items():
            body = {"id": "odd", "reason": SCRIPT, "confirm": True, **record}
            headers = {"authorization": f"Bearer {site.token}"}
            created = http.post(f"/v1/admin/{collection}", json=body, headers=headers)
            assert created.status_code == 201, created.text
    duty = urlencode({"material": SCRIPT, "flow": "3 cfs", "slope": "1%"})
    for address, places in {
        "/materials/odd": ("h1", ".spread", ".spread svg .mark title", ".chart", "#citation"),
        f"/?{urlencode({'q': SCRIPT})}": ("h1", ".summaries"),
        f"/calc/size?{duty}": (".sizes", ".coefficient"),
        f"/calc/size/sheet?{duty}": (".inputs",),
        "/sources/odd": ("h1",),
        "/revisions": ("table",),
    }.items():
        page.goto(address)
        assert page.locator("script").count() == 1
        for place in places:
            assert SCRIPT in page.locator(place).first.text_content()


def test_the_api_viewer_needs_no_internet(page):
    page.goto("/docs")
    expect(page.get_by_text("/v1/select").first).to_be_visible(timeout=30_000)


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    for address in (
        *("/", "/materials/corrugated-metal-pipe", "/sources", "/sources/acpa-dd10", "/errata"),
        *("/timeline", "/test-programs", "/calc/rating-curve", "/calc/compare", "/files"),
        *("/revisions/1", "/land-cover", "/jurisdictions", "/jurisdictions/de", "/calc/fit-n"),
        *("/calc/stream-n", "/calc/discharge-curves"),
    ):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, address


def test_every_examples_sheet_and_the_long_ones_print_on_one_page(page):
    """On Letter paper, which is the shorter."""
    addresses = [
        f"{name}/sheet?{urlencode(as_text(example))}"
        for name, calculation in all_calculations().items()
        for example in calculation.examples
    ]
    addresses += [
        "size/sheet?material=CMP&flow=10cfs&slope=6",
        "rating-curve/sheet?n=0.013&diameter=2ft&slope=0.01&steps=55",
        "compare/sheet?flow=10cfs&slope=0.01&options=RCP;CMP;PVC;DIP;VCP;dual+wall",
        "conveyance-table/sheet?material=CMP&units=us&n=0.01;0.011;0.012;0.013;0.015;0.02;0.024",
    ]
    assert [one for one in addresses if printed_pages(page, f"/calc/{one}") != 1] == []


def test_every_jurisdiction_prints_on_one_page(page, catalogue):
    ids = catalogue.jurisdictions
    assert [id for id in ids if printed_pages(page, f"/jurisdictions/{id}") != 1] == []


def printed_pages(page, address):
    page.goto(address)
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter")))
