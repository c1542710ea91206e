import json

import pytest

from roughdb.audit.applying import apply_materials
from roughdb.audit.materials_table import MaterialsFile, read_materials
from roughdb.audit.options import ModelOptions
from roughdb.files.networks.reader import read_model
from roughdb.files.tables.xlsx_writer import xlsx_bytes
from roughdb.problems import Problem
from tests.network_models import epanet, swmm, table

MAINS = epanet("P1 12 1", "P2 12 1", "10 12 1", units="GPM")


@pytest.fixture(scope="module")
def read(catalogue):
    return lambda data, model=MAINS, **options: read_materials(
        MaterialsFile(data), read_model(model), catalogue, ModelOptions(**options)
    )


@pytest.fixture(scope="module")
def stated(read):
    return lambda data: [
        (row.link, row.stated)
        if isinstance(row.stated, str)
        else (row.link, dict(row.stated.fields), row.stated.laid)
        for row in read(data).rows
    ]


def written(applied):
    return {change.link: change.new for change in applied.report.changes}


@pytest.mark.parametrize(
    "data",
    [
        table("link,material,age,attack", "10,cast iron,42.5,severe"),
        table(
            "Mains register",
            "",
            "Pipe ID;MATERIAL;Age (years);Attack;;",
            "10;cast iron;42,5;Severe",
        ),
        "Attack\tAge\tMaterial\tID\r\nsevere\t42.5 yr\t cast iron \t 10 \r\n".encode("utf-16"),
        xlsx_bytes([["LinkID", "Material", "Age", "Attack"], [10, "cast iron", 42.5, "severe"]]),
    ],
)
def test_tables_as_people_save_them_say_the_same(stated, data):
    assert stated(data) == [
        ("10", {"material": "cast iron", "age": 42.5, "attack": "severe"}, None)
    ]


@pytest.mark.parametrize("heading", ["year laid", "Year_Installed", "InstallDate", "Year"])
@pytest.mark.parametrize(
    "cell", ["1965", "1965.0", '"1,965"', "１９６５", "1965-03-01", "01/03/1965", '"March 1, 1965"']
)
def test_a_year_laid_may_be_a_year_or_a_date(stated, heading, cell):
    assert stated(table(f"link,{heading}", f"P1,{cell}")) == [("P1", {}, 1965)]


def test_the_other_roughness_fields_are_read_and_placeholders_are_empty(stated):
    data = table(
        "link,material,condition,design factor,source,attack,laid", "P1,RCP,bad,1.3,asce-60,N/A,-"
    )
    fields = {"material": "RCP", "condition": "bad", "design_factor": 1.3, "source": "asce-60"}
    assert stated(data) == [("P1", fields, None)]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("PVC,,65,", '"65", is not a year'),
        ("PVC,,1960-70,", '"1960-70", is not a year'),
        ("PVC,-3,,", "age cannot be negative"),
        ("PVC,old,,", "not a number"),
        ("PVC,,,fierce", "Use slight, moderate"),
        ("iron, coated,30,,severe", "more cells than the header"),
    ],
)
def test_a_bad_row_fails_alone(stated, cells, words):
    bad, good = stated(table("link,material,age,laid,attack", f"P1,{cells}", "P2,PVC"))
    assert words in bad[1]
    assert good == ("P2", {"material": "PVC"}, None)


def test_of_two_columns_that_could_be_the_link_the_plainer_is_read(read):
    assert read(table("ID,Link,Material", "10,P1,PVC")).rows[0].link == "P1"


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("P1,PVC", "No header"),
        ("OBJECTID,material", "no column for the links' ids"),
        ("tube,material", "no column for the links' ids"),
        ("link,stuff", "no column for the material"),
        ("link,material,Material", "twice"),
        ("link,material,age (months)", "Give it in years"),
    ],
)
def test_a_header_that_cannot_be_used_is_refused(read, header, words):
    with pytest.raises(Problem) as caught:
        read(table(header, "7,8"))
    assert words in caught.value.detail
    assert caught.value.errors[0].field == "materials"


REGISTER = table(
    "OBJECTID,FACILITYID,PIPE_MATL,DIAM,INST_YR,LINING,CONDITION,SOURCE",
    "1,P1,CI,12,1966,,3,As-built",
    "2,P2,PVC,12,9999,,1,Survey",
    "10,P3,CI,12,1966,Cement,4,As-built",
    "4,P4,UNK,12,0,,2,Survey",
    *(f"{number},X{number},DI,8,1990,,2,Survey" for number in range(11, 40)),
)
FOUR_MAINS = epanet(*(f"P{number} 12 1" for number in range(1, 5)), units="GPM")


