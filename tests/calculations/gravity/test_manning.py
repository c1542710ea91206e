import math

import pytest
from pytest import approx

from roughdb import limits
from roughdb.calculations.gravity.manning import CALCULATION, ManningRequest
from roughdb.schema.answers import answer_as_json
from roughdb.schema.requests import read_request
from tests.calculations.answers import codes, fields, message, printed

PIPE = {"diameter": "600 mm", "n": 0.013, "slope": 0.005}
CONCRETE = {"diameter": "600 mm", "material": "concrete pipe", "slope": 0.005}
DITCH = {"shape": "trapezoidal", "width": 2, "side_slope": 2, "slope": 0.002, "units": "si"}
VALLEY = {
    "shape": "irregular",
    "points": [[0, 103], [0, 101], [40, 101], [40, 100], [50, 100], [50, 102]],
    "slope": 0.001,
    "units": "si",
}


def test_a_600_mm_pipe_runs_full_unless_depth_is_the_unknown(calc):
    answer = calc("manning", **PIPE)
    assert (answer["flow"], answer["depth"], answer["depth_ratio"]) == (printed("0.4342"), 0.6, 1)
    assert (answer["regime"], answer["froude"], answer["roughness"]) == ("full", None, None)
    assert answer["shear_stress"] == approx(9806.65 * 0.15 * 0.005)
    assert codes(answer) == []


def test_between_full_flow_and_the_peak_there_are_two_depths(calc):
    answer = calc("manning", **PIPE, flow="0.45 m3/s")
    assert (answer["depth"], answer["second_depth"]) == (printed("0.5141"), printed("0.5956"))
    assert codes(answer) == ["two_depths"]


def test_past_the_peak_the_refusal_gives_capacities_in_the_answers_units(calc, refused):
    problem = refused("manning", **PIPE, flow="0.50 m3/s", units="us")
    assert problem.code == "over_capacity"
    assert problem.extra["full_flow"] * 0.3048**3 == printed("0.4342")
    assert problem.extra["max_flow"] / problem.extra["full_flow"] == printed("1.0757")
    assert problem.extra["units"]["flow"] == "ft3/s"
    assert calc("manning", **PIPE | {"slope": problem.extra["slope"]})["flow"] == approx(0.5)


def test_a_box_carrying_more_than_its_full_flow_warns_of_its_lid(calc):
    box = {"shape": "box", "width": 2, "height": 1, "n": 0.013, "slope": 0.005, "units": "si"}
    answer = calc("manning", **box, flow=1.2 * calc("manning", **box)["flow"])
    assert answer["depth"] < 1
    assert "lid" in message(answer, "two_depths")


@pytest.mark.parametrize(("slope", "word"), [(0, "flat"), (-0.005, "adverse")])
def test_water_does_not_run_on_the_flat_or_uphill(refused, slope, word):
    problem = refused("manning", **PIPE | {"slope": slope})
    assert (problem.code, fields(problem)) == ("no_normal_flow", ["slope"])
    assert word in problem.detail


def test_flow_and_velocity_fix_the_depth_of_a_trapezoid_and_so_its_slope(calc):
    ditch = {"shape": "trapezoidal", "width": 6.1, "side_slope": "1:1", "n": 0.03, "units": "si"}
    answer = calc("manning", **ditch, flow=5.66, velocity=0.76)
    assert (answer["solved_for"], answer["slope"]) == ("slope", printed("0.000674"))


def test_froude_number_and_regime_of_a_rectangle(calc):
    flume = {"shape": "rectangular", "width": 1, "n": 0.012, "depth": 0.5, "units": "si"}
    critical = math.sqrt(9.80665 * 0.5)
    for share, regime in ((0.5, "subcritical"), (1, "critical"), (2, "supercritical")):
        answer = calc("manning", **flume, velocity=share * critical)
        assert (answer["froude"], answer["regime"]) == (approx(share), regime)
        assert answer["critical_depth"] == approx(0.5 * share ** (2 / 3))


def test_barrels_share_the_flow(calc):
    one = calc("manning", **PIPE, flow="0.2 m3/s")
    three = calc("manning", **PIPE, flow="0.6 m3/s", barrels=3)
    for same in ("depth", "velocity", "critical_depth", "froude"):
        assert three[same] == approx(one[same])
    for tripled in ("area", "full_flow", "conveyance"):
        assert three[tripled] == approx(3 * one[tripled])


