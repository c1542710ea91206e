"""What each pipe carries, and whether by gravity or under pressure."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

from roughdb.files.tables.loose_headings import plain_words
from roughdb.register.columns import Column
from roughdb.register.draft import ColumnGuess, Guess, MappingDraft
from roughdb.register.mapping import Confidence

# The first that fits is meant: "storm water" and "waste water" are not water.
_WORDS = {
    "combined": r"combin|\bcomb?\b|\bcmb|\bcso\b|misch|unitaire|gemengd|faelles",
    "storm": r"storm|\bstm|\bstrm|surface ?w|^surface$|rain|regen|pluvia|hemel|\bhwa\b|"
    r"drain|dagvat",
    "sanitary": r"sanit|\bsan\b(?!.*water)|^san(?=pipe|m|\d)|foul|sewage|sewerage|waste|"
    r"\bww\b|effluent|schmutz|usee|\bdwa\b|vuil|spil[dl]",
    "culvert": r"culvert",
    "fire": r"\bfire",
    "water": r"\bwater ?(mains?|pipes?|lines?|dist\w*|net\w*|supply)\b|\bw ?mains?\b|potable|"
    r"^water$|drink|reclaim|recycled|trinkw|\baep\b|aqueduc\b",
}
# Said of sewers too, so they mean water only in a register with no slopes.
_WATER_WORDS = re.compile(r"\bwater\b(?! ?course)|distribution|transmission|feeder|\braw\b|hydrant")
_WATER_HEADINGS = re.compile(
    r"press\w* ?(zone|dist)|\bp ?zone|hydrant|hazen|\bc ?factor|\bhw ?c\b|\btransmiss|\bbreaks\b"
)
APPLICATIONS = tuple(_WORDS)
FLOW_TYPES = ("gravity", "pressure")
# Believed only in a column that holds nothing else.
_SHORT = {
    "combined": {"c", "cs", "co", "cb", "km", "mw"},
    "storm": {"st", "sd", "sw", "kr", "rw", "ep"},
    "sanitary": {"f", "fw", "sa", "ss", "ks", "eu"},
}
_PRESSURE = re.compile(
    r"(?<![ie]n)force|\bfm\b|\blps\b|pressur|rising|\bpump|vacuum|druck|refoul|persl|\btryk"
)
_NOT_PRESSURE = re.compile(r"gravit|non ?pressur|freisp|vrijv")
_MOST_CODES = 40
_WATER_MAINS = re.compile("iron|steel|copper|prestressed")  # in materials' ids
_SEWERS = re.compile("clay|^concrete|brick|cmp|corrugated")


def application_named(text: str, has_falls: bool = False) -> str | None:
    """
    >>> [application_named(text) for text in ("Stormwater", "SEWAGE", "Distribution Main", "Trunk")]
    ['storm', 'sanitary', 'water', None]
    """
    words = plain_words(text)
    is_water = not has_falls and "sewer" not in words and _WATER_WORDS.search(words)
    named = (name for name, each in _WORDS.items() if re.search(each, words))
    return next(named, "water" if is_water else None)


def _has_falls(draft: MappingDraft) -> bool:
    """Whether many of its pipes have a slope or inverts, as water mains seldom do."""
    columns = filter(None, map(draft.chosen.get, ("slope", "upstream_invert")))
    return any(
        each.quantities().filled.mean() > 0.3 or each.quantities("slope").unit for each in columns
    )


def _flow_type_named(text: str) -> str | None:
    words = plain_words(text)
    return (
        "gravity"
        if _NOT_PRESSURE.search(words)
        else "pressure"
        if _PRESSURE.search(words)
        else None
    )


def _short_codes(column: Column) -> dict[str, str]:
    """Codes such as F, S and C, where they are all that the column has."""
    codes = {code.lower() for code in column.sample}
    found = {code: name for name, each in _SHORT.items() for code in codes & each}
    if "s" in codes and found:  # surface water beside foul; sanitary beside storm
        found["s"] = "storm" if "sanitary" in found.values() else "sanitary"
    rows = sum(count for code, count in column.sample.items() if code.lower() in found)
    is_telling = len(set(found.values())) > 1 and rows >= 0.9 * column.sample.total()
    return found if is_telling else {}


def read_applications(draft: MappingDraft) -> list[str]:
    """Each row's application, or "" where its own row does not say."""
    has_falls = _has_falls(draft)

    def merit(column: Column) -> float:
        sample, short = column.sample, _short_codes(column)
        named = Counter[str]()
        for code, rows in sample.items():
            if name := application_named(code, has_falls) or short.get(code.lower()):
                named[name] += rows
        return named.total() * (1 + len(named) / 10) if named.total() > 0.3 * sample.total() else 0

    if not (column := _column(draft, "application", merit, "its values say what pipes carry")):
        return [""] * draft.rows
    short = _short_codes(column)

    def guess(code: str) -> Guess:
        if name := application_named(code, has_falls):
            return Guess(name, "sure", "It says so.")
        if name := short.get(code.lower()):
            return Guess(name, "assumed", "Registers often shorten it so.")
        return Guess("", "sure", "It does not say what the pipe carries.")

    meanings = draft.codes("applications", "application", guess, APPLICATIONS)
    return [meanings.get(cell.strip(), "") for cell in column.cells]


