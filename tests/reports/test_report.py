import pytest

from roughdb.calculations.registry import find_calculation
from roughdb.reports.display import Display
from roughdb.reports.report import calculation_report
from roughdb.schema.requests import read_request


@pytest.fixture
def lines(catalogue):
    """The labelled lines of a calculation's report, in their order."""

    def run(name, **body):
        calculation = find_calculation(name)
        request = read_request(calculation.request, body)
        answer = calculation.solved(request, catalogue)
        report = calculation_report(calculation, answer, Display(request), catalogue.revision)
        return dict(report.lead + report.facts)

    return run


def test_a_nominal_size_is_called_so_and_stands_beside_its_bore(lines):
    shown = lines("manning", n=0.01, diameter="400 mm", sdr=20, slope="1:150")
    assert list(shown.items())[1:3] == [("Nominal size", "400 mm"), ("Bore", "360 mm")]
    assert shown["Slope"] == "0.006667 (1 in 150)"


def test_a_full_pipe_repeats_nothing(lines):
    shown = lines("manning", n=0.013, diameter="24 in", slope="0.5%")
    assert shown["Diameter"] == "24 in"
    assert not {"Bore", "Depth", "Full flow", "Top width"} & set(shown)


def test_the_next_size_shows_its_own_bore_and_loss(lines):
    main = {"c": 130, "length": "1000 ft", "flow": "1000 gpm", "head_loss": "5 psi"}
    shown = lines("hazen-williams", **main, series="dips", dr=10)
    assert "Inside diameter" in shown
    # 10-in DIPS is 11.10 in outside.
    assert shown["Next size"].startswith("10 in: bore 8.88 in, head loss ")


def test_an_equivalent_size_shows_its_own_bore(lines):
    shown = lines("equivalent", diameter="9 in", n=0.01, to_n=0.01, series="dips", to_sdr=10)
    # 12-in DIPS is 13.20 in outside.
    assert (shown["Size"], shown["First pipe's bore"]) == ("12 in (bore 10.56 in)", "9 in")


@pytest.mark.parametrize(("name", "more"), [("size", {}), ("self-cleansing", {"diameter": "1 m"})])
def test_an_n_that_follows_from_a_height_is_called_equivalent(lines, name, more):
    shown = lines(name, roughness_height="1.5 mm", flow="30 L/s", slope="1%", **more)
    assert "Equivalent Manning's n" in shown
    assert "Manning's n" not in shown


def test_a_flow_test_says_how_to_go_on_to_aging(lines):
    shown = lines("flow-test", **find_calculation("flow-test").examples[0])
    assert shown["To forecast with aging"].startswith("material coated-cast-iron-pipe, diameter 8")
