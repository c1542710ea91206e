"""The answers that the bundled data must give. Each is a printed figure, or worked from two."""

from math import log

import pytest

from roughdb.problems import Problem
from roughdb.selection.request import Criteria
from roughdb.selection.select import select

INCH, FOOT = 0.0254, 0.3048
C, HEIGHT = "hazen_williams_c", "roughness_height"


def codes(selection):
    return {warning.code for warning in selection.warnings}


@pytest.mark.parametrize(
    ("need", "value", "source"),
    [
        (Criteria("concrete pipe"), 0.012, "caltrans-hdm"),
        (Criteria("PVC"), 0.012, "caltrans-hdm"),
        (Criteria("smooth HDPE"), 0.012, "caltrans-hdm"),
        (Criteria("smooth-wall-pipe"), 0.012, "tm-5-820-4"),
        (Criteria("CMP"), 0.024, "tm-5-820-4"),
        (Criteria("CMP", diameter=12 * INCH), 0.0263, "fhwa-1980"),
        (Criteria("CMP", diameter=48 * INCH), 0.0263 - 0.0028 * log(4) / log(8), "fhwa-1980"),
        (Criteria("6 x 2 plate", diameter=10 * FOOT), 0.033 - 0.003 * log(10 / 3, 7), "fhwa-1980"),
        (Criteria("helical CMP"), 0.024, "tm-5-820-4"),
        (Criteria("corrugated HDPE", diameter=15 * INCH), 0.022, "caltrans-hdm"),
        (Criteria("corrugated HDPE", diameter=15 * INCH, source="cppa-2000"), 0.018, "cppa-2000"),
        (Criteria("spiral rib"), 0.013, "caltrans-hdm"),
        (Criteria("clean straight stream"), 0.030, "chow-1959"),
        (Criteria("clean winding stream"), 0.040, "chow-1959"),
        (Criteria("PVC", C, diameter=12 * INCH), 150, "lamont-1981"),
        (Criteria("cast iron", C, diameter=12 * INCH, age=60, attack="severe"), 48, "lamont-1981"),
        (Criteria("3x1", diameter=48 * INCH, source="grace-1965"), 0.0306 / 4**0.075, "grace-1965"),
        (Criteria("grass channel"), 0.030, "chow-1959"),
        (Criteria("earth channel"), 0.022, "chow-1959"),
        (Criteria("concrete channel"), 0.013, "fhwa-hec22-2024"),
        (Criteria("riprap"), 0.035, "fhwa-hec22-2024"),
        (Criteria("shotcrete"), 0.019, "chow-1959"),
        (Criteria("steel pipe"), 0.015, "caltrans-hdm"),
        (Criteria("sheet flow dense grass"), 0.24, "nrcs-tr55-1986"),
        (Criteria("NLCD 41"), 0.20, "hec-ras-mapper"),
    ],
)
def test_everyday_requests_get_the_published_figure(catalogue, need, value, source):
    selection = select(catalogue, need)
    assert (selection.value, selection.chosen.source) == (pytest.approx(value), source)


def test_every_smooth_wall_sewer_takes_asce_60s_0_013(catalogue):
    smooth = [
        material.id
        for material in catalogue.descendants("smooth-wall-pipe")
        if catalogue.lineage(material.id)[-1].id == "pipes"
    ]
    assert {"concrete-pipe", "vitrified-clay-pipe", "pvc-pipe", "cast-iron-pipe"} < set(smooth)
    for id in smooth:
        selection = select(catalogue, Criteria(id, application="sanitary"))
        assert (selection.value, selection.chosen.source) == (0.013, "asce-60"), id


@pytest.mark.parametrize("material", ["smooth HDPE", "spiral rib", "CMP"])
def test_pipes_that_the_trades_dispute_are_contested(catalogue, material):
    assert "contested" in codes(select(catalogue, Criteria(material)))


@pytest.mark.parametrize("material", ["RCP", "RCB", "PVC", "VCP", "solid wall HDPE"])
def test_undisputed_pipes_raise_no_warning(catalogue, material):
    assert codes(select(catalogue, Criteria(material))) == set()


@pytest.mark.parametrize(
    ("material", "c", "height_in_feet"),
    [
        ("concrete pipe", 120, 0.010),
        ("steel pipe", 140, 0.00015),
        ("PVC", 150, 0.000005),
        ("ductile iron", 120, 0.010),
        ("unlined ductile iron", 130, 0.00085),
        ("cast iron", 138, 0.00085),
        ("asphalted cast iron", 138, 0.0004),
    ],
)
def test_new_12_inch_pressure_pipe_has_a_c_and_a_height(catalogue, material, c, height_in_feet):
    need = Criteria(material, diameter=12 * INCH)
    assert select(catalogue, need._replace(kind=C)).value == c
    height = select(catalogue, need._replace(kind=HEIGHT)).value
    assert height == pytest.approx(height_in_feet * FOOT)


@pytest.mark.parametrize("material", ["coated cast iron", "spun iron"])
@pytest.mark.parametrize(("age", "c"), [(30, 97), (45, 91), (60, 85)])
def test_old_iron_follows_lamonts_moderate_trend(catalogue, material, age, c):
    need = Criteria(material, C, diameter=12 * INCH, age=age, attack="moderate")
    assert select(catalogue, need).value == c


@pytest.mark.parametrize(
    "material",
    [
        "uncoated cast iron",
        "unlined ductile iron",
        "steel pipe",
        "coated steel",
        "uncoated steel",
        "galvanized iron",
        "wrought iron",
        "scraped main",
    ],
)
def test_old_unlined_metal_never_gets_a_new_pipes_c(catalogue, material):
    with pytest.raises(Problem) as refusal:
        select(catalogue, Criteria(material, C, diameter=6 * INCH, age=60, attack="moderate"))
    assert "coated-cast-iron-pipe" in refusal.value.extra["suggestions"]


@pytest.mark.parametrize(
    ("material", "value"),
    [
        ("concrete-sewer-with-manholes", 0.015),
        ("concrete-conduit-rough-forms", 0.017),
        ("clay-subdrain", 0.016),
        ("riveted-steel-pipe", 0.016),
        ("cmp-paved-invert", 0.021),
        ("cmp-smooth-lined", 0.013),
        ("gunite-channel-wavy", 0.022),
        ("sheet-flow-concrete", 0.011),
    ],
)
def test_a_variant_that_differs_keeps_its_own_figure(catalogue, material, value):
    assert select(catalogue, Criteria(material)).value == value


@pytest.mark.parametrize("plate", ["cmp-150x50", "cmp-230x64"])
def test_structural_plate_never_takes_a_figure_for_shallow_corrugations(catalogue, plate):
    selection = select(catalogue, Criteria(plate, application="sanitary"))
    assert selection.chosen.material == plate
    assert selection.value >= 0.033