def test_a_register_is_joined_on_the_column_that_holds_the_ids(apply):
    applied = apply(FOUR_MAINS, REGISTER, year=2026, attack="moderate")
    lined = apply(FOUR_MAINS, material="cement-lined cast iron")
    assert written(applied) == {"P1": 85, "P2": 150, "P3": written(lined)["P3"]}  # Lamont, 60 years
    assert [(each.link, each.code) for each in applied.report.unmatched] == [("P4", "no_material")]
    notes = {each.code: each.message for each in applied.report.warnings if each.level == "info"}
    assert 'joined on "FACILITYID"' in notes["table_read"]
    assert "29 of the materials table's 33 rows" in notes["unknown_link"]
    assert '"CONDITION" and "SOURCE"' in notes["unused_columns"]


def test_ids_that_could_be_in_two_columns_must_be_named(apply):
    register = table("ASSET_NO,GIS_ID,MATERIAL", "1.0,2,PVC", "2.0,1,DI")
    model = epanet("1 12 1", "2 12 1", units="GPM")
    with pytest.raises(Problem, match='Both "ASSET_NO" and "GIS_ID"'):
        apply(model, register)
    assert written(apply(model, register, id_column="asset_no")) == {"1": 150, "2": 140}
    with pytest.raises(Problem, match="Did you mean asset_no"):
        apply(model, register, id_column="aset_no")


def test_a_size_that_equals_a_links_number_is_no_id(apply):
    with pytest.raises(Problem, match="no column for the links' ids"):
        apply(epanet("12 12 1", units="GPM"), table("DIAM,MATERIAL", "12,PVC", "8,DI"))


def test_a_table_that_names_no_link_fails_loudly(apply):
    with pytest.raises(Problem, match=r'names "W-1".* ids are like "P1"') as caught:
        apply(MAINS, table("link,material", "W-1,PVC"))
    assert caught.value.code == "nothing_matched"


def test_a_condition_that_is_only_partly_ours_is_not_read_and_says_so(audit):
    register = table("link,material,Condition", "P1,PVC,Good", "P2,PVC,Very poor")
    (finding,) = (each for each in audit(MAINS, register).findings if each.severity == "warning")
    assert 'Column "Condition"' in finding.message


def test_a_saved_mapping_decodes_a_registers_numbers(catalogue):
    register = table("ID,MAT_CODE,X", "P1,7,a", "P2,8,b")
    mapping = b'[columns]\nmaterial = "MAT_CODE"\n[materials]\n7 = "PVC"'
    applied = apply_materials(catalogue, MAINS, register, mapping=mapping)
    assert written(applied) == {"P1": 150}
    assert ("P2", "unknown_material") in [(u.link, u.code) for u in applied.report.unmatched]


def test_a_layer_gives_each_sewer_its_use_and_no_year_stops_an_n(apply):
    pipes = [("C1", "CONC", "Storm"), ("C2", "CONC", "Sanitary"), ("C3", "CI", "Storm")]
    features = [
        {
            "type": "Feature",
            "properties": {"PIPE_REF": id, "MAT": code, "SEWERTYPE": use, "YEAR_BUILT": 1950},
            "geometry": {"type": "LineString", "coordinates": [[0, 0], [0.001, 0]]},
        }
        for id, code, use in pipes
    ]
    layer = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    model = swmm(*(f"C{number} 0.02 CIRCULAR 0.3 0 0 0" for number in (1, 2, 3)))
    assert written(apply(model, layer)) == {"C1": 0.012, "C2": 0.013, "C3": 0.015}


def test_a_links_section_settles_what_concrete_is(apply):
    model = swmm("C1 0.03 CIRCULAR 0.3 0 0 0", "C2 0.03 TRAPEZOIDAL 1 2 2 2")
    changes = apply(model, table("link,material", "C1,concrete", "C2,concrete")).report.changes
    assert [change.material.split("-")[1] for change in changes] == ["pipe", "channel"]


def test_totals_and_notes_under_a_table_are_no_rows(findings):
    materials = table("link,material,length", "P1,PVC,10", "Total,,10", "", "Note: from records.")
    found = findings(epanet("P1 12 150", units="GPM"), materials)
    assert {each.severity for each in found} == {"info"}
