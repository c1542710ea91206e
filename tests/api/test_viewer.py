"""/docs in real Chromium, under a prefix and its content security policy."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.servers import Server

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def test_a_route_can_be_tried_and_a_foreign_script_cannot_run(bundled_url):
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        required = os.environ.get("ROUGHDB_REQUIRE_SERVICES") == "1"
        (pytest.fail if required else pytest.skip)("There is no chromium on PATH.")
    with Server(bundled_url, "--root-path", "/tools") as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=path, args=OFFLINE).new_page()
        page.set_default_timeout(90_000)
        errors, requests = [], []
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"{server.url}/tools/docs")
        page.get_by_text("Choose a coefficient", exact=True).click()
        page.get_by_role("button", name="Try it out").click()
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text("0.012", timeout=60_000)
        assert errors == []
        assert all(url.startswith((f"{server.url}/tools/", "data:")) for url in requests)

        page.evaluate(
            "document.body.append(Object.assign("
            "document.createElement('script'), {textContent: 'window.ran = true'}))"
        )
        assert page.evaluate("window.ran") is None
