"""An export of 0.1.0 replaces the whole catalogue, and the bundled data can be brought back."""

from pathlib import Path

import pytest

from roughdb.catalogue.checks import faults
from roughdb.exchange.archives import package_at
from roughdb.store.curation.curator import ImportOptions
from roughdb.store.store import Store
from tests.store.curating import Ann, assert_tables_match, refused

OLD_EXPORT = Path(__file__).with_name("exported-0.1.0.zip")


def bring_back(ann, **options):
    return ann.curator.import_bundled(ImportOptions(reason="Brought back.", **options))


def messages(outcome):
    return {warning.code: warning.message for warning in outcome.warnings}


def test_an_old_export_empties_the_new_collections_and_says_how_to_get_them_back(copy_of_bundled):
    with Store.open(copy_of_bundled()) as store:
        ann, bundled, package = Ann(store), store.catalogue(), package_at(OLD_EXPORT)
        warned = messages(ann.load(package, dry_run=True))["records_removed"]
        assert messages(ann.load(package)) == {"records_removed": warned}
        for name in ("jurisdictions", "code-lists", "terms"):
            assert f"{name} {len(bundled.records[name])}" in warned
            assert store.catalogue().records[name] == {}
        assert "roughdb import --bundled" in warned
        assert store.catalogue().digest == package.exported_digest
        assert_tables_match(store)
        assert bring_back(ann, mode="replace").digest == bundled.digest
        assert_tables_match(store)


def test_the_bundled_data_comes_back_beside_a_curators_own_records(small_store):
    ann = Ann(small_store)
    ann.add("policies", id="county", name="County")
    ann.delete("notes", "joints")
    ann.change("coefficients", "pvc-good", value=0.011)
    assert not bring_back(ann, dry_run=True).written
    outcome = bring_back(ann)
    assert [(change.id, change.action) for change in outcome.changes] == [
        ("pvc-good", "updated"),
        ("joints", "created"),
    ]
    assert list(messages(outcome)) == ["figures_overwritten"]
    assert "pvc-good" in messages(outcome)["figures_overwritten"]
    assert "county" in small_store.catalogue().policies
    assert not bring_back(ann).written


def test_a_curators_name_keeps_its_meaning_when_the_bundled_data_comes_back(small_store):
    ann = Ann(small_store)
    ann.change("materials", "pvc-pipe", aliases=[])
    ann.add("materials", id="ours", name="Our plastic", aliases=["PVC"])
    assert "materials/pvc-pipe" in messages(bring_back(ann))["held_back"]
    assert [material.id for material in small_store.catalogue().names.meanings("PVC")] == ["ours"]
    assert faults(small_store.catalogue()) == []


def test_removing_only_a_curators_own_records_does_not_point_to_the_bundled_data(small_store):
    ann = Ann(small_store)
    ann.add("policies", id="county", name="County")
    outcome = ann.load({"policies.csv": "id,name\ncity,City\n"}, mode="replace")
    assert "policies 1." in messages(outcome)["records_removed"]
    assert "bundled" not in messages(outcome)["records_removed"]
    assert ann.load({"policies.csv": "id,name\ntown,Town\n"}).warnings == ()


PLACES = {
    "jurisdictions.csv": "id,name,parent,aliases\nau,Australia,,\nau-vic,Victoria,au,VIC\n",
    "terms.csv": "id,role,phrases,means,application\nmains,detail,watermain|WM,pvc-pipe,water\n",
    "code-lists.csv": "id,name,source,locator\ncity,City codes,handbook,Annex A\n",
    "codes.csv": "code_list,code,meaning,read_as\ncity,7,Vinyl,PVC\n",
}


@pytest.fixture
def ann(small_store):
    (ann := Ann(small_store)).load(PLACES)
    return ann


def test_places_terms_and_code_lists_are_imported_and_edited_like_the_rest(ann):
    ann.change("sources", "handbook", jurisdiction="au-vic")
    ann.change("code-lists", "city", codes=[{"code": "8", "meaning": "Vinyl", "read_as": "PVC"}])
    ann.change("terms", "mains", application="fire")
    catalogue = ann.store.catalogue()
    assert catalogue.places(catalogue.find_jurisdiction("vic").id) == ["au-vic", "au"]
    assert [code.code for code in catalogue.code_lists["city"].codes] == ["8"]
    assert catalogue.terms["mains"].application == "fire"
    assert_tables_match(ann.store)


def test_a_place_that_is_in_use_or_inside_itself_or_named_twice_is_refused(ann):
    with refused("in_use", "au-vic"):
        ann.delete("jurisdictions", "au")
    with refused("invalid_input", "lies within"):
        ann.change("jurisdictions", "au", parent="au-vic")
    with refused("invalid_input", "would mean both"):
        ann.add("jurisdictions", id="ca-victoria", name="victoria")
