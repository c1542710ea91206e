"""Materials that cannot fit their links, years typed as ages, and the selection's warnings."""

import pytest

from roughdb.audit.options import ModelOptions
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from tests.network_models import epanet, swmm, table, transect

PIPE, DITCH, CUSTOM = "CIRCULAR 0.6 0 0 0", "TRAPEZOIDAL 1 2 2 2", "CUSTOM 1 curve 0 0"


@pytest.mark.parametrize(
    ("model", "material"),
    [
        (swmm(f"C1 0.013 {PIPE}"), "natural stream"),
        (swmm(f"C1 0.045 {DITCH}"), "RCP"),
        (epanet("C1 300 0.013", headloss="C-M"), "natural stream"),
    ],
    ids=["pipe", "ditch", "main"],
)
def test_a_material_that_cannot_fit_is_flagged_and_not_written(findings, refused, model, material):
    assert [f.code for f in findings(model, material=material)] == ["material_mismatch"]
    assert refused(model, material=material) == [("C1", "material_mismatch")]


def test_a_record_is_held_to_the_section_too(apply, refused):
    [change] = apply(swmm(f"C1 0.02 {PIPE}"), material="RCP").report.changes
    files = swmm(f"C1 0.045 {DITCH}"), table("link,record", f"C1,{change.record}")
    assert refused(*files) == [("C1", "material_mismatch")]


def test_a_transect_is_no_pipe(findings):
    more = "[TRANSECTS]\n" + transect("T1", "0.05 0.05 0.035")
    model = swmm("C1 0.035 IRREGULAR T1 0 0 0", more=more)
    assert "material_mismatch" in [finding.code for finding in findings(model, material="RCP")]


@pytest.mark.parametrize(
    ("material", "changed"), [("RCP", ["P", "X"]), ("natural stream", ["D", "X"])]
)
def test_one_default_goes_only_where_it_fits(apply, material, changed):
    model = swmm(f"P 0.021 {PIPE}", f"D 0.021 {DITCH}", f"X 0.021 {CUSTOM}")
    assert [change.link for change in apply(model, material=material).report.changes] == changed


def test_a_year_typed_as_an_age_is_a_bad_row(findings):
    files = epanet("P1 300 130"), table("link,material,age", "P1,PVC,1950")
    [fault] = findings(*files)
    assert (fault.code, "year_laid" in fault.message) == ("bad_row", True)
    with pytest.raises(Problem, match="year_laid"):
        read_request(ModelOptions, {"age": "1950"})


@pytest.mark.parametrize(
    ("row", "code"),
    [("coated cast iron,150,moderate", "outside_range"), ("PVC,40,", "no_aging_data")],
)
def test_a_caution_is_given_even_where_the_number_is_right(findings, apply, row, code):
    materials = table("link,material,age,attack", f"P1,{row}")
    written, report = apply(epanet("P1 300 111"), materials)
    assert code in report.warning_codes()
    assert [finding.code for finding in findings(written, materials)] == [code]
    assert apply(written, materials).report.warning_codes() == [code]


def test_information_is_one_note_for_a_material_and_counts_as_no_warning(audit, apply):
    model = epanet(*(f"P{number} 300 150" for number in range(40)))
    report = audit(model, material="PVC", age=30)
    assert [(each.code, each.severity) for each in report.findings] == [("no_aging_data", "info")]
    assert "40 links" in report.findings[0].message
    assert {each.level for each in apply(model, material="PVC", age=30).report.warnings} == {"info"}
