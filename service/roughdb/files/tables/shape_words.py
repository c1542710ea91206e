"""The words that tables use for a conduit's shape."""

import re

from roughdb.files.tables.loose_headings import plain_words

# The first that fits is meant: a "semi-circle" is no circle.
_WORDS = {
    "other": r"semi|half|horse|hors|\bhs\b|oblong|trap|triang|basket|barrel|irreg|\bu shape|maul|"
    r"haube|ditch|swale|channel|\bopen|gothic|catenary|tear",
    "egg": r"\begg|^eg$|^ei(\b|prof|form|vorm)|ovoid",
    "arch": r"\barch(ed)?\b|^arc$|pipe ?arch|squash",
    "elliptical": r"ellip|^el(l|ip|p)?$|\boval|^ovl?$|^[hv]e$",
    "box": r"\bbox|\brect?\b|rectang|recht|squa?re|^sqr?$|^rct$|cadre|dalot",
    "circular": r"\bcirc?\b|circ[ul]|\bround|^rnd$|^rd$|kreis|^ro?u?nde?$|cirk|^pipe$|^ci$|^dn$",
}
SHAPES = tuple(reversed(_WORDS))


def shape_named(text: str) -> str | None:
    """One of SHAPES, if the text names it.

    >>> shape_named("CIRC"), shape_named("CLOSED_RECT"), shape_named("Horseshoe")
    ('circular', 'box', 'other')
    """
    words = plain_words(text)
    return next((shape for shape, each in _WORDS.items() if re.search(each, words)), None)
