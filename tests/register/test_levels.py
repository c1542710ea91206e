"""Which columns are the inverts and the length, and when the inverts overrule a slope."""

from pytest import approx

from tests.register.test_reader import codes, table

# Thirty pipes down a hillside: each one's upstream invert, slope and length.
PIPES = [(100 + 1.7 * k, 0.004 + 0.0007 * (7 * k % 30), 40 + 11 * k % 50) for k in range(30)]
SLOPES = [slope for _, slope, _ in PIPES]


def register(header, cells):
    """`cells` is given a pipe's two inverts, slope and length."""
    rows = [("PVC", 200, *cells(up, round(up - s * run, 4), s, run)) for up, s, run in PIPES]
    return table(f"MATERIAL,DIAMETER,{header}", *rows)


def test_rims_under_headings_that_were_cut_short_are_passed_over(results):
    text = register(
        "UPSTREAM_R,DOWNSTRE_R,UPSTREAM_E,DOWNSTRE_E,LENGTH",
        lambda up, down, slope, run: (up + 2.95, down + 2.05, up, down, run),
    )
    assert results(text)["slope"] == approx(SLOPES, rel=1e-3)


def test_inverts_that_name_no_end_are_told_by_the_way_that_all_pipes_fall(results):
    text = register("INVERT_A,INVERT_B,LENGTH", lambda up, down, slope, run: (down, up, run))
    assert results(text)["slope"] == approx(SLOPES, rel=1e-3)


def test_a_slope_in_whole_per_cent_gives_way_to_the_inverts(results):
    text = register(
        "UP_INV,DN_INV,SLOPE,LENGTH", lambda up, down, slope, run: (up, down, round(slope, 2), run)
    )
    assert results(text)["slope"] == approx(SLOPES, rel=0.06)


def test_slopes_that_most_inverts_contradict_give_no_capacity(results):
    others = iter(SLOPES[15:] + SLOPES[:15])
    text = register(
        "UP_INV,DN_INV,SLOPE_PCT,LENGTH",
        lambda up, down, slope, run: (up, down, round(100 * next(others), 2), run),
    )
    assert codes(results(text)["error"]) == [["no_slope"]] * len(PIPES)


def test_the_length_of_one_section_of_pipe_is_not_the_pipe_s(results):
    text = register(
        "UP_INV,DN_INV,LENGTH,PIPE_LEN", lambda up, down, slope, run: (up, down, 2.44, run)
    )
    assert results(text)["slope"] == approx(SLOPES, rel=1e-3)


def test_a_sewer_of_one_inch_gets_no_capacity(results):
    found = results(table("MAT,DIA,SLOPE_PCT", "PVC,8,1", "PVC,10,1", "PVC,12,1", "PVC,1,1"))
    assert codes(found["error"]) == [[], [], [], ["impossible_size"]]