def read_flow_types(draft: MappingDraft, names: Iterable[str], is_water: bool) -> list[str]:
    """Whether each sewer runs by gravity or under pressure. `names` are the file's and layer's."""

    def merit(column: Column) -> float:
        named = {code: _flow_type_named(code) for code in column.sample}
        if _is_flag(column) or "pressure" in named.values():
            return 1 + sum(column.sample[code] for code in named if named[code])
        return 0

    def guess(code: str) -> Guess:
        if column and _is_flag(column):
            return Guess("pressure" if code[0] in "YyTt1" else "gravity", "sure", "It says so.")
        name = _flow_type_named(code)
        return Guess(name, "sure", "It says so.") if name else Guess("", "sure", "It does not say.")

    column = _column(draft, "flow_type", merit, "its values mark force mains", also="application")
    confidence: Confidence = "sure" if _has_falls(draft) else "assumed"
    usual = Guess("gravity", confidence, "Sewers and drains are taken to run by gravity.")
    if is_water:
        usual = Guess("gravity", "sure", "It holds for sewers. Water mains are under pressure.")
    for name in names:
        if _flow_type_named(name) == "pressure":
            usual = Guess("pressure", "assumed", f"The name {name} says so.")
    default = draft.choice("defaults", "flow_type", usual, FLOW_TYPES)
    if not column:
        return [default] * draft.rows
    meanings = draft.codes("flow_types", "flow_type", guess, FLOW_TYPES)
    return [meanings.get(cell.strip()) or default for cell in column.cells]


def _is_flag(column: Column) -> bool:
    is_headed = re.fullmatch(
        r"(is ?)?(force ?main|pressuri[sz]ed)( flag)?", plain_words(column.heading)
    )
    answers = {"y", "yes", "true", "1", "n", "no", "false", "0"}
    return bool(is_headed and column.sample) and {code.lower() for code in column.sample} <= answers


def _column(
    draft: MappingDraft, field: str, merit: Callable[[Column], float], values: str, also: str = ""
) -> Column | None:
    columns = [*draft.candidates(field), *filter(None, [draft.chosen.get(also)])]
    best = max(
        (each for each in columns if len(each.sample) <= _MOST_CODES), key=merit, default=None
    )
    found = ColumnGuess.by_heading(best, field, values) if best and merit(best) else ColumnGuess()
    return draft.column(field, found)


def usual_application(
    draft: MappingDraft, stated: list[str], names: Iterable[str], materials: Counter[str]
) -> Guess:
    """What the pipes carry whose rows do not say. `materials` counts rows by material id."""
    if found := Counter(filter(None, stated)).most_common(1):
        name = {"culvert": "storm", "fire": "water"}.get(found[0][0], found[0][0])
        return Guess(name, "assumed", "Most of the rows that say so carry this.")
    for name in names:
        if application := application_named(name, _has_falls(draft)):
            return Guess(application, "assumed", f"The name {name} says so.")
    if column := draft.chosen.get("id"):
        stems = Counter(re.split(r"[\W\d_]", code)[0][:3] for code in column.sample)
        for text in (column.heading, *(stem for stem in stems if stems[stem] * 2 > stems.total())):
            if application := application_named(text, has_falls=True):
                return Guess(application, "assumed", f"The ids in {column.name} suggest it.")

    def share(pattern: re.Pattern[str]) -> float:
        rows = sum(count for id, count in materials.items() if pattern.search(id))
        return rows / (materials.total() or 1)

    is_sewer = _has_falls(draft) or any("sewer" in plain_words(name) for name in names)
    if not is_sewer and share(_SEWERS) < 0.1:
        if share(_WATER_MAINS) >= 0.2:
            return Guess("water", "assumed", "The materials are a water main's, with no slopes.")
        if heading := next(
            (h for h in draft.headings if _WATER_HEADINGS.search(plain_words(h))), ""
        ):
            return Guess("water", "assumed", f"It has a column {heading}, and no slopes.")
    return Guess("", "assumed", "Nothing says what the pipes carry, so storm figures are used.")
