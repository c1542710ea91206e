"""The seed against the print: rows counted, and figures typed again, from the documents."""

from collections import Counter
from math import pi

import pytest

INCH, FOOT = 0.0254, 0.3048
OVALS = ("elliptical", "arch")


# A row printed for several materials is stored for each: those copies follow the plus sign.
@pytest.mark.parametrize(
    ("read_in", "locator", "count"),
    [
        ("acpa-dd10", "Table 1", 13 + 1),
        ("acpa-dd10", "Table 2", 3 * 6 + 1),
        ("acpa-dd10", "Table 3", 23),
        ("acpa-dd10", "Table 4", 4),
        ("acpa-dd10", "Table 5", 8),
        ("acpa-dd10", "Table 6", 4),
        ("acpa-dd10", "Table 8", 3),
        ("acpa-dd10", "Table 9", 25),
        ("acpa-dd18", "Table 1", 9 + 2),
        ("cppa-2000", "Design Manning's values, under Table 1", 6),
        ("cppa-2000", "Table 2", 3),
        ("haestad-2003", "Table 2.3", 161 + 95),
        ("iemiscdata", "Chow's Table 5-6", 109),
        ("iemiscdata", "Table of n for corrugated metal pipe", 20),
        ("fhwa-hec22-2024", "Table 4.4", 12 + 5),
        ("fhwa-hec22-2024", "Table 5.3", 7),
        ("fhwa-hec22-2024", "Table 6.1", 10),
        ("fhwa-hec22-2024", "Table 9.1", 13),
        ("swmm-manual", "Appendix A.6", 18),
        ("swmm-manual", "Appendix A.7", 12 + 2),
        ("swmm-manual", "Appendix A.8", 11),
        ("nrcs-tr55-1986", "Table 3-1", 10 + 4),
        ("plainwater", "Caltrans's Table 851.2", 18 + 3),
        ("what-when-how", "Table of n for pipes", 8 + 1),
        ("planning-design-airports", "Table 9-10", 11 + 3),
        ("hec-ras-mapper", "Table of n by NLCD class", 17),
        ("epanet-manual", "Chapter 3, roughness coefficients for new pipe", 17 + 12),
        ("efunda", "Table of roughness for new pipes", 10),
    ],
)
def test_each_printed_table_is_whole(catalogue, read_in, locator, count):
    tables = Counter((row.read_in, row.locator) for row in catalogue.coefficients.values())
    assert tables[read_in, locator] == count


@pytest.mark.parametrize(
    ("source", "surfaces"),
    [("metcalf-eddy-1981", 37), ("viessman-hammer-1998", 16), ("barnes-1967", 35)],
)
def test_tables_over_several_pages_have_every_surface(catalogue, source, surfaces):
    rows = [row for row in catalogue.coefficients.values() if row.source == source]
    assert len({row.label for row in rows}) == surfaces


PRINTED_FIGURES = {
    "swmm-reference-2017": 13 + 6,
    "wallingford": 37 + 4 * 3,
    "hi-edl-2024": 17,
    "lindeburg-1986": 22,
    "innovyze-infosewer": 18 + 12 - 1,  # both tables print a C of 140 for asbestos cement
    "nfpa-13": 10,
    "trenchless-piping": 6,
    "zanke-2001": 15,
    "baptista-coelho-2010": 20,
    "porto-1998": 27 * 4 - 3,
    "3di": 9,
    "dwa-a110-2006": 10,
    "dvgw-gw303-2006": 4,
    "japan-river-works-1997": 15,
    "quebec-q2-r9-01": 25,
    "winchester-in": 28,
    "nrcs-nlcd": 15,
    "kalyanapu-2009": 13,
    "adcirc-asgs": 29 + 22,
    "hydromt-sfincs-2025": 11 + 22 - 5,  # five classes are alike in both maps
    "scalgo-live": 12,
}


def test_each_source_has_all_its_figures_however_many_materials_they_are_filed_under(catalogue):
    figures = {
        (row.source, row.label, row.kind, row.condition, row.min, row.value, row.max)
        for row in catalogue.coefficients.values()
    }
    counts = Counter(source for source, *_ in figures)
    assert {source: counts[source] for source in PRINTED_FIGURES} == PRINTED_FIGURES


