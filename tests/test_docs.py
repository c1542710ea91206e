"""The manual's examples run, its links lead somewhere, and its tables keep up with the code."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import httpx
import pytest

from roughdb import limits
from tests.servers import Server

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "seed" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def name(page):
    return str(page.relative_to(ROOT))


def blocks(page, *languages):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```({'|'.join(languages)})\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def as_pattern(shown):
    """What is shown, where … stands for anything and the wrapping of lines does not matter."""
    parts = (r"\s*".join(map(re.escape, part.split())) for part in shown.split("…"))
    return re.compile(r"\s*" + ".*".join(parts) + r"\s*", re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console", "python")], ids=name)
def test_examples_run_and_print_what_is_shown(page, copy_of_bundled, tmp_path):
    if "curl " in page.read_text(encoding="utf-8") and not shutil.which("curl"):
        assert not os.environ.get("ROUGHDB_REQUIRE_SERVICES"), "curl is not installed"
        pytest.skip("curl is not installed")
    shutil.copytree(ROOT / "docs" / "examples", tmp_path, dirs_exist_ok=True)
    url = copy_of_bundled()
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "ROUGHDB_DATABASE_URL": url,
        "no_proxy": "127.0.0.1",
        "PYTHONUTF8": "1",
    }

    def run(*command):
        return subprocess.run(
            command,
            cwd=tmp_path,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    with Server(url) as server:
        for language, block in blocks(page, "console", "python"):
            block = block.replace("localhost:8000", f"127.0.0.1:{server.port}")
            if language == "python":
                result = run(sys.executable, "-c", block)
                assert result.returncode == 0, result.stdout
                continue
            for command, shown in re.findall(
                r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M
            ):
                # One shell's variables reach the next, as they would at a prompt.
                script = f"[ -f .vars ] && . ./.vars; set -a\n{command}\nexport -p > .vars"
                printed = run("bash", "-c", script).stdout
                assert as_pattern(shown).fullmatch(printed), f"$ {command}\n{printed}"


def test_the_excel_formula_s_url_gives_a_number(server):
    ((_, formula),) = blocks(ROOT / "docs" / "recipes.md", "excel")
    url = re.search(r'WEBSERVICE\("(.*)\),"\."\)', formula)[1]
    url = url.replace('"&ENCODEURL(A2)&"', quote("corrugated metal"))
    url = url.replace('"&ENCODEURL(B2&" in")', quote("12 in"))
    response = httpx.get(url.replace("http://localhost:8000", server.url), trust_env=False)
    assert response.text == "0.0263"


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [name(page) for page in PAGES[2:] if f"]({name(page)})" not in readme] == []


def test_every_limit_is_stated():
    table = (ROOT / "docs" / "api.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for limit, value in vars(limits).items():
        if limit.isupper() and limit != "MEGABYTE":
            stated = f"{value // limits.MEGABYTE} MB" if limit.endswith("BYTES") else f"{value:,}"
            assert re.search(rf" {re.escape(stated)}[; ]", table), limit
