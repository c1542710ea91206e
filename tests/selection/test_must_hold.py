"""What must hold for every material, swept over the whole bundled catalogue."""

import math
from itertools import pairwise, product

import pytest
from fluids.friction import Colebrook

from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.records import Coefficient, Material, Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS, CONDITIONS
from roughdb.problems import Problem
from roughdb.selection.ranking import BASIS_ORDER, FOR_DESIGN
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose, printed_sizes

N, C, HEIGHT = "manning_n", "hazen_williams_c", "roughness_height"
AGES = [0, 1, 10, 19, 20, 21, 30, 45, 60, 79, 100, 130]
REFUSALS = ("no_coefficient", "age_required", "attack_required")


def answer(catalogue, criteria):
    try:
        return choose(catalogue, criteria)
    except Problem as refusal:
        if refusal.code not in REFUSALS:
            raise
    return None


def roughness(catalogue, criteria):
    """Signed so that more is rougher; None if refused."""
    choice = answer(catalogue, criteria)
    return choice and round(KINDS[criteria.kind].rougher * choice.value, 12)


def steps_rougher(catalogue, base, field, values):
    """Assert that no step is smoother, and say whether any is rougher."""
    along = [roughness(catalogue, base._replace(**{field: value})) for value in values]
    answered = [each for each in along if each is not None]
    assert answered == sorted(answered), (base, field, along)
    return len(set(answered)) > 1


def is_pipe(catalogue, id):
    return catalogue.ancestry(id)[-1].id == "pipes"


@pytest.fixture(scope="module")
def surfaces(catalogue):
    """Every material and kind that answers for some use."""
    return [
        Criteria(id, kind)
        for id, kind in product(catalogue.materials, (N, C, HEIGHT))
        if any(answer(catalogue, Criteria(id, kind, use)) for use in (None, "sanitary"))
    ]


@pytest.fixture(scope="module")
def pipes(catalogue, surfaces):
    return [each for each in surfaces if is_pipe(catalogue, each.material)]


def with_figures(catalogue, *figures, **others):
    """The catalogue with a curator's own figures, from an agency unless they say otherwise."""
    cited = {"source": "county", "locator": "Table 1", "basis": "agency"}
    added = {
        "sources": [
            Source(id="county", title="County", interest="government", priority=1),
            Source(id="state", title="State", interest="government", jurisdiction="us-nj"),
        ],
        "coefficients": [Coefficient(id=f"own-{i}", **cited | f) for i, f in enumerate(figures)],
        **others,
    }
    return Catalogue(
        {
            name: records | {record.id: record for record in added.get(name, ())}
            for name, records in catalogue.records.items()
        }
    )


def test_1_an_older_pipe_is_never_smoother(catalogue, pipes):
    ageing = set()
    for pipe, attack in product(pipes, ("slight", "severe")):
        corrodes = catalogue.materials[pipe.material].corrodes
        cases = product((None, 0.1, 1.5), (None, "sanitary"), (None, "fair"))
        for diameter, use, condition in cases if corrodes else [(0.3, None, None)]:
            base = pipe._replace(
                diameter=diameter, attack=attack, application=use, condition=condition
            )
            if steps_rougher(catalogue, base, "age", AGES):
                ageing.add((pipe.material, pipe.kind))
    irons = ("cast-iron-pipe", "uncoated-cast-iron-pipe", "unlined-ductile-iron-pipe")
    assert {*product(irons, (C, HEIGHT)), ("steel-pipe", HEIGHT)} <= ageing


def test_1_a_harder_attack_is_never_smoother(catalogue, pipes):
    irons = [pipe for pipe in pipes if catalogue.materials[pipe.material].corrodes]
    cases = product(irons, (None, 0.1, 0.9), (5, 45, 130))
    bases = [pipe._replace(diameter=diameter, age=age) for pipe, diameter, age in cases]
    assert sum(steps_rougher(catalogue, base, "attack", ATTACKS) for base in bases) > 100


