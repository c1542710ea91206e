"""The kinds of coefficient."""

from typing import Annotated, Literal

from roughdb.schema.fields import AnyCase

Kind = Annotated[Literal["manning_n", "kutter_n", "hazen_williams_c", "roughness_height"], AnyCase]

KIND_NAMES: dict[Kind, str] = {
    "manning_n": "Manning's n",
    "kutter_n": "Kutter's n",
    "hazen_williams_c": "Hazen-Williams C",
    "roughness_height": "roughness height",
}
# The field that gives each kind as a bare number.
NUMBER_FIELDS: dict[Kind, str] = {
    "manning_n": "n",
    "kutter_n": "kutter_n",
    "hazen_williams_c": "c",
    "roughness_height": "roughness_height",
}


def rougher_sign(kind: Kind) -> int:
    """+1 where a higher number is a rougher pipe, -1 for C, where it is a smoother one."""
    return -1 if kind == "hazen_williams_c" else 1
