from typing import get_args

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.qualifiers import QUALIFIERS
from roughdb.catalogue.records import Coefficient
from roughdb.selection.request import Criteria, RoughnessFields


def test_every_kind_has_a_row():
    assert set(KINDS) == set(get_args(get_args(Kind)[0]))


def test_every_qualifier_is_a_field_of_the_record_and_of_the_request():
    for fields in (Coefficient.model_fields, RoughnessFields.model_fields, Criteria._fields):
        assert set(QUALIFIERS) <= set(fields)
