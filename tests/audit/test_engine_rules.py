"""Files that the engines read in a way that their authors may not expect."""

import pytest

from tests.network_models import epanet, swmm, table, transect


def codes(found):
    return [(each.severity, each.code) for each in found]


@pytest.mark.parametrize(
    ("roughness", "more"), [("0.0001\t0\tClosed", ""), ("0.0001", "[STATUS]\nX CLOSED")]
)
def test_a_closed_placeholder_is_noted_and_left_alone(findings, apply, roughness, more):
    model = epanet("P1 300 0.1", f"X 0.0001 {roughness}", headloss="D-W", more=more)
    assert codes(findings(model)) == [("info", "placeholder_link")]
    report = apply(model, material="cast iron pipe").report
    assert ([c.link for c in report.changes], report.unmatched[0].code) == (
        ["P1"],
        "not_rewritable",
    )


def test_a_height_of_the_order_of_an_open_pipes_bore_is_an_error_and_is_never_written(
    findings, apply
):
    model = epanet("P1 300 0.1", "X 0.3 0.1", headloss="D-W")
    assert codes(findings(model)) == [("error", "height_near_diameter")]
    (left,) = apply(model, table("link,material", "P1,PVC", "X,cast iron pipe")).report.unmatched
    assert (left.link, "diameter" in left.message) == ("X", True)


def test_zero_for_the_n_that_a_transect_replaces_is_only_noted(findings):
    model = swmm("C1 0 IRREGULAR T1", more="[TRANSECTS]\n" + transect("T1", "0.06 0.06 0.035"))
    assert codes(findings(model)) == [("info", "ignored_n")]


def test_a_conduit_with_no_cross_section_is_an_error(findings):
    model = swmm("C1 0.013 CIRCULAR 1").replace(b"C1 CIRCULAR 1", b"")
    assert codes(findings(model)) == [("error", "no_section")]


@pytest.mark.parametrize(
    ("after", "n"),
    [
        ("NC 0.1 0.1 0.1", "0.1"),
        ("NC 0.1 0.1 0.1\n" + transect("T2", "0.05 0.05 0.05"), "0.1"),
        (transect("T2", "0.1 0.1 0.1"), None),
        ("NC 0 0 0", None),
    ],
)
def test_an_nc_line_that_no_transect_follows_changes_the_one_before(findings, after, n):
    """As SWMM 5.2.4 reports for each of these."""
    more = "[TRANSECTS]\n" + transect("T1", "0.06 0.06 0.035") + after
    found = {each.code: each for each in findings(swmm("C1 0.035 IRREGULAR T1", more=more))}
    assert ("trailing_nc" in found) == bool(n)
    assert (f"in force is {n}" in found["ignored_n"].message) == bool(n)


def test_only_epanet_2_2_rejects_a_pipe_with_no_length(findings):
    (found,) = findings(b"[PIPES]\nP1 R1 J1\n")
    assert found.message.startswith("EPANET 2.2 rejects") and "2.3 makes up" in found.message
