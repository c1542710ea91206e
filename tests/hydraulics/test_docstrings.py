"""Every function in hydraulics/ says what it computes, in which units, and on whose authority."""

import ast
import re
from pathlib import Path

import roughdb.hydraulics

UNITS = re.compile(r"\bm\b|m²|m³|\bPa\b|radians|\bunit\b|\bratio\b")
SOURCE = re.compile(
    r"\b(19|20)\d\d\b|HEC-\d\d|NFPA|ACPA|EPANET|Manning|Darcy|Kutter|Colebrook|the equation of"
    r"|geometry|the definition of|'s method|bracketed search|golden sections"
)


def docstrings():
    for path in Path(roughdb.hydraulics.__file__).parent.glob("*.py"):
        module = ast.parse(path.read_text(encoding="utf-8"))
        classes = [node for node in module.body if isinstance(node, ast.ClassDef)]
        for node in (node for scope in (module, *classes) for node in scope.body):
            if isinstance(node, ast.FunctionDef):
                yield f"{path.name}: {node.name}", ast.get_docstring(node) or ""


def test_every_function_states_its_units():
    assert [name for name, text in docstrings() if not UNITS.search(text)] == []


def test_every_function_names_its_source_or_says_that_it_is_geometry():
    assert [name for name, text in docstrings() if not SOURCE.search(text)] == []
