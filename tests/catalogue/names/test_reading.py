"""Names as drawings and registers write them. What each should mean is model-labelled."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.catalogue.names.phrases import typed_words
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue

WRITTEN = {
    "concrete-pipe": [
        'Class IV R.C.P.', '24" RCP CL III', "RCP (ASTM C76, Wall B)", "375 RCP RRJ Class 2",
        "RCC NP3 Hume pipe", "NON REINF CONC PIPE", "Concrete Pipe (Non-Reinforced) - CP",
        "450mm conc. storm sewer 65-D", "reinforced concrete pipes",
    ],
    "concrete-box-culvert": ["6x4 RCB", "box culverts", "1200 x 900 mm RCBC"],
    "prestressed-concrete-pipe": ["AWWA C301", "concrete pressure pipe", "PCCP water main"],
    "ductile-iron-pipe": ["Class 52 DIP", "DI K9", "DN300 DICL PN35", "Ductile Iron - DIP"],
    "coated-spun-iron-pipe": ["SI", "cast iron, spun cast"],
    "steel-pipe": ["ST", "MS pipe", "Sch 40 steel", "ERW steel pipe"],
    "copper-pipe": ['3/4" Type K copper', "COP"],
    "vitrified-clay-pipe": ["V.C.P.", "V_C", "GRES", "extra strength VCP", "salt glazed stoneware"],
    "asbestos-cement-pipe": ["ASB CEM", "Class 150 ACP", "cement asbestos"],
    "brick-sewer": ["BR", "egg-shaped brick sewer"],
    "corrugated-metal-pipe": ["C.M.P.", "16 ga. galvanized CMP", "Aluminized Type 2 CMP", "CMPs"],
    "cmp-75x25": ['72" CMP 3x1', 'CSP 3" x 1" 14 gauge'],
    "pvc-pipe": ["P.V.C.", "PVC-U SN8", "Sch. 80 PVC", "PVC C900 DR18", "mPVC PN12", "PVC DWV"],
    "pvc-ribbed-pipe": ["PVC A-2000", "Ultra-Rib PVC"],
    "hdpe-solid-wall": ["HDPE DR11", "PE 63 mm PN10", "PE100 PN16", "HDPE force main", "poly pipe"],
    "hdpe-smooth-interior": ["ADS N-12", "corrugated HDPE N-12", "DWC pipe SN8"],
    "hdpe-corrugated-interior": ['corrugated 12" HDPE', "Big O", "slotted ag pipe"],
    "riprap-channel": ["Class II riprap", "riprap D50 = 150 mm", "riprap-lined ditch"],
    "concrete-channel": ["trapezoidal concrete channel", "concrete v-ditch"],
    "grass-channel": ["grass swales"],
    "asphalt-pavement": ["AC pavement"],
}  # fmt: skip


def meanings(catalogue, text, **options):
    return [material.id for material in catalogue.names.read(text, **options).meanings]


@pytest.mark.parametrize(("id", "name"), [(id, name) for id in WRITTEN for name in WRITTEN[id]])
def test_what_a_drawing_adds_does_not_hide_the_material(catalogue, id, name):
    assert meanings(catalogue, name) == [id]
    assert meanings(catalogue, name.upper()) == [id]


@pytest.mark.parametrize(
    "name",
    [
        *("PVC/AC", "RCP to CMP", "PVC lined RCP", "concrete block", "not PVC", "collapsed VCP"),
        *("smooth wall CMP", "CMP 7x3", "NLCD 7", "Scobey class 7", "reinforced conrete pipe"),
        *('12" 18" RCP', "1,200 mm RCP", "PE100 SDR 11 SDR 17", "PE100 SDR 0", "Type K PVC"),
        *(
            "Class III",
            "sewer",
            "gravity main",
            "STS",
            "CS",
            "300",
            "CI 1950",
            "",
            "unlined CIPP lined CI",
        ),
    ],
)
def test_a_word_that_is_not_understood_or_does_not_fit_is_never_dropped(catalogue, name):
    assert meanings(catalogue, name) == []


@pytest.mark.parametrize(
    ("name", "diameter", "sdr"),
    [
        ('18" RCP', 0.4572, None),
        ("18-inch dia. RCP", 0.4572, None),
        ('1½" copper', 0.0381, None),
        ("DN300 VC", 0.3, None),
        ("Ø450 RCP", 0.45, None),
        ("100 PE water main", 0.1, None),
        ("315 PE100 SDR 11", 0.315, 11),
        ("PE 80 SDR17.6 OD 180", 0.18, 17.6),
        ('8" SDR-26 PVC', 0.2032, 26),
        ('8" PVC SDR 35', 0.2032, 35),
        ('12" (300 mm) DIP', 0.3048, None),
        ("90 RCP", None, None),  # inches or millimetres
        ("610 OD steel", None, None),  # no bore
        ("Class 52 DIP", None, None),
        ("12 in riprap", None, None),
    ],
)
def test_a_size_and_ratio_are_taken_only_where_they_are_sure(catalogue, name, diameter, sdr):
    reading = catalogue.names.read(name)
    assert len(reading.meanings) == 1
    assert (reading.diameter, reading.sdr) == (diameter, sdr)


def test_the_note_accounts_for_every_word(catalogue):
    assert catalogue.names.read("RCP").note is None
    assert catalogue.names.read('18" RCP Class III').note == (
        '"18" RCP Class III" is read as Concrete pipe; size 18 in. '
        'The figure does not depend on "class iii".'
    )
    assert "not taken as the diameter" in catalogue.names.read("90 RCP").note


@pytest.mark.parametrize(
    ("name", "lining"),
    [
        ("VCP, CIPP lined", "cipp"),
        ("RCP sliplined", "slip"),
        ("spun iron lined with epoxy", "epoxy"),
        ("riveted steel CML", "cement"),
        ("relined brick sewer", "unknown"),
        ("tar coated cast iron", None),
    ],
)
def test_a_lining_in_a_name_is_used(catalogue, name, lining):
    reading = catalogue.names.read(name)
    assert (len(reading.meanings), reading.lining) == (1, lining)


@pytest.mark.parametrize(
    ("cell", "lining"),
    [
        ("Cured-In-Place Pipe - CIP", "cipp"),
        ("Cement mortar (CML)", "cement"),
        ("Not lined", "none"),
        ("Bitumen", "none"),
        ("Yes", "unknown"),
        ("cement - epoxy", None),
        ("2007", None),
    ],
)
def test_a_lining_column_is_read(catalogue, cell, lining):
    assert catalogue.names.read_lining(cell) == lining


@pytest.mark.parametrize(
    ("name", "use", "ids"),
    [
        ("concrete", "pipe", ["concrete-pipe"]),
        ("CONC", "sanitary", ["concrete-pipe"]),
        ("concrete", "channel", ["concrete-channel"]),
        ("clay", "pipe", ["vitrified-clay-pipe"]),
        ("brick", "combined", ["brick-sewer"]),
        ("HDPE", "water", ["hdpe-solid-wall"]),
        ("HDPE", "sanitary", ["hdpe-smooth-interior", "hdpe-solid-wall"]),
        ("HDPE", "pipe", ["hdpe-corrugated-interior", "hdpe-smooth-interior", "hdpe-solid-wall"]),
        ("galvanised steel", "water", ["galvanized-iron-pipe"]),
        ("CPP", "water", ["prestressed-concrete-pipe"]),
        ("concrete channel", "pipe", ["concrete-channel"]),
    ],
)
def test_use_settles_an_ambiguous_name_and_no_other(catalogue, name, use, ids):
    assert meanings(catalogue, name, use=use) == ids


@pytest.mark.parametrize(
    ("name", "rival"),
    [
        ("CSP", "concrete-pipe"),
        ("600 mm CSP", "concrete-pipe"),
        ("corrugated HDPE", "hdpe-smooth-interior"),
        ('18" corrugated polyethylene', "hdpe-smooth-interior"),
        ("galvanized CSP", None),
        ("CMP", None),
        ('18" CMP', None),
        ("single wall corrugated HDPE", None),
    ],
)
def test_a_rival_meaning_is_named_until_another_word_rules_it_out(catalogue, name, rival):
    assert getattr(catalogue.names.read(name).rival, "id", None) == rival


def test_a_galvanized_drain_may_be_corrugated_but_a_water_main_is_not(catalogue):
    assert catalogue.names.read("GALV", None, "storm").rival.id == "corrugated-metal-pipe"
    assert catalogue.names.read("GALV", None, "water").rival is None


def test_a_code_list_decides_what_its_codes_mean(catalogue):
    assert meanings(catalogue, "AC") == ["asbestos-cement-pipe"]
    assert meanings(catalogue, "ac", code_list="ch-vsa-dss-fr") == []  # two meanings there
    assert meanings(catalogue, "AP", code_list="en-13508-2") == ["steel-pipe"]
    assert meanings(catalogue, "AZ", code_list="de-isybau") == ["asbestos-cement-pipe"]
    assert meanings(catalogue, "AZ", code_list="en-13508-2") == []  # unidentified
    assert meanings(catalogue, "CI", code_list="ch-vsa-dss-en") == ["cast-in-place-concrete-pipe"]
    assert meanings(catalogue, "RCP", code_list="de-isybau") == ["concrete-pipe"]
    assert catalogue.names.read_lining("CIP", "uk-mscc") == "cipp"


def test_every_code_and_term_means_something(catalogue):
    names = catalogue.names
    for code in (code for each in catalogue.code_lists.values() for code in each.codes):
        if code.read_as and code.column == "lining":
            assert names.read_lining(code.read_as), code
        elif code.read_as:
            assert names.read(code.read_as).meanings, code
    for term in (term for term in catalogue.terms.values() if term.role in ("name", "detail")):
        assert all(map(names.meanings, [*term.means, *filter(None, [term.rival])])), term.id
        meant = {material.id for name in term.means for material in names.meanings(name)}
        for phrase in term.phrases if term.role == "name" else ():
            assert set(meanings(catalogue, phrase.replace("#", "3"))) == meant, phrase


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("PCV", "pvc-pipe"),
        ('18" corugated metal pipe', "corrugated-metal-pipe"),
        ("Class III reinforced conrete pipe", "concrete-pipe"),
        ("vitirfied clay", "vitrified-clay-pipe"),
    ],
)
def test_a_misspelling_has_suggestions(catalogue, name, first):
    assert first in [material.id for material in catalogue.names.suggestions(name, 3)]


@pytest.mark.parametrize("name", ["SB", "AT", "UNK", "unknown old stuff here"])
def test_nothing_is_suggested_rather_than_something_unrelated(catalogue, name):
    assert catalogue.names.suggestions(name) == []


def test_a_curators_name_goes_before_the_vocabulary(catalogue):
    ours = Material(id="ours", name="Our liner", parent="pipes", aliases=("Hume pipe", "N-12"))
    curated = Catalogue(catalogue.records | {"materials": catalogue.materials | {"ours": ours}})
    assert meanings(curated, '18" N-12') == meanings(curated, "Hume pipes") == ["ours"]


WORDS = ["RCP", "PVC", "HDPE", "CI", "pipe", "lined", "class", "SDR", "DN", "x", "mm", '"', "in"]
WORDS += ["0", "3", "11", "300", "1/0", "1e9", "٣", "III", "-", "(", ".", "epoxy", "corrugated"]


@given(st.lists(st.sampled_from(WORDS), max_size=30).map(" ".join) | st.text(max_size=250))
def test_any_text_is_read_or_not_and_an_unknown_word_always_stops_it(catalogue, text):
    reading = catalogue.names.read(text)
    assert reading.diameter is None or 0 < reading.diameter <= 6
    assert not reading.meanings or typed_words(text)
    assert catalogue.names.read(f"{text} zzqx").meanings == ()
    assert len(catalogue.names.suggestions(text)) <= 5


@pytest.mark.parametrize(
    ("name", "application"),
    [
        ("PVC sanitary sewer", "sanitary"),
        ("uPVC foul sewer", "sanitary"),
        ("PVC force main", "sanitary"),
        ("DIP storm force main", "storm"),
        ("DI watermain", "water"),
        ("CMP storm culvert", "culvert"),
        ("DI rising main", None),
    ],
)
def test_a_use_in_a_name_is_its_application(catalogue, name, application):
    reading = catalogue.names.read(name)
    assert len(reading.meanings) == 1
    assert reading.application == application


def test_the_number_of_a_standard_or_make_is_never_taken_for_a_size(catalogue):
    numbered = [
        phrase
        for term in catalogue.terms.values()
        if term.role == "name"
        for phrase in term.phrases
        if phrase[-1].isdigit()
    ]
    names = [
        name
        for phrase in numbered
        for material in ("PVC", "HDPE", "RCP", "DI", "steel", "CMP")
        for name in (f"{material} {phrase}", f"{phrase} {material}")
    ]
    assert "PVC C900" in names
    assert [name for name in names if catalogue.names.read(name).diameter] == []
