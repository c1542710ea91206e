"""Which tables an import reads, what it may delete, and how its rows name materials."""

import io

import openpyxl
import pytest

from roughdb.exchange.archives import package_at, package_from
from roughdb.exchange.write import zipped
from tests.store.curating import PVC, Ann, refused

SOURCES = [["id", "title", "interest"], ["county", "Manual", "government"]]
FIGURES = [
    ["id", "material", "basis", "source", "locator", "value"],
    ["ours", "pvc-pipe", "agency", "county", "Table 9", 0.011],
]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def workbook(sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def changed(outcome):
    return {(change.action, change.collection, change.id) for change in outcome.changes}


@pytest.fixture(params=["folder", "zip"])
def packed(request, tmp_path):
    def pack(files):
        if request.param == "zip":
            return package_from("ours.zip", zipped(files))
        (folder := tmp_path / "ours").mkdir(exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        return package_at(folder)

    return pack


def test_replace_deletes_only_in_the_collections_supplied(small_store):
    ann = Ann(small_store)
    outcome = ann.load({"notes.csv": "id,source,locator,text\nnew,handbook,P,Hi\n"}, mode="replace")
    assert changed(outcome) == {("created", "notes", "new"), ("deleted", "notes", "joints")}
    outcome = ann.load({"notes.csv": "id\n", "policies.csv": "id,name\na,A\n"}, mode="replace")
    assert ("deleted", "notes", "new") in changed(outcome)
    with refused("bad_rows", '"handbook" is not among the sources'):
        ann.load({"sources.csv": text(SOURCES)}, mode="replace")


def test_workbooks_and_tab_separated_files_are_read_beside_csv(small_store, packed):
    files = {
        "sources.xl.xlsx": workbook({"Sheet1": SOURCES}),
        "coefficients.b.tsv": text(FIGURES, "\t").encode(),
        "policies.txt": b"id,name\nstrict,Strict\n",
        "notes.md": b"Not a table.",
    }
    outcome = Ann(small_store).load(packed(files))
    assert {change.id for change in outcome.changes} == {"county", "ours", "strict"}


@pytest.mark.parametrize("name", ["sources.ods", "old.xls", "sources.json", "sources.csv.bak"])
def test_a_table_that_cannot_be_read_is_refused_by_name(packed, name):
    with refused("unreadable_file", name):
        packed({"sources.csv": text(SOURCES).encode(), name: b"id"})


def test_a_linked_folder_is_refused_by_name(tmp_path):
    (tmp_path / "again").symlink_to(tmp_path)
    with refused("unreadable_file", '"again" is a link'):
        package_at(tmp_path)


def test_every_sheet_is_read_as_its_own_collection_or_its_files(small_store):
    sheets = {
        "Read me": [["Adopted in March."]],
        "2019": SOURCES,
        "2020": [SOURCES[0], ["city", "Code", "government"]],
        "Coefficients": FIGURES,
        "Sheet3": [],
    }
    outcome = Ann(small_store).load(package_from("sources.xlsx", workbook(sheets)))
    assert changed(outcome) == {
        ("created", "sources", "county"),
        ("created", "sources", "city"),
        ("created", "coefficients", "ours"),
    }


@pytest.mark.parametrize(
    ("file", "rows", "hidden", "words"),
    [
        ("sources.xlsx", FIGURES, (), 'column "material" is not known'),
        ("sources.xlsx", [["a", "b"], [1, 2]], (), "No header"),
        ("sources.xlsx", SOURCES, ["More"], "is hidden"),
        ("book.xlsx", FIGURES, (), "must start with its collection"),
    ],
)
def test_a_sheet_that_is_not_imported_is_refused_by_name(small_store, file, rows, hidden, words):
    content = workbook({"sources": SOURCES, "More": rows}, hidden)
    with refused("bad_rows", words) as caught:
        Ann(small_store).load(package_from(file, content))
    assert {row["file"] for row in caught.value.extra["rows"]} == {f"{file} [More]"}


def test_a_row_may_call_a_material_by_any_name_even_one_that_comes_with_it(small_store):
    ann = Ann(small_store)
    [concrete] = small_store.catalogue().names.meanings("RCP")
    files = {
        "coefficients.csv": "id,material,basis,source,locator,value\n"
        "a,RCP,agency,handbook,T,0.013\nb,rcp,agency,handbook,T,0.013\n"
        "c,SCP,agency,handbook,T,0.013\n",
        "materials.csv": "id,name,parent,aliases\nspun,Spun pipe,RCP,SCP\n",
        "sources.csv": "id,title,interest,promotes\nspinners,Leaflet,trade,Spun Pipe|RCP\n",
    }
    ann.load(files)
    materials = [ann.read("coefficients", id).material for id in "abc"]
    assert materials == [concrete.id, concrete.id, "spun"]
    assert ann.read("materials", "spun").parent == concrete.id
    assert ann.read("sources", "spinners").promotes == ("spun", concrete.id)


@pytest.mark.parametrize(
    ("name", "words"), [("Liner", "Write one or two"), ("PVC pype", "Did you mean pvc-pipe")]
)
def test_a_name_that_is_not_one_material_is_refused_with_ids(small_store, name, words):
    files = {
        "materials.csv": "id,name,ambiguous_names\none,One,liner\ntwo,Two,liner\n",
        "notes.csv": f"id,material,source,locator,text\na,{name},handbook,P,Hi\n",
    }
    with refused("bad_rows", words):
        Ann(small_store).load(files)


@pytest.mark.parametrize(
    "slip",
    [
        {"diameter_min": 300, "diameter_max": 900, "units": "si"},
        {"diameter_max": 15, "units": "us"},
        {"diameter_min": "0.3 mm"},
        {"age": 1950},
    ],
)
def test_a_slipped_diameter_or_age_must_be_confirmed_once(small_store, slip):
    ann, fields = Ann(small_store), {"id": "ours", "value": 0.011, **PVC, **slip}
    with refused("implausible", next(iter(slip))):
        ann.add("coefficients", **fields)
    ann.add("coefficients", confirm=True, **fields)
    assert ann.change("coefficients", "ours", value=0.012).value == 0.012


def test_a_slipped_size_is_caught_in_an_edit_a_series_and_an_import(small_store):
    ann, cited = Ann(small_store), {"source": "handbook", "locator": "T"}
    ann.add("coefficients", id="ours", value=0.011, diameter_max="144 in", **PVC)
    with refused("implausible", "900 m"):
        ann.change("coefficients", "ours", diameter_max="900 m")
    with refused("implausible", "300 m"):
        sizes = [{"label": "300", "diameter": 300}]
        ann.add("size-series", id="dn", name="DN", sizes=sizes, units="si", **cited)
    with refused("bad_rows", "diameter 300 m"):
        header = "id,group,name,value,diameter,source,locator\n"
        ann.load({"factors.csv": f"{header}f,slopes,dn,1,300 m,handbook,T\n"})
