"""An export of 0.1.0 replaces the whole catalogue, and the bundled data can be brought back."""

from pathlib import Path

from roughdb.catalogue.checks import faults
from roughdb.exchange.archives import package_at
from roughdb.store.curation.curator import ImportOptions
from roughdb.store.store import Store
from tests.store.curating import Ann, assert_tables_match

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
