"""The answers that the bundled data must give. Each is a printed figure, or worked from two."""

from itertools import product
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


def test_a_smooth_wall_sewer_takes_asce_60s_0_013_unless_its_storm_figure_is_rougher(catalogue):
    smooth = [
        material.id
        for material in catalogue.descendants("smooth-wall-pipe")
        if catalogue.lineage(material.id)[-1].id == "pipes"
    ]
    assert {"concrete-pipe", "vitrified-clay-pipe", "pvc-pipe", "cast-iron-pipe"} < set(smooth)
    for id in smooth:
        selection = select(catalogue, Criteria(id, application="sanitary"))
        iron = catalogue.materials[id].corrodes
        expected = (0.015, "caltrans-hdm") if iron else (0.013, "asce-60")
        assert (selection.value, selection.chosen.source) == expected, id


@pytest.mark.parametrize("material", ["smooth HDPE", "spiral rib", "CMP"])
def test_pipes_that_the_trades_dispute_are_contested(catalogue, material):
    assert "contested" in codes(select(catalogue, Criteria(material)))


@pytest.mark.parametrize("material", ["RCP", "RCB", "PVC", "VCP", "solid wall HDPE"])
def test_undisputed_pipes_raise_no_warning(catalogue, material):
    assert codes(select(catalogue, Criteria(material))) == set()


