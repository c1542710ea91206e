"""A record as the history stores it, and the digest of many.

The text leaves out every field that has its default. A later release may therefore add fields
without changing any stored text or any digest; it must never change a default.
"""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

import msgspec

from roughdb.catalogue.records import COLLECTIONS, Part, Record
from roughdb.catalogue.records.base import nested_models

Key = tuple[str, str]
P = TypeVar("P", bound=Part)


def stored_text(record: Record) -> str:
    content = record.model_dump(mode="json", exclude=set(record.derived), exclude_defaults=True)
    return text_of_fields(content)


def text_of_fields(content: Mapping[str, Any]) -> str:
    return json.dumps(content, sort_keys=True, separators=(",", ":"), ensure_ascii=False)


def restored(collection: str, text: str) -> Record:
    """The record of a stored text. It was validated when written, by the rules of its day."""
    return _built(COLLECTIONS[collection], msgspec.json.decode(text))


def digest_of(texts: Mapping[Key, str]) -> str:
    lines = [f"{key[0]} {texts[key]}\n" for key in sorted(texts)]
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def _built(model: type[P], content: dict[str, Any]) -> P:
    for field, value in content.items():
        if type(value) is list:
            if value and type(value[0]) is dict:
                value = [_built(nested_models(model)[field], nested) for nested in value]
            content[field] = tuple(value)
    # Set the fields as pickle does, without validation: old revisions must not meet new rules.
    # It is several times faster than model_construct, and every command does it for every record.
    part = model.__new__(model)
    part.__setstate__(
        {
            "__dict__": _defaults(model) | content,
            "__pydantic_fields_set__": set(content),
            "__pydantic_extra__": None,
            "__pydantic_private__": None,
        }
    )
    return part


@cache
def _defaults(model: type[Part]) -> dict[str, Any]:
    return {name: field.default for name, field in model.model_fields.items()}
