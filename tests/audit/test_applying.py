import codecs
from datetime import date

import pytest

from roughdb.problems import Problem
from tests.network_models import epanet, shipped_models, swmm, table, transect

IRON = "coated cast iron"


def reasons(report):
    return [(each.link, each.code) for each in report.unmatched]


# The EPANET manual gives cast iron a height of 0.85 millifeet, which is 0.2591 mm.
@pytest.mark.parametrize(
    ("options", "diameter", "material", "written"),
    [
        ({"units": "GPM"}, 12, "PVC", "150"),
        ({"units": "GPM", "headloss": "D-W"}, 12, IRON, "0.85"),
        ({"units": "CMH", "headloss": "D-W"}, 300, IRON, "0.2591"),
        ({"units": "LPS", "headloss": "C-M"}, 300, "concrete pipe", "0.012"),
    ],
)
def test_values_go_in_by_the_models_formula_and_units(apply, options, diameter, material, written):
    model, report = apply(epanet(f"P1 {diameter} 1", **options), material=material)
    assert model == epanet(f"P1 {diameter} {written}", **options)
    (change,) = report.changes
    assert (change.old, change.new) == (1, float(written))
    assert change.source and change.record


@pytest.mark.parametrize(
    ("units", "options", "diameter", "after"),
    [
        ("CFS", "", 1, "0.02 FORCE_MAIN 1 138"),
        ("CFS", "FORCE_MAIN_EQUATION D-W", 1, "0.02 FORCE_MAIN 1 0.0102"),
        ("CMS", "FORCE_MAIN_EQUATION D-W", 0.3, "0.02 FORCE_MAIN 0.3 0.2591"),
    ],
)
def test_a_force_main_is_rewritten_in_geom2_alone(apply, units, options, diameter, after):
    before = swmm(f"F1 0.02 FORCE_MAIN {diameter} 1 0 0", units=units, options=options)
    assert apply(before, material=IRON).model == swmm(
        f"F1 {after} 0 0", units=units, options=options
    )


def test_under_kinematic_wave_a_force_mains_n_is_in_use_and_is_rewritten_too(apply):
    def main(n, c):
        return swmm(f"F1 {n} FORCE_MAIN 1 {c} 0 0", units="CFS", options="FLOW_ROUTING KINWAVE")

    assert apply(main(0.02, 1), material="PVC", application="sanitary").model == main(0.013, 120)


def test_an_ignored_n_is_never_rewritten(refused):
    more = f"[TRANSECTS]\n{transect('T', '0.05 0.05 0.03')}[STREETS]\nS 20 0.5 4 0.016"
    before = swmm("C1 0.01 IRREGULAR T", "C2 0.01 STREET S", "C3 0.01 DUMMY 0 0 0 0", more=more)
    assert refused(before, material="concrete-channel") == [
        (link, "not_rewritable") for link in ("C1", "C2", "C3")
    ]


def test_mains_age_to_a_year_along_lamonts_trend(apply):
    materials = table(
        "link,material,year laid,age,attack",
        f"P1,{IRON},1990,,moderate",
        f"P2,{IRON},2020,5,",
        f"P3,{IRON},,20,moderate",
        f"P4,{IRON},2050,,severe",
    )
    before = epanet(*(f"P{number} 12 1" for number in range(1, 5)), units="GPM")
    report = apply(before, materials, year=2050, survey_year=2025, attack="slight").report
    assert [(c.age, c.new) for c in report.changes] == [(60, 85), (30, 112), (45, 91), (0, 138)]


def test_without_a_year_ages_are_counted_to_this_one(apply):
    laid = date.today().year - 60
    materials = table(
        "link,material,laid,age,attack", f"P1,{IRON},{laid},,severe", f"P2,{IRON},,60,severe"
    )
    report = apply(epanet("P1 12 130", "P2 12 130", units="GPM"), materials).report
    assert [change.new for change in report.changes] == [48, 48]


@pytest.mark.parametrize(
    ("row", "options", "headloss", "code"),
    [
        (f"{IRON},,", {"year": 2050}, "H-W", "no_age"),
        (f"{IRON},,severe", {}, "H-W", "no_age"),
        (f"{IRON},1950,", {}, "H-W", "no_figure"),
        (f"{IRON},1950,", {}, "D-W", "no_figure"),
        ("steel pipe,1950,severe", {}, "H-W", "no_figure"),
        (f"{IRON},2060,severe", {"year": 2050}, "H-W", "bad_row"),
    ],
)
def test_an_old_main_never_gets_a_new_pipes_figure(refused, row, options, headloss, code):
    before = epanet("P1 300 7", headloss=headloss)
    materials = table("link,material,laid,attack", f"P1,{row}")
    assert refused(before, materials, **options) == [("P1", code)]


@pytest.mark.parametrize(("units", "diameter", "height"), [("LPS", 300, "3"), ("GPM", 12, "9.843")])
def test_iron_ages_in_a_darcy_weisbach_model_by_wallingfords_table(apply, units, diameter, height):
    before = epanet(f"P1 {diameter} 0.1", headloss="D-W", units=units)
    after = apply(before, material="cast iron", year_laid=1981, year=2026, attack="moderate").model
    assert after == epanet(f"P1 {diameter} {height}", headloss="D-W", units=units)


