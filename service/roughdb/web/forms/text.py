"""Between a form's flat text and a request's nested data. A row's field is `options.0.n`."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from roughdb.schema.fields import FieldFacts, field_facts

_IN_A_ROW = re.compile(r"(\w+)\.(\d{1,6})\.(\w+)", re.ASCII)


def has_rows(facts: FieldFacts) -> bool:
    return facts.is_list and issubclass(facts.item_type, BaseModel)


def facts_of(model: type[BaseModel], name: str) -> FieldFacts | None:
    if (cell := _IN_A_ROW.fullmatch(name)) and (outer := field_facts(model).get(cell[1])):
        return field_facts(outer.item_type).get(cell[3]) if has_rows(outer) else None
    return field_facts(model).get(name)


def as_text(body: Mapping[str, Any]) -> dict[str, str]:
    """
    >>> as_text({"n": [0.01, 0.02], "options": [{"n": 0.013}], "points": [[0, 3], [2, 1]]})
    {'n': '0.01; 0.02', 'options.0.n': '0.013', 'points': '0, 3\\n2, 1'}
    """
    typed = {}
    for name, value in body.items():
        if not isinstance(value, list | tuple):
            typed[name] = str(value)
        elif value and isinstance(value[0], Mapping):
            for index, row in enumerate(value):
                typed |= {f"{name}.{index}.{key}": text for key, text in as_text(row).items()}
        elif value and isinstance(value[0], list | tuple):
            typed[name] = "\n".join(", ".join(map(str, pair)) for pair in value)
        elif value:
            typed[name] = "; ".join(map(str, value))
    return typed


def as_data(typed: Mapping[str, str]) -> dict[str, Any]:
    """Rows that were left blank are closed up.

    >>> as_data({"flow": "1 cfs", "options.3.n": "0.02", "options.0.n": "0.01"})
    {'flow': '1 cfs', 'options': [{'n': '0.01'}, {'n': '0.02'}]}
    """
    data: dict[str, Any] = {}
    tables: dict[str, dict[int, dict[str, str]]] = {}
    for name, text in typed.items():
        if (cell := _IN_A_ROW.fullmatch(name)) and cell[1] not in typed:
            tables.setdefault(cell[1], {}).setdefault(int(cell[2]), {})[cell[3]] = text
        else:
            data[name] = text
    return data | {name: [rows[at] for at in sorted(rows)] for name, rows in tables.items()}


def tidied(typed: Mapping[str, str]) -> dict[str, str]:
    """Without blank fields and rows, so that an error's row number is the row's own."""
    filled = {name: text.replace("\r\n", "\n") for name, text in typed.items() if text.strip()}
    return as_text(as_data(filled))