@pytest.mark.parametrize(
    ("body", "code", "named"),
    [
        ({"diameter": 1, "n": 0.013}, "too_few_knowns", ["flow", "slope"]),
        ({"diameter": 1, "slope": 0.01}, "too_few_knowns", ["flow", "n"]),
        ({**DITCH, "n": 0.03}, "too_few_knowns", ["flow", "depth"]),
        ({**PIPE, "flow": 0.1, "depth": 0.3}, "too_many_knowns", ["flow", "slope", "n", "depth"]),
        ({**PIPE, "flow": 0.1, "velocity": 1}, "too_many_knowns", ["flow", "slope", "n"]),
        ({**PIPE, "flow": 0.1, "velocity": 1, "depth": 0.3}, "too_many_knowns", ["velocity"]),
        ({**PIPE, "solve_for": "slope"}, "too_many_knowns", ["solve_for"]),
        ({**PIPE, "depth": 0.61}, "invalid_input", ["depth"]),
        ({**PIPE, "width": 1, "side_n": 0.02}, "invalid_input", ["width", "side_n"]),
        ({**PIPE, "sediment_depth": 0.6}, "invalid_input", ["sediment_depth"]),
        ({**PIPE, "kind": "hazen_williams_c"}, "invalid_input", ["kind"]),
        ({**PIPE, "velocity": 9}, "no_normal_flow", ["velocity"]),
        ({"diameter": 0.3, "n": 0.013, "flow": 1, "velocity": 1}, "invalid_input", ["velocity"]),
        ({"n": 0.013, "slope": 0.01, "flow": 0.001, "depth": 1}, "no_normal_flow", ["depth"]),
        ({"shape": "box", "width": 1, "n": 0.013, "slope": 0.01}, "too_few_knowns", ["height"]),
        ({**DITCH, "side_slope": "1:2", "n": 0.03, "depth": 1}, "invalid_input", ["side_slope"]),
        ({**DITCH, "side_n": 0.03, "depth": 1}, "invalid_input", ["n", "material"]),
        (
            {**DITCH, "n": 0.03, "side_material": "banana", "depth": 1},
            "unknown_material",
            ["side_material"],
        ),
    ],
)
def test_a_refusal_names_the_fields_to_give_or_drop(refused, body, code, named):
    problem = refused("manning", **{"units": "si", **body})
    assert problem.code == code
    assert set(named) <= set(fields(problem))
    assert all(name in problem.detail for name in named)


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (
            {"n": 75},
            "implausible_roughness",
            "Strickler's K, which is 1/n: that would be n = 0.01333",
        ),
        ({"n": 130}, "implausible_roughness", "Hazen-Williams"),
        ({"n": 0.13}, "implausible_roughness", "Is it 0.013?"),
        ({"n": 0.0013}, "implausible_roughness", "decimal point"),
        ({"diameter": 24, "units": "us"}, "implausible_size", "24 ft"),
        ({"diameter": "0.6 mm"}, "implausible_size", "very small"),
        ({"slope": 2}, "steep_slope", '"2%"'),
        ({"age": 40, "source": "chow-1959"}, "unused_field", "age and source"),
    ],
)
def test_a_likely_slip_is_answered_with_a_warning(calc, change, code, words):
    assert words in message(calc("manning", **PIPE | change), code)


def test_sound_input_raises_no_alarm(calc):
    assert codes(calc("manning", **CONCRETE, flow="0.3 m3/s")) == []
    assert codes(calc("manning", **VALLEY, n=0.13, depth=0.9)) == []
    plate = calc("manning", material="cmp-150x50", diameter="18 ft", slope=0.005)
    assert "implausible_size" not in codes(plate)


def test_the_range_is_the_unknown_at_each_end_of_the_published_spread(calc):
    answer = calc("manning", **CONCRETE, flow="5 cfs", units="us")
    for end, n in answer["roughness"]["spread"].items():
        bare = calc("manning", **PIPE | {"n": n}, flow="5 cfs", units="us")
        assert answer["range"][end] == approx(bare["depth"])
    assert (answer["n"], answer["range"]["over_capacity"]) == (0.012, False)


def test_a_range_that_reaches_past_capacity_ends_at_the_crown_and_says_so(calc):
    spread = calc("manning", **CONCRETE, flow="0.46 m3/s")["range"]
    assert (spread["max"], spread["over_capacity"]) == (0.6, True)


def test_a_solved_diameter_takes_the_n_of_that_diameter(calc):
    grace = {"material": "cmp-75x25", "source": "grace-1965", "slope": 0.01}
    full = calc("manning", **grace, diameter="48 in")
    solved = calc("manning", **grace, flow=f"{full['flow']} m3/s")
    assert (solved["diameter"], solved["n"]) == (approx(1.2192, rel=1e-9), printed("0.02758"))


