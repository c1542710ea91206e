import hashlib
import shutil
from pathlib import Path

from pydantic import create_model

import roughdb
from roughdb.catalogue.checks import faults
from roughdb.catalogue.records import Material
from roughdb.store.revisions import history
from roughdb.store.revisions.replay import digest_of, stored_text
from roughdb.store.store import Store
from roughdb.store.tokens import list_tokens
from tests.databases import SMALL_SEED
from tests.store.curating import Ann, assert_tables_match, edited_seed, refused

# Made by release 0.1.0 from the small seed, then curated. Never make it again: its age is its use.
STORED = Path(__file__).with_name("curated-0.1.0.db")
N = "coefficients.n.csv"


def held_back(store):
    return [clash.id for clash in history.open_clashes(store)]


def test_newer_data_is_one_revision_that_keeps_curators_work(small_store, small_url, tmp_path):
    ann = Ann(small_store)
    ann.change("coefficients", "pvc-good", value=0.011)
    ann.change("sources", "makers", priority=5)
    ann.delete("coefficients", "pvc-promoted")
    ann.delete("notes", "joints")
    ann.add("policies", id="county", name="County")
    newer = edited_seed(
        tmp_path / "newer",
        (N, "Table 1,0.010,", "Table 1,0.0105,"),
        (N, "Page 1,0.009", "Page 2,0.009"),
        (N, "Table 1,0.012,0.011", "Table 1,0.013,0.011"),
        (N, "", "added,pvc-pipe,lab,handbook,Table 7,0.009"),
        ("factors.csv", "design-factor,design-factor,default,1.25,handbook,Chapter 4", ""),
    )
    with Store.open(small_url, seed=newer) as store:
        catalogue, upgrade = store.catalogue(), history.revision_detail(store, 7)
        assert [(change.id, change.action) for change in upgrade.changes] == [
            ("added", "created"),
            ("concrete-design", "updated"),
            ("design-factor", "deleted"),
        ]
        clashes = [(c.id, c.kept and c.kept.value, c.bundled.value) for c in upgrade.clashes]
        assert clashes == [("pvc-good", 0.011, 0.0105), ("pvc-promoted", None, 0.009)]
        assert (catalogue.sources["makers"].priority, catalogue.notes) == (5, {})
        assert "county" in catalogue.policies
        assert_tables_match(store)
        Ann(store).change("coefficients", "pvc-good", value=0.0105)
        assert held_back(store) == ["pvc-promoted"]
    with Store.open(small_url, seed=newer) as store:
        assert store.catalogue().revision == 8


def test_bundled_records_that_no_longer_fit_are_held_back(small_store, small_url, tmp_path, caplog):
    ann = Ann(small_store)
    ann.add("materials", id="ours", name="Liner")
    ann.delete("coefficients", "pvc-promoted")
    ann.delete("sources", "makers")
    newer = edited_seed(
        tmp_path / "newer",
        ("materials.csv", "", "liner,Cured liner,pipes"),
        (N, "", "liner-lab,liner,lab,handbook,Table 7,0.009"),
        (N, "", "advert,pvc-pipe,promoted,makers,Page 3,0.008"),
        (N, "", "added,pvc-pipe,lab,handbook,Table 7,0.009"),
    )
    with Store.open(small_url, seed=newer) as store:
        assert held_back(store) == ["advert", "liner-lab", "liner"]
        assert "added" in store.catalogue().coefficients
        assert faults(store.catalogue()) == []
    assert "the bundled materials/liner has a clash" in caplog.text


def test_a_name_that_a_curator_uses_keeps_its_meaning_and_the_new_data_still_loads(
    small_store, small_url, tmp_path
):
    ann = Ann(small_store)
    ann.add("materials", id="ours", name="GRP pipe", aliases=["GRP", "plastic"])
    ann.change("materials", "pvc-pipe", aliases=["PVC", "CIPP"])
    newer = edited_seed(
        tmp_path / "newer",
        ("materials.csv", "", "grp-pipe,GRP pipe,pipes,GRP|fiberglass"),
        ("materials.csv", "", "cipp-liner,Cured liner,pipes,CIPP"),
        (N, "", "grp-lab,grp-pipe,lab,handbook,Table 7,0.009"),
    )
    with Store.open(small_url, seed=newer) as store:
        catalogue = store.catalogue()
        assert catalogue.revision == 4
        names = ["GRP", "grp pipe", "CIPP", "fiberglass", "grp-pipe", "cured liner"]
        meant = [[material.id for material in catalogue.names.meanings(name)] for name in names]
        assert meant == [
            ["ours"],
            ["ours"],
            ["pvc-pipe"],
            ["grp-pipe"],
            ["grp-pipe"],
            ["cipp-liner"],
        ]
        assert catalogue.coefficients["grp-lab"].material == "grp-pipe"
        assert held_back(store) == ["cipp-liner", "grp-pipe"]
        assert faults(catalogue) == []
        assert_tables_match(store)


