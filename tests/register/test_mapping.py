import json

import pytest

from roughdb.problems import Problem
from roughdb.register.mapping import mapping_text

REGISTER = """ID,MATERIAL,DIAMETER,SLOPE,UP_INV,DN_INV,LENGTH,Größe
A,CSP,300,0.5,10.5,10,100,450
B,"7 ""x"".#",200,-99,0,0,50,375
C,PVC,250,1,11,10,100,600
"""


def test_a_saved_mapping_changes_nothing_until_it_is_edited(run, results):
    first = run(REGISTER, format="json")
    text = mapping_text(first.mapping)
    assert results(REGISTER, text.encode()) == results(REGISTER, first.content) == results(REGISTER)
    edited = text.replace('= "?"', '= "clay"').replace(
        'diameter = "DIAMETER"', 'diameter = "größe"'
    )
    found = results(REGISTER, edited.replace("\n", "\r\n").encode("utf-16"))
    assert (found["material"][1], found["diameter"]) == ("vitrified-clay-pipe", [0.45, 0.375, 0.6])


def test_every_entry_has_its_evidence(run):
    entries = json.loads(run(REGISTER, format="json").content)["mapping"]["entries"]
    assert all(each["evidence"] for each in entries)
    by_key = {
        (each["section"], each["key"]): (each["value"], each["confidence"]) for each in entries
    }
    assert by_key["units", "diameter"] == ("mm", "sure")
    assert by_key["units", "inverts"] == ("m", "assumed")
    assert by_key["materials", '7 "x".#'] == ("?", "asked")
    assert by_key["missing", "slope"] == ("-99", "sure")


def test_next_year_s_new_code_is_read_under_last_year_s_mapping(run, results):
    saved = mapping_text(run(REGISTER).mapping).encode()
    assert results(REGISTER + "D,VCP,200,1,11,10,100,\n", saved)["n"][3] == 0.013


def test_a_unit_that_the_values_contradict_is_obeyed_and_queried(run):
    entry = run(REGISTER, {"units": {"slope": "per mille"}}).mapping.entry("units", "slope")
    assert entry.value == "per mille" and "the register says %" in entry.evidence


def test_a_column_can_be_set_aside_and_a_value_called_missing(results):
    found = results(REGISTER, {"columns": {"upstream_invert": ""}, "missing": {"slope": "-99, 1"}})
    assert found["slope"] == [0.005, None, None]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('[columns]\ndiameter = "DIAM"', "DIAM"),
        ('[columns]\ndiametre = "DIAMETER"', "Did you mean diameter"),
        ('[colums]\ndiameter = "DIAMETER"', "Did you mean columns"),
        ("[columns]\ndiameter = DIAMETER", "line 2"),
        ('diameter = "DIAMETER"', "no section"),
        ('[units]\ndiameter = "furlongs"', "furlongs"),
        ('[materials]\nCSP = "unobtainium"', "unobtainium"),
        ('[defaults]\napplication = "gas"', "gas"),
        ('[defaults]\ncode_list = "ours"', "ours"),
        ('{"entries": [1]}', "no section"),
    ],
)
def test_a_mistake_in_a_mapping_is_named(run, text, named):
    with pytest.raises(Problem, match=named):
        run(REGISTER, text.encode())
