"""Terms, codes and design limits that are well formed, but would not do what their curator meant.

These are likely mistakes and not faults: a material may be retired while a term still names it.
"""

from collections.abc import Collection, Iterator

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.links import LIMIT_GROUPS
from roughdb.catalogue.records import CodeList, Factor, NameTerm, Record
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import quoted


def without_effect(
    before: Catalogue, after: Catalogue, changed: Collection[Key]
) -> Iterator[Fault]:
    """What the record already had wrong is not judged again."""
    for name, id in changed:
        old = set(_findings(before, before.records[name].get(id)))
        for field, message in _findings(after, after.records[name].get(id)):
            if (field, message) not in old:
                yield Fault("implausible", (name, id), field, message)


def _findings(catalogue: Catalogue, record: Record | None) -> Iterator[tuple[str, str]]:
    match record:
        case NameTerm(role="name" | "detail"):
            named = [("means", name) for name in record.means]
            for field, name in [*named, *([("rival", record.rival)] if record.rival else [])]:
                if not catalogue.names.meanings(name):
                    yield field, f"{field} {quoted(name)} is not a material's id or name."
        case CodeList():
            for code in record.codes:
                if code.read_as and not _is_understood(catalogue, code.read_as, code.column):
                    what = f"read_as {quoted(code.read_as)}, for the code {quoted(code.code)},"
                    yield "codes", f"{what} is not a {code.column} that roughdb knows."
        case Factor(group=group) if group in LIMIT_GROUPS:
            source = catalogue.sources.get(record.source)
            if group == "minimum-slope" and not record.diameter:
                yield "diameter", "A least slope with no diameter is never applied."
            elif group != "minimum-slope" and source and not source.jurisdiction:
                yield "source", f"This limit applies nowhere: {source.id} has no jurisdiction."


def _is_understood(catalogue: Catalogue, text: str, column: str) -> bool:
    names = catalogue.names
    return bool(names.read_lining(text) if column == "lining" else names.read(text).meanings)
