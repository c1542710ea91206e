import ast
import re
from pathlib import Path

import pytest

import roughdb
from roughdb import codes
from tests.contract.code_tables import ALL_CODES, PAGE, as_page

WARNINGS = codes.CAUTIONS | codes.INFORMATION
# Each of these takes a code first, which must be in the table beside it.
MAKERS = {
    "Notice": WARNINGS,
    "Problem": codes.REFUSALS,
    "refusal": codes.REFUSALS,
    "Fault": codes.FAULTS | {"implausible": ""},
    "Remark": WARNINGS | codes.REFUSALS,
    "FileRemark": codes.FINDINGS,
    "LinkVerdict": codes.FINDINGS,
}


@pytest.fixture(scope="module")
def nodes():
    paths = (p for p in Path(roughdb.__file__).parent.rglob("*.py") if p.name != "codes.py")
    return [node for p in paths for node in ast.walk(ast.parse(p.read_text(encoding="utf-8")))]


def test_every_code_that_the_source_gives_is_in_its_table(nodes):
    given = [
        (argument.value, MAKERS[node.func.id])
        for node in nodes
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in MAKERS
        for argument in [*node.args[:1], *(k.value for k in node.keywords if k.arg == "code")]
        if isinstance(argument, ast.Constant)
    ]
    assert len(given) > 100
    assert {code for code, table in given if code not in table} == set()


def test_every_code_in_a_table_can_still_be_given(nodes):
    texts = [node.value for node in nodes if isinstance(node, ast.Constant)]
    spelled = {re.split(":", text)[0] for text in texts if isinstance(text, str)}
    # These are put together from a field's name, and from an HTTP status's.
    spelled |= {f"unknown_{field}" for field in spelled} | {"method_not_allowed"}
    assert ALL_CODES - spelled == set()


def test_a_warning_has_one_usual_level():
    assert not codes.CAUTIONS.keys() & codes.INFORMATION.keys()


def test_the_manual_has_every_code():
    assert PAGE.read_text(encoding="utf-8") == as_page(), "Run: python -m tests.contract.offer"
