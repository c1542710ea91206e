"""A walk over the whole tree: whatever is asked for, the answer makes engineering sense."""

from itertools import product

import pytest

from roughdb.catalogue.checks import faults
from roughdb.selection.request import Criteria
from roughdb.selection.select import select

DIAMETERS = [None, *(inches * 0.0254 for inches in (2, 6, 12, 30, 72))]
PLAUSIBLE_N = {
    "pipes": (0.008, 0.04),
    "lined-channels": (0.01, 0.5),
    "excavated-channels": (0.016, 0.22),
    "natural-streams": (0.02, 0.15),
    "flood-plains": (0.025, 0.2),
    "gutters-and-pavements": (0.011, 0.02),
    "sheet-flow": (0.01, 0.8),
    "land-cover": (0.009, 0.5),
}
PLAUSIBLE = {
    "kutter_n": (0.009, 0.03),
    "hazen_williams_c": (60, 155),
    "roughness_height": (1e-6, 0.06),
}


@pytest.fixture(scope="module")
def published(catalogue):
    """Each material and kind that has a figure for its usual use, its own or inherited."""
    usual = {"manning_n": (None, "storm", "culvert")}
    return sorted(
        {
            (id, kind)
            for id in catalogue.materials
            for above in catalogue.lineage(id)
            for figure in catalogue.figures(above.id)
            for kind in ["manning_n" if figure.kind == "strickler_k" else figure.kind]
            if figure.basis != "promoted" and figure.application in usual.get(kind, (None, "water"))
        }
    )


def root_of(catalogue, id):
    return catalogue.ancestry(id)[-1].id


def test_the_bundled_data_passes_every_check(catalogue):
    assert faults(catalogue) == []


def test_the_roots_are_eight_headings_with_no_figures(catalogue):
    assert {root.id for root in catalogue.children(None)} == set(PLAUSIBLE_N)
    assert not any(catalogue.figures(root) for root in PLAUSIBLE_N)


def test_every_leaf_has_a_figure(catalogue, published):
    leaves = {id for id in catalogue.materials if not catalogue.children(id)}
    assert leaves - {id for id, _ in published} == set()


def test_a_default_child_inherits_from_its_parent(catalogue):
    general = [material for material in catalogue.materials.values() if material.default_child]
    assert general
    for material in general:
        assert material in catalogue.lineage(material.default_child), material.id


def test_every_material_with_a_figure_gives_a_plausible_cited_answer(catalogue, published):
    for (id, kind), diameter in product(published, DIAMETERS):
        selection = select(catalogue, Criteria(id, kind, diameter=diameter))
        low, high = PLAUSIBLE.get(kind) or PLAUSIBLE_N[root_of(catalogue, id)]
        assert low <= selection.value <= high, (id, kind, diameter)
        assert selection.spread.min <= selection.value <= selection.spread.max, (id, kind)
        assert selection.chosen.locator in selection.citation
        assert selection.chosen.basis != "promoted"
        assert not selection.chosen.doubtful


def test_no_material_inherits_an_n_below_all_its_own_design_figures(catalogue):
    for id in catalogue.materials:
        own = [
            figure.min or figure.value or figure.value_at_diameter_max
            for figure in catalogue.figures(id)
            if figure.kind == "manning_n" and figure.basis in ("agency", "design", "handbook")
        ]
        if own:
            assert select(catalogue, Criteria(id)).value >= min(own), id


def test_sheet_flow_figures_stay_under_sheet_flow(catalogue):
    for figure in catalogue.coefficients.values():
        is_overland = figure.source in ("nrcs-tr55-1986", "mccuen-1996")
        assert is_overland == (root_of(catalogue, figure.material) == "sheet-flow"), figure.id
