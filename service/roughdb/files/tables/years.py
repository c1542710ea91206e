"""The year in a cell that holds a year or a date."""

import re
import unicodedata

_DATE = re.compile(
    r"(\d{4})(?:[-/.]\d\d?(?:[-/.]\d\d?(?:[ TZ+].*)?)?)?"  # 1965-03-01
    r"|(?:c\.? ?|circa )(\d{4})"
    r"|(?:(?:\d\d?|[a-z]{3,9})[-/., ]+){1,2}(\d{4})(?:[ ,].*)?"  # 1 March 1965
    r"|([12][., ']\d{3})",  # as a number format shows a year
    re.ASCII | re.IGNORECASE,
)


def year_in(cell: str) -> int | None:
    """
    >>> year_in("1965"), year_in("01/03/1965"), year_in("1965-03-01"), year_in("1960-70")
    (1965, 1965, 1965, None)
    """
    text = unicodedata.normalize("NFKC", cell[:60]).strip()
    if not (found := _DATE.fullmatch(text)) or re.fullmatch(r"\d{4}[-/](1[3-9]|[2-9]\d)", text):
        return None
    return int(re.sub(r"\D", "", found[found.lastindex or 0]))
