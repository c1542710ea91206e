"""What an audit finds once it knows the materials."""

import pytest
from pytest import approx

from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.catalogue.records import Policy
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from tests.network_models import epanet, swmm, table

IRON = "coated cast iron"


def drain(n, tag, section="CIRCULAR 2 0 0 0"):
    return swmm(f"C1 {n} {section}", units="CFS", more=f"[TAGS]\nLink c1 {tag}")


def mains(*pipes, **options):
    return epanet(*pipes, units="GPM", **options)


@pytest.mark.parametrize(
    ("n", "tag", "code"),
    [
        (0.009, "PVC", "lab_value"),
        (0.010, "PVC", "lab_value"),
        (0.010, "concrete_pipe", "lab_value"),
        (0.009, "RCP", "lab_value"),
        (0.013, "CMP", "too_smooth"),
        (0.024, '"concrete pipe"', "too_rough"),
        (0.05, "RCP", "too_rough"),
    ],
)
def test_a_tagged_conduit_is_held_to_its_materials_design_figures(findings, n, tag, code):
    (finding,) = findings(drain(n, tag))
    assert (finding.severity, finding.code, finding.value) == ("warning", code, n)


@pytest.mark.parametrize(
    ("n", "tag"), [(0.011, "RCP"), (0.013, "RCP"), (0.015, "RCP"), (0.012, "PVC"), (0.024, "CMP")]
)
def test_everyday_design_values_pass(audit, n, tag):
    report = audit(drain(n, tag))
    assert (report.findings, report.compared) == ((), 1)


def test_a_lab_value_comes_with_the_design_value_and_the_change_in_capacity(findings):
    (finding,) = findings(drain(0.009, "PVC"))
    assert (finding.material, finding.expected.value) == ("pvc-pipe", 0.012)
    assert "Caltrans" in finding.expected.source
    assert finding.capacity_change == approx(9 / 12 - 1)
    assert finding.head_loss_change == approx((12 / 9) ** 2 - 1)


def test_the_application_changes_the_recommendation(findings):
    (finding,) = findings(drain(0.009, "PVC"), application="sanitary")
    assert finding.expected.value == 0.013


def test_each_link_is_compared_at_its_own_diameter(findings):
    # FHWA 1980 gives 0.0263 at 12 in and 0.0244 at 48 in.
    small, large = (findings(drain(0.013, "CMP", f"CIRCULAR {d} 0 0 0"))[0] for d in (1, 4))
    assert (small.expected.value, large.expected.value) == approx((0.0263, 0.0244), abs=5e-5)


def test_an_old_main_is_held_to_lamonts_trend(findings):
    materials = table(
        "link,material,age,attack", f"P1,{IRON},60,severe", f"P2,{IRON},60,severe", "P3,PVC,,"
    )
    (finding,) = findings(mains("P1 12 130", "P2 12 50", "P3 12 150"), materials)
    assert (finding.link, finding.code, finding.expected.value) == ("P1", "too_smooth", 48)
    assert finding.capacity_change == approx(48 / 130 - 1)
    assert finding.head_loss_change == approx((130 / 48) ** 1.852 - 1)


def test_iron_of_no_stated_age_may_well_be_rougher_than_new(findings):
    (finding,) = findings(mains("P1 12 90"), material=IRON)
    assert (finding.severity, finding.code) == ("info", "age_unknown")


def test_an_age_without_an_attack_is_not_compared_and_says_why(audit):
    report = audit(mains("P1 12 90", "P2 6 90"), material=IRON, age=60.0)
    first, second = report.findings
    assert (first.code, second.code, report.compared) == ("no_figure", "no_figure", 0)
    assert "severe (48)" in first.message
    assert second.message.startswith('As for link "P1"')


def test_an_error_in_a_link_of_known_material_expects_that_materials_range(findings):
    (finding,) = findings(mains("P1 12 0.011"), material="PVC")
    assert (finding.code, finding.expected.value) == ("wrong_formula", 150)
    assert finding.capacity_change is None