def test_the_height_of_the_worst_old_main_is_not_taken_for_a_c(apply, findings):
    old = {"material": "cast iron", "age": 45, "attack": "severe"}
    model, report = apply(epanet("P1 24 1", headloss="D-W", units="GPM"), **old)
    assert 70 < report.changes[0].new < 155
    assert (findings(model, **old), findings(model)[0].code) == ([], "wrong_formula")


def test_a_place_and_a_lining_apply(apply, findings):
    sewer = swmm("C1 0.012 CIRCULAR 0.3 0 0 0")
    virginia = {"material": "PVC", "application": "sanitary", "jurisdiction": "Virginia"}
    assert apply(sewer, **virginia).report.changes[0].new == 0.014
    assert [each.code for each in findings(sewer, **virginia)] in (["too_smooth"], ["lab_value"])
    old = {"material": "cast iron", "age": 60, "attack": "severe"}
    lined, named = (
        apply(epanet("P1 300 1"), **old | more).model
        for more in ({"lining": "cement"}, {"material": "cement-lined cast iron"})
    )
    assert lined == named != apply(epanet("P1 300 1"), **old).model


def test_changes_carry_their_warnings(apply):
    materials = table("link,material,age", f"P1,{IRON},", "P2,PVC,40", "P3,PVC,12")
    report = apply(epanet("P1 12 90", "P2 12 90", "P3 12 90", units="GPM"), materials).report
    assert [(c.age, [w.code for w in c.warnings]) for c in report.changes] == [
        (None, ["assumed_new"]),
        (40, ["no_aging_data"]),
        (12, ["no_aging_data"]),
    ]


def test_every_link_is_changed_already_right_or_listed(apply):
    pipes = ("P1 12 nan", "P2 12 150.00", "P3 12 90", "P4 12 90", "P5 12 ", "P6 12 0,5")
    materials = table(
        "link,material", "P1,PVC", "P2,PVC", "P3,pipe or other", "P5,PVC", "P6,PVC", "P9,PVC"
    )
    model, report = apply(epanet(*pipes, units="GPM"), materials)
    assert model == epanet("P1 12 150", *pipes[1:5], "P6 12 150", units="GPM")
    assert [(c.old, c.written) for c in report.changes] == [(None, "nan"), (None, "0,5")]
    assert report.unchanged == 1
    assert reasons(report) == [
        ("P3", "unknown_material"),
        ("P4", "no_material"),
        ("P5", "not_rewritable"),
        ("P9", "unknown_link"),
    ]


def test_a_row_may_name_one_record(apply, catalogue):
    record = catalogue.coefficients["lamont-coated-cast-iron-pipe-100y-severe-3in"]
    materials = table("link,record", f"P1,{record.id}")
    (change,) = apply(epanet("P1 3 130", units="GPM"), materials, material="PVC").report.changes
    assert (change.new, change.material) == (21, record.material)


@pytest.mark.parametrize(("mark", "encoding"), [(b"", "cp1252"), (codecs.BOM_UTF8, "utf-8")])
def test_an_accented_quoted_id_meets_its_row_and_keeps_its_bytes(apply, mark, encoding):
    def saved(c):
        text = epanet(f'"Rue Hélène" 12 {c};für', units="GPM").decode().replace("\n", "\r\n")
        return mark + text.encode(encoding)

    model, report = apply(saved(90), table("link,material", "Rue Hélène,PVC"))
    assert model == saved(150)
    assert [warning.code for warning in report.warnings] == ["byte_order_mark"] * bool(mark)


def test_a_model_with_no_materials_at_all_is_refused(apply):
    with pytest.raises(Problem) as caught:
        apply(epanet("P1 300 130"))
    assert caught.value.code == "no_materials"


def test_in_a_real_model_only_roughness_fields_differ_and_they_then_pass(apply, audit):
    small = (
        p for name in ("wntr", "swmmio") for p in shipped_models(name) if p.stat().st_size < 50_000
    )
    changed = 0
    for path in small:
        before = path.read_bytes()
        try:
            after, report = apply(before, material="PVC")
        except Problem as problem:  # all its links are open channels, or it has none
            assert problem.code == "nothing_matched"
            continue
        lines = before.split(b"\n")
        for change in report.changes:
            fields = lines[change.line - 1].split()
            column = 4 if report.format == "swmm" else 5
            head, tail = cut_out(lines[change.line - 1], fields[: column + 1])
            lines[change.line - 1] = head + f"{change.new:g}".encode() + tail
        assert after == b"\n".join(lines), path.name
        assert apply(after, material="PVC").report.changes == ()
        assert not [f for f in audit(after, material="PVC").findings if f.capacity_change]
        changed += len(report.changes)
    assert changed > 500


def cut_out(line, fields):
    """What stands before and after the last of a line's first fields."""
    end = 0
    for field in fields:
        end = line.index(field, end) + len(field)
    return line[: end - len(fields[-1])], line[end:]
