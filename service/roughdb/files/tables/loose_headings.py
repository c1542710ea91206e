"""What a register's headings suggest, though they are cut short, run together or not English.

A heading only nominates a column. Its values decide.
"""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import Vocabulary


class Likeness(IntEnum):
    NONE = 0
    WEAK = 1  # the heading is used for other things too
    STRONG = 2
    EXACT = 3  # one of the spellings that a batch reads


class _Words(NamedTuple):
    """Patterns over `plain_words`."""

    strong: str
    weak: str = "(?!)"
    unless: str = "(?!)"


# A column about another thing than the pipe, or about the quality of another column.
_OTHER_THING = (
    r"manhole|\bmh|node|schacht|\bpit\b|casing|encas|sleeve|bedding|backfill|joint|trench|road|"
    r"street|surf|soil|valve|hydrant|meter (size|type)|\blid\b|cover|wall|fitting|grate|headw|"
)
_REMARK = (
    r"assum|estimat(?!\w* ?len)|source|\bsrc\b|accura|confid|verif|\bunits?$|uom|comment|"
    r"\bnotes?\b|\bold|prev|\bprop(osed)?\b|future"
)
_LINER = r"liner|lining|lined|\blin\b|rehab|relin|cipp"
_NOT_OURS = f"{_OTHER_THING}{_REMARK}|{_LINER}"
_DRAWN = r"(shape|shp|geom(etry)?|\bst) ?(st ?)?le(n|$)"
_UP = (
    r"\bup|up\b|(inv|elev|invert)(up|us)|"
    r"\bu ?s(?!e)|us\b|\bu\b|\bu(inv|el|il)|from|\bfr|start|beg|\bin(let)?\b|"
    r"\bin(inv|el)|\bhigh|\bhi\b|(?<!\d)1$|oben|\bob\b|anf|zulauf|\bvon\b|amont|\bam\b|"
    r"boven|inici|mont[ae]|\bfran\b"
)
_DOWN = (
    r"(inv|elev|invert)d[ns]|jusante|"
    r"down|dwn|\bdn|dn\b|\bd ?s|ds\b|\bd\b|\bd(inv|el|il)|\bto(?!p)|to\b|end|\bout|out\b|\blow|"
    r"\blo\b|(?<!\d)2$|unten|\bun\b|ablauf|\bbis\b|aval|\bav\b|eind|beneden|\btil|\bned|final|valle"
)
_NOT_AN_INVERT = (
    r"rim|cov|ground|gr?nd|\b[gcs]l\b|[ud]s[gc]l|\blid|surf|depth|dpth|\bdep\b|dept?\b|obv|soffit|"
    r"crown|\btop|grate|drop|id\b|\bno\b|num|date|\b[xy]\b|north|east|dia|size|slope|invent|invest|"
    r"deckel|gelae?nde|tiefe|\btn\b|tampon|prof|maaiveld|hgl|water|service|"
    r"(\bmh|manhole)(?!.*(inv|\bi[le]\b|\bfl\b|flow|bottom))|" + _REMARK
)
_KIND_OF_PIPE = (
    r"typ|system|\buse|usage|purpose|func|class|categ|network|service|effluent|facility$|group|"
    r"art\b|nutzung|nature|reseau|stelsel|soort|flow|kind|utility|application|layer|content|medium"
)
_ABOUT_PEOPLE = r"own|maint|dept|manag|operat|agency|draw|land|zon(e|ing)|area|"

