"""The current catalogue as relational tables. A column's key is its record's field."""

from typing import Any, get_args

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    Double,
    ForeignKey,
    Integer,
    Table,
    Text,
)

from roughdb.catalogue import kinds, vocabulary
from roughdb.store.tables.log import METADATA


def _id() -> Column[str]:
    return Column("id", Text, primary_key=True)


def _link(field: str, table: str, *, required: bool = False) -> Column[str]:
    # Checked at commit, so that a revision may write its rows in any order.
    target = ForeignKey(f"{table}.id", deferrable=True, initially="DEFERRED")
    return Column(f"{field}_id", Text, target, key=field, nullable=not required, index=True)


def _text(field: str, *, required: bool = False) -> Column[str]:
    return Column(field, Text, nullable=not required)


def _flag(field: str) -> Column[bool]:
    return Column(field, Boolean, nullable=False)


def _metres(field: str, *, required: bool = False) -> Column[float]:
    return Column(f"{field}_m", Double, key=field, nullable=not required)


def _choice(field: str, words: Any, *, required: bool = False) -> list[Any]:
    allowed = ", ".join(f"'{word}'" for word in get_args(get_args(words)[0]))
    return [_text(field, required=required), CheckConstraint(f"{field} IN ({allowed})", field)]


def _cited() -> list[Any]:
    return [
        _link("source", "sources", required=True),
        _link("read_in", "sources", required=True),
        _text("locator", required=True),
    ]


def _correctable() -> list[Any]:
    return [*_cited(), *_choice("evidence", vocabulary.Evidence, required=True), _text("remarks")]


def _figure(*, sized: bool) -> list[Any]:
    return [
        *_choice("kind", kinds.Kind, required=True),
        _link("material", "materials", required=True),
        _text("label"),
        *_choice("basis", vocabulary.Basis, required=True),
        _metres("diameter_min", required=sized),
        _metres("diameter_max", required=sized),
        *_choice("application", vocabulary.Application),
        *_choice("flow_condition", vocabulary.FlowCondition),
        _link("test_program", "test_programs"),
        CheckConstraint("diameter_min_m > 0 AND diameter_max_m > 0", "positive_diameters"),
        CheckConstraint("diameter_min_m <= diameter_max_m", "ordered_diameters"),
    ]


def _range() -> list[Any]:
    return [
        Column("value", Double),
        Column("min_value", Double, key="min"),
        Column("max_value", Double, key="max"),
        CheckConstraint(
            "min_value <= value AND value <= max_value AND min_value <= max_value", "ordered_range"
        ),
    ]


def _list(name: str, owner: str, owners: str, *columns: Any) -> Table:
    """A record's list: a row an entry, in order."""
    target = ForeignKey(f"{owners}.id", deferrable=True, initially="DEFERRED")
    return Table(
        name,
        METADATA,
        Column(f"{owner}_id", Text, target, key="owner", primary_key=True),
        Column("position", Integer, primary_key=True),
        *columns,
    )