@pytest.mark.parametrize(
    ("material", "c", "height_in_feet"),
    [
        ("concrete pipe", 120, 0.00015 / FOOT),
        ("steel pipe", 140, 0.00015),
        ("PVC", 150, 0.000005),
        ("ductile iron", 140, 0.00003 / FOOT),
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


SEWER, MM = {"application": "sanitary"}, 0.001


@pytest.mark.parametrize(
    ("need", "value", "source"),
    [
        (Criteria("RCP", **SEWER), 0.013, "asce-60"),
        (Criteria("smooth HDPE", **SEWER, condition="good"), 0.013, "asce-60"),
        (Criteria("PVC", **SEWER, jurisdiction="us-va"), 0.014, "virginia-9vac25-790"),
        (Criteria("RCP", jurisdiction="us-tx-san-antonio"), 0.013, "san-antonio-2016"),
        (Criteria("RCP", jurisdiction="us-tx"), 0.012, "caltrans-hdm"),
        (Criteria("PVC", application="water"), 0.012, "caltrans-hdm"),
        (Criteria("steel pipe", **SEWER), 0.015, "caltrans-hdm"),
        (Criteria("steel pipe", jurisdiction="us-tx"), 0.015, "caltrans-hdm"),
        (Criteria("PVC", C, **SEWER), 120, "wisconsin-nr110"),
        (Criteria("ductile iron", C), 140, "swmm-reference-2017"),
        (Criteria("ductile iron", HEIGHT), 0.03 * MM, "wallingford"),
        (Criteria("PVC", HEIGHT, **SEWER), 1.5 * MM, "sewers-for-adoption"),
        (Criteria("VCP", HEIGHT, **SEWER), 1.5 * MM, "sewers-for-adoption"),
        (Criteria("PVC", HEIGHT, "storm"), 0.6 * MM, "sewers-for-adoption"),
        (Criteria("VCP", HEIGHT, conduit="gravity"), 0.6 * MM, "sewers-for-adoption"),
        (Criteria("PVC", HEIGHT, **SEWER, jurisdiction="de"), 0.75 * MM, "dwa-a110-2006"),
        (Criteria("VCP", HEIGHT, **SEWER, jurisdiction="Germany"), 0.75 * MM, "dwa-a110-2006"),
        (Criteria("cast iron", HEIGHT, age=45, attack="moderate"), 3 * MM, "wallingford"),
        (Criteria("cast iron", HEIGHT, age=65, attack="moderate"), 4.5 * MM, "wallingford"),
        (
            Criteria("cast iron", HEIGHT, age=90, attack="severe", jurisdiction="de"),
            60 * MM,
            "wallingford",
        ),
        (Criteria("RCP", HEIGHT, **SEWER, condition="bad"), 6 * MM, "wallingford"),
        (Criteria("CIPP", **SEWER), 0.013, "asce-60"),
        (Criteria("RCP", "strickler_k", jurisdiction="fr"), 70, "astee-2017"),
        (Criteria("unlined ductile iron", C, "fire"), 100, "nfpa-13"),
        (Criteria("PVC", C, "fire"), 150, "nfpa-13"),
        (Criteria("stainless steel", C, jurisdiction="us-wi"), 150, "nfpa-13"),
    ],
)
def test_each_place_use_and_age_gets_its_published_figure(catalogue, need, value, source):
    selection = select(catalogue, need)
    assert (selection.value, selection.chosen.source) == (pytest.approx(value), source)


def test_the_makers_figures_for_a_liner_are_listed_beside_the_sewer_s(catalogue):
    others = select(catalogue, Criteria("CIPP", **SEWER)).alternatives
    assert (0.009, 0.012) in [(other.min, other.max) for other in others]


@pytest.mark.parametrize("material", ["concrete channel", "clean straight stream"])
def test_japan_s_and_quebec_s_channel_figures_do_not_compete_elsewhere(catalogue, material):
    others = select(catalogue, Criteria(material)).alternatives
    places = {catalogue.sources[other.record.source].jurisdiction: other for other in others}
    foreign = [places[place] for place in places.keys() & {"jp", "ca-qc"}]
    assert foreign
    assert not any(other.competes for other in foreign)


def test_an_ordinary_request_for_a_common_pipe_has_no_caution(catalogue):
    common = [material for material in catalogue.materials.values() if material.common]
    needs = [
        Criteria(material.id, application=use, diameter=diameter, condition=condition)
        for material, use, diameter, condition in product(
            common, (None, "sanitary"), (None, 0.2, 0.45, 1.2), (None, "good", "fair", "bad")
        )
    ]
    mains = ("ductile iron", "PVC", "solid wall HDPE", "concrete pipe", "asbestos cement")
    needs += [
        Criteria(material, kind, use, diameter, age=age)
        for material, kind, use, diameter, age in product(
            mains, (C, HEIGHT), (None, "sanitary"), (None, 0.15, 0.6), (None, 40)
        )
    ]
    needs += [Criteria("cast iron", k, diameter=0.2, age=60, attack="slight") for k in (C, HEIGHT)]
    cautions = [
        (need, warning.code)
        for need in needs
        for warning in select(catalogue, need).warnings
        if warning.level == "caution"
    ]
    assert cautions == []


@pytest.mark.parametrize("material", ["uncoated cast iron", "unlined ductile iron"])
def test_iron_with_no_trend_of_its_own_ages_as_coated_cast_iron_and_says_so(catalogue, material):
    selection = select(catalogue, Criteria(material, C, diameter=0.3048, age=60, attack="moderate"))
    assert (selection.value, codes(selection)) == (85, {"borrowed_trend"})


@pytest.mark.parametrize(
    ("material", "lining", "c", "answered_as", "caution"),
    [
        ("cast iron", "cement", 140, "cement-lined-cast-iron-pipe", None),
        ("cast iron", "none", 85, "coated-cast-iron-pipe", None),
        ("cast iron", "unknown", 85, "coated-cast-iron-pipe", "lining_ignored"),
        ("cast iron", "cipp", 85, "coated-cast-iron-pipe", "lining_ignored"),
        ("ductile iron", "cement", 140, "ductile-iron-pipe", None),
        ("ductile iron", "none", 85, "unlined-ductile-iron-pipe", None),
        ("unlined ductile iron", "cement", 140, "ductile-iron-pipe", None),
    ],
)
def test_a_lining_with_a_figure_replaces_the_old_host_s(
    catalogue, material, lining, c, answered_as, caution
):
    need = Criteria(material, C, diameter=0.3048, age=60, attack="moderate", lining=lining)
    selection = select(catalogue, need)
    cautions = [warning.code for warning in selection.warnings if warning.level == "caution"]
    assert (selection.value, selection.material) == (c, answered_as)
    assert cautions == ([caution] if caution else [])


def test_a_liner_serves_in_any_pipe_but_not_in_a_channel(catalogue):
    lined = select(catalogue, Criteria("CMP", lining="cipp"))
    assert (lined.value, lined.material, lined.lining) == (0.012, "cipp-liner", "cipp")
    assert "lining_ignored" in codes(select(catalogue, Criteria("earth channel", lining="cement")))


def test_a_refusal_says_what_would_be_answered(catalogue):
    with pytest.raises(Problem, match=r"basis promoted \(150\)"):
        select(catalogue, Criteria("GRP", C))
