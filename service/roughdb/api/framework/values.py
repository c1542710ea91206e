"""format=value: one field of an answer as bare text, for a spreadsheet cell."""

from decimal import Decimal
from typing import Any

from roughdb.problems import Problem, quoted
from roughdb.schema.requests import advice_on_name


def bare_value(answer: dict[str, Any], field: str) -> bytes:
    """A number is written without an exponent. A dot in `field` reaches inside the answer.

    >>> bare_value({"rows": [{"slope": 1.5e-05}]}, "rows.0.slope")
    b'0.000015'
    """
    value: Any = answer
    for part in field.split("."):
        holder, value = value, _parts(value).get(part)
        if value is None and part not in _parts(holder):
            advice = advice_on_name(part, list(_parts(holder))[:40])
            raise _refusal(field, f"is not in the answer. {advice}")
        if value is None:
            raise _refusal(field, "has no value for these inputs. Drop format to see why.")
    if isinstance(value, dict | list):
        inside = [f"{field}.{part}" for part in _parts(value)][:8]
        raise _refusal(
            field, f"is not one value. Name a part of it: {', '.join(inside) or 'none'}."
        )
    if isinstance(value, bool):
        return b"true" if value else b"false"
    return (value if isinstance(value, str) else f"{Decimal(repr(value)).normalize():f}").encode()


def _parts(value: object) -> dict[str, Any]:
    if isinstance(value, list):
        return {str(index): item for index, item in enumerate(value)}
    return value if isinstance(value, dict) else {}


def _refusal(field: str, fault: str) -> Problem:
    return Problem("invalid_input", f"field {quoted(field)} {fault}", field="field")
