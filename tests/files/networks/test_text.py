import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.files.networks.text import ModelText
from roughdb.problems import Problem

BEFORE = (
    "[TITLE]{0}Süd 130{0}[PIPES]{0};130{0}"
    ' "Rue é 130"\t130  130 130\t 130 {1};130 à{0}{0}  P2 A B 1 1 "{1}"  0 {0}[END]{0}130'
)
ENCODINGS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"", "cp1252"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"", "utf-16-le"),
]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(("mark", "encoding"), ENCODINGS)
def test_a_rewrite_changes_the_field_and_no_other_byte(mark, encoding, line_end):
    text = ModelText(mark + BEFORE.format(line_end, "130").encode(encoding))
    rows = text.rows(b"[PIPES]")
    assert [(row.line, row.text(0)) for row in rows] == [(5, "Rue é 130"), (7, "P2")]
    rewritten = text.rewritten((row, 5, "97.25") for row in reversed(rows))
    assert rewritten == mark + BEFORE.format(line_end, "97.25").encode(encoding)


@given(st.binary(max_size=200))
def test_any_bytes_come_back_unchanged_or_are_refused(data):
    try:
        assert ModelText(data).rewritten([]) == data
    except Problem as problem:
        assert problem.status == 422


@given(st.text(' \t\r\x0c"";ab1é\xa0', max_size=30), st.integers(0, 4))
def test_a_fields_place_holds_exactly_its_text(line, index):
    data = f"[PIPES]\n{line}\n".encode()
    for row in ModelText(data).rows(b"[PIPES]"):
        if index < len(row.fields):
            start, end = row.span(index)
            assert data[start:end] == row.field(index)
