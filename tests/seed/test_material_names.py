import pytest

from roughdb.problems import Problem
from roughdb.selection.select import find_material

NAMES = {
    "concrete-pipe": ["RCP", "concrete pipe", "Reinforced Concrete Pipe"],
    "concrete-box-culvert": ["RCB", "box culvert"],
    "corrugated-metal-pipe": ["CMP", "CSP", "corrugated aluminium pipe"],
    "cmp-68x13": ["2-2/3 x 1/2", "CMP 2⅔ × ½", '2 2/3" x 1/2"', "68 x 13 mm"],
    "cmp-75x25": ["3x1", "CMP 3x1", "3 x 1 in"],
    "cmp-150x50": ["6 × 2 plate"],
    "cmp-230x64": ["9 x 2½"],
    "vitrified-clay-pipe": ["VCP", "clay pipe"],
    "ductile-iron-pipe": ["DIP", "DI", "ductile iron"],
    "cast-iron-pipe": ["CI", "cast iron", "grey iron"],
    "coated-cast-iron-pipe": ["coated cast iron"],
    "galvanized-iron-pipe": ["galvanised iron", "galvanized iron"],
    "steel-pipe": ["steel pipe", "welded steel"],
    "asbestos-cement-pipe": ["AC", "asbestos-cement"],
    "pvc-pipe": ["PVC", "uPVC"],
    "hdpe-smooth-interior": ["dual wall", "smooth HDPE", "twin-wall"],
    "hdpe-corrugated-interior": ["single wall", "corrugated HDPE"],
    "spiral-rib-metal-pipe": ["spiral rib"],
    "riprap-channel": ["riprap", "rip-rap"],
    "gunite-channel": ["gunite", "shotcrete"],
    "street-gutter": ["curb and gutter", "kerb and gutter"],
    "nlcd-41": ["NLCD 41", "nlcd41", "deciduous forest"],
}


def meanings_of(catalogue, name):
    with pytest.raises(Problem) as refusal:
        find_material(catalogue, name)
    assert refusal.value.code == "ambiguous_material"
    return {meaning["material"]: meaning["value"] for meaning in refusal.value.extra["meanings"]}


@pytest.mark.parametrize(("id", "name"), [(id, name) for id in NAMES for name in NAMES[id]])
def test_names_that_engineers_type_resolve(catalogue, id, name):
    assert find_material(catalogue, name).id == id


@pytest.mark.parametrize("name", ["HDPE", "PE", "polythene", "plastic"])
def test_polyethylene_may_be_smooth_or_corrugated_inside(catalogue, name):
    meanings = meanings_of(catalogue, name)
    assert meanings["hdpe-smooth-interior"] == 0.012
    assert meanings["hdpe-corrugated-interior"] == 0.022


def test_concrete_may_be_a_pipe_a_channel_or_a_pavement(catalogue):
    assert meanings_of(catalogue, "concrete") == {
        "concrete-pipe": 0.012,
        "concrete-channel": 0.013,
        "concrete-pavement": 0.016,
    }


def test_every_ambiguous_name_offers_two_or_more_values(catalogue):
    for name in {name for m in catalogue.materials.values() for name in m.ambiguous_names}:
        values = meanings_of(catalogue, name).values()
        assert len([value for value in values if value]) > 1, name


def test_no_name_leads_to_a_sheet_flow_figure_without_saying_so(catalogue):
    for material in catalogue.descendants("sheet-flow"):
        for name in (material.name, *material.aliases):
            assert "sheet flow" in name.lower() or "overland" in name, name


def test_search_finds_weedy_streams(catalogue):
    found = [material.id for material in catalogue.names.search("weedy stream")]
    assert {"sluggish-weedy-stream", "very-weedy-stream"} <= set(found[:5])


def test_search_finds_forest_as_land_cover_flood_plain_and_sheet_flow(catalogue):
    found = {material.id for material in catalogue.names.search("forest")}
    assert {"nlcd-41", "flood-plain-timber-below-branches", "sheet-flow-woods-light"} <= found
