"""The warning and refusal codes that the source spells out."""

import ast
import re
from pathlib import Path

import roughdb

CODE = re.compile(r"[a-z]+(_[a-z]+)*")
# Their first argument is a code.
MAKERS = {"Problem", "Fault", "Remark", "Verdict", "refusal", "_refusal", "_Refusal", "_notice"}
# These reach their maker through a variable.
INDIRECT = """age_unknown too_rough too_smooth database_busy database_full database_read_only
database_unreachable assumed_variant contested diameter_assumed doubtful_record helical_conditions
inherited interpolated no_aging_data outside_policy promoted_value trade_source bad_list bad_size
equation_misses no_figure unknown_unit not_rewritable no_age""".split()  # noqa: SIM905


def codes_in_source():
    found = set()
    for path in Path(roughdb.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            found.update(text for text in map(literal, places(node)) if CODE.fullmatch(text))
    return found


def places(node):
    if isinstance(node, ast.Constant) and node.value in INDIRECT:
        yield node
    if isinstance(node, ast.Call):
        yield from (keyword.value for keyword in node.keywords if keyword.arg == "code")
        if ast.unparse(node.func) in MAKERS:
            yield from node.args[:1]


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