def test_a_material_that_both_sides_changed_gains_both_changes_in_every_later_release(
    small_store, small_url, tmp_path
):
    Ann(small_store).change("materials", "pvc-pipe", name="Our PVC", aliases=["PVC", "blue pipe"])
    for release, row in enumerate(
        ["PVC pipe,smooth-wall-pipe,PVC|uPVC", "Vinyl pipe,pipes,PVC|uPVC|mPVC"]
    ):
        change = "materials.csv", "PVC pipe,smooth-wall-pipe,PVC", row
        Store.open(small_url, seed=(seed := edited_seed(tmp_path / str(release), change))).close()
    with Store.open(small_url, seed=seed) as store:
        pvc = store.catalogue().materials["pvc-pipe"]
        assert (pvc.name, pvc.parent) == ("Our PVC", "pipes")
        assert pvc.aliases == ("PVC", "blue pipe", "uPVC", "mPVC")
        assert held_back(store) == ["pvc-pipe"]


def test_ids_that_both_sides_added_neither_lose_a_lining_nor_spread_a_places_figure(
    small_store, small_url, tmp_path
):
    ann = Ann(small_store)
    ann.add("materials", id="cipp-liner", name="Our liner")
    ann.add("sources", id="city", title="Our copy", interest="government")
    newer = edited_seed(tmp_path / "newer", (N, "", "city-pvc,pvc-pipe,agency,city,Table 7,0.009"))
    for name, rows in {
        "materials.new": "id,name,parent,lining,aliases\ncipp-liner,Liner,pipes,cipp,CIPP",
        "jurisdictions": "id,name\ncity,City",
        "sources.new": "id,title,interest,jurisdiction\ncity,Manual,government,city",
    }.items():
        (newer / f"{name}.csv").write_text(rows)
    with Store.open(small_url, seed=newer) as store:
        liner = store.catalogue().materials["cipp-liner"]
        assert (liner.name, liner.parent) == ("Our liner", None)
        assert (liner.lining, liner.aliases) == ("cipp", ("CIPP",))
        assert "city-pvc" not in store.catalogue().coefficients
        assert held_back(store) == ["city-pvc", "cipp-liner", "city"]


def test_seed_files_that_only_look_different_make_no_revision(small_url, tmp_path):
    newer = edited_seed(tmp_path / "newer", (N, "0.010,", "0.01,"))
    with Store.open(small_url, seed=newer) as store:
        assert store.catalogue().revision == 1


def test_bundled_data_with_a_fault_does_not_load(database_url, tmp_path):
    spoiled = edited_seed(tmp_path / "spoiled", (N, "promoted,makers", "promoted,nobody"))
    with refused("bad_rows", f"{N}, line 3: source"):
        Store.open(database_url, seed=spoiled)
    with Store.open(database_url, seed=SMALL_SEED) as store:
        assert store.catalogue().revision == 1


def test_an_instance_left_running_does_not_write_to_a_newer_releases_database(
    small_store, small_url, tmp_path, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(roughdb, "__version__", "99.0.0")
        Store.open(small_url, seed=edited_seed(tmp_path / "new", (N, "Page 1", "Page 2"))).close()
    with refused("database_too_new", "99.0.0"):
        Ann(small_store).delete("notes", "joints")
    with refused("database_too_new"):
        Store.open(small_url, seed=SMALL_SEED)


def test_a_digest_is_that_of_the_stated_fields_and_so_survives_new_ones():
    later = create_model("Later", __base__=Material, colour=(str, "grey"))
    expected = hashlib.sha256(b'materials {"id":"a","name":"A"}\n').hexdigest()
    for model in (Material, later):
        assert digest_of({("materials", "a"): stored_text(model(id="a", name="A"))}) == expected


def test_the_stored_database_upgrades_to_this_release_with_all_its_history(tmp_path, catalogue):
    with Store.open(str(shutil.copy(STORED, tmp_path))) as store:
        revisions = history.list_revisions(store, 0, store.revision_number())
        kinds = ["bundled", *["edit"] * 5, "import", "edit", "revert", "bundled"]
        assert [revision.kind for revision in revisions] == kinds
        for revision in revisions:
            assert store.catalogue(revision.revision).digest == revision.digest
        assert [store.catalogue(n).coefficients["pvc-good"].value for n in (4, 5)] == [0.01, 0.011]
        assert "joints" not in store.catalogue(9).notes
        now = store.catalogue()
        assert now.coefficients["county-pvc"].diameter_max == 0.6096
        assert now.policies["county"].sources == ("county", "handbook")
        assert now.sources["chow-1959"] == catalogue.sources["chow-1959"]
        assert [token.name for token in list_tokens(store.database)] == ["ann"]
        assert faults(now) == []
        assert_tables_match(store)


def test_the_stored_export_imports_whole(cli, copy_of_bundled):
    """It was exported from the stored database's last revision, whose digest this is."""
    url = copy_of_bundled()
    result = cli("import", Path(__file__).with_name("exported-0.1.0.zip"), "--db", url)
    assert result.exit_code == 0, result.output
    with Store.open(url) as store:
        assert (
            store.catalogue().digest
            == "ff142d6258030980532ea1ef84983a33252f451a0d04f00183ba92654e1431ac"
        )