@pytest.mark.parametrize(
    ("id", "low", "value", "high"),
    [
        ("dd10-t1-hdpe-storm", 0.012, None, 0.020),
        ("dd10-t2-metal-30in-kutter", None, 0.0232, None),
        ("dd10-t3-arch-24in-part-full", 0.0213, 0.0220, 0.0228),
        ("dd10-t4-concrete-part-full", None, 0.0110, None),
        ("dd10-t5-concrete-15in", 0.0076, 0.0097, 0.0116),
        ("dd10-t6-concrete-12in", 0.0098, 0.0100, 0.0102),
        ("dd10-t8-cmp-150x50", None, 0.031, None),
        ("hds5-cmp-68x13-helical", 0.012, None, 0.024),
        ("dd10-alberta-1962-plate-mean", None, 0.0357, None),
        ("dd10-aluminum-48in", None, 0.0222, None),
        ("dd10-purdue-cast-iron", None, 0.00835, None),
        ("dd18-spiral-rib-storm", 0.016, None, 0.018),
        ("cppa-corrugated-10in", None, 0.017, None),
        ("metcalf-eddy-glass-pipe-bad", None, 0.013, None),
        ("metcalf-eddy-corrugated-metal-flume-fair", None, 0.0275, None),
        ("metcalf-eddy-winding-stream-low-stage-best", None, 0.040, None),
        ("viessman-hammer-mountain-stream-boulders", 0.050, None, 0.070),
        ("lamont-coated-cast-iron-pipe-100y-severe-3in", None, 21, None),
        ("lamont-galvanized-iron-pipe-new-1in", None, 120, None),
        ("lamont-asbestos-cement-pipe-24in", None, 150, None),
        ("lamont-prestressed-concrete-pipe-12in", None, 147, None),
        ("chow-concrete-channel-on-irregular-rock", 0.022, 0.027, None),
        ("chow-flood-plain-dense-willows", 0.110, 0.150, 0.200),
        ("hec22-t6-1-grouted-riprap-channel", 0.028, 0.030, 0.040),
        ("caltrans-concrete-box-culvert", 0.012, 0.013, 0.018),
        ("aisi-cmp-68x13-helical-36in", None, 0.019, None),
        ("swmm-a6-sheet-flow-bermuda-grass", None, 0.41, None),
        ("hec-ras-nlcd-90", 0.045, None, 0.15),
        ("barnes-rolling-fork-near-boston-2", None, 0.097, None),
        ("wallingford-concrete-pipe", 0.06e-3, 0.15e-3, 0.6e-3),
        ("wallingford-cast-iron-pipe-80y-appreciable", None, 30e-3, None),
        ("swmm-t7-4-asphalted-cast-iron-pipe", None, 0.0048 * INCH, None),
        ("infosewer-typical-wood-stave-pipe-height", None, 0.6e-3 * FOOT, None),
        ("zanke-mountain-stream-moving-cobbles", 19, None, 22),
        ("porto-gabion-channel-fair", None, 0.035, None),
        ("wisconsin-pvc-pipe", 120, None, 140),
        ("quebec-roadside-ditch-hay-600-shallow", None, 0.215, None),
        ("adcirc-c-cap-13", None, 0.2, None),
        ("binder-riveted-steel-pipe", 3000e-6 * FOOT, None, 30000e-6 * FOOT),
    ],
)
def test_figures_are_as_printed(catalogue, id, low, value, high):
    row = catalogue.coefficients[id]
    assert (row.min, row.value, row.max) == pytest.approx((low, value, high))


@pytest.mark.parametrize(
    ("id", "field", "printed", "used"),
    [
        ("grace-cmp-75x25", "multiplier", "0.0360", 0.0306),
        ("dd10-t3-concrete-group-full", "min", "0.0019", 0.0091),
        ("dd10-t1-pvc-lab", "max", "0.0114", 0.011),
        ("dd10-t2-clay-12in-manning", "value", "0.00998", 0.0098),
    ],
)
def test_a_misprint_is_corrected_and_shown_on_its_record(catalogue, id, field, printed, used):
    record = (catalogue.coefficients | catalogue.equations)[id]
    assert getattr(record, field) == used
    assert (field, printed) in [(erratum.field, erratum.printed) for erratum in record.errata]