_FIELDS = {
    "id": _Words(
        r"(asset|facility|pipe|link|conduit|main|feature|struct|unit|gis|sewer) ?(id|no|num|ref)|"
        r"compkey|haltung(sname)?$",
        r"id$|^name$|^label$",
        r"up|down|\bdn|from|\bto\b|node|manhole|street|legacy|\bold",
    ),
    "material": _Words(
        r"mater|matl|matr|mtrl|\bmat\b|(pipe|main) ?mat|\bmat(type|code|cd|desc)|werkstoff|\bmtl\b",
        r"type|desc|class|fabric|make|compos",
        _NOT_OURS + r"|exter|coat|wrap|pave|\bbase\b|curb|kerb|chamber|frame|ladder|\bsteps?\b|"
        r"gasket|end ?(typ|treat|sec)|apron|\b(in|out)let|outfall|\bfill|tracer|repair|"
        r"interior|\bint(ern(al)?)? ?(coat|prot)",
    ),
    "lining": _Words(
        _LINER + r"|interior|intern(al)? ?(c|prot)|int coat|auskleid|innenschutz|revet\w* int",
        unless=r"pre ?lin|thick|dia|size|len|cost|\bby\b|contract|extern|outlin|" + _REMARK,
    ),
    "shape": _Words(
        r"shape|shp|cross ?sec|x ?sect|profil(art|typ|e)?$|\bforme?\b|vorm|geom ?type",
        r"section|profil|type|class",
        _OTHER_THING + _REMARK + r"|le(n|$)|area",
    ),
    "diameter": _Words(
        r"diam|\bdia|dia\b|size|\bsz\b|bore\b|^(pipe )?dn( mm)?$|nennweite|durchm|calibre|ø|"
        r"\bdim(ension)?\b|\bnom(inal)?\b|^n[wb]$|halkaisija|srednica",
        r"^d$|\b[oi] ?d (mm|in)|^(pipe )?od$|\bdn\b|dmr|afmeting|section|gauge",
        _NOT_OURS + r"|inv|elev|cross ?bore|lot|parcel|height|^width",
    ),
    "width": _Words(
        r"width|\bwid|wdth|\bwd\b|span|breite|breedte|largeur|bredd|ancho|dim\w* ?(2|b)$",
        unless=_NOT_OURS + r"|ease?ment|\brow\b|buffer",
    ),
    "height": _Words(
        r"heig|hgt|hght|\bht\b|pipeht|rise\b|profil ?hoe?he|^hoe?he|hoogte|hauteur|altura",
        unless=_NOT_OURS + r"|drop|fill|inv|\bup|down|enterprise|sohl",
    ),
    "sdr": _Words(r"\bs?dr\b|dimension ratio", unless=_NOT_OURS),
    "barrels": _Words(r"barrel|\b(no|num|number)( of)? ?(cells|pipes)\b", unless=_NOT_OURS),
    "slope": _Words(
        r"slope|slp|\bslo?p|grade|gradi|\bgrad\b|gefae?ll|neigung|pente|verhang|helling|\bfald|"
        r"lutning|pendien|penden|inclin|decliv|spadek|kaltevuus|(percent|pct) ?gr",
        r"\bfall\b|\bgrd\b|^s0?$",
        _OTHER_THING + _REMARK + r"|cond|struc|serv|ground|side|pacp|score|rating|risk|upgrade|"
        r"crit|mat|class|len|\bmin|oper|perf|icg|elev",
    ),
    "invert": _Words(
        r"inv|\b(u ?s|d ?s|up|dn)? ?i[le]\b|flow ?l(ine|n)|\b(us|ds|up|dn)? ?fl\b|sohl|\bbob|"
        r"radier|\brad\b|fil ?d? ?eau|\bz? ?fe\b|bund|vattengang|\bvg\b|solera|scorr|bottom|"
        r"f[ou]ndo",
        r"elev|elv|\b(us|ds|up|dn)?el\b|level|lvl|\blev\b|\bz|z\b|\brl\b|hoe?he|[ck]ot[ea]|niveau|"
        r"\balt|up ?str|down ?str",
        _NOT_AN_INVERT,
    ),
    "length": _Words(
        r"leng|\blen|len\b|lngth|lgth|\blgt|lae?nge|longueur|longitud\b|lunghezza|la?engd|langd|"
        r"footage|(measured|recorded|asbuilt|pipe|actual|survey) ?le?$|comprim|"
        r"lineaire|pituus|dlugosc",
        r"^l$|\blf\b|\bdist(ance)?\b|\blong(\b|can|ue)|\bfeet$",
        f"{_NOT_OURS}|{_DRAWN}|" + r"\brun|clean|cctv|insp|\btv\b|root|repair|stick",
    ),
    "drawn_length": _Words(_DRAWN),
    "year_laid": _Words(
        r"inst(al|[ ydl]|$)|laid|\blay|built|\bblt|const|\bcons\b|commiss|in ?serv|vintage|"
        r"baujahr|\bpose|aanleg|anlae?g|etabl|\bins (date|year)|placed",
        r"date|year|\byr|yr\b|\bdt\b|jahr|annee|jaar|acqui",
        _LINER + r"|^l |insp|cctv|\btv|edit|modif|updat|creat|retir|aband|renew|replac|surv|clean|"
        r"cond|warr|life|last|revis|deact|remov|index|expir|valu|load|extract|entry|enter|added|"
        r"gps|flush|repair|break|dispos|captur|record|chang|" + _REMARK,
    ),
    "age": _Words(r"\bage\b|pipeage|^alter$", unless=_NOT_OURS + r"|score|rating|factor|class"),
    "application": _Words(_KIND_OF_PIPE, unless=_ABOUT_PEOPLE + _NOT_OURS),
    "flow_type": _Words(
        _KIND_OF_PIPE + r"|force|pressur|gravit|ecoul", unless=_ABOUT_PEOPLE + _NOT_OURS
    ),
}
_VOCABULARY = Vocabulary(dict.fromkeys(_FIELDS))
_SECOND_BEST = re.compile(
    r"orig|host|legacy|design|\bplan|model|\breq|recom|replac|equiv|\b(min|max)|\bnew\b|"
    r"^(u ?s|d ?s|up|down|from|to|start|end)\b|stream"
)
# These name the network, or how a length is measured, and not another thing than the pipe.
_BY_THE_WAY = re.compile(r"(surface|storm|waste) ?water|\b(mh|manhole|pit|node) ?to ?\2")
_OUTSIDE = re.compile(r"outs|outer|\bout\b|ext|\bo ?d\b|aussen|yder|ytter|\bda\b")


