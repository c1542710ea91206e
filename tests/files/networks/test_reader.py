import codecs
import math

import pytest

from roughdb import limits
from roughdb.files.networks.reader import read_model
from roughdb.problems import Problem
from tests.network_models import EPANET_FIRST_PIPE_LINE, epanet, swmm, transect


def refusal(data):
    with pytest.raises(Problem) as caught:
        read_model(data)
    return caught.value


def remarks(data):
    return [(remark.code, remark.line) for remark in read_model(data).remarks]


def numbers(fields):
    return [field.number for field in fields]


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"link,material\nP1,PVC\n",
        b"[settings]\ncolour = blue\n[OPTIONS]\nx 1\n",
        b"*HEADING\nAn Abaqus input file\n*NODE\n1, 0., 0.\n",
        bytes(range(256)) * 4,
        b"[END]\n[PIPES]\nP1 A B 1 1 1\n",
    ],
)
def test_a_file_of_neither_format_is_refused(data):
    problem = refusal(data)
    assert (problem.code, problem.status) == ("not_a_model", 422)
    assert "neither a SWMM nor an EPANET" in problem.detail


def test_a_file_of_both_formats_is_refused():
    assert "both" in refusal(b"[PIPES]\n[CONDUITS]\n").detail


@pytest.mark.parametrize(
    ("data", "format"),
    [
        (b"[SUBCATCHMENTS]\n", "swmm"),
        (b"[OPTIONS]\nflow_units CMS\n", "swmm"),
        (b"[TANKS]\n", "epanet"),
        (b"[OPTIONS]\nHeadloss D-W\n", "epanet"),
    ],
)
def test_a_model_without_links_is_still_recognised(data, format):
    assert read_model(data).program.format == format
    assert remarks(data) == [("no_links", None)]


@pytest.mark.parametrize(
    ("units", "system", "diameter", "height_unit"),
    [
        *((units, "si", 0.012, "mm") for units in ("LPS", "lpm", "MLD", "CMH", "CMD", "CMS", "SI")),
        *((units, "us", 0.3048, "millifeet") for units in ("CFS", "gpm", "MGD", "IMGD", "AFD")),
    ],
)
def test_epanet_flow_units_decide_the_units_of_size(units, system, diameter, height_unit):
    model = read_model(epanet("P1 12 0.5", units=units, headloss="d-w"))
    (pipe,) = model.links
    assert (model.system, model.formula) == (system, "darcy_weisbach")
    assert (pipe.diameter, pipe.roughness[0].unit.symbol) == (diameter, height_unit)


def test_the_engines_defaults_hold_without_options():
    water = read_model(b"[PIPES]\nP1 A B 100 12 130\n")
    assert (water.system, water.formula) == ("us", "hazen_williams")
    drain = read_model(b"[CONDUITS]\nC1 A B 100 0.013 0 0\n[XSECTIONS]\nC1 CIRCULAR 2 0 0 0\n")
    assert drain.links[0].diameter == 0.6096


def test_unknown_units_are_refused_with_their_line():
    problem = refusal(b"[PIPES]\nP1 A B 100 12 130\n[OPTIONS]\nUnits m3/h\n")
    assert problem.extra["line"] == 4
    assert "CMH" in problem.detail


def test_an_endless_line_is_refused_but_an_endless_comment_is_not():
    assert refusal(b"[PIPES]\nP1 A B 100 12 " + b"9" * 5000).extra["line"] == 2
    assert remarks(b"[PIPES]\nP1 A B 100 12 130 ;" + b"9" * 5000) == []


def test_repeated_sections_merge_and_comments_and_case_do_not_matter():
    model = read_model(
        b"[options] ;first\nUNITS GPM\n[pipes]\nP1 A B 100 12 130;x 1 2\n;P9 A B 1 1 1\n"
        b"[BACKDROP]\nUNITS Meters\n  [Pipes]\nP2 A B 100 12 90\n[OPTIONS]\nunits lps\n"
    )
    assert [(p.id, p.row.line, p.roughness[0].number) for p in model.links] == [
        ("P1", 4, 130),
        ("P2", 9, 90),
    ]
    assert model.system == "si"