def test_the_doubtful_figures_are_those_that_the_docs_list(catalogue):
    doubtful = {id for id, row in catalogue.coefficients.items() if row.doubtful}
    assert doubtful == {
        "tm-5-820-3-cmp-230x64",
        "tm-5-820-4-cmp-230x64",
        "hi-cement-lined-steel-pipe",
        "porto-dry-rubble-channel-good",
    }


@pytest.mark.parametrize(("program", "tests"), [("minnesota-1950", 181), ("utah-1986", 64)])
def test_rows_add_up_to_the_tests_that_the_document_reports(catalogue, program, tests):
    rows = [row for row in catalogue.coefficients.values() if row.test_program == program]
    assert sum(row.tests or 0 for row in rows if not row.is_group) == tests


def test_a_quoted_figure_is_never_marked_original(catalogue):
    for row in catalogue.coefficients.values():
        assert row.evidence != "original" or row.read_in == row.source, row.id


def test_helical_pipe_has_seven_conditions(catalogue):
    notes = [note for note in catalogue.notes.values() if note.topic == "helical_condition"]
    assert [note.material for note in notes] == ["corrugated-metal-pipe"] * 7


def test_the_default_series_pair_25_mm_with_an_inch(catalogue):
    inches = [4, 6, 8, 10, *range(12, 37, 3), *range(42, 145, 6)]
    for id, metres in [("inch", INCH), ("metric", 0.025)]:
        diameters = [size.diameter for size in catalogue.size_series[id].sizes]
        assert diameters == pytest.approx([size * metres for size in inches])


def test_ellipses_and_arches_have_nearly_the_area_of_an_ellipse_of_their_size(catalogue):
    shaped = [series for series in catalogue.size_series.values() if series.shape in OVALS]
    sizes = [size for series in shaped for size in series.sizes]
    assert len(sizes) == 23 + 102
    for size in sizes:
        assert size.area == pytest.approx(pi / 4 * size.width * size.height, rel=0.09), size.label
        beats_a_circle = size.hydraulic_radius > (size.area / pi) ** 0.5 / 2
        assert size.doubtful == (beats_a_circle or size.label == "46 x 36 in"), size.label


def test_minimum_slopes_give_about_2_feet_a_second_at_n_0_013(catalogue):
    slopes = catalogue.factor_group("minimum-slope")
    assert len(slopes) == 13 + 14 + 11 + 14  # Ten States, Illinois, Oklahoma, New Hampshire
    for slope in slopes:
        velocity = (slope.diameter / 4) ** (2 / 3) * (slope.value / 100) ** 0.5 / 0.013
        assert velocity == pytest.approx(2 * FOOT, rel=0.1), slope.id


def test_cowans_six_terms_have_all_their_classes(catalogue):
    terms = ["base", "irregularity", "variation", "obstructions", "vegetation", "meandering"]
    assert [len(catalogue.factor_group(f"cowan-{term}")) for term in terms] == [4, 4, 3, 4, 4, 3]
    very_high = catalogue.factor("cowan-vegetation", "very-high")
    assert (very_high.min, very_high.max) == (0.050, 0.100)


def test_a_figure_for_any_pipe_never_stands_over_corrugated_or_brick_pipe(catalogue):
    assert catalogue.figures("pipes") == []
    for id in ("corrugated-metal-pipe", "hdpe-corrugated-interior", "brick-sewer"):
        assert "smooth-wall-pipe" not in [above.id for above in catalogue.ancestry(id)]


def test_polypropylene_has_no_figure_of_its_own_and_says_so(catalogue):
    polypropylene = catalogue.materials["polypropylene-pipe"]
    assert (polypropylene.parent, catalogue.figures(polypropylene.id)) == ("smooth-wall-pipe", [])
    assert "No source here gives a figure" in polypropylene.description