@lru_cache(maxsize=2048)
def plain_words(text: str) -> str:
    """Lower-case words with no accents or punctuation.

    >>> plain_words("Gefälle_‰"), plain_words("DownStreamIn")
    ('gefalle', 'down stream in')
    """
    words = unicodedata.normalize("NFKD", name_key(text[:200]).replace("æ", "ae"))
    return "".join(char for char in words if not unicodedata.combining(char)).replace("_", " ")


@lru_cache(maxsize=2048)
def _name(heading: str) -> str:
    name, note = split_unit(heading)
    # The "in" of "Invert (in)" or "Invert_m" is no part of the name; "Invert (US)" has no unit.
    words = plain_words(heading if re.fullmatch("(?i)[ud]/?s|up.*|down.*", note) else name)
    return _BY_THE_WAY.sub(" ", words).strip()


@lru_cache(maxsize=2048)
def _exact_field(heading: str) -> str | None:
    known = _VOCABULARY.read(heading)
    return known.field if known and len(_name(heading)) > 2 else None


def likeness(heading: str, field: str) -> Likeness:
    """
    >>> likeness("AM_MATERIA", "material").name, likeness("PRELINEDMA", "lining").name
    ('STRONG', 'NONE')
    """
    if _exact_field(heading) == field:
        return Likeness.EXACT
    words, name = _FIELDS[field], _name(heading)
    is_strong = re.search(words.strong, name)
    if not (is_strong or re.search(words.weak, name)) or re.search(words.unless, name):
        return Likeness.NONE
    return Likeness.STRONG if is_strong else Likeness.WEAK


def rules_out(heading: str, field: str) -> bool:
    """Whether the heading says that its column is something else, whatever the values."""
    return bool(re.search(_FIELDS[field].unless, _name(heading)))


def end_of(heading: str) -> Literal["upstream", "downstream"] | None:
    """
    >>> end_of("UPSELEV"), end_of("INVERTDS"), end_of("INVERT")
    ('upstream', 'downstream', None)
    """
    name = _name(heading)
    if re.search("down|dwn", name):  # first, since "DownStream_In" is a cut "invert"
        return "downstream"
    up, down = re.search(_UP, name), re.search(_DOWN, name)
    if up and down:
        return "upstream" if up.start() < down.start() else "downstream"
    return "upstream" if up else "downstream" if down else None


def preference(heading: str) -> float:
    """Less than 1 for a column of one end of the pipe, or of what it was or is meant to be.

    >>> preference("MATERIAL"), preference("ORIG_MATERIAL"), preference("US_DIAM")
    (1.0, 0.4, 0.4)
    """
    return 0.4 if _SECOND_BEST.search(_name(heading)) else 1.0


def is_outside_diameter(heading: str) -> bool:
    return bool(_OUTSIDE.search(_name(heading)))


@lru_cache(maxsize=2048)
def field_of(heading: str) -> str | None:
    """The field that a heading strongly suggests, if any.

    >>> [field_of(heading) for heading in ("INST_YR", "MAINSHAPE", "INV_DN_ELV", "OWNER")]
    ['year_laid', 'shape', 'downstream_invert', None]
    """
    order = ("drawn_length", "lining", "material", *_FIELDS)
    field = next((each for each in order if likeness(heading, each) >= Likeness.STRONG), None)
    if field == "invert":
        return f"{end}_invert" if (end := end_of(heading)) else None
    return field