def test_epanet_stops_reading_at_end():
    model = read_model(epanet("P1 300 130") + b"[PIPES]\nP2 A B 1 1 1\n[OPTIONS]\nUnits GPM\n")
    assert ([pipe.id for pipe in model.links], model.system) == (["P1"], "si")


def test_epanet_ids_keep_their_case_and_may_be_quoted():
    more = '[TAGS]\nLINK "High St 1" "cast iron"\nNODE p1 PVC\nlink P1 vitrified clay'
    model = read_model(epanet('"High St 1" 300 95', "p1 300 96", "P1 300 97", more=more))
    assert [(p.id, p.roughness[0].number) for p in model.links] == [
        ("High St 1", 95),
        ("p1", 96),
        ("P1", 97),
    ]
    assert {id: tag.text for id, tag in model.tags.items()} == {
        "High St 1": "cast iron",
        "P1": "vitrified clay",
    }
    assert model.remarks == []


def test_swmm_headers_match_by_prefix_and_ids_ignore_case():
    model = read_model(b"[conduit]\nc1 A B 100 0.013 0 0\n[XSECT]\nC1 circular 2 0 0 0\n")
    assert (model.links[0].diameter, model.remarks) == (0.6096, [])


def test_a_windows_1252_id_is_read_as_its_author_saw_it():
    data = epanet("Süd–1 300 130").decode().encode("cp1252")
    assert read_model(data).links[0].id == "Süd–1"


@pytest.mark.parametrize(
    ("data", "found"),
    [
        (swmm("C1 0.013 CIRCULAR 1 0 0 0", "c1 0.013 CIRCULAR 1 0 0 0"), ("duplicate_link", 3)),
        (swmm('"C1" 0.013 CIRCULAR 1 0 0 0'), ("quoted_id", 2)),
        (swmm("C1 0.013 CIRCULAR 0,6 0 0 0"), ("unreadable_line", 4)),
        (swmm("C1 0.013 ROUND 1 0 0 0"), ("unreadable_line", 4)),
        (swmm("C1 0.013 IRREGULAR Nowhere"), ("unreadable_line", 4)),
        (b"[CONDUITS]\nC1 A B 100 0.013 0 0\n", ("no_section", 2)),
        (epanet("P1 nan 130"), ("unreadable_line", EPANET_FIRST_PIPE_LINE)),
        (epanet("High St 300 130"), ("unreadable_line", EPANET_FIRST_PIPE_LINE)),
        (epanet("P1 300 130", more="[ROUGHNESS]\nP1 90"), ("ignored_section", 10)),
        (epanet("P1 300 130").decode().encode("utf-16"), ("unreadable_encoding", 1)),
        (epanet("P1 300 130").replace(b"\n", b"\r"), ("unreadable_line_ends", 1)),
    ],
)
def test_what_an_engine_would_reject_or_ignore_is_remarked_on(data, found):
    assert remarks(data) == [found]


def test_a_non_breaking_space_is_named_as_the_cause():
    (remark,) = read_model("[PIPES]\nP1 A B 100\xa012 130 0\n".encode()).remarks
    assert "non-breaking space" in remark.message


def test_a_byte_order_mark_before_options_is_read_as_meant_with_a_warning():
    model = read_model(codecs.BOM_UTF8 + b"[OPTIONS]\nUnits LPS\n[PIPES]\nP1 A B 100 300 130\n")
    assert (model.system, model.links[0].diameter) == ("si", 0.3)
    (remark,) = model.remarks
    assert (remark.code, remark.severity) == ("byte_order_mark", "warning")
    assert "metric model in US units" in remark.message


@pytest.mark.parametrize(("text", "number"), [("1.3e-2", 0.013), (".013", 0.013), ("1_3", None)])
def test_numbers_are_read_as_the_engines_read_them(text, number):
    assert read_model(epanet(f"P1 300 {text}")).links[0].roughness[0].number == number


