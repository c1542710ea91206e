"""What each calculation declares about itself is true of its request and answer."""

import math
import pkgutil
from dataclasses import replace

import pytest

from roughdb.calculations.charts import AnswerChart
from roughdb.calculations.registry import all_calculations
from roughdb.problems import Problem
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import read_request

every_calculation = pytest.mark.parametrize(
    "calculation", all_calculations().values(), ids=all_calculations()
)


@every_calculation
def test_a_declaration_names_only_what_exists(calculation):
    asked, answered = field_facts(calculation.request), field_facts(calculation.answer)
    assert set(calculation.headline) <= answered.keys()
    assert set(calculation.advanced) <= asked.keys()
    for name, columns in calculation.list_columns.items():
        assert set(columns) <= field_facts(answered[name].item_type).keys()
    if calculation.array_path:
        assert callable(pkgutil.resolve_name(calculation.array_path))


@every_calculation
def test_the_pictures_of_every_example_are_finite(calculation, catalogue):
    for example in calculation.examples:
        request = read_request(calculation.request, example)
        answer = calculation.solved(request, catalogue)
        for picture in calculation.charts(request, answer, catalogue):
            if isinstance(picture, AnswerChart):
                points = [at for s in picture.series for at in (*s.line, *s.points, *s.band)]
            else:
                points = picture.outline
            assert points and all(math.isfinite(x + y) for x, y in points)


def test_our_own_arithmetic_fault_is_logged_and_not_blamed_on_the_input(catalogue, caplog):
    manning = all_calculations()["manning"]
    broken = replace(manning, solve=lambda *_: 1 / 0)
    with pytest.raises(Problem) as caught:
        broken.solved(read_request(manning.request, manning.examples[0]), catalogue)
    assert (caught.value.code, caught.value.status) == ("internal_error", 500)
    assert "ZeroDivisionError" in caplog.text


def test_an_extreme_input_is_named_and_not_logged(refused, caplog):
    pipe = {"n": 0.013, "slope": 0.01, "units": "si"}
    problem = refused("manning", **pipe, flow=1, sediment_depth=1e30)
    assert (problem.code, problem.errors[0].field) == ("out_of_range", "sediment_depth")
    assert not caplog.text
