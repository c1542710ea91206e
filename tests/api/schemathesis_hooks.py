"""Loaded by Schemathesis. A wholly random calculation is refused before any solver sees it."""

import schemathesis
from hypothesis import strategies as st

from roughdb.calculations.registry import all_calculations


@schemathesis.hook
def flatmap_body(context, body):
    """One of the calculation's examples, with one field from the random body or one rescaled."""
    calculation = all_calculations().get(context.operation.path.removeprefix("/v1/calc/"))
    if not calculation or not isinstance(body, dict):
        return st.just(body)
    random_fields = [{name: value} for name, value in body.items()]

    def varied(example):
        rescaled = st.builds(scaled, st.sampled_from(sorted(example.items())), st.floats(0.2, 5))
        change = rescaled | st.sampled_from(random_fields) if random_fields else rescaled
        return change.map(lambda fields: {**example, **fields})

    return st.sampled_from(calculation.examples).flatmap(varied)


def scaled(field, factor):
    name, value = field
    if isinstance(value, float):
        return {name: value * factor}
    number, _, unit = str(value).partition(" ")
    is_quantity = unit and number.replace(".", "", 1).isdigit()
    return {name: f"{float(number) * factor:.6g} {unit}"} if is_quantity else {}
