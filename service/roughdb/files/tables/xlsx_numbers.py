"""What a workbook's format makes of a number: a per cent, a date, a quantity, or a number."""

import math
import operator
import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from roughdb.files.tables.cells import StoredCell

# The formats that a workbook names by number alone (ECMA-376 part 1, 18.8.30).
BUILT_IN_FORMATS = {
    "1": "0",
    "2": "0.00",
    "3": "#,##0",
    "4": "#,##0.00",
    "9": "0%",
    "10": "0.00%",
    "11": "0.00E+00",
    **dict.fromkeys(map(str, (14, 15, 16, 17, *range(27, 37), *range(50, 59))), "yyyy-mm-dd"),
    **dict.fromkeys(map(str, (18, 19, 20, 21, 45, 46, 47)), "[h]:mm:ss"),
    "22": "yyyy-mm-dd hh:mm",
}
DAYS_FROM_1900_TO_1904 = 1462
_DAY_ZERO = datetime(1899, 12, 30)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]|[0#?][0#?.,]*|.', re.IGNORECASE)
_PLACEHOLDER = re.compile(r"[0#?].*|general|e[+-]|@", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+\.?\d*)\]")
_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_MEANINGFUL = re.compile(r"""[^\W_]|[%‰°"'′″’”:]""")  # not padding, brackets or currency
_ORNAMENT = re.compile(r"^\s*\w+\s*=|[Øø⌀ΦφϕФ∅]|\bdia\b\.?", re.IGNORECASE)


class _Section(NamedTuple):
    """The words that one part of a format shows round a number."""

    before: str
    after: str
    divisor: int  # a comma after the digits shows thousands
    condition: tuple[str, float] | None
    is_for_text: bool


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    """Empty for a format that shows no words."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = list(map(_section, parts))
    return sections if any(each.before or each.after for each in sections) else []


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    places = [at for at, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not places:
        return _Section("", "", 1, condition, False)
    first, last = places[0], places[-1]
    # Words among the digits, as in 0'-00", join those after, where no unit will match them.
    among = _words(tokens[first:last]) if "/" not in tokens[first:last] else ""
    before, after = _words(tokens[:first]), (among + _words(tokens[last + 1 :])).strip()
    if before.strip().upper() == "DN":
        before, after = "", after or "mm"
    commas = len(tokens[last]) - len(tokens[last].rstrip(","))
    return _Section(before.lstrip(), after, 1000 ** min(commas, 5), condition, "@" in tokens)


def _words(tokens: list[str]) -> str:
    text = _ORNAMENT.sub("", "".join(map(_literal, tokens)))
    return text if _MEANINGFUL.search(text) else ""


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*%" or _PLACEHOLDER.fullmatch(token):
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')


def _section_for(number: float, sections: list[_Section]) -> _Section:
    numeric = [each for each in sections[:3] if not each.is_for_text] or sections
    if not any(each.condition for each in numeric):
        at = 1 if number < 0 else 2 if number == 0 else 0
        return numeric[at if at < len(numeric) else 0]
    for each in numeric:
        if not each.condition or _COMPARISONS[each.condition[0]](number, each.condition[1]):
            return each
    return numeric[-1]


def _among_words(text: str, section: _Section) -> str:
    gap = " " if section.after[:1].isalnum() else ""
    return f"{section.before}{text}{gap}{section.after}"


def text_cell(text: str, number_format: str) -> str:
    """
    >>> text_cell("600", '@" mm"'), text_cell("600", '0" mm"')
    ('600 mm', '600')
    """
    sections = _sections(number_format)
    return _among_words(text, sections[-1]) if sections and sections[-1].is_for_text else text


@lru_cache(maxsize=256)
def _symbols(number_format: str) -> tuple[bool, bool]:
    """Whether the format shows a date or time, and whether a per cent."""
    symbols = _LITERALS.sub("", number_format[:255])
    return bool(re.search("[dmyhs]", symbols, re.IGNORECASE)), "%" in symbols


def number_cell(number: float, number_format: str, day_offset: int = 0) -> StoredCell:
    """
    >>> number_cell(0.005, "0.00%"), number_cell(45352, "d-mmm"), number_cell(24, '0 "mm"')
    ('0.5%', '2024-03-01', '24 mm')
    """
    if not math.isfinite(number):
        return StoredCell.of("#NUM!", "error")
    is_date, is_per_cent = _symbols(number_format)
    if is_date:
        days = number + day_offset if number >= 1 else number
        return StoredCell.of(_date_text(days), "date", days, number_format)
    text = f"{number * 100:.15g}%" if is_per_cent else repr(number).removesuffix(".0")
    if sections := _sections(number_format):
        section = _section_for(number, sections)
        if section.divisor > 1 and section.after and not is_per_cent:
            text = f"{number / section.divisor:.15g}"
        text = _among_words(text, section)
    return StoredCell.of(text, "number", number, number_format)


def _date_text(days: float) -> str:
    try:
        moment = _DAY_ZERO + timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return repr(days)
    if 0 <= days < 1:
        return moment.time().isoformat()
    return moment.isoformat(" ").removesuffix(" 00:00:00")
