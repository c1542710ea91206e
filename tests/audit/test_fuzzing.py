"""Damaged models and tables get a finite answer or a refusal."""

import json
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from roughdb.audit.grouping import group_changes, group_faults
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.codes import FINDINGS
from roughdb.problems import Problem
from roughdb.schema.answers import answer_to_plain_data
from tests.network_models import EXAMPLES, epanet, swmm, transect

MODELS = [
    *(epanet("P1 300 1", '"P 2" 150 3', headloss=formula) for formula in ("H-W", "D-W", "C-M")),
    swmm("P1 0.02 FORCE_MAIN 0.3 1 0 0", options="FORCE_MAIN_EQUATION D-W\nFLOW_ROUTING KINWAVE"),
    swmm("P1 0.02 TRAPEZOIDAL 1 2 1 1 2", "P2 0.02 PARABOLIC 1 2", options="MIN_SLOPE 1"),
    swmm("P1 0.02 EGG 1", "P2 0.02 TRIANGULAR 1 2", "P3 0.02 RECT_CLOSED 1 2"),
    swmm(
        "P1 0.01 IRREGULAR T",
        "P2 0.01 STREET S",
        more=f"[TRANSECTS]\n{transect('T', '0 0.05 0.03')}[STREETS]\nS 20 0.5 4 0.016 0 0 1 2 4 0.1"
        "\n[SUBAREAS]\nA 0.01 0.1\n[TAGS]\nLink P1 RCP",
    ),
]
NUMBERS = b"nan inf -inf 0 -0 -1 1e-300 1e300 1e-30 1e30 1e-9 1e9 5e-324 1e999 0,013 0x10 *".split()
WORDS = [b"", b'"', b'""', b";", b"\n", b"\r", b"\0", b"\xe9", b"\xc2\xa0", b"[END]", b"[", b"=A1"]
FIELD = re.compile(rb"([^\s,]+)")


@st.composite
def damaged(draw, originals):
    pieces = FIELD.split(draw(st.sampled_from(originals)))
    fields = range(1, len(pieces), 2)
    numeric = [at for at in fields if pieces[at][:1].isdigit()]
    for at in draw(st.lists(st.sampled_from(numeric), max_size=4)):
        pieces[at] = draw(st.sampled_from(NUMBERS))
    for at in draw(st.lists(st.sampled_from(fields), max_size=2)):
        pieces[at] = draw(st.sampled_from(WORDS) | st.binary(max_size=4))
    return b"".join(pieces)


def check_written(answer, to_csv, groups):
    data = answer_to_plain_data(answer, "us", 1)
    json.dumps(data, allow_nan=False, ensure_ascii=False).encode()
    to_csv(data).encode()
    assert all(group.title for group in groups)


def check(audit, apply, model, materials):
    try:
        report = audit(model, materials, material="cast iron")
    except Problem as problem:
        assert problem.code != "out_of_range"
        return
    check_written(report, findings_csv, group_faults(report.findings))
    try:
        rewritten, changes = apply(model, materials, material="cast iron")
    except Problem as problem:
        assert problem.code == "nothing_matched"
        return
    check_written(changes, changes_csv, group_changes(changes.changes))
    assert {each.code for each in changes.unmatched} <= set(FINDINGS)
    lines = zip(model.split(b"\n"), rewritten.split(b"\n"), strict=True)
    differing = [number for number, (old, new) in enumerate(lines, 1) if old != new]
    assert differing == sorted({change.line for change in changes.changes})


@settings(max_examples=400)
@given(model=damaged(MODELS))
def test_a_damaged_model(audit, apply, model):
    check(audit, apply, model, None)


@settings(max_examples=100)
@given(materials=damaged([(EXAMPLES / "materials.csv").read_bytes()]))
def test_a_damaged_table(audit, apply, materials):
    check(audit, apply, (EXAMPLES / "network.inp").read_bytes(), materials)
