import pytest

from roughdb.audit.materials_table import read_materials
from roughdb.files.tables.xlsx_writer import xlsx_bytes
from roughdb.problems import Problem
from tests.network_models import table


def stated(data):
    return [
        (row.link, row.stated)
        if isinstance(row.stated, str)
        else (row.link, dict(row.stated.fields), row.stated.laid)
        for row in read_materials(data).rows
    ]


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
def test_tables_as_people_save_them_say_the_same(data):
    assert stated(data) == [
        ("10", {"material": "cast iron", "age": 42.5, "attack": "severe"}, None)
    ]


@pytest.mark.parametrize("heading", ["year laid", "Year_Installed", "InstallDate", "Year"])
@pytest.mark.parametrize(
    "cell", ["1965", "1965.0", '"1,965"', "１９６５", "1965-03-01", "01/03/1965", '"March 1, 1965"']
)
def test_a_year_laid_may_be_a_year_or_a_date(heading, cell):
    assert stated(table(f"link,{heading}", f"P1,{cell}")) == [("P1", {}, 1965)]


def test_the_other_roughness_fields_are_read_and_placeholders_are_empty():
    data = table(
        "link,material,condition,design factor,source,attack,laid", "P1,RCP,bad,1.3,x,N/A,-"
    )
    fields = {"material": "RCP", "condition": "bad", "design_factor": 1.3, "source": "x"}
    assert stated(data) == [("P1", fields, None)]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("PVC,,65,", '"65", is not a year'),
        ("PVC,,9999,", '"9999", is not a year'),
        ("PVC,,1960-70,", '"1960-70", is not a year'),
        ("PVC,-3,,", "age cannot be negative"),
        ("PVC,nan,,", "not a number"),
        ("PVC,,,fierce", "Use slight, moderate"),
        ("iron, coated,30,,severe", "more cells than the header"),
    ],
)
def test_a_bad_row_fails_alone(cells, words):
    bad, good = stated(table("link,material,age,laid,attack", f"P1,{cells}", "P2,PVC"))
    assert words in bad[1]
    assert good == ("P2", {"material": "PVC"}, None)


def test_of_two_columns_that_could_be_the_link_the_plainer_is_read():
    read = read_materials(table("ID,Link,Material", "7,P1,PVC"))
    assert (read.rows[0].link, read.unused_headings) == ("P1", ["ID"])


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("P1,PVC", "No header"),
        ("tube,material", "no column for the links' ids"),
        ("link,stuff", "no column for the material"),
        ("link,material,Material", "twice"),
        ("link,material,age (months)", "Give it in years"),
    ],
)
def test_a_header_that_cannot_be_used_is_refused(header, words):
    with pytest.raises(Problem) as caught:
        read_materials(table(header))
    assert words in caught.value.detail
    assert caught.value.errors[0].field == "materials"
