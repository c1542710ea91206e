"""Column headings: their words, and the unit that they may carry."""

import re
import unicodedata

from roughdb import limits

_BRACKETED = re.compile(r"(.*?)[(\[{]([^()\[\]{}]*)[)\]}][\s.:*]*", re.DOTALL)
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")


def split_unit(heading: str) -> tuple[str, str]:
    """A heading's name, and what stands in brackets or as a sign after it.

    >>> split_unit("Diameter (in)"), split_unit("Slope %"), split_unit("n")
    (('Diameter', 'in'), ('Slope', '%'), ('n', ''))
    """
    text = unicodedata.normalize("NFKC", heading[: limits.NAME_CHARACTERS]).strip()
    if bracketed := _BRACKETED.fullmatch(text):
        return bracketed[1].strip(), bracketed[2].strip()
    if text.endswith(("%", "‰", '"')):
        return text[:-1].strip(" ,_"), text[-1]
    if text.startswith("%"):
        return text[1:].strip(), "%"
    return text, ""


def name_key(name: str) -> str:
    """A name without its letter case and punctuation, spelt as a field would be.

    >>> name_key("Manning's  N"), name_key("FlowCondition"), name_key("Dia.")
    ('mannings_n', 'flow_condition', 'dia')
    """
    words = _CAMEL_HUMP.sub(" ", re.sub("['’`]", "", name))
    return "_".join(re.findall(r"[^\W_]+", words.casefold()))
