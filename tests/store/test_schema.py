from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text

from roughdb.catalogue.records import COLLECTIONS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.read import read_seed
from roughdb.problems import Problem
from roughdb.store.connection import database_url as parsed
from roughdb.store.database import Database
from roughdb.store.migration import migrate, migrations
from roughdb.store.store import Store
from roughdb.store.tables.catalogue import LISTS, METADATA, TABLES
from roughdb.store.tables.rows import altered_rows
from tests.databases import SMALL_SEED


def check_constraints(connection):
    found = inspect(connection).get_multi_check_constraints()
    return {(one["name"], one["sqltext"]) for many in found.values() for one in many}


def test_the_migrations_build_exactly_the_declared_tables(small_store, database_url):
    with closing(Database(parsed(database_url))) as fresh, fresh.writing() as connection:
        METADATA.create_all(connection)
        declared = check_constraints(connection)
    with small_store.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
        assert check_constraints(connection) == declared != set()


@pytest.mark.parametrize("collection", COLLECTIONS)
def test_every_field_of_a_record_has_a_column_or_a_table(collection):
    model = COLLECTIONS[collection]
    stored = {*TABLES[collection].c.keys(), *LISTS.get(collection, {})}
    assert stored == set(model.model_fields) - model.derived


def test_a_database_with_an_earlier_schema_is_migrated(database_url):
    with closing(Database(parsed(database_url))) as old, old.writing() as connection:
        migrate(connection, to=migrations()[0])
    with Store.open(database_url, seed=SMALL_SEED) as store:
        assert store.catalogue().records == Catalogue(read_seed(SMALL_SEED).records).records


def test_the_database_itself_refuses_bad_rows(small_store):
    for statement in [
        "UPDATE coefficients SET value = 0.02 WHERE id = 'concrete-design'",
        "UPDATE coefficients SET min_value = 0 WHERE id = 'concrete-design'",
        "UPDATE coefficients SET basis = 'hearsay'",
        "UPDATE coefficients SET source_id = NULL",
        "UPDATE coefficients SET source_id = 'nobody'",
        "DELETE FROM materials WHERE id = 'pvc-pipe'",
        "DELETE FROM equations",
    ]:
        with pytest.raises(Problem, match="constraint"), small_store.database.writing() as sql:
            sql.execute(text(statement))


def test_aliases_and_ageing_trends_can_be_queried_with_plain_sql(small_store):
    by_alias = """SELECT value FROM coefficients JOIN material_aliases USING (material_id)
                  WHERE alias = 'RCP' AND basis = 'design'"""
    trend = "SELECT age_years, c FROM aging_trends WHERE attack = 'severe' ORDER BY age_years"
    with small_store.database.reading() as connection:
        assert connection.execute(text(by_alias)).all() == [(0.012,)]
        assert connection.execute(text(trend)).all() == [(30, 58), (60, 48)]


def test_a_row_changed_with_sql_is_found_and_not_served(small_store):
    with small_store.database.writing() as connection:
        assert list(altered_rows(connection, small_store.catalogue())) == []
        connection.execute(text("UPDATE coefficients SET value = 0.008 WHERE id = 'pvc-promoted'"))
        connection.execute(text("DELETE FROM sizes WHERE position = 2"))
        found = [fault.key for fault in altered_rows(connection, small_store.catalogue())]
    assert found == [("coefficients", "pvc-promoted"), ("size-series", "inch")]
    assert small_store.refresh().catalogue.coefficients["pvc-promoted"].value == 0.009
