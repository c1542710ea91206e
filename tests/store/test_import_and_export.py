import io
import zipfile

import pytest
from frictionless import Package as DataPackage
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from roughdb import limits
from roughdb.catalogue.records import Coefficient, Equation, Note
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.archives import package_at, package_from
from roughdb.exchange.read import read_files
from roughdb.exchange.write import export_files, write_folder, zipped
from roughdb.store.store import Store
from tests.databases import SMALL_SEED
from tests.store.curating import PVC, Ann, assert_tables_match, refused

HEADER = "id,material,basis,source,locator,value\n"


def row(id, value, source="handbook"):
    return f"{id},pvc-pipe,agency,{source},Table 9,{value}\n"


def read_back(catalogue):
    reading = read_files(package_from("export.zip", zipped(export_files(catalogue))).files)
    assert reading.bad_rows == []
    return Catalogue(reading.records)


def test_export_then_import_into_a_new_database_gives_the_same_digest(small_store, database_url):
    ann = Ann(small_store)
    ann.add("coefficients", id="ours", value=0.13, confirm=True, remarks="=1+1", **PVC)
    ann.add("policies", id="county", name="County", sources=["makers", "handbook"])
    ann.change("materials", "pvc-pipe", aliases=["-PVC", "uPVC ½"])
    ann.delete("notes", "joints")
    package = package_from("export.zip", zipped(export_files(small_store.catalogue())))
    with Store.open(database_url, seed=SMALL_SEED) as new:
        assert Ann(new).load(package).digest == small_store.catalogue().digest
        assert new.catalogue().records == small_store.catalogue().records
        assert_tables_match(new)


def test_the_bundled_data_exports_as_a_valid_data_package_and_reads_back(catalogue, tmp_path):
    write_folder(export_files(catalogue), tmp_path)
    report = DataPackage(str(tmp_path / "datapackage.json")).validate()
    assert report.flatten(["message"]) == []
    assert len(report.tasks) == 15
    assert read_back(catalogue).records == catalogue.records


@given(st.text("'=+-@ \t\r\n\",;|a1", min_size=1) | st.text(min_size=1))
def test_any_text_survives_and_none_is_a_formula(text):
    try:
        note = Note(id="a", source="s", locator="L", text=text)
    except ValidationError:
        return
    catalogue = Catalogue({"notes": {"a": note}})
    assert read_back(catalogue).notes == {"a": note}
    assert b",=" not in export_files(catalogue)["notes.csv"] or ",=" in text


@given(st.floats(1e-6, 1e3), st.sampled_from(["in", "ft", "mm", "m"]))
def test_any_length_survives_to_the_last_bit(metres, unit):
    sized = {"diameter_min": metres, "diameter_max": 1e3, **PVC}
    height = Coefficient(id="a", kind="roughness_height", value=metres, **sized)
    law = Equation(id="b", multiplier=0.01, exponent=-0.05, diameter_unit=unit, **sized)
    catalogue = Catalogue({"coefficients": {"a": height}, "equations": {"b": law}})
    assert read_back(catalogue).records == catalogue.records


def test_a_dry_run_shows_the_diff_and_plain_files_delete_nothing(small_store):
    ann = Ann(small_store)
    files = {"coefficients.csv": HEADER + row("ours", 0.011) + row("pvc-promoted", 0.01)}
    trial = ann.load(files, dry_run=True)
    assert [(c.id, c.action) for c in trial.changes] == [
        ("ours", "created"),
        ("pvc-promoted", "updated"),
    ]
    assert (trial.written, small_store.revision_number()) == (False, 1)
    done = ann.load(files)
    assert (done.revision, done.changes, done.digest) == (2, trial.changes, trial.digest)
    assert not ann.load(files).written


def test_an_import_lists_every_bad_row_and_writes_nothing(small_store):
    rows = [row("fine", 0.011), row("a", "x"), row("b", 0.01, "nobody"), row("c", 0.13)]
    files = {
        "ours/coefficients.csv": HEADER + "".join(rows) + row("follows", 0.01, "county"),
        "sources.csv": "id,title,interest\ncounty,Manual,civic\n",
        "materials.csv": "id,name,aliases\nliner,Liner,RCP\n",
    }
    with refused("bad_rows") as caught:
        Ann(small_store).load(files)
    found = [(row["file"], row["line"], row["cause"][:16]) for row in caught.value.extra["rows"]]
    assert found == [
        ("materials.csv", 2, '"RCP" would mean'),
        ("ours/coefficients.csv", 3, 'value "x" is not'),
        ("ours/coefficients.csv", 4, 'source "nobody" '),
        ("ours/coefficients.csv", 5, "value 0.13 looks"),
        ("sources.csv", 2, 'interest "civic"'),
    ]
    assert small_store.revision_number() == 1


def test_a_row_taken_out_of_an_export_is_deleted_unless_merging(small_store, tmp_path):
    write_folder(export_files(small_store.catalogue()), tmp_path)
    notes = tmp_path / "notes.csv"
    notes.write_text(notes.read_text().splitlines()[0])
    assert not Ann(small_store).load(package_at(tmp_path), mode="merge").written
    [change] = Ann(small_store).load(package_at(tmp_path)).changes
    assert (change.id, change.action) == ("joints", "deleted")
    notes.unlink()
    with refused("unreadable_file", "notes.csv.* is missing"):
        package_at(tmp_path)


def test_an_id_may_move_to_another_collection_under_its_erratum(small_store, tmp_path):
    write_folder(export_files(small_store.catalogue()), tmp_path)
    (tmp_path / "equations.csv").write_text("id\n")
    (tmp_path / "coefficients.more.csv").write_text(HEADER + row("metal-law", 0.01))
    Ann(small_store).load(package_at(tmp_path))
    assert small_store.catalogue().coefficients["metal-law"].errata
    assert_tables_match(small_store)


def test_export_overwrites_only_an_earlier_export(tmp_path):
    files = export_files(Catalogue({}))
    (tmp_path / "sources.csv").write_text("mine")
    with refused("already_exists"):
        write_folder(files, tmp_path)
    assert (tmp_path / "sources.csv").read_text() == "mine"
    for _ in range(2):
        write_folder(files, tmp_path / "export")


def test_a_zip_may_hold_a_folder_and_litter():
    files = {"ours/sources.csv": b"id", "__MACOSX/ours/._sources.csv": b"?", "README.md": b"Hi"}
    assert package_from("ours.zip", zipped(files)).files == {"ours/sources.csv": b"id"}


@pytest.mark.parametrize("length", [4, 40, -10])
def test_a_zip_that_is_cut_short_is_refused(length):
    with refused("unreadable_file", "damaged"):
        package_from("ours.zip", zipped({"sources.csv": b"id"})[:length])


def test_a_zip_that_unpacks_past_the_limit_is_refused_unopened(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with refused("too_large"):
        package_from("ours.zip", zipped({"sources.csv": b"0" * 1001}))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("sources.csv", "id")
    with refused("unreadable_file", "compression"):
        package_from("ours.zip", buffer.getvalue())
