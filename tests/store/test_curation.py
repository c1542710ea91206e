from contextlib import suppress
from random import Random

import pytest

from roughdb import limits
from roughdb.catalogue.etags import etag
from roughdb.exchange.archives import ImportPackage
from roughdb.exchange.write import export_files
from roughdb.problems import Problem
from roughdb.schema.answers import UNIT_NAMES, to_plain_data
from roughdb.selection.request import Criteria
from roughdb.selection.select import select
from roughdb.store.revisions import history
from roughdb.store.store import Store
from tests.databases import SMALL_SEED
from tests.store.curating import PVC, Ann, assert_tables_match, refused


@pytest.fixture
def ann(small_store):
    yield Ann(small_store)
    assert_tables_match(small_store)


def test_each_write_is_one_revision_and_earlier_ones_stay_as_they_were(ann, small_url):
    ann.add("coefficients", id="ours", value=0.011, **PVC)
    ann.change("coefficients", "ours", value=0.012)
    ann.delete("coefficients", "ours")
    with Store.open(small_url, seed=SMALL_SEED) as other:
        for store in (ann.store, other):
            found = [store.catalogue(number).coefficients.get("ours") for number in (1, 2, 3, 4)]
            assert [record and record.value for record in found] == [None, 0.011, 0.012, None]
            assert store.catalogue(4).digest == store.catalogue(1).digest
            assert store.catalogue(2).digest != store.catalogue(3).digest
    entries = history.record_history(ann.store, "coefficients", "ours", until=4)
    assert [(e.revision, e.author, e.reason, e.action, e.fields) for e in entries] == [
        (2, "ann", "Added.", "created", ()),
        (3, "ann", "Changed.", "updated", ("value",)),
        (4, "ann", "Retired.", "deleted", ()),
    ]


def test_snapshots_share_unchanged_records_and_few_old_ones_are_kept(ann):
    first = ann.store.catalogue()
    for priority in range(limits.OLD_REVISIONS_IN_MEMORY + 1):
        ann.change("sources", "makers", priority=priority)
    assert ann.read("equations", "metal-law") is first.equations["metal-law"]
    old = ann.store.catalogue(1)
    assert ann.store.catalogue(1) is old
    for number in range(2, ann.store.catalogue().revision):
        ann.store.catalogue(number)
    assert ann.store.catalogue(1) is not old


def test_another_processs_revision_is_fetched_when_asked_for_and_before_a_write(ann, small_url):
    with Store.open(small_url, seed=SMALL_SEED) as other:
        ann.change("sources", "makers", priority=1)
        assert other.catalogue(2).sources["makers"].priority == 1
        ann.change("sources", "makers", priority=2)
        with refused("precondition_failed"):
            Ann(other).change("sources", "makers", priority=3)
        with refused("unknown_revision", "The latest is 3"):
            other.catalogue(4)


@pytest.mark.parametrize("system", ["si", "us"])
def test_a_record_sent_back_as_it_was_read_changes_nothing(ann, system):
    for collection, records in ann.store.catalogue().records.items():
        for id, record in records.items():
            read = {**to_plain_data(record, system), "units": UNIT_NAMES[system], "revision": 1}
            body = {"reason": "Nothing.", **read}
            assert ann.curator.update(collection, id, body, etag(record)).revision == 1


def test_a_patch_reads_its_lengths_in_its_units_and_disturbs_no_other(ann):
    record = ann.change("coefficients", "concrete-height", diameter_max=8, units="us")
    assert (record.diameter_min, record.diameter_max, record.value) == (0.6, 2.4384, 0.0003)
    assert ann.change("coefficients", "concrete-height", value="0.6 mm").value == 0.0006
    assert ann.change("coefficients", "concrete-height", diameter_max=None).diameter_max is None
    with refused("invalid_input", "diameter_min 24 has no unit"):
        ann.change("coefficients", "concrete-height", diameter_min=24)


def test_adding_a_size_leaves_the_others_exact(ann):
    series = ann.change("size-series", "inch", sizes=[{"label": "600", "diameter": "600 mm"}])
    sizes = [*to_plain_data(series, "us")["sizes"], {"label": "3 ft", "diameter": 3}]
    series = ann.change("size-series", "inch", sizes=sizes, units="us")
    assert [size.diameter for size in series.sizes] == [0.6, 0.9144]


def test_bad_edits_are_refused_and_write_nothing(ann):
    for collection, id, fields, message in [
        ("coefficients", "pvc-good", {"source": "nobody"}, 'source "nobody" is not among'),
        ("coefficients", "pvc-good", {"source": None}, "source"),
        ("coefficients", "pvc-good", {"reason": " "}, "reason"),
        ("coefficients", "pvc-good", {"valeu": 1}, "Did you mean value"),
        ("coefficients", "pvc-good", {"id": "other"}, "id cannot be changed"),
        ("coefficients", "pvc-good", {"remarks": "a\0b"}, "control character"),
        ("coefficients", "pvc-good", {"remarks": "\ud800"}, "remarks"),
        ("coefficients", "pvc-good", {"value": 1e300}, "finite number"),
        ("coefficients", "pvc-good", {"kind": "roughness_height", "units": "us"}, "value again"),
        ("coefficients", "concrete-design", {"value": 0.016}, "above max"),
        ("equations", "metal-law", {"errata": []}, "records of their own"),
        ("materials", "pipes", {"parent": "PVC"}, "cycle"),
        ("materials", "pvc-pipe", {"aliases": ["rcp"]}, "would mean both"),
    ]:
        with refused("invalid_input", message):
            ann.change(collection, id, **fields)
    with refused("already_exists"):
        ann.add("coefficients", id="pvc-good", value=0.01, **PVC)
    assert ann.store.revision_number() == 1