def test_a_transects_zeros_inherit_and_a_first_overbank_takes_the_channels():
    transects = "".join(
        [transect("A", "0 0.07 0.03"), transect("B", "0 0 0.04"), transect("C", "0.09 0 0")]
    )
    conduits = (f"C{name} 0.01 IRREGULAR {name.lower()}" for name in "ABCD")
    model = read_model(swmm(*conduits, more=f"[TRANSECTS]\n{transects}{transect('D')}"))
    assert [(numbers(link.roughness), numbers(link.margins)) for link in model.links] == [
        ([0.03], [0.07]),
        ([0.04], [0.03, 0.07]),
        ([0.04], [0.09, 0.07]),
        ([0.04], [0.09, 0.07]),
    ]
    assert all(link.ignored.roughness.number == 0.01 and link.locked for link in model.links)


def test_a_streets_backing_counts_only_if_it_has_a_width():
    streets = "[STREETS]\nWide 20 0.5 4 0.016 0 0 1 20 4 0.15\nBare 20 0.5 4 0.017 0 0 1 0 0 0"
    model = read_model(swmm("C1 0.01 STREET wide", "C2 0.01 STREET Bare", more=streets))
    assert [(numbers(link.roughness), numbers(link.margins)) for link in model.links] == [
        ([0.016], [0.15]),
        ([0.017], []),
    ]


@pytest.mark.parametrize(
    ("units", "options", "fields"),
    [
        ("CMS", "", [("hazen_williams_c", None, 7)]),
        ("LPS", "FORCE_MAIN_EQUATION D-W", [("roughness_height", "mm", 7)]),
        ("MGD", "FORCE_MAIN_EQUATION D-W", [("roughness_height", "in", 7)]),
        ("CMS", "FLOW_ROUTING KINWAVE", [("hazen_williams_c", None, 7), ("manning_n", None, 0.02)]),
    ],
)
def test_a_force_main_keeps_its_roughness_in_geom2(units, options, fields):
    (main,) = read_model(swmm("F 0.02 FORCE_MAIN 1 7 0 0", units=units, options=options)).links
    assert [(r.kind, r.unit and r.unit.symbol, r.number) for r in main.roughness] == fields


@pytest.mark.parametrize(
    ("options", "offsets", "drop"),
    [
        ("", "0 0", 1),
        ("", "59.5 0.5", 60),
        ("", "0 -3", 1),
        ("LINK_OFFSETS ELEVATION", "* *", 1),
        ("LINK_OFFSETS ELEVATION", "12 9.5", 2.5),
    ],
)
def test_slope_is_the_drop_over_the_run_on_plan(options, offsets, drop):
    (pipe,) = read_model(swmm("C1 0.013 CIRCULAR 1 0 0 0", options=options, offsets=offsets)).links
    assert slope_of(pipe) == pytest.approx(drop / math.sqrt(100**2 - drop**2))


def slope_of(pipe):
    """From Manning's equation for a full circle."""
    area, radius = math.pi / 4 * pipe.diameter**2, pipe.diameter / 4
    return (pipe.flow_at_unit_n() / area / radius ** (2 / 3)) ** 2


def test_min_slope_is_in_per_cent_and_does_not_rescue_an_adverse_slope():
    def pipe(offsets):
        data = swmm("C1 0.013 CIRCULAR 1 0 0 0", options="MIN_SLOPE 2", offsets=offsets)
        return read_model(data).links[0]

    assert slope_of(pipe("0 0")) == pytest.approx(0.02)
    assert pipe("0 5").flow_at_unit_n() is None


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("MODEL_ROWS", b"[PIPES]\n" + b"P A B 1 1 1\n" * 11),
        ("MODEL_ROWS", b"[PIPES]\n" * 11),
        ("MODEL_LINES", b"[PIPES]" + b"\n" * 11),
        ("FILE_BODY_BYTES", b"[PIPES]    "),
    ],
)
def test_a_model_past_a_limit_is_refused(monkeypatch, limit, data):
    read_model(data)
    monkeypatch.setattr(limits, limit, 10)
    assert refusal(data).status == 413
