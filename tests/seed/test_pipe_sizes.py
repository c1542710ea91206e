"""The size series against `fluids`, which was typed from the standards, and against geometry."""

import pytest
from fluids.piping import schedule_lookup

INCH = 0.0254


def sizes_of(catalogue, id):
    return {size.label: size for size in catalogue.size_series[id].sizes}


@pytest.mark.parametrize(
    ("id", "schedule", "shared", "bore_within"),
    [
        # The Hydraulic Institute allows 1.03 times the least wall, and sd-w.com the average one.
        ("pvc-c900-dr14", "DR14C900", 5, 0.006),
        ("pvc-c900-dr18", "DR18C900", 5, 0.005),
        ("pvc-c900-dr25", "DR25C900", 5, 0.003),
        ("pvc-c900-dr25", "CIDR25C905", 9, 0.003),
        ("pvc-c900-dr41", "CIDR41C905", 9, 0.002),
        ("pvc-schedule-40", "40D1785", 23, 0.03),
        ("pvc-schedule-80", "80D1785", 23, 0.06),
        ("pvc-d2241-sdr21", "DR21D2241", 20, 0.001),
        ("pvc-f679-sdr35", "PS46F679", 10, 0.005),
    ],
)
def test_inch_sizes_agree_with_fluids(catalogue, id, schedule, shared, bore_within):
    ours = {round(size.sold_as / INCH, 3): size for size in catalogue.size_series[id].sizes}
    nominals, bores, outsides, _ = schedule_lookup[schedule]
    pairs = [pair for pair in zip(nominals, bores, outsides, strict=True) if pair[0] in ours]
    assert len(pairs) >= shared
    for nominal, bore, outside in pairs:
        assert ours[nominal].outside_diameter == pytest.approx(outside / 1000, rel=2e-3)
        assert ours[nominal].diameter == pytest.approx(bore / 1000, rel=bore_within)


def test_iron_pipe_sizes_have_the_outside_diameters_of_steel_pipe(catalogue):
    nominals, _, outsides, _ = schedule_lookup["STD"]
    steel = dict(zip(nominals, outsides, strict=True))
    for size in catalogue.size_series["ips"].sizes[:-1]:  # fluids stops at 48 in
        expected = steel[round(size.sold_as / INCH, 3)] / 1000
        assert size.outside_diameter == pytest.approx(expected, rel=2e-3)


def test_a_wall_is_never_thinner_than_its_sdr_allows(catalogue):
    rated = [size for one in catalogue.size_series.values() for size in one.sizes if size.sdr]
    assert len(rated) > 500
    for size in rated:
        ratio = 2 * size.outside_diameter / (size.outside_diameter - size.diameter)
        assert ratio <= 1.025 * size.sdr  # an SDR is a rounded number
        if size.outside_diameter > 0.13:  # small pipe has a least wall of its own
            assert ratio >= 0.955 * size.sdr


def test_bores_rise_with_the_nominal_size(catalogue):
    for series in catalogue.size_series.values():
        sizes = sorted((one.sold_as, one.diameter) for one in series.sizes if one.diameter)
        assert [bore for _, bore in sizes] == sorted({bore for _, bore in sizes}), series.id


@pytest.mark.parametrize(
    ("id", "label", "outside", "bore"),
    [
        ("pe100-sdr11", "315 mm", 0.315, 0.2578),
        ("pvc-en1401-sn8", "160 mm", 0.160, 0.1506),
        ("ductile-iron-en545-c40", "DN300", 0.326, 0.3088),
        ("ductile-iron-pc350", "12 in", 13.2 * INCH, 12.64 * INCH),
        ("ductile-iron-pc350-double-lined", "12 in", 13.2 * INCH, (12.64 - 2 / 8) * INCH),
        ("copper-type-l", "2 in", 2.125 * INCH, 1.985 * INCH),
    ],
)
def test_sizes_typed_again_from_the_tables(catalogue, id, label, outside, bore):
    size = sizes_of(catalogue, id)[label]
    assert (size.outside_diameter, size.diameter) == pytest.approx((outside, bore))


def test_british_sewers_go_150_225_300(catalogue):
    [series] = [one for one in catalogue.size_series.values() if one.jurisdiction == "gb"]
    assert [round(1000 * size.diameter) for size in series.sizes[:5]] == [100, 150, 225, 300, 375]
