import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.files.encodings import decode
from roughdb.problems import Problem

WESTERN = "id;Straße\r\nP1;Rue de l’Église, Ø 600\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_western_text_is_read_in_every_usual_encoding(encoding):
    assert decode(WESTERN.encode(encoding)).text == WESTERN


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Улица Ленина, колодец у школы", "cp1251"), ("東京都の下水道、さくら通りの管", "cp932")],
)
def test_other_scripts_are_read_in_their_code_page(text, encoding):
    assert decode(f"id,street\nP1,{text}\n".encode(encoding)).text.endswith(f"{text}\n")


def test_utf16_that_is_cut_short_is_refused():
    with pytest.raises(Problem, match="cut short"):
        decode(WESTERN.encode("utf-16")[:-1])


@given(st.sampled_from([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE]), st.binary())
def test_whatever_is_read_can_be_written_back_byte_for_byte(mark, body):
    try:
        text, encoding = decode(mark + body)
    except Problem as problem:
        assert "UTF-16" in problem.detail or "UTF-32" in problem.detail
    else:
        assert encoding.encode(text) == mark + body


LONG = {
    "gbk": "中山路污水管道，钢筋混凝土管，人民大街雨水检查井，球墨铸铁给水管",
    "cp949": "서울특별시 강남구 테헤란로 하수관, 철근 콘크리트관 맨홀 보수 공사",
    "cp950": "中山路污水管道，鋼筋混凝土管，台北市大安區雨水下水道人孔",
    "cp932": "東京都の下水道、さくら通りの鉄筋コンクリート管を更新する",
}


@pytest.mark.parametrize(("encoding", "text"), LONG.items())
def test_a_sentence_settles_its_two_byte_code_page(encoding, text):
    decoded = decode(f"id,note\nP1,{text}\n".encode(encoding))
    assert (decoded.encoding.name, decoded.encoding.is_guess) == (encoding, False)


@pytest.mark.parametrize(("encoding", "text"), LONG.items())
def test_a_few_words_are_read_rightly_or_marked_as_a_guess(encoding, text):
    for length in (4, 6, 10, 18):  # one character alone may be valid UTF-8
        for start in range(len(text) - length):
            line = f"P1,{text[start : start + length]}\n"
            decoded = decode(line.encode(encoding))
            assert decoded.text == line or decoded.encoding.is_guess, line


@pytest.mark.parametrize("text", [WESTERN, "Manning’s n,20°C,“A”", "Größe,Übergänge,AÇÃO"])
def test_western_text_is_no_guess(text):
    assert decode(text.encode("cp1252")) == (text, ("cp1252", b"", False))
