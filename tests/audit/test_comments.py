import pytest

from roughdb.problems import Problem
from tests.network_models import epanet, swmm, table


def main(comment, more=""):
    return epanet("P1 12 1", units="GPM", more=more).replace(b"\t1\n", f"\t1 ;{comment}\n".encode())


@pytest.mark.parametrize(
    ("comment", "material", "age"),
    [
        ("PVC", "pvc-pipe", None),
        ('12" DIP', "ductile-iron-pipe", None),
        ("Main St; Material: PVC", "pvc-pipe", None),
        ("zone=2 material=ductile iron owner=city", "ductile-iron-pipe", None),
        ("PVC 1996", "pvc-pipe", 30),
        ("Mill Lane, cast iron, laid 1966", "coated-cast-iron-pipe", 60),
    ],
)
def test_a_comment_names_a_material_and_perhaps_a_year(apply, comment, material, age):
    report = apply(main(comment), year=2026, attack="moderate").report
    assert [
        (change.material.replace("cement-lined-", ""), change.age) for change in report.changes
    ] == [(material, age)]
    assert "material_from_comment" in report.warning_codes()


@pytest.mark.parametrize(
    "comment",
    [
        "Steel Avenue",
        "Main St",
        "ST",
        "CI-2",
        "Pipe 12",
        "Creek",
        "300",
        "replace with PVC",
        "CI, replaced 1990",
        "PVC, DI",
        "PVC?, or not",
    ],
)
def test_other_comments_name_none(apply, comment):
    with pytest.raises(Problem) as caught:
        apply(main(comment))
    assert caught.value.code == "no_materials"


def test_a_comment_goes_after_the_table_and_a_tag_but_before_the_default(apply):
    def material(model, materials=None):
        return apply(model, materials, material="steel pipe").report.changes[0].material

    assert material(main("PVC")) == material(main("PVC", "[TAGS]\nLINK P1 zone2")) == "pvc-pipe"
    assert material(main("PVC", "[TAGS]\nLINK P1 AC")) == "asbestos-cement-pipe"
    assert material(main("PVC"), table("link,material", "P1,AC")) == "asbestos-cement-pipe"


def test_swmm_keeps_a_description_on_the_line_above(apply):
    model = swmm("C1 0.02 CIRCULAR 0.3 0 0 0").replace(b"]\nC1 J0", b"]\n;RCP\nC1 J0")
    assert apply(model).report.changes[0].new == 0.012
