"""Look-up tables by land-cover class. The expected figures are those that the sources print."""

import csv
import io

import pytest

from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.selection.land_cover import LandCoverRequest, land_cover
from roughdb.selection.select import find_material


def table(catalogue, scheme, **fields):
    return land_cover(catalogue, scheme, LandCoverRequest(**fields))


def rows(catalogue, scheme, **fields):
    return {row.code: row for row in table(catalogue, scheme, **fields).items}


def test_nlcd_takes_hec_ras_and_another_table_only_for_the_classes_that_it_lacks(catalogue):
    found = rows(catalogue, "nlcd")
    forest = found[41]
    assert (forest.name, forest.n, forest.min, forest.max) == ("Deciduous forest", 0.2, 0.1, 0.2)
    assert (found[95].n, found[95].source) == (0.085, "hec-ras-mapper")
    assert (found[12].n, found[12].source) == (0.01, "adcirc-asgs")
    assert [row.source for row in found.values()].count("hec-ras-mapper") == 17
    assert "kalyanapu-2009" not in {row.source for row in found.values()}
    assert list(found) == sorted(found)


@pytest.mark.parametrize(("pick", "n"), [("low", 0.10), ("middle", 0.15), ("high", 0.20)])
def test_pick_takes_a_part_of_each_range(catalogue, pick, n):
    assert rows(catalogue, "nlcd", pick=pick)[41].n == pytest.approx(n)


def test_a_source_gives_only_its_own_table_and_lists_the_classes_that_it_lacks(catalogue):
    overland = table(catalogue, "nlcd", source="Kalyanapu-2009")
    assert len(overland.items) == 13
    assert {11, 82} <= set(overland.missing)
    assert all("overland" in row.remarks for row in overland.items)
    assert rows(catalogue, "nlcd", source="nrcs-nlcd")[90].n == 0.12


@pytest.mark.parametrize(
    ("scheme", "count", "code", "n"),
    [("CCAP", 22, 10, 0.18), ("ESA_WorldCover", 11, 95, 0.07), ("copernicus", 22, 111, 0.11)],
)
def test_each_scheme_is_whole(catalogue, scheme, count, code, n):
    found = rows(catalogue, scheme)
    assert (len(found), found[code].n) == (count, n)


def test_the_csv_has_a_row_a_class(catalogue):
    read = list(csv.DictReader(io.StringIO(table(catalogue, "nlcd").as_csv())))
    assert len(read) == 29
    assert list(read[2].values())[:5] == ["21", "Developed, open space", "0.05", "0.03", "0.05"]


@pytest.mark.parametrize(
    ("scheme", "source", "code", "advice"),
    [
        ("nlcd-1992", None, "not_found", "esa-worldcover"),
        ("c-cap", "hec-ras-mapper", "no_coefficient", "adcirc-asgs"),
        ("nlcd", "nobody", "unknown_source", "nrcs-nlcd"),
    ],
)
def test_a_refusal_lists_what_there_is(catalogue, scheme, source, code, advice):
    with pytest.raises(Problem, match=advice) as refusal:
        table(catalogue, scheme, source=source)
    assert refusal.value.code == code


def test_a_revision_from_before_a_scheme_came_is_refused():
    with pytest.raises(Problem, match="Revision 1 has no figures for c-cap"):
        table(Catalogue({}, revision=1), "c-cap")


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("Barren Land (Rock/Sand/Clay)", "nlcd-31"),
        ("Developed, High Intensity", "nlcd-24"),
        ("Perennial Ice/Snow", "nlcd-12"),
        ("Hay/Pasture", "nlcd-81"),
        ("Emergent Herbaceous Wetlands", "nlcd-95"),
        ("Palustrine Scrub/Shrub Wetland", "c-cap-14"),
        ("C-CAP Deciduous Forest", "c-cap-9"),
        ("Tree cover", "esa-worldcover-10"),
        ("Bare / sparse vegetation", "esa-worldcover-60"),
        ("Urban / built up", "copernicus-50"),
        ("Closed forest, evergreen needle leaf", "copernicus-111"),
    ],
)
def test_official_class_names_resolve(catalogue, name, id):
    assert find_material(catalogue, name).id == id
