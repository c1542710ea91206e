"""What an audit finds with no material known."""

import pytest

from roughdb.audit.auditing import audit_model
from roughdb.catalogue.snapshot import Catalogue
from tests.network_models import EPANET_FIRST_PIPE_LINE, epanet, shipped_models, swmm, transect

PIPE, DITCH = "CIRCULAR 0.6 0 0 0", "TRAPEZOIDAL 1 2 2 2"
DARCY_MAINS = "FORCE_MAIN_EQUATION D-W"


def verdicts(found):
    return [(each.severity, each.code) for each in found]


@pytest.mark.parametrize(
    ("model", "code", "words"),
    [
        (epanet("P1 300 0.011"), "wrong_formula", "looks like a Manning's n"),
        (epanet("P1 300 0.26"), "wrong_formula", "looks like a roughness height"),
        (epanet("P1 300 130", headloss="D-W"), "wrong_formula", "a Hazen-Williams C"),
        (epanet("P1 48 130", headloss="D-W", units="GPM"), "wrong_formula", "millifeet"),
        (epanet("P1 300 130", headloss="C-M"), "wrong_formula", "a Hazen-Williams C"),
        (epanet("P1 50 40", headloss="D-W"), "height_near_diameter", "50 mm"),
        (epanet("P1 10 8", headloss="D-W"), "height_near_diameter", "10 mm"),
        (epanet("P1 300 1300"), "implausible_roughness", "Was 130 meant?"),
        (epanet("P1 300 0"), "not_positive", "2.3 rejects it"),
        (epanet("P1 300 -130"), "not_positive", "2.2 loads it"),
        (epanet("P1 300 nan"), "not_a_number", "not a finite number"),
        (epanet("P1 300 1e999"), "not_a_number", "not a finite number"),
        (epanet("P1 300 "), "missing_roughness", "Field 6"),
        (swmm(f"C1 75 {PIPE}"), "wrong_formula", "Strickler's K (n = 0.01333)"),
        (swmm(f"C1 75 {DITCH}"), "wrong_formula", "Strickler"),
        (swmm(f"C1 0.13 {PIPE}"), "implausible_roughness", "Was 0.013 meant?"),
        (swmm("C1 0.13 RECT_CLOSED 1 2 0 0"), "implausible_roughness", "closed pipes"),
        (swmm(f"C1 0.0013 {PIPE}"), "implausible_roughness", "Was 0.013 meant?"),
        (swmm(f"C1 0 {PIPE}"), "not_positive", "SWMM rejects it"),
        (swmm("C1 0 DUMMY 0 0 0 0"), "not_positive", "SWMM rejects it"),
        (swmm(f"C1 NaN {PIPE}"), "not_a_number", "not a finite number"),
        (swmm(f"C1 0,013 {PIPE}"), "not_a_number", 'write a point: "0.013"'),
        (swmm("C1 0.013 FORCE_MAIN 0.3 0.013 0 0"), "wrong_formula", "FORCE_MAIN_EQUATION"),
        (swmm("C1 0.013 FORCE_MAIN 0.3 120 0 0", options=DARCY_MAINS), "wrong_formula", "mm"),
    ],
)
def test_what_cannot_be_right_is_one_error_with_its_expected_range(audit, model, code, words):
    (error,) = [each for each in audit(model).findings if each.severity == "error"]
    assert error.code == code
    assert words in error.message
    assert error.link in ("P1", "C1")
    assert error.written.encode() in model.splitlines()[error.line - 1]
    assert error.expected.min < error.expected.max
    assert error.expected.source


@pytest.mark.parametrize(
    "model",
    [
        epanet("P1 300 130", "P2 100 21", "P3 1200 153"),
        epanet("P1 300 0.26", "P2 300 0.0016", "P3 900 3", headloss="D-W"),
        epanet("P1 12 0.85", "P2 12 10", headloss="D-W", units="GPM"),
        epanet("P1 300 0.011", headloss="C-M"),
        swmm(f"C1 0.013 {PIPE}", f"C2 0.024 {PIPE}", f"C3 0.13 {DITCH}"),
        swmm(f"C1 0.013 {PIPE}", more="[SUBAREAS]\nS1 0 0 0 0 25 OUTLET\nS2 0.01 0.8 0 0 25"),
    ],
)
def test_published_values_raise_nothing(audit, model):
    assert audit(model).findings == ()


def test_a_c_above_every_published_one_is_held_to_lamonts_table(findings):
    (finding,) = findings(epanet("P1 300 130", "P2 300 199"))
    assert (finding.severity, finding.code) == ("warning", "outside_published_range")
    assert (finding.link, finding.line, finding.value) == ("P2", EPANET_FIRST_PIPE_LINE + 1, 199)
    assert (finding.expected.min, finding.expected.max) == (21, 153)
    assert "Lamont" in finding.expected.source


