"""Models put together at import, for a route's query or for OpenAPI."""

from typing import Any, cast

from pydantic import BaseModel, ConfigDict, create_model


def derived_model(name: str, /, *bases: type[BaseModel], **fields: Any) -> type[BaseModel]:
    # A model made at run time has no source for pydantic to search for docstrings.
    config = ConfigDict(use_attribute_docstrings=False)
    made: Any = create_model(name, __base__=bases, __config__=config, **fields)
    return cast(type[BaseModel], made)
