"""The limits that each place sets, as its rules print them."""

import pytest

from roughdb.catalogue.design_limits import limits_for, limits_set_by
from roughdb.problems import Problem

INCH, FOOT = 0.0254, 0.3048


@pytest.mark.parametrize(
    ("place", "application", "velocities", "source"),
    [
        (None, "sanitary", [2 * FOOT], "ten-states-2014"),
        (None, None, [3 * FOOT], "asce-60"),
        ("us-va", "combined", [2 * FOOT], "virginia-9vac25-790"),  # not its 1.3 for settled sewage
        ("us-va", "storm", [3 * FOOT], "asce-60"),
        ("us-nj", "culvert", [3 * FOOT, 2 * FOOT], "new-jersey-rsis"),
        ("us-tx-austin", "storm", [2.5 * FOOT], "austin-dcm"),
        ("us-tx-san-antonio", "storm", [3 * FOOT], "txdot-hdm"),
        ("gb", "sanitary", [0.75], "sewers-for-adoption"),
        ("fr", "sanitary", [0.7], "it-77-284"),
        ("de", "sanitary", [2 * FOOT], "ten-states-2014"),  # a general source's limits stay at home
    ],
)
def test_the_least_velocity_is_the_narrowest_places(
    catalogue, place, application, velocities, source
):
    found = limits_for(catalogue, place, application).min_velocities
    assert [limit.value for limit in found] == pytest.approx(velocities)
    assert {limit.record.source for limit in found} == {source}


def test_a_city_keeps_the_limits_of_its_state_that_it_does_not_set(catalogue):
    least = limits_for(catalogue, "us-tx-austin", "storm").min_diameter
    assert least.value == pytest.approx(18 * INCH)
    assert limits_for(catalogue, "us-tx-austin", "sanitary").min_diameter is None


def test_a_force_main_has_limits_of_its_own(catalogue):
    main = limits_for(catalogue, "us-va", "sanitary", conduit="pressure")
    assert (main.min_diameter.value, main.max_velocity.value) == pytest.approx((4 * INCH, 8 * FOOT))
    assert limits_for(catalogue, "us-va", "sanitary").max_velocity is None


@pytest.mark.parametrize(("material", "feet"), [("pvc-ribbed-pipe", 15), ("cmp-68x13", 7)])
def test_winchesters_greatest_velocity_depends_on_the_material(catalogue, material, feet):
    limit = limits_for(catalogue, "us-in-winchester", "storm", material).max_velocity
    assert limit.value == pytest.approx(feet * FOOT)


@pytest.mark.parametrize(
    ("place", "diameter", "percent"),
    [
        (None, 10 * INCH, 0.28),
        ("us-ok", 10 * INCH, 0.29),
        ("us-ok", 0.250, 0.29),
        ("us-ok", 9 * INCH, 0.40),
        ("us-ok", 30 * INCH, None),
        ("us-il", 6 * INCH, None),
        ("us-nh", 72 * INCH, 0.03),
    ],
)
def test_the_least_slope_is_that_of_the_listed_size_or_the_next_below(
    catalogue, place, diameter, percent
):
    limit = limits_for(catalogue, place, "sanitary").min_slope(diameter)
    assert (limit and limit.value * 100) == pytest.approx(percent)


def test_a_places_sheet_shows_its_special_cases_too(catalogue):
    cases = [limit.record.only_for for limit in limits_set_by(catalogue, "us-va")]
    assert (len(cases), set(cases)) == (6, {None, "settled sewage"})


def test_a_place_is_found_by_id_name_or_alias_and_an_unknown_one_lists_those_held(catalogue):
    found = [catalogue.find_jurisdiction(name).id for name in ("US-VA", "québec", "uk")]
    assert found == ["us-va", "ca-qc", "gb"]
    with pytest.raises(Problem, match=r"us-va \(Virginia\)"):
        catalogue.find_jurisdiction("Ohio")
