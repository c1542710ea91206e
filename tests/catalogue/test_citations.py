from roughdb.catalogue.citations import bibtex, csl, reference
from roughdb.catalogue.records import Source

BOOK = Source(
    id="pipes-1981",
    title="Pipes & 100% {flow}",
    authors=("Chow, Ven Te", "Metcalf & Eddy, Inc."),
    publisher="McGraw-Hill",
    year=1981,
    form="book",
    interest="academic",
)


def test_a_reference_names_authors_year_title_and_publisher():
    assert reference(BOOK) == (
        "Chow, Ven Te and Metcalf & Eddy, Inc. (1981). Pipes & 100% {flow}. McGraw-Hill."
    )
    assert reference(Source(id="a", title="Manual", interest="trade")) == "Manual (n.d.)."


def test_bibtex_escapes_text_and_keeps_a_body_s_name_whole():
    entry = bibtex(BOOK)
    assert entry.startswith("@book{pipes-1981,")
    assert r"author = {Chow, Ven Te and {Metcalf \& Eddy, Inc.}}" in entry
    assert r"Pipes \& 100\% \textbraceleft{}flow\textbraceright{}" in entry


def test_csl_tells_people_from_bodies():
    item = csl(BOOK)
    assert item["author"] == [
        {"family": "Chow", "given": "Ven Te"},
        {"literal": "Metcalf & Eddy, Inc."},
    ]
    assert item["issued"] == {"date-parts": [[1981]]}
