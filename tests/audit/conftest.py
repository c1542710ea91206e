import pytest

from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.problems import Problem


@pytest.fixture(scope="session")
def audit(catalogue):
    return lambda model, materials=None, **options: audit_model(
        catalogue, model, materials, ModelOptions(**options)
    )


@pytest.fixture(scope="session")
def findings(audit):
    """An audit's findings, without the notes on defaults and on links of no material."""

    def run(*files, **options):
        found = audit(*files, **options).findings
        return [each for each in found if each.code not in ("default_roughness", "no_material")]

    return run


@pytest.fixture(scope="session")
def apply(catalogue):
    return lambda model, materials=None, **options: apply_materials(
        catalogue, model, materials, ModelOptions(**options)
    )


@pytest.fixture(scope="session")
def refused(apply):
    """The links that were left, from the refusal of an `apply` that could write none."""

    def run(*files, **options):
        with pytest.raises(Problem) as caught:
            apply(*files, **options)
        assert caught.value.code == "nothing_matched"
        return [(each["link"], each["code"]) for each in caught.value.extra["unmatched"]]

    return run