def test_n_of_0_13_for_pvc_needs_confirming_once(ann):
    with refused("implausible", "0.13 looks like a mistake.*confirm"):
        ann.add("coefficients", id="ours", value=0.13, **PVC)
    ann.add("coefficients", id="ours", value=0.13, confirm=True, **PVC)
    assert ann.change("coefficients", "ours", remarks="Full of roots.").value == 0.13


def test_what_others_refer_to_cannot_be_deleted(ann):
    with refused("in_use") as caught:
        ann.delete("sources", "makers")
    assert caught.value.extra["used_by"] == ["coefficients/pvc-promoted"]
    ann.delete("coefficients", "pvc-promoted")
    assert ann.delete("sources", "makers").revision == 3


def test_the_reason_for_changing_an_erratum_does_not_replace_its_evidence(ann):
    id, tag = "metal-law-multiplier", etag(ann.read("equations", "metal-law"))
    assert ann.change("errata", id, printed="0.036").reason == "Only this gives the printed range."
    assert etag(ann.read("equations", "metal-law")) != tag
    with refused("invalid_input", "send change_reason too"):
        ann.change("errata", id, reason="New evidence.")
    ann.change("errata", id, reason="New evidence.", change_reason="Reworded.")
    assert ann.read("equations", "metal-law").errata[0].reason == "New evidence."
    assert history.revision_detail(ann.store, 3).reason == "Reworded."


def test_a_revert_is_a_new_revision_that_leaves_later_work(ann):
    ann.change("coefficients", "pvc-good", value=0.011)
    ann.change("sources", "makers", priority=5)
    assert ann.curator.revert(2, "A mistake.").revision == 4
    assert ann.read("coefficients", "pvc-good").value == 0.010
    assert ann.read("sources", "makers").priority == 5
    assert history.revision_detail(ann.store, 4).reverts == 2
    assert not ann.curator.revert(2, "Again.").written


def test_a_revert_that_would_undo_or_break_later_work_is_refused(ann):
    ann.add("sources", id="county", title="County manual", interest="government")
    ann.add("policies", id="county", name="County", sources=["county"])
    ann.change("policies", "county", design_factor=1.3)
    for number, message in [(1, "first load"), (2, "policies/county"), (3, "changed again")]:
        with refused("revert_conflict", message):
            ann.curator.revert(number, "Undo.")
    for number in (4, 3, 2):
        ann.curator.revert(number, "Undo.")
    assert ann.store.catalogue().digest == ann.store.catalogue(1).digest


ODD_VALUES = [None, True, 0, -0.0, 1, 0.011, 1e-30, 1e30, 2**31, "", "=x", "1 in", "us", "severe"]
ODD_VALUES += ["pipes", "makers", "flume-all", "iron", [], ["makers"], ["pipes"], [{}], {"a": 1}]


def test_any_edit_is_refused_as_input_or_is_stored_usable_and_exportable(ann):
    random, records = Random(1), ann.store.catalogue().records
    for _ in range(300):
        collection = random.choice([name for name in records if records[name]])
        record = random.choice(list(records[collection].values()))
        edit = {random.choice(list(dict(record))): random.choice(ODD_VALUES)}
        try:
            ann.change(collection, record.id, **{"confirm": True, "units": "us", **edit})
        except Problem as problem:
            assert problem.status == 422, problem.detail
    catalogue = ann.store.catalogue()
    assert catalogue.revision > 20
    for figure in catalogue.coefficients.values():
        with suppress(Problem):
            assert select(catalogue, Criteria(figure.material, figure.kind, diameter=0.3)).value > 0
    files = export_files(catalogue)
    del files["datapackage.json"]
    assert ann.load(ImportPackage(files), mode="replace", dry_run=True).changes == ()


def test_a_record_that_the_code_needs_can_be_changed_but_not_lost(small_store):
    ann = Ann(small_store)
    for collection, id in [("factors", "design-factor"), ("size-series", "inch")]:
        with refused("in_use", "roughdb needs"):
            ann.delete(collection, id)
    for fields in [{"name": "usual"}, {"group": "ours"}, {"unit": "ft"}, {"value": None, "min": 1}]:
        with refused("invalid_input", "needs the factor default in the group design-factor"):
            ann.change("factors", "design-factor", **fields)
    with refused("invalid_input", "default_for us"):
        ann.change("size-series", "inch", default_for=None)
    with refused("bad_rows", "needs the factor default"):
        rows = "id,group,name,value,source,locator\na,b,c,1,handbook,Page 1"
        ann.load({"factors.csv": rows}, mode="replace")
    assert ann.change("factors", "design-factor", value=1.3).value == 1.3
