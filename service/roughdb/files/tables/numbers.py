"""Numbers in cells. Whether a point or a comma marks decimals is decided for the whole file."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from roughdb import limits
from roughdb.files.tables.cells import StoredCell
from roughdb.problems import quoted
from roughdb.units.parsing import QuantityError

DecimalMark = Literal[".", ",", "unknown"]

_DIGITS = re.compile(r"[\d.,]*\d", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_SPACED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?![\d/])", re.ASCII)
_WIDE = re.compile("[\uff01-\uff5e\xa0\u2009\u202f]")
_UNREADABLE = {
    "date": "is a date or time, not a number. Format the cell as text and type it again.",
    "error": "is a spreadsheet error. Fix the cell's formula.",
    "formula": "is a formula saved without its result. Open the workbook and save it again.",
}


def _decimals_after(mark: str, other: str) -> re.Pattern[str]:
    """Matches a line that starts with a number which only `mark` can be the decimal mark of."""
    number = rf"(?![1-9]\d{{0,2}}[{mark}]\d{{3}}(?!\d))[\d{other}]*[{mark}]\d+(?![\d.,])"
    return re.compile(rf"^ *[+-]?{number}", re.ASCII | re.MULTILINE)


_POINT_DECIMALS = _decimals_after(".", ",")
_COMMA_DECIMALS = _decimals_after(",", ".")


def decimal_mark(numeric_cells: Iterable[str], separator: str | None) -> DecimalMark:
    """The mark that the cells show to be in use. Semicolons hint at commas, but prove nothing.

    >>> decimal_mark(["1,200", "0,013"], ";"), decimal_mark(["1.200"], ";")
    (',', 'unknown')
    """
    typed = "\n".join([cell for cell in numeric_cells if type(cell) is str])
    points = _POINT_DECIMALS.search(typed)
    if points and separator == ",":
        return "."
    if "," in typed and _COMMA_DECIMALS.search(typed):
        return "unknown" if points else ","
    return "unknown" if separator == ";" and not points else "."


def check_readable(cell: str) -> None:
    if isinstance(cell, StoredCell) and cell.storage in _UNREADABLE:
        raise QuantityError(f"{quoted(cell)} {_UNREADABLE[cell.storage]}")


def plain_digits(cell: str, mark: DecimalMark) -> str:
    """A numeric cell as text that `read_quantity` can take in only one way.

    >>> plain_digits("1,200 m", ","), plain_digits("1 200,5", ",")
    ('1.200 m', '1200,5')
    """
    check_readable(cell)
    if isinstance(cell, StoredCell) or len(cell) > limits.NAME_CHARACTERS:
        return str(cell)
    text = cell.strip()
    if not text.isascii():
        # Full-width digits and odd spaces only: folding ½ or ² would change the number.
        text = _WIDE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    if spaced := _SPACED_THOUSANDS.match(text):
        text = re.sub("[ '’]", "", spaced[0]) + text[spaced.end() :]
    return _DIGITS.sub(lambda digits: _settled(digits[0], mark), text)


def _settled(digits: str, mark: DecimalMark) -> str:
    doubtful = _EITHER_WAY.fullmatch(digits)
    if not doubtful:
        return digits
    if doubtful[1] == mark:
        return digits.replace(",", ".")
    whole, rest = digits.split(doubtful[1])
    decimal = f"{whole}{',' if mark == ',' else '.'}{rest}0"
    raise QuantityError(
        f"{quoted(digits)} is ambiguous in this file. "
        f"Write {whole}{rest} for thousands, or {decimal} for a decimal."
    )
