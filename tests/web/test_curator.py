import pytest
from litestar.testing import TestClient

from roughdb.catalogue.records import COLLECTIONS
from roughdb.server import create_app
from roughdb.store.curation.submissions import read_submission
from roughdb.store.revisions.replay import stored_text
from roughdb.store.store import Store
from roughdb.store.tokens import TokenRequest, create_token, revoke_token
from roughdb.web.forms.record_text import record_text
from roughdb.web.pages.editor import EditForm
from tests.web.pages import read
from tests.web.routes import page_routes

PVC = {"material": "pvc-pipe", "basis": "lab", "source": "chow-1959", "locator": "Table 1"}


@pytest.fixture(scope="module")
def store(copy_of_bundled):
    with Store.open(copy_of_bundled()) as store:
        yield store


@pytest.fixture(scope="module")
def client(store):
    with TestClient(create_app(store)) as client:
        yield client


@pytest.fixture
def token(store, request):
    name = request.node.name.replace("/", "-")
    return create_token(store.database, TokenRequest(name=name), "the tests")


@pytest.fixture
def site(client, token):
    client.post("/curator/sign-in", data={"token": token.token}).raise_for_status()
    yield client
    client.cookies.clear()


def form_at(site, address):
    return read(site.get(address)).one("form", method="post")


def send(site, form, status=200, **typed):
    fields = form.fields() | {"change_reason": "A test."} | typed
    return read(site.post(form["action"], data=fields), status)


def add(site, collection, status=200, **typed):
    return send(site, form_at(site, f"/curator/add/{collection}"), status, **typed)


def test_every_curator_route_is_closed_without_a_session(client, store):
    guarded = [
        route
        for route in page_routes().items()
        if "/curator" in route[0] and "/sign-" not in route[0]
    ]
    assert len(guarded) >= 5
    for path, methods in guarded:
        address = path.replace("{collection:str}", "notes").replace("{id:str}", "x")
        address = address.replace("{number:str}", "2")
        assert client.get(address).url.path == "/curator/sign-in"
        if "POST" in methods:
            assert client.post(address, data={"reason": "x"}).status_code == 401


def test_the_cookie_is_out_of_scripts_and_other_sites_reach(client, token):
    def cookie(origin):
        sent = {"token": token.token}
        response = client.post(f"{origin}/curator/sign-in", data=sent, follow_redirects=False)
        client.cookies.clear()
        return set(response.headers["set-cookie"].split("; ")[1:])

    assert cookie("") == {"Path=/curator", "HttpOnly", "SameSite=strict"}
    assert "Secure" in cookie("https://testserver.local")


def test_a_wrong_token_is_refused_and_not_repeated(client, token):
    response = client.post("/curator/sign-in", data={"token": "rdb_wrong"})
    assert "wrong or revoked" in read(response, 401).one(role="alert").text
    assert "rdb_wrong" not in response.text
    assert "set-cookie" not in response.headers


def test_a_revoked_token_stops_at_once(site, store, token):
    form = form_at(site, "/curator/add/policies")
    revoke_token(store.database, token.name)
    send(site, form, 401, id="late", name="Late")
    assert "late" not in store.catalogue().policies


def test_signing_out_ends_the_session(site):
    site.post("/curator/sign-out")
    assert site.get("/curator").url.path == "/curator/sign-in"


@pytest.mark.parametrize(
    ("headers", "fields"),
    [
        ({"sec-fetch-site": "cross-site"}, {}),
        ({"sec-fetch-site": "same-site"}, {}),
        ({"origin": "http://example.invalid"}, {}),
        ({"origin": "null"}, {}),
        ({}, {"form_key": ""}),
        ({}, {"form_key": "é"}),
    ],
)
def test_a_post_from_elsewhere_changes_nothing(site, store, headers, fields):
    form = form_at(site, "/curator/add/policies")
    sent = form.fields() | {"id": "planted", "name": "Planted", "change_reason": "x"} | fields
    assert site.post(form["action"], data=sent, headers=headers).status_code == 403
    assert "planted" not in store.catalogue().policies


def test_every_bundled_record_survives_its_form_exactly(catalogue):
    for collection, records in catalogue.records.items():
        for record in records.values():
            body = {"reason": "x"} | EditForm(
                collection, catalogue, None, record_text(record)
            ).body()
            assert stored_text(read_submission(collection, body, catalogue).record) == stored_text(
                record
            )


