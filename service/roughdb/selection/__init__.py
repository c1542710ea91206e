"""Choosing a coefficient and explaining the choice. docs/selection.md gives the rules."""
