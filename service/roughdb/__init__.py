"""Cited hydraulic roughness coefficients, and the flow calculations that use them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from roughdb.problems import Problem

if TYPE_CHECKING:
    from roughdb.client.client import Client

__version__ = "0.2.0"
__all__ = ["Client", "Problem", "__version__"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line does not pay for it.
    if name == "Client":
        return import_module("roughdb.client.client").Client
    raise AttributeError(f"module 'roughdb' has no attribute {name!r}")
