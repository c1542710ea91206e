"""Names, bores, linings and places, as they reach the gravity calculations."""

import pytest
from pytest import approx

from tests.calculations.answers import codes, message

TAKE_A_DIAMETER = {
    "manning": {"slope": 0.01},
    "colebrook-white": {"slope": 0.01},
    "rating-curve": {"slope": 0.01},
    "self-cleansing": {"slope": 0.01},
    "equivalent": {"to_n": 0.013},
    "convert": {"velocity": "1 m/s"},
    "adjust-c": {"velocity": "1 m/s", "reference_velocity": "2 m/s"},
    "fit-n": {"slope": 0.01, "readings": [{"depth": "0.1 m", "velocity": "1 m/s"}]},
}
DITCH = {"shape": "trapezoidal", "width": "4 ft", "side_slope": 3, "flow": "50 cfs", "slope": 0.02}


def cautions(answer):
    return [warning["code"] for warning in answer["warnings"] if warning["level"] == "caution"]


@pytest.mark.parametrize("name", TAKE_A_DIAMETER)
@pytest.mark.parametrize(
    "pipe",
    [
        {"material": "315 PE100 SDR 11"},
        {"material": "PE100", "diameter": "DN315", "dr": 11},
        {"material": "PE100", "diameter": "315 mm", "pipe_series": "pe100-sdr11"},
        {"material": "PE100", "outside_diameter": "315 mm", "wall_thickness": "28.6 mm"},
    ],
)
def test_each_calculation_shows_the_bore_however_it_is_stated(calc, name, pipe):
    assert calc(name, **TAKE_A_DIAMETER[name], **pipe)["bore"] == approx(0.2578, abs=1e-4)


def test_flow_goes_by_the_bore_and_n_by_the_nominal_size(calc):
    # CPPA prints 0.018 for 12 to 15 in, and 0.017 for 10 in.
    pipe = {"material": "single wall", "source": "cppa-2000", "slope": 0.01}
    answer = calc("manning", **pipe, diameter="12 in", sdr=11, pipe_series="ips")
    bore = 12.75 * 9 / 11 * 0.0254
    assert (answer["n"], answer["bore"]) == approx((0.018, bore))
    assert answer["flow"] == approx(0.31169 * bore ** (8 / 3) * 0.1 / 0.018, 1e-4)


def test_an_sdr_in_a_name_refuses_nothing(calc):
    assert calc("manning", material="SDR-26 PVC", flow="1 cfs", slope=0.01)["diameter"]
    assert calc("manning", material="SDR-26 PVC", diameter="13 in", slope=0.01)["flow"]
    assert calc("size", material="SDR-26 PVC", shape="box", flow="1 cfs", slope=0.01)["size"]


@pytest.mark.parametrize(
    ("body", "closed"),
    [
        ({"flow": "1 m3/s"}, True),
        ({"shape": "box", "width": "2 m", "height": "1 m"}, True),
        ({"shape": "rectangular", "width": "2 m", "depth": "1 m"}, False),
    ],
)
def test_the_section_says_what_concrete_means(calc, catalogue, body, closed):
    material = calc("manning", material="concrete", slope=0.01, **body)["roughness"]["material"]
    assert (catalogue.ancestry(material)[-1].id == "pipes") is closed


@pytest.mark.parametrize("material", ["RCP", "PVC", "smooth HDPE", "VCP", "ductile iron", "CMP"])
@pytest.mark.parametrize("use", [{}, {"application": "sanitary"}])
def test_an_ordinary_request_has_no_caution(calc, material, use):
    body = {"material": material, "slope": "1%", "flow": "5 cfs", **use}
    for name in ("manning", "self-cleansing"):
        assert cautions(calc(name, **body, diameter="18 in")) == []
    assert cautions(calc("size", **body)) == []


def test_a_brick_sewer_carries_more_at_its_peak_than_full(calc, refused):
    sewer = {"material": "brick sewer", "diameter": "12 in", "slope": "1%", "units": "us"}
    full = calc("manning", **sewer)["flow"]
    assert refused("manning", **sewer, flow=9).extra["max_flow"] == approx(1.0757 * full, 1e-4)
    assert calc("rating-curve", **sewer)["full_flow"] == approx(full)


def test_iron_of_no_age_is_said_to_be_new(calc):
    answer = calc(
        "convert", material="cast iron", kind="hazen_williams_c", diameter="12 in", slope=0.01
    )
    assert "new" in message(answer, "assumed_new")


def test_a_liner_on_its_hosts_bore_is_a_caution(calc):
    pipe = {"diameter": "300 mm", "slope": 0.01}
    assert "liner_bore" in cautions(calc("manning", **pipe, material="VCP", lining="cipp"))
    assert "liner_bore" not in codes(calc("manning", **pipe, material="CIPP"))


@pytest.mark.parametrize("material", ["riprap", "grass channel", "turf-channel-deep-flow"])
def test_a_flexible_lining_points_to_the_calculation_for_it(calc, material):
    assert "use lining" in message(calc("manning", **DITCH, material=material), "depends_on_depth")
    sides = calc("manning", **DITCH, n=0.015, side_material=material)
    assert "depends_on_depth" in cautions(sides)


@pytest.mark.parametrize(
    "roughness", [{"material": "grouted riprap"}, {"material": "riprap", "n": 0.035}]
)
def test_a_rigid_lining_or_a_typed_n_does_not(calc, roughness):
    assert "depends_on_depth" not in codes(calc("manning", **DITCH, **roughness))


def test_the_place_reaches_every_pipe_of_a_request(calc, refused):
    job = {"application": "sanitary", "jurisdiction": "us-va"}
    answer = calc("equivalent", diameter="12 in", material="VCP", to_material="PVC", **job)
    assert (answer["n"], answer["to_n"]) == (0.014, 0.014)
    unknown = refused("manning", n=0.013, diameter="1 m", slope=0.01, jurisdiction="Atlantis")
    assert unknown.code == "unknown_jurisdiction"