_OWN_COLUMNS: dict[str, list[Any]] = {
    "materials": [
        _text("name", required=True),
        _link("parent", "materials"),
        _text("description"),
        _link("default_child", "materials"),
        *map(_flag, ["inherits", "helical", "corrodes", "common"]),
        CheckConstraint("parent_id <> id", "not_its_own_parent"),
    ],
    "sources": [
        _text("title", required=True),
        _text("short_name"),
        _text("publisher"),
        Column("year", Integer),
        _text("form", required=True),
        _text("url"),
        *_choice("interest", vocabulary.Interest, required=True),
        Column("priority", Integer, nullable=False),
        _text("remarks"),
    ],
    "test-programs": [
        _text("name", required=True),
        _text("laboratory"),
        Column("year_start", Integer),
        Column("year_end", Integer),
        *map(_text, ["sponsor", "conditions", "findings"]),
        *_cited(),
        CheckConstraint("year_start <= year_end", "ordered_years"),
    ],
    "coefficients": [
        *_figure(sized=False),
        *_range(),
        Column("value_at_diameter_min", Double),
        Column("value_at_diameter_max", Double),
        *_choice("condition", vocabulary.Condition),
        Column("age_years", Double, key="age"),
        *_choice("attack", vocabulary.Attack),
        _text("trend"),
        Column("tests", Integer),
        Column("std_dev", Double),
        _flag("is_group"),
        _link("group", "coefficients"),
        *_correctable(),
        CheckConstraint("value > 0 AND min_value > 0 AND max_value > 0", "positive_figures"),
        CheckConstraint(
            "COALESCE(value, min_value, max_value, value_at_diameter_min) IS NOT NULL", "a_figure"
        ),
        CheckConstraint("age_years >= 0", "age"),
    ],
    "equations": [
        *_figure(sized=True),
        Column("multiplier", Double, nullable=False),
        Column("exponent", Double, nullable=False),
        _text("diameter_unit", required=True),
        Column("value_at_diameter_min", Double),
        Column("value_at_diameter_max", Double),
        *_correctable(),
        CheckConstraint("multiplier > 0", "positive_multiplier"),
    ],
    "notes": [
        _link("material", "materials"),
        _text("topic", required=True),
        _text("text", required=True),
        *_cited(),
    ],
    "size-series": [
        _text("name", required=True),
        _text("shape", required=True),
        _text("default_for"),
        *_correctable(),
    ],
    "factors": [
        Column("group_name", Text, key="group", nullable=False),
        _text("name", required=True),
        _text("label"),
        *_range(),
        _text("unit"),
        _metres("diameter"),
        *_correctable(),
        CheckConstraint("value >= 0 AND min_value >= 0 AND max_value >= 0", "no_negative_figure"),
    ],
    "errata": [
        _text("field", required=True),
        _text("printed", required=True),
        _text("corrected"),
        _text("status", required=True),
        _text("reason", required=True),
        *_cited(),
    ],
    "policies": [
        _text("name", required=True),
        _text("description"),
        Column("design_factor", Double),
        CheckConstraint("design_factor >= 1", "design_factor"),
    ],
}

TABLES = {
    collection: Table(collection.replace("-", "_"), METADATA, _id(), *columns)
    for collection, columns in _OWN_COLUMNS.items()
}

# An erratum's record is in one of four tables, so its list has a column for each.
ERRATUM_TARGETS = {
    "coefficients": "coefficient",
    "equations": "equation",
    "size-series": "size_series",
    "factors": "factor",
}

LISTS: dict[str, dict[str, Table]] = {
    "materials": {
        "aliases": _list(
            "material_aliases", "material", "materials", _text("alias", required=True)
        ),
        "ambiguous_names": _list(
            "material_ambiguous_names", "material", "materials", _text("name", required=True)
        ),
    },
    "sources": {
        "authors": _list("source_authors", "source", "sources", _text("author", required=True)),
        "promotes": _list(
            "source_promotions", "source", "sources", _link("material", "materials", required=True)
        ),
    },
    "test-programs": {
        "investigators": _list(
            "test_program_investigators",
            "test_program",
            "test_programs",
            _text("investigator", required=True),
        ),
        "materials": _list(
            "test_program_materials",
            "test_program",
            "test_programs",
            _link("material", "materials", required=True),
        ),
    },
    "size-series": {
        "sizes": _list(
            "sizes",
            "size_series",
            "size_series",
            _text("label", required=True),
            *map(_metres, ["diameter", "width", "height"]),
            Column("area_m2", Double, key="area"),
            _metres("hydraulic_radius"),
            _flag("doubtful"),
            CheckConstraint("diameter_m > 0 AND width_m > 0 AND height_m > 0", "positive_sizes"),
        )
    },
    "errata": {
        "records": _list(
            "erratum_records",
            "erratum",
            "errata",
            *(_link(field, TABLES[name].name) for name, field in ERRATUM_TARGETS.items()),
            CheckConstraint(
                "COALESCE(coefficient_id, equation_id, size_series_id, factor_id) IS NOT NULL",
                "a_record",
            ),
        )
    },
    "policies": {
        "sources": _list(
            "policy_sources", "policy", "policies", _link("source", "sources", required=True)
        )
    },
}
