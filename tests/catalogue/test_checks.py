from functools import cache

import pytest

from roughdb.catalogue.checks import faults, new_faults
from roughdb.catalogue.checks.links import missing_records
from roughdb.catalogue.checks.plausibility import implausible
from roughdb.catalogue.records import Size
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.read import read_seed
from tests.databases import SMALL_SEED


@cache
def sound():
    return Catalogue(read_seed(SMALL_SEED).records)


def edited(path, fields):
    """The sound catalogue with a record changed, copied under a new id, or (None) deleted."""
    collection, id = path.split("/")
    records = {name: dict(found) for name, found in sound().records.items()}
    if fields is None:
        del records[collection][id]
    else:
        record = records[collection][id].model_copy(update=fields)
        records[collection][id := record.id] = record
    return Catalogue(records), [(collection, id)]


SPOILED = [
    ("outside_range", "coefficients/concrete-design", {"value": 0.016}),
    ("outside_range", "coefficients/concrete-design", {"value": 0.010}),
    ("outside_range", "coefficients/concrete-design", {"value": None, "min": 0.02}),
    ("outside_range", "coefficients/concrete-height", {"diameter_min": 2.0}),
    ("outside_range", "coefficients/concrete-height", {"diameter_max": 1800.0}),
    ("outside_range", "factors/design-factor", {"max": 1.2}),
    ("outside_range", "test-programs/flume", {"year_start": 1990}),
    ("no_figure", "coefficients/pvc-promoted", {"value": None}),
    ("no_figure", "factors/design-factor", {"value": None}),
    ("group_disagrees", "coefficients/flume-all", {"min": 0.0019}),
    ("group_disagrees", "coefficients/flume-all", {"value": 0.0098}),
    ("group_disagrees", "coefficients/flume-all", {"is_group": False}),
    ("group_disagrees", "coefficients/flume-large", {"max": 0.012}),
    ("group_disagrees", "coefficients/flume-large", {"kind": "kutter_n"}),
    ("group_disagrees", "coefficients/flume-small", {"tests": 11}),
    ("group_disagrees", "coefficients/flume-small", None),
    ("smoother_when_worse", "coefficients/iron-60-slight", {"value": 113.0}),
    ("smoother_when_worse", "coefficients/iron-30-severe", {"value": 113.0}),
    ("smoother_when_worse", "coefficients/iron-new", {"value": 110.0}),
    ("smoother_when_worse", "coefficients/pvc-bad", {"value": 0.009}),
    ("equation_misses", "equations/metal-law", {"multiplier": 0.036}),
    ("equation_misses", "equations/metal-law", {"diameter_unit": "in"}),
    ("equation_misses", "equations/metal-law", {"diameter_max": 6.096}),
    ("dangling_link", "coefficients/pvc-good", {"source": "nobody"}),
    ("dangling_link", "coefficients/pvc-good", {"read_in": "nowhere"}),
    ("dangling_link", "coefficients/pvc-good", {"group": "nothing"}),
    ("dangling_link", "errata/metal-law-multiplier", {"records": ("joints",)}),
    ("dangling_link", "sources/makers", {"promotes": ("gold",)}),
    ("dangling_link", "sources/makers", None),
    ("dangling_link", "equations/metal-law", None),
    ("dangling_link", "test-programs/flume", None),
    ("shared_id", "coefficients/pvc-promoted", {"id": "metal-law"}),
    ("material_cycle", "materials/smooth-wall-pipe", {"parent": "pvc-pipe"}),
    ("material_cycle", "materials/pvc-pipe", {"parent": "pvc-pipe"}),
    ("stray_default_child", "materials/pvc-pipe", {"default_child": "concrete-pipe"}),
    ("stray_default_child", "materials/pvc-pipe", {"default_child": "pvc-pipe"}),
    ("stray_default_child", "materials/coated-cast-iron-pipe", {"parent": "pipes"}),
    ("two_meanings", "materials/pvc-pipe", {"aliases": ("rcp",)}),
    ("two_meanings", "materials/pvc-pipe", {"name": "CONCRETE PIPES"}),
    ("two_meanings", "materials/pvc-pipe", {"ambiguous_names": ("CMP",)}),
    ("two_meanings", "factors/design-factor", {"id": "second"}),
    ("two_meanings", "size-series/inch", {"id": "second"}),
    ("empty_name", "materials/pvc-pipe", {"aliases": ("?",)}),
    ("bad_list", "materials/pvc-pipe", {"aliases": ("a|b",)}),
    ("bad_list", "sources/makers", {"promotes": ("pvc-pipe", "pvc-pipe")}),
    ("broken_trend", "coefficients/iron-30-slight", {"id": "twin"}),
    ("broken_trend", "coefficients/iron-30-slight", {"basis": "lab"}),
    ("broken_trend", "coefficients/iron-30-slight", {"attack": None}),
    ("broken_trend", "coefficients/iron-new", {"age": None, "attack": "slight"}),
    ("broken_trend", "coefficients/pvc-promoted", {"value_at_diameter_min": 0.01}),
    ("bad_size", "size-series/inch", {"shape": "arch"}),
    ("bad_size", "size-series/inch", {"sizes": (Size(label="a", diameter=1.0),) * 2}),
    ("unknown_unit", "factors/design-factor", {"unit": "furlongs"}),
]


def test_sound_data_has_no_faults(catalogue):
    assert faults(sound()) == faults(catalogue) == []


@pytest.mark.parametrize(("code", "path", "fields"), SPOILED, ids=str)
def test_the_whole_check_and_the_check_of_one_change_both_find(code, path, fields):
    after, changed = edited(path, fields)
    for found in (faults(after), new_faults(sound(), after, changed)):
        assert {fault.code for fault in found} == {code}


def test_a_fault_that_was_already_there_does_not_block_another_change():
    before, _ = edited("materials/pvc-pipe", {"aliases": ("rcp",)})
    assert new_faults(before, before, [("materials", "pipes")]) == []


@pytest.mark.parametrize(
    ("mistaken", "path", "fields"),
    [
        (True, "coefficients/pvc-promoted", {"value": 0.13}),
        (True, "coefficients/pvc-promoted", {"id": "new", "value": 0.0013}),
        (False, "coefficients/pvc-promoted", {"id": "new", "value": 0.013}),
        (True, "coefficients/pvc-promoted", {"material": "corrugated-metal-pipe"}),
        (True, "coefficients/pvc-promoted", {"material": "cast-iron-pipe", "value": 0.13}),
        (False, "coefficients/pvc-promoted", {"material": "cast-iron-pipe", "value": 0.013}),
        (True, "coefficients/pvc-promoted", {"kind": "hazen_williams_c"}),
        (True, "coefficients/iron-new", {"value": 1380.0}),
        (True, "coefficients/concrete-height", {"value": 0.3}),
        (False, "coefficients/concrete-height", {"value": 0.0015}),
        (True, "equations/metal-law", {"exponent": 0.75}),
        (True, "factors/design-factor", {"value": 12.5}),
    ],
    ids=str,
)
def test_a_figure_is_judged_by_those_of_its_material_or_relatives(mistaken, path, fields):
    assert bool(list(implausible(sound(), *edited(path, fields)))) is mistaken


def test_missing_records_are_found_and_the_bundled_data_lacks_none(catalogue):
    assert list(missing_records(catalogue)) == []
    factors = dict(catalogue.factors)
    del factors["self-cleansing-velocity"]
    [fault] = missing_records(Catalogue({**catalogue.records, "factors": factors}))
    assert "the factor velocity in the group self-cleansing" in fault.message