def test_a_number_given_with_a_material_is_used_and_judged(calc):
    for n, expected in (
        (0.013, []),
        (0.0095, ["outside_published_range", "lab_value"]),
        (0.03, ["outside_published_range"]),
    ):
        answer = calc("manning", **CONCRETE, n=n)
        assert (answer["n"], answer["roughness"]["value"], codes(answer)) == (n, 0.012, expected)


def test_a_rougher_number_that_is_published_for_another_use_is_not_doubted(calc):
    """Sewers for Adoption gives 1.5 mm for foul sewers, and EPANET's manual C 120 for the iron."""
    pipe = {"diameter": "300 mm", "slope": 0.005}
    assert codes(calc("colebrook-white", **pipe, material="PVC", roughness_height="1.5 mm")) == []
    main = {"diameter": "300 mm", "length": "1 km", "flow": "50 L/s"}
    assert codes(calc("hazen-williams", **main, material="ductile iron", c=120)) == []
    assert "outside_published_range" in codes(calc("manning", **pipe, material="CMP", n=0.045))
    too_rough = calc("colebrook-white", **pipe, material="PVC", roughness_height="9 mm")
    assert codes(too_rough) == ["outside_published_range"]


def test_a_measured_n_is_compared_with_the_materials(calc, refused):
    gauged = {**CONCRETE, "flow": "0.1 m3/s", "depth": "300 mm"}
    assert "solve_for" in refused("manning", **gauged).detail
    answer = calc("manning", **gauged, solve_for="n")
    assert answer["n"] == approx(0.013 * 0.4342 / 2 / 0.1, rel=1e-3)
    assert codes(answer) == ["outside_published_range"]


def test_helical_figures_come_with_only_the_conditions_that_are_broken(calc):
    helical = {"material": "cmp-68x13-helical", "source": "aisi-1980", "slope": 0.01}
    whole = calc("manning", **helical, diameter="18 in", length="100 ft")
    assert "does not qualify" not in message(whole, "helical_conditions")
    short = calc("manning", **helical, diameter="18 in", length="20 ft", flow="1 cfs")
    breaches = "qualify: it flows part full and it is under 20 diameters long."
    assert message(short, "helical_conditions").endswith(breaches)


def test_a_solved_depth_takes_the_part_full_figure_unless_told_otherwise(calc):
    tested = {"material": "concrete pipe", "source": "straub-morris-1950", "slope": 0.01}
    tested |= {"diameter": "24 in", "flow": "5 cfs"}
    assert calc("manning", **tested)["roughness"]["chosen"]["flow_condition"] == "part_full"
    forced = calc("manning", **tested, flow_condition="full")
    assert forced["roughness"]["chosen"]["flow_condition"] == "full"
    assert "flow_condition_mismatch" in codes(forced)


def test_a_material_from_the_wrong_family_is_flagged(calc, catalogue):
    sheet = next(m.id for m in catalogue.descendants("sheet-flow") if catalogue.figures(m.id))
    assert "material_mismatch" in codes(calc("manning", **DITCH, material=sheet, depth=1))
    assert "material_mismatch" in codes(calc("manning", **CONCRETE | {"material": sheet}))
    assert "material_mismatch" in codes(calc("manning", **DITCH, material="RCP", depth=1))


def test_a_standard_ellipse_takes_its_published_area_and_radius_when_full(calc):
    pipe = {"shape": "elliptical", "n": 0.012, "slope": 0.01, "units": "us"}
    for width, height in (("60 in", "38 in"), ("38 in", "60 in")):
        full = calc("manning", **pipe, width=width, height=height)
        assert (full["area"], full["hydraulic_radius"], codes(full)) == (12.9, approx(0.969), [])
    part = calc("manning", **pipe, width="60 in", height="38 in", depth=2)
    odd = calc("manning", **pipe, width=4, height=2)
    assert codes(part) == codes(odd) == ["approximate_geometry"]
    assert (odd["area"], odd["standard_size"]) == (approx(2 * math.pi), None)


def test_an_arch_made_in_two_series_takes_the_smaller_area_unless_one_is_named(calc):
    arch = {"shape": "arch", "width": "73 in", "height": "55 in", "n": 0.03, "slope": 0.01}
    assumed = calc("manning", **arch, units="us")
    named = calc("manning", **arch, units="us", series="arch-steel-75x25")
    assert (assumed["area"], named["area"]) == approx((22, 23.2))
    assert "assumed_series" in set(codes(assumed)) - set(codes(named))


