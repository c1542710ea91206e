"""Alembic's entry point. roughdb runs it on the connection that holds the write lock."""

from alembic import context
from alembic.ddl.impl import ComparisonResult
from alembic.ddl.sqlite import SQLiteImpl
from sqlalchemy import CheckConstraint

from roughdb.store.tables.catalogue import METADATA


class ComparingChecks(SQLiteImpl):
    """Alembic compares checks by name alone. SQLite keeps their text, so a new word shows too."""

    __dialect__ = "sqlite"

    def compare_check_constraint(
        self, metadata_constraint: CheckConstraint, reflected_constraint: CheckConstraint
    ) -> ComparisonResult:
        same = str(metadata_constraint.sqltext) == str(reflected_constraint.sqltext)
        return ComparisonResult.Equal() if same else ComparisonResult.Different("its text")


connection = context.config.attributes["connection"]
if connection.dialect.name == "sqlite":
    # A table is altered by building it again, which the views on it would otherwise refuse.
    connection.exec_driver_sql("PRAGMA legacy_alter_table = ON")
context.configure(
    connection=connection,
    target_metadata=METADATA,
    transactional_ddl=True,
    render_as_batch=True,
    autogenerate_plugins=["alembic.autogenerate.*", "alembic.ext.checkconstraint_byname"],
)
with context.begin_transaction():
    context.run_migrations()