def test_a_policy_holds_links_to_its_own_source(catalogue):
    policy = Policy(id="county", name="County", sources=("tm-5-820-4",))
    curated = Catalogue(catalogue.records | {"policies": {"county": policy}})
    assert audit_model(curated, drain(0.015, "RCP")).findings == ()
    (finding,) = audit_model(
        curated, drain(0.015, "RCP"), None, ModelOptions(policy="county")
    ).findings
    assert (finding.code, finding.expected.min, finding.expected.max) == ("too_rough", 0.012, 0.012)


@pytest.mark.parametrize("option", ["policy", "source", "material"])
def test_an_unknown_option_is_refused_before_any_link_is_judged(audit, option):
    with pytest.raises(Problem) as caught:
        audit(mains("P1 12 130"), **{option: "banana"})
    assert caught.value.code == f"unknown_{option}"


def test_the_table_goes_before_the_tag_and_the_tag_before_the_default(findings):
    conduits = (f"C{number} 0.036 CIRCULAR 0.6 0 0 0" for number in (1, 2, 3))
    model = swmm(*conduits, more="[TAGS]\nLink C1 PVC\nLink C2 PVC")
    found = findings(model, table("link,material", "c1,RCP"), material="vitrified clay")
    assert [each.material for each in found] == ["concrete-pipe", "pvc-pipe", "vitrified-clay-pipe"]


@pytest.mark.parametrize(
    ("tag", "severity", "code", "offer"),
    [
        ("iron", "warning", "ambiguous_material", "ductile-iron"),
        ("concrte_pipe", "info", "unused_tag", "concrete-pipe"),
    ],
)
def test_a_doubtful_tag_is_never_guessed_and_is_reported_once(audit, tag, severity, code, offer):
    tags = "".join(f"LINK P{number} {tag}\n" for number in range(30))
    report = audit(
        mains(*(f"P{n} 12 60" for n in range(30)), more=f"[TAGS]\n{tags}"), material="PVC"
    )
    (finding,) = report.findings
    assert (finding.severity, finding.code, report.compared) == (severity, code, 0)
    assert offer in finding.message
    assert "30 links" in finding.message


def test_asset_numbers_as_tags_do_not_drown_the_report(findings):
    tags = "".join(f"LINK P{number} asset{number}\n" for number in range(500))
    found = findings(mains(*(f"P{n} 12 120" for n in range(500)), more=f"[TAGS]\n{tags}"))
    assert len(found) == 6
    assert "495 links" in found[-1].message


def test_a_sheet_flow_figure_is_never_offered_for_a_conduit(findings):
    (finding,) = findings(drain(0.03, "sheet-flow-woods-dense", "TRAPEZOIDAL 1 2 2 2"))
    assert finding.code == "material_mismatch"
    assert "under Sheet flow" in finding.message


def test_rows_and_links_that_do_not_meet_are_all_reported(audit):
    materials = table(
        "link,material,Owner",
        "p1,PVC",
        ",PVC",
        "P2,banana",
        "P3,PVC",
        "P3,RCP",
        "P4,PVC",
        "P4,PVC",
    )
    report = audit(mains(*(f"P{number} 12 150" for number in range(1, 5))), materials)
    messages = {(each.code, each.link): each.message for each in report.findings}
    assert 'did you mean "P1"' in messages.pop(("unknown_link", "p1"))
    assert "Line 3" in messages.pop(("bad_row", None))
    assert "Line 4" in messages.pop(("unknown_material", "P2"))
    assert "disagrees with line 6" in messages.pop(("bad_row", "P3"))
    assert "Owner" in messages.pop(("unused_columns", None))
    assert 'joined on "link"' in messages.pop(("table_read", None))
    assert (list(messages), report.compared) == ([("no_material", "P1")], 1)
