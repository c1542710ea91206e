"""Jurisdictions, design limits, terms and code lists are curated like the rest."""

import pytest

from roughdb.catalogue.design_limits import limits_for
from tests.store.curating import Ann, assert_tables_match, refused

LIMIT = {"group": "minimum-diameter", "source": "handbook", "locator": "Clause 4"}
PLACES = {
    "jurisdictions.csv": "id,name,parent,aliases\nau,Australia,,\nau-vic,Victoria,au,VIC\n",
    "terms.csv": "id,role,phrases,means,application\nmains,detail,watermain|WM,pvc-pipe,water\n",
    "code-lists.csv": "id,name,source,locator\ncity,City codes,handbook,Annex A\n",
    "codes.csv": "code_list,code,meaning,read_as\ncity,7,Vinyl,PVC\n",
}


@pytest.fixture
def ann(small_store):
    (ann := Ann(small_store)).load(PLACES)
    return ann


def test_places_terms_and_code_lists_are_imported_and_edited_like_the_rest(ann):
    ann.change("sources", "handbook", jurisdiction="au-vic")
    ann.change("code-lists", "city", codes=[{"code": "8", "meaning": "Vinyl", "read_as": "PVC"}])
    ann.change("terms", "mains", application="fire")
    catalogue = ann.store.catalogue()
    assert catalogue.places(catalogue.find_jurisdiction("vic").id) == ["au-vic", "au"]
    assert [code.code for code in catalogue.code_lists["city"].codes] == ["8"]
    assert catalogue.terms["mains"].application == "fire"
    assert_tables_match(ann.store)


def test_a_place_that_is_in_use_or_inside_itself_or_named_twice_is_refused(ann):
    with refused("in_use", "au-vic"):
        ann.delete("jurisdictions", "au")
    with refused("invalid_input", "lies within"):
        ann.change("jurisdictions", "au", parent="au-vic")
    with refused("invalid_input", "would mean both"):
        ann.add("jurisdictions", id="ca-victoria", name="victoria")


@pytest.mark.parametrize(
    ("change", "code", "cause"),
    [
        ({"role": "name", "means": []}, "invalid_input", "needs means"),
        ({"role": "lining"}, "invalid_input", "needs lining"),
        ({"role": "spelling", "means": ["a", "b"]}, "invalid_input", "one entry"),
        ({"phrases": ["--"]}, "invalid_input", "no letter"),
        ({"means": ["pvc-pip"]}, "implausible", "pvc-pip"),
        ({"rival": "pvc-pip"}, "implausible", "rival"),
    ],
)
def test_a_term_that_could_say_nothing_is_refused(ann, change, code, cause):
    with refused(code, cause):
        ann.change("terms", "mains", **change)


def test_a_code_that_is_there_twice_or_reads_as_nothing_is_refused(ann):
    with refused("invalid_input", "twice"):
        ann.change("code-lists", "city", codes=[{"code": c, "meaning": "Vinyl"} for c in "vV"])
    with refused("implausible", "vinyll"):
        ann.change("code-lists", "city", codes=[{"code": "V", "meaning": "V", "read_as": "vinyll"}])


def test_a_limit_needs_a_source_with_a_place_and_is_judged_across_units(ann):
    with refused("implausible", "applies nowhere"):
        ann.add("factors", id="least", name="least", value=9, unit="in", **LIMIT)
    ann.change("sources", "handbook", jurisdiction="au")
    ann.add("factors", id="least", name="least", value=9, unit="in", **LIMIT)
    with refused("implausible", "looks like a mistake"):
        ann.add("factors", id="storm", name="storm", value=300, unit="m", **LIMIT)
    ann.add("factors", id="storm", name="storm", value=300, unit="mm", **LIMIT)
    assert limits_for(ann.store.catalogue(), "au-vic", "water").min_diameter.value == 0.3
