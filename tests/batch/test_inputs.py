from roughdb.batch.inputs import RowInputs
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.table import Table
from roughdb.schema.fields import Length, Slope
from roughdb.schema.requests import Request


class Kerb(Request):
    cross_slope: Slope
    depth: Length


def test_a_fraction_is_a_whole_slope_in_any_slope_field_but_a_length_needs_its_unit():
    vocabulary = Vocabulary({"cross_slope": "slope", "depth": "length"})
    table = Table(["Cross slope (%)", "Depth (m)"], rows=[["1/50", "1/4"]])
    inputs = RowInputs(Kerb, table, dict(enumerate(map(vocabulary.read, table.header))), {})
    request = inputs.request(0)
    assert (request.cross_slope, request.depth) == (0.02, 0.25)
