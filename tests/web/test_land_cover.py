import csv

from tests.web.pages import read, submission


def rows(page):
    cells = (row.all("td") for row in page.one("tbody").all("tr"))
    return {code.text: float(n.text) for code, n, *_ in cells}


def test_the_table_shown_is_the_one_downloaded(api):
    form = read(api.get("/land-cover")).one("form")
    page = read(api.request(**submission(form, source="hec-ras-mapper", pick="low")))
    assert rows(page)["41"] == 0.10  # deciduous forest: 0.10 to 0.20 in the HEC-RAS manual
    table = csv.DictReader(api.get(page.link("Download CSV")).text.splitlines())
    assert rows(page) == {row["code"]: float(row["n"]) for row in table}


def test_the_classes_that_a_source_lacks_are_named(api):
    page = read(api.get("/land-cover/nlcd?source=hec-ras-mapper"))
    assert "12" in page.one("p", "notice").text and "12" not in rows(page)


def test_every_scheme_has_a_table(api):
    for link in read(api.get("/land-cover")).one("nav", "tabs").all("a"):
        assert len(rows(read(api.get(link["href"])))) > 8
