"""Bores are from the makers' tables, or are OD·(1 − 2/SDR) by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from roughdb.calculations.inputs.bores import BoreFields, find_bore
from roughdb.problems import Problem
from roughdb.schema.fields import Length
from roughdb.schema.requests import Request, read_request
from roughdb.selection.request import RoughnessFields
from tests.calculations.answers import codes, fields

INCH = 0.0254
MAIN = {"length": "1000 m", "flow": "120 L/s"}


class Pipe(Request, RoughnessFields, BoreFields):
    diameter: Length | None = None


@pytest.fixture(scope="module")
def bore(catalogue):
    return lambda use="water", **body: find_bore(read_request(Pipe, body), catalogue, use)


def cautions(found):
    return [notice.code for notice in found.warnings if notice.level == "caution"]


@pytest.mark.parametrize(
    ("body", "nominal", "inside"),
    [
        ({"diameter": "DN300"}, 0.3, 0.3),
        ({"diameter": "315 mm", "sdr": 11}, 0.315, 0.315 * 9 / 11),
        ({"diameter": 0.315, "dr": 11, "material": "PE100", "units": "si"}, 0.315, 0.2578),
        ({"diameter": "630 mm", "sdr": 9, "material": "PE100"}, 0.63, 0.63 * 7 / 9),
        ({"diameter": "315 mm", "pipe_series": "PE100 SDR 11"}, 0.315, 0.2578),
        ({"diameter": "12 in", "dr": 11, "pipe_series": "IPS"}, 12 * INCH, 12.75 * INCH * 9 / 11),
        ({"diameter": "300 mm", "dr": 11, "pipe_series": "dips"}, 12 * INCH, 10.8 * INCH),
        ({"diameter": "22 in", "dr": 11}, 22 * INCH, 18 * INCH),  # made in IPS alone
        ({"diameter": 1, "dr": 18, "material": "PVC", "units": "us"}, 12 * INCH, 11.689 * INCH),
        ({"diameter": "12 in", "dr": 18, "pipe_series": "C900"}, 12 * INCH, 11.689 * INCH),
        ({"diameter": "18 in", "sdr": 35, "material": "PVC"}, 18 * INCH, 17.632 * INCH),
        ({"diameter": "DN300", "pipe_series": "en545 c40", "material": "DI"}, 0.3, 0.3088),
        ({"outside_diameter": "315 mm", "wall_thickness": "28.6 mm"}, 0.315, 0.2578),
        ({"outside_diameter": "13.2 in", "dr": 11}, 12 * INCH, 10.8 * INCH),
        ({"material": "315 PE100 SDR 11"}, 0.315, 0.2578),
        ({"material": "PE100 SDR 11", "diameter": "257.8 mm"}, 0.315, 0.2578),
        ({"material": '18" RCP', "diameter": "450 mm"}, 0.45, 0.45),
        ({"material": '12" HDPE DR 11 DIPS'}, 12 * INCH, 10.8 * INCH),
        ({"material": '12" HDPE DR 11 IPS'}, 12 * INCH, 12.75 * INCH * 9 / 11),
        ({"material": "200 mm PVC DR 18"}, 8 * INCH, 8.014 * INCH),
        ({"material": '8" PVC SDR 26'}, 8 * INCH, 7.961 * INCH),
        ({"material": '8" PVC SDR 26', "use": "pipe"}, 8 * INCH, 7.754 * INCH),
    ],
)
def test_a_plainly_stated_size_has_its_bore_and_no_caution(bore, body, nominal, inside):
    found = bore(**body)
    assert (found.nominal, found.inside, cautions(found)) == (approx(nominal), approx(inside), [])


@pytest.mark.parametrize(
    ("material", "warned", "quiet"),
    [
        ("PE100", ["315 mm", "200 mm", "63 mm", "12 in", "12.75 in"], ["257.8 mm", "300 mm"]),
        ("PVC", ["110 mm", "160 mm", "315 mm", "630 mm"], ["200 mm", "225 mm", "400 mm", "12 in"]),
        ("smooth HDPE", [], ["315 mm", "12 in"]),
        ("RCP", [], ["315 mm"]),
        ("clay", [], ["160 mm", "225 mm"]),
    ],
)
def test_a_size_that_is_no_bore_is_cautioned(bore, material, warned, quiet):
    for size in warned + quiet:
        expected = ["nominal_as_bore"] if size in warned else []
        assert cautions(bore(material=material, diameter=size)) == expected, size


@pytest.mark.parametrize(
    ("body", "code", "inside"),
    [
        ({"material": "HDPE DR 11", "diameter": "12 in"}, "assumed_series", 12.75 * INCH * 9 / 11),
        ({"material": "PVC SDR 26", "diameter": "17 in"}, "nominal_as_bore", 17 * INCH),
        ({"material": "PE100", "diameter": "300 mm", "sdr": 10}, "nominal_as_outside", 0.24),
        ({"material": "PE100", "diameter": "258 mm", "sdr": 10}, "nominal_as_outside", 0.2064),
        (
            {"material": "PVC SDR 26", "diameter": "8 in", "pipe_series": "inch"},
            "unused_field",
            0.2032,
        ),
        (
            {"material": "RCP", "diameter": "315 mm", "pipe_series": "pe100-sdr11"},
            "material_mismatch",
            0.2578,
        ),
        ({"diameter": "1200 mm", "pipe_series": "pe100-sdr26"}, "doubtful_record", 1.1062),
        ({"diameter": "300 mm", "sdr": 3}, "implausible_size", 0.1),
    ],
)
def test_a_doubtful_reading_is_cautioned(bore, body, code, inside):
    found = bore(**body)
    assert (found.inside, cautions(found)) == (approx(inside), [code])


@given(
    plastic=st.sampled_from(["PVC", "HDPE", "PE100"]),
    sdr=st.sampled_from([7, 9, 11, 13.5, 17, 18, 21, 23.5, 26, 32.5, 35, 41, 64]),
    size=st.integers(1, 70).map("{} in".format) | st.integers(20, 1800).map("{} mm".format),
    use=st.sampled_from(["water", "pipe"]),
)
def test_an_sdr_in_a_name_is_never_refused(bore, plastic, sdr, size, use):
    found = bore(use, material=f"SDR-{sdr} {plastic}", diameter=size)
    assert 0.6 * found.nominal < found.inside < 1.45 * found.nominal


@pytest.mark.parametrize(
    ("body", "field", "possible"),
    [
        ({"diameter": "12 in", "sdr": 11}, "pipe_series", "ips (10.43 in) or dips (10.8 in)"),
        ({"diameter": "8 in", "sdr": 17, "material": "PE100"}, "pipe_series", "dips"),
        ({"diameter": "13 in", "sdr": 11}, "diameter", "12 in, 14 in"),
        ({"diameter": "315 mm", "sdr": 2}, "sdr", "more than 2"),
        ({"diameter": "315 mm", "sdr": 11, "dr": 17}, "dr", "Drop one"),
        ({"diameter": "300 mm", "pipe_series": "pe100-sdr11"}, "diameter", "280 mm, 315 mm"),
        ({"diameter": "315 mm", "pipe_series": "pe100-sdr11", "sdr": 17}, "sdr", "has SDR 11"),
        ({"diameter": "315 mm", "pipe_series": "pe100"}, "pipe_series", "pe100-sdr17"),
        ({"diameter": "12 in", "pipe_series": "ips"}, "sdr", "Give sdr"),
        ({"diameter": "12 in", "pipe_series": "nonesuch"}, "pipe_series", "copper-type-k"),
        ({"diameter": "12 in", "pipe_series": "ellipse"}, "pipe_series", "circular"),
        ({"outside_diameter": "315 mm"}, "sdr", "wall_thickness"),
        ({"outside_diameter": "0.3 m", "wall_thickness": "0.15 m"}, "wall_thickness", "150 mm"),
        ({"outside_diameter": "0.3 m", "diameter": "0.3 m", "sdr": 11}, "diameter", "Drop one"),
        ({"diameter": "0.3 m", "wall_thickness": "9 mm"}, "outside_diameter", "in place of"),
        ({"material": "315 PE100 SDR 11", "sdr": 17}, "sdr", "SDR 11"),
        ({"material": "315 PE100 SDR 11", "diameter": "250 mm"}, "diameter", "315 mm"),
    ],
)
def test_a_refusal_says_what_is_possible(bore, body, field, possible):
    with pytest.raises(Problem) as caught:
        bore(**body)
    assert field in fields(caught.value) and possible in caught.value.detail


@pytest.mark.parametrize("name", ["hazen-williams", "darcy-weisbach"])
def test_a_main_by_name_alone_loses_what_its_bore_does(calc, name):
    named = calc(name, **MAIN, material="315 PE100 SDR 11")
    as_bore = calc(name, **MAIN, material="PE100", diameter="315 mm")
    field = "c" if "c" in named else "roughness_height"
    assert named[field] == as_bore[field]  # looked up by the nominal size
    bare = calc(name, **MAIN, diameter=0.2578, **{field: named[field]}, units="si")
    assert (named["bore"], named["head_loss"]) == approx((0.2578, bare["head_loss"]))
    assert named["head_loss"] / as_bore["head_loss"] == approx(20.7 / 7.8, rel=0.02)
    assert "nominal_as_bore" in codes(as_bore) and "nominal_as_bore" not in codes(named)


def test_a_force_main_of_hdpe_is_solid_wall(bore):
    found = bore(material="HDPE", diameter="315 mm", application="sanitary")
    assert cautions(found) == ["nominal_as_bore"]


@pytest.mark.parametrize(
    "typed", [{"sdr": "SDR 11"}, {"dr": "dr-11"}, {"pipe_series": "PE100 PN16"}]
)
def test_a_wall_is_read_as_a_schedule_writes_it(bore, typed):
    assert bore(diameter="DN315", **typed).inside == approx(0.2578, abs=1e-4)


@pytest.mark.parametrize("sdr", [-11, 0, 2])
def test_every_impossible_sdr_is_told_what_is_possible(bore, sdr):
    with pytest.raises(Problem, match="more than 2: for example 11"):
        bore(diameter="315 mm", sdr=sdr)


def test_a_series_whose_id_begins_anothers_is_found_by_its_words(bore):
    by_id = bore(diameter="12 in", pipe_series="ductile-iron-pc350")
    assert bore(diameter="12 in", pipe_series="Ductile iron PC350") == by_id


def test_an_unknown_series_is_answered_with_its_near_relations_in_order(bore):
    with pytest.raises(Problem) as refused:
        bore(diameter="315 mm", pipe_series="PE100 SDR 12")
    assert "one of: pe100-sdr7.4, pe100-sdr9, pe100-sdr11," in refused.value.detail
    assert "clay" not in refused.value.detail


def test_an_sdr_on_iron_and_a_wall_that_nearly_fills_the_pipe_are_cautioned(bore):
    iron = bore(diameter="12 in", sdr=11, material="ductile iron")
    assert cautions(iron) == ["material_mismatch"]
    thick = bore(outside_diameter="12.75 in", wall_thickness=0.5, units="us")
    assert cautions(thick) == ["implausible_size"]


@pytest.mark.parametrize(
    ("typed", "inches"),
    [
        ({"pipe_series": "IPS DR 17"}, 12.75 * 15 / 17),
        ({"pipe_series": "HDPE DIPS DR11"}, 13.2 * 9 / 11),
        ({"pipe_series": "HDPE DIPS", "dr": 11}, 13.2 * 9 / 11),
        ({"pipe_series": "AWWA C900 DR18"}, 11.69),
    ],
)
def test_a_series_is_read_as_a_specification_names_it(bore, typed, inches):
    assert bore(diameter="12 in", **typed).inside == approx(inches * INCH, rel=1e-4)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"pipe_series": "IPS DR 11", "sdr": 17}, "Drop one"),
        ({"pipe_series": "IPS DR 2"}, "no bore"),
    ],
)
def test_a_ratio_in_a_series_name_is_checked_like_sdr(bore, typed, said):
    with pytest.raises(Problem, match=said):
        bore(diameter="12 in", **typed)
