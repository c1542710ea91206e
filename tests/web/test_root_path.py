import re
from pathlib import Path

import pytest
from litestar.testing import TestClient

from roughdb.server import create_app
from roughdb.store.store import Store
from roughdb.store.tokens import TokenRequest, create_token
from tests.web.pages import read
from tests.web.routes import KINDS_OF_PAGE

TEMPLATES = Path(__file__).parents[2] / "service" / "roughdb" / "web" / "templates"


@pytest.fixture(scope="module")
def site(copy_of_bundled):
    with Store.open(copy_of_bundled()) as store:
        token = create_token(store.database, TokenRequest(name="Ada"), "the tests").token
        with TestClient(create_app(store), root_path="/tools/n") as client:
            client.token = token
            yield client


def addresses(page):
    given = (e.attributes.get(name) for e in page.all() for name in ("href", "src", "action"))
    return {address for address in given if address and address.startswith("/")}


@pytest.mark.parametrize("address", [*KINDS_OF_PAGE[:20], "/calc/size/sheet?n=1&flow=1cfs&slope=1"])
def test_every_link_form_and_asset_is_under_the_prefix(site, address):
    found = addresses(read(site.get(f"/tools/n{address}")))
    assert found and [one for one in found if not re.match("/tools/n/(?!tools)", one)] == []
    head = site.head(f"/tools/n{address}")
    assert (head.status_code, head.content) == (200, b"")


def test_no_template_has_an_address_from_the_hosts_root():
    fixed = re.compile(r'(href|src|action)="/')
    assert [path.name for path in TEMPLATES.iterdir() if fixed.search(path.read_text())] == []


def test_redirects_and_cookies_are_under_the_prefix(site):
    sign_in = site.get("/tools/n/curator/policies?q=x").url
    assert sign_in.path == "/tools/n/curator/sign-in"
    signed_in = site.post(sign_in, data={"token": site.token})
    assert signed_in.url.raw_path == b"/tools/n/curator/policies?q=x"
    assert site.get(read(signed_in).link("US")).url.path == "/tools/n/curator/policies"
    assert {cookie.path for cookie in site.cookies.jar} == {"/tools/n", "/tools/n/curator"}
    assert site.get("/tools/n/units/si?next=/elsewhere").url.path == "/tools/n/"
    missing = read(site.get("/tools/n/nowhere", headers={"accept": "text/html"}), 404)
    assert all(one.startswith("/tools/n/") for one in addresses(missing))