def test_a_heights_range_is_in_the_models_own_unit(findings):
    # Wallingford's roughest is 60 mm.
    (metric,) = findings(epanet("P1 900 170", headloss="D-W"))
    (us,) = findings(epanet("P1 36 400", headloss="D-W", units="CFS"))
    assert (metric.unit, metric.expected.max) == ("mm", 60)
    assert (us.unit, us.expected.max) == ("millifeet", pytest.approx(60 / 0.3048))


def test_the_range_follows_the_catalogue(catalogue):
    cell = next(c for c in catalogue.coefficients.values() if c.value == 153)
    added = {"slick": cell.model_copy(update={"id": "slick", "value": 200.0})}
    wider = Catalogue(catalogue.records | {"coefficients": catalogue.coefficients | added}, 7)
    report = audit_model(wider, epanet("P1 300 199"))
    assert (report.findings, report.revision) == ((), 7)


def test_a_catalogue_with_no_figures_still_finds_a_zero():
    report = audit_model(Catalogue({}), epanet("P1 300 0", "P2 300 130"))
    assert [(each.code, each.expected) for each in report.findings] == [("not_positive", None)]


def test_an_ignored_n_is_reported_and_the_transects_is_judged_instead(findings):
    more = f"[TRANSECTS]\n{transect('Creek', '0.05 7 0.03')}"
    error, ignored = findings(swmm("C1 130 IRREGULAR Creek", more=more))
    assert (error.link, error.line, error.value) == ("C1", 10, 7)
    assert error.part == "transect Creek, right overbank"
    assert (ignored.severity, ignored.code, ignored.line) == ("warning", "ignored_n", 2)
    assert "in force is 0.03" in ignored.message


@pytest.mark.parametrize(
    ("conduit", "severity"),
    [
        ("C1 0.016 STREET Main", "info"),
        ("C1 0 STREET Main", "info"),
        ("C1 75 FORCE_MAIN 0.3 120 0 0", "info"),
        ("C1 0.013 DUMMY 0 0 0 0", "info"),
    ],
)
def test_an_ignored_n_is_a_warning_only_where_it_misleads(findings, conduit, severity):
    found = findings(swmm(conduit, more="[STREETS]\nMain 20 0.5 4 0.016"))
    assert verdicts(found) == [(severity, "ignored_n")]


def test_a_transect_that_no_conduit_uses_is_still_checked(findings):
    (error,) = findings(swmm(f"C1 0.013 {PIPE}", more=f"[TRANSECTS]\n{transect('T', '0 0 0')}"))
    assert (error.link, error.code) == ("T", "not_positive")


def test_overland_n_is_checked_against_sheet_flow_figures(findings):
    more = "[SUBAREAS]\nS1 0.001 0.4 0 0 25 OUTLET\nS2 0.011 -0.1 0 0 25 OUTLET"
    error, warning = findings(swmm(f"C1 0.013 {PIPE}", more=more))
    assert (error.link, error.part) == ("S2", "subcatchment, pervious area")
    assert (warning.link, warning.expected.min, warning.expected.max) == ("S1", 0.011, 0.8)


@pytest.mark.parametrize(
    ("model", "noted"),
    [
        (epanet("P1 300 100", "P2 200 100.0"), True),
        (epanet("P1 300 100", "P2 200 110"), False),
        (swmm(f"C1 0.01 {PIPE}", f"C2 .010 {DITCH}"), True),
        (swmm(f"C1 0.01 {PIPE}", f"C2 0.03 {DITCH}"), False),
    ],
)
def test_a_model_wholly_on_the_default_is_noted_once(audit, model, noted):
    assert verdicts(audit(model).findings) == [("info", "default_roughness")] * noted


def test_the_shipped_models_have_no_error_but_one_c_of_1000(audit):
    paths = [*shipped_models("wntr"), *shipped_models("swmmio")]
    errors = [
        (path.name, each.link, each.value)
        for path in paths
        for each in audit(path.read_bytes()).findings
        if each.severity == "error"
    ]
    assert len(paths) > 50
    assert errors == [("conditional_controls_2.inp", "pipe3", 1000)]


# The counts are those that the networks' own descriptions give.
@pytest.mark.parametrize(("name", "pipes"), [("Net1", 12), ("Net3", 117), ("Net6", 3829)])
def test_links_counts_pipes_but_not_pumps_or_valves(audit, name, pipes):
    (path,) = [path for path in shipped_models("wntr") if path.stem == name]
    assert audit(path.read_bytes()).links == pipes