def test_1_a_worse_condition_is_never_smoother_nor_is_fair_than_none(catalogue, surfaces, pipes):
    cases = [{"application": "sanitary", "diameter": 0.3}, {"age": 30, "attack": "slight"}]
    worn = set()
    for base in [*surfaces, *(pipe._replace(**case) for pipe, case in product(pipes, cases))]:
        steps_rougher(catalogue, base, "condition", (None, "fair", "bad"))
        if steps_rougher(catalogue, base, "condition", CONDITIONS):
            worn.add(base.material)
    assert len(worn) > 150


def test_1_and_2_hold_in_every_place_but_for_its_own_figures(catalogue, pipes):
    common = [pipe for pipe in pipes if catalogue.materials[pipe.material].common]
    own_figures = 0
    for pipe, place in product(common, catalogue.jurisdictions):
        sewer = pipe._replace(jurisdiction=place, application="sanitary")
        steps_rougher(catalogue, sewer, "condition", (None, "fair", "bad"))
        if answer(catalogue, sewer).source.jurisdiction in catalogue.places(place):
            own_figures += 1
        else:
            steps_rougher(catalogue, sewer, "application", ("storm", "sanitary"))
    assert own_figures > 40


def test_2_sewage_is_never_smoother_than_storm_or_clean_water(catalogue, pipes):
    cases = [{}, {"diameter": 0.6}, {"condition": "good"}, {"condition": "bad"}]
    cases += [{"age": 45, "attack": "moderate"}]
    rougher = 0
    for pipe, case, clean in product(pipes, cases, ("storm", "water")):
        base = pipe._replace(**case)
        rougher += steps_rougher(catalogue, base, "application", (clean, "sanitary", "combined"))
    assert rougher > 500


def test_2_no_condition_makes_a_sewer_smoother_than_its_design_value(catalogue, pipes):
    for pipe in pipes:
        steps_rougher(catalogue, pipe._replace(application="sanitary"), "condition", (None, "best"))


def test_3_no_inherited_figure_beats_the_material_s_own_of_that_basis(catalogue, surfaces):
    inherited = 0
    for surface in surfaces:
        choice = answer(catalogue, surface)
        if choice and choice.record.material != choice.material.id:
            inherited += 1
            assert not [
                other.record.id
                for other in choice.selection.alternatives
                if other.record.material == choice.material.id
                and BASIS_ORDER[other.record.basis] == BASIS_ORDER[choice.record.basis]
                and other.competes
                and not (other.record.doubtful or choice.material.helical)
            ], surface
    assert inherited > 50


@pytest.mark.parametrize(("own", "sewer"), [(0.018, 0.018), (0.010, 0.013)])
def test_3_a_curator_s_figure_wins_under_any_class_but_sewage_takes_the_rougher(
    catalogue, own, sewer
):
    classes = [m.id for m in catalogue.descendants("smooth-wall-pipe") if not m.corrodes]
    liners = [Material(id=f"own-{id}", name=f"Own {id}", parent=id) for id in classes]
    figures = [{"material": liner.id, "value": own} for liner in liners]
    curated = with_figures(catalogue, *figures, materials=liners)
    for liner in liners:
        assert choose(curated, Criteria(liner.id)).value == own
        if "smooth-wall-pipe" in {m.id for m in curated.lineage(liner.id)}:
            assert choose(curated, Criteria(liner.id, application="sanitary")).value == sewer


def test_4_no_value_steps_where_a_table_starts_or_ends(catalogue, pipes):
    ends = 0
    for pipe, use in product(pipes, (None, "sanitary")):
        base = pipe._replace(application=use, diameter=0.3)
        for size in printed_sizes(catalogue, base):
            below, above = (
                answer(catalogue, base._replace(diameter=size * f)) for f in (0.97, 1.03)
            )
            if below and above:
                ends += 1
                assert above.value == pytest.approx(below.value, rel=0.03), (base, size)
    assert ends > 500


def test_4_prestressed_concrete_keeps_lamont_s_last_figure_past_48_inches(catalogue):
    choice = choose(catalogue, Criteria("PCCP", C, diameter=54 * 0.0254))
    assert (choice.value, [w.code for w in choice.warnings]) == (150, ["outside_range"])