@pytest.mark.parametrize("collection", [name for name in COLLECTIONS if name != "policies"])
def test_an_edit_changes_the_one_field_typed_in(site, store, collection):
    listing = read(site.get(f"/curator/{collection}"))
    form = form_at(site, listing.one("tbody").all("a")[0]["href"])
    texts = ("reason", "remarks", "description", "locator", "name")
    name = next(n for n in texts if n in form.fields())
    page = send(site, form, **{name: "Typed anew."})
    [change] = site.get(page.link("JSON")).json()["changes"]
    assert (change["fields"], change["after"][name]) == ([name], "Typed anew.")
    assert page.one("p", "lede").text == "A test."


def test_add_retire_and_revert(site, store):
    add(site, "policies", id="county", name="County", sources="chow-1959\r\nasce-60\r\n")
    assert store.catalogue().policies["county"].sources == ("chow-1959", "asce-60")
    retired = send(site, form_at(site, "/curator/policies/county"), retire="1")
    assert "has been retired" in read(site.get("/records/policies/county")).text
    revert = form_at(site, retired.link("Revert, as a curator"))
    assert "reason is missing" in send(site, revert, 422).one(role="alert").text
    send(site, revert, reason="Still in force.")
    assert "county" in store.catalogue().policies
    assert "undone already" in send(site, revert, 409, reason="Again.").text


def test_a_record_in_use_cannot_be_retired(site):
    page = send(site, form_at(site, "/curator/sources/chow-1959"), 409, retire="1")
    assert "still needed" in page.one(role="alert").text


def test_faults_stand_beside_their_fields(site):
    page = add(site, "coefficients", 422, id="bare", value="0.01", diameter_min="24", **PVC)
    assert "has no unit" in page.one(id="f-diameter_min-error").text
    page = send(site, page.one("form"), 422, diameter_min="24 in", change_reason="")
    assert page.one(id="f-change_reason-error").text
    assert page.one("form").fields()["diameter_min"] == "24 in"


def test_an_implausible_figure_needs_confirming(site, store):
    page = add(site, "coefficients", 422, id="mistyped", value="0.13", **PVC)
    assert "mistyped" not in store.catalogue().coefficients
    send(site, page.one("form"), confirm=page.one("input", name="confirm")["value"])
    assert store.catalogue().coefficients["mistyped"].value == 0.13


def test_a_conflict_shows_the_other_change_and_loses_neither(site, store):
    add(site, "coefficients", id="shared", value="0.01", label="Old", **PVC)
    mine, theirs = (form_at(site, "/curator/coefficients/shared") for _ in range(2))
    send(site, theirs, value="0.011", change_reason="Read again.")
    page = send(site, mine, 409, remarks="My long remark.", label="", change_reason="Mine.")
    alert = page.one(role="alert")
    assert "Read again." in alert.text
    assert (alert.one("del").text, alert.one("ins").text) == ("0.01", "0.011")
    form = page.one("form")
    assert form.fields()["change_reason"] == "Mine."
    send(site, form)
    saved = store.catalogue().coefficients["shared"]
    assert (saved.value, saved.remarks, saved.label) == (0.011, "My long remark.", None)


def test_typing_outlives_a_record_that_was_retired_meanwhile(site, store):
    add(site, "policies", id="doomed", name="Doomed")
    mine = form_at(site, "/curator/policies/doomed")
    send(site, mine, retire="1")
    send(site, send(site, mine, 409, description="Kept.").one("form"))
    assert store.catalogue().policies["doomed"].description == "Kept."


def test_a_page_at_an_old_revision_keeps_its_numbers_and_its_links(site, store):
    figure = PVC | {"material": "lucite-pipe", "basis": "agency", "value": "0.0111"}
    before = store.catalogue().revision
    old_value = read(site.get("/materials/lucite-pipe")).one(id="value").text
    add(site, "coefficients", id="newer", **figure)
    old = read(site.get(f"/materials/lucite-pipe?revision={before}"))
    assert old.one(id="value").text == old_value != "0.0111"
    assert f"revision={before}" in old.link("Calculators")
    latest = old.one("p", "pinned").one("a")["href"]
    assert read(site.get(latest)).one(id="value").text == "0.0111"
