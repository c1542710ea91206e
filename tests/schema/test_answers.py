from roughdb.calculations.registry import CalculationAnswer
from roughdb.schema.answers import Notice


def test_a_warning_takes_its_codes_level_unless_given_one():
    assert Notice(code="inherited", message="").level == "info"
    assert Notice(code="steep_slope", message="").level == "caution"
    assert Notice(code="steep_slope", message="", level="info").level == "info"


def test_an_answer_lists_cautions_first_and_otherwise_keeps_the_order():
    codes = ["inherited", "steep_slope", "interpolated", "two_depths"]
    answer = CalculationAnswer(warnings=[Notice(code=code, message="") for code in codes])
    assert [notice.code for notice in answer.warnings] == [codes[at] for at in (1, 3, 0, 2)]