def test_an_arch_with_a_doubtful_radius_does_not_use_it(calc):
    answer = calc(
        "manning", shape="arch", width="46 in", height="36 in", n=0.03, slope=0.01, units="us"
    )
    assert "doubtful" in message(answer, "approximate_geometry")
    assert answer["area"] == approx(math.pi / 4 * 46 * 36 / 144)


def test_a_published_radius_beyond_a_circles_is_never_computed_with(calc):
    # A circle of 2.2 ft² has a hydraulic radius of 0.418 ft.
    arch = {"shape": "arch", "n": 0.024, "slope": 0.01, "units": "us"}
    steel = calc("manning", **arch, width="24 in", height="18 in")
    assert steel["area"] == approx(2.2)
    assert 0.39 < steel["hydraulic_radius"] < 0.418
    assert "more than any shape" in message(steel, "doubtful_geometry")
    assert codes(calc("manning", **arch, width="58.5 in", height="36 in")) == []


def test_subsections_add_their_conveyance_and_horton_weights_their_perimeter(calc):
    valley = {**VALLEY, "depth": 1.5, "n": 0.06, "subsections": [{"start": 40, "n": 0.03}]}
    plain, channel = 20 * (20 / 40.5) ** (2 / 3) / 0.06, 15 * (15 / 12.5) ** (2 / 3) / 0.03
    answer = calc("manning", **valley)
    assert (answer["conveyance"], codes(answer)) == (approx(plain + channel), [])
    assert [part["area"] for part in answer["parts"]] == [20, 15]
    horton = ((40.5 * 0.06**1.5 + 12.5 * 0.03**1.5) / 53) ** (2 / 3)
    assert calc("manning", **valley, composite="horton")["n"] == approx(horton)


def test_each_subsection_takes_its_own_material_with_its_source(calc):
    streams = [{"start": 0, "material": "clean winding stream"}]
    streams += [{"start": 40, "material": "clean straight stream"}]
    answer = calc("manning", **VALLEY, depth=1.5, subsections=streams)
    found = [(part["n"], part["roughness"]["chosen"]["source"]) for part in answer["parts"]]
    assert found == [(0.04, "chow-1959"), (0.03, "chow-1959")]
    assert answer["range"]["min"] < answer["flow"] < answer["range"]["max"]


@pytest.mark.parametrize("water", [{"depth": 2.01}, {"flow": 500}])
def test_water_above_the_lower_end_is_refused(refused, water):
    assert "lower end" in refused("manning", **VALLEY, n=0.03, **water).detail


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"points": [[0, 1], [2, 0], [1, 1]]}, "points.2"),
        ({"points": [[0, 0], [1, 1], [2, 0]]}, "points"),
        ({"points": [[x, x % 2] for x in range(limits.SECTION_POINTS + 1)]}, "points"),
        (
            {"subsections": [{"start": 40, "n": 0.03}, {"start": 9, "n": 0.03}]},
            "subsections.1.start",
        ),
        ({"subsections": [{"start": 50, "n": 0.03}]}, "subsections.0.start"),
    ],
)
def test_ground_that_cannot_be_is_refused(refused, change, field):
    assert fields(refused("manning", **VALLEY | change, n=0.03, depth=0.5)) == [field]


def test_points_may_be_pasted_as_text(calc):
    expected = calc("manning", **VALLEY, n=0.03, depth=1.5)
    for inside, between in (("\t", "\r\n"), (", ", "; "), (" ", "\n")):
        text = between.join(f"{x}{inside}{y}" for x, y in VALLEY["points"])
        assert calc("manning", **VALLEY | {"points": text}, n=0.03, depth=1.5) == expected


def test_a_drawing_has_the_solved_pipe_and_its_water_level(catalogue):
    body = {"n": 0.013, "slope": 0.005, "flow": "0.2171 m3/s", "depth": "300 mm"}
    request = read_request(ManningRequest, body)
    drawing, _ = CALCULATION.charts(request, CALCULATION.solved(request, catalogue), catalogue)
    outline, closed, depth, *_ = drawing
    assert (closed, depth) == (True, 0.3)
    assert all(math.dist(point, (0, 0.3)) == approx(0.3, rel=1e-3) for point in outline)


@pytest.mark.parametrize("body", CALCULATION.examples)
def test_the_answer_is_what_validating_it_would_give(catalogue, body):
    answer = CALCULATION.solved(read_request(ManningRequest, body), catalogue)
    validated = CALCULATION.answer(**dict(answer))
    assert answer_as_json(answer, "us", 1) == answer_as_json(validated, "us", 1)