def test_5_a_calculation_takes_full_and_part_full_flow_from_one_source(catalogue, pipes):
    differ_when_asked = 0
    for pipe, basis in product(pipes, (None, "lab")):
        flows = [
            pipe._replace(diameter=0.6, basis=basis, flow_condition=flow)
            for flow in ("full", "part_full")
        ]
        if all(asked := [answer(catalogue, each) for each in flows]):
            differ_when_asked += asked[0].source is not asked[1].source
            full, part = (choose(catalogue, each._replace(flow_computed=True)) for each in flows)
            assert full.source is part.source, pipe
            assert full.record.basis not in FOR_DESIGN or full.value == part.value, pipe
    assert differ_when_asked > 10


@pytest.mark.parametrize(
    "material",
    [
        *("cast-iron-pipe", "uncoated-cast-iron-pipe", "cement-lined-cast-iron-pipe"),
        *("ductile-iron-pipe", "unlined-ductile-iron-pipe", "steel-pipe", "coated-steel-pipe"),
        *("cement-lined-steel-pipe", "pvc-pipe", "hdpe-solid-wall", "asbestos-cement-pipe"),
        *("concrete-pipe", "prestressed-concrete-pipe"),
    ],
)
def test_6_a_new_main_s_c_and_height_give_like_head_losses(catalogue, material):
    diameter, velocity, viscosity = 0.3, 1.0, 1.14e-6
    c, height = (
        choose(catalogue, Criteria(material, kind, diameter=diameter)).value for kind in (C, HEIGHT)
    )
    by_c = (velocity / (0.849 * c * (diameter / 4) ** 0.63)) ** (1 / 0.54)
    friction = Colebrook(velocity * diameter / viscosity, height / diameter)
    by_height = friction * velocity**2 / (2 * 9.80665 * diameter)
    assert abs(math.log(by_c / by_height)) <= math.log(1.5)


def outcome(catalogue, criteria):
    choice = answer(catalogue, criteria)
    return choice and (choice.value, choice.record.id)


ROUGH = {N: 0.09, C: 30, HEIGHT: "90 mm"}


@pytest.mark.parametrize(
    ("only_for", "inside", "outside"),
    [
        (
            {"age": 40},
            {"age": 40},
            [{}, {"age": 5}, {"age": 39, "attack": "moderate"}, {"condition": "fair"}],
        ),
        (
            {"source": "state"},
            {"jurisdiction": "us-nj"},
            [{}, {"jurisdiction": "us"}, {"jurisdiction": "us-va", "application": "sanitary"}],
        ),
        (
            {"application": "sanitary"},
            {"application": "sanitary"},
            [{}, {"application": "storm"}, {"application": "water", "condition": "fair"}],
        ),
        ({"application": "fire"}, {"application": "fire"}, [{}, {"application": "sanitary"}]),
    ],
    ids=["age", "place", "sanitary", "fire"],
)
def test_7_a_figure_for_one_case_changes_no_answer_outside_it(
    catalogue, pipes, only_for, inside, outside
):
    # Where nothing applied, any figure is better than none, and an answer may appear.
    own = [
        pipe
        for pipe in pipes
        if (choice := answer(catalogue, pipe))
        and choice.record.application in (None, "storm", "culvert")
        if choice.material.id == pipe.material and not choice.material.helical
    ]
    figures = [
        {"material": pipe.material, "kind": pipe.kind, "value": ROUGH[pipe.kind], **only_for}
        for pipe in own
    ]
    curated = with_figures(catalogue, *figures)
    for pipe in own:
        assert choose(curated, pipe._replace(**inside)).record.id.startswith("own-"), pipe
        for criteria in (pipe._replace(**case) for case in outside):
            assert outcome(curated, criteria) == outcome(catalogue, criteria), criteria


@pytest.mark.parametrize("c", [60, 125])
def test_1_holds_around_a_curator_s_one_aged_figure(catalogue, c):
    figures = [
        {"material": id, "kind": C, "age": 30, "value": c} for id in ("pvc-pipe", "cast-iron-pipe")
    ]
    curated = with_figures(catalogue, *figures)
    for material in ("pvc-pipe", "cast-iron-pipe"):
        base = Criteria(material, C, diameter=0.3, attack="slight")
        values = [choose(curated, base._replace(age=age)).value for age in AGES]
        assert all(older <= younger for younger, older in pairwise(values)), values
        assert values[AGES.index(30)] <= c
