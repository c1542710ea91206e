"""Which release a database belongs to, and migrating it to this one."""

import re
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import Connection, inspect, select, text

import roughdb
from roughdb.exchange.bundle import bundled_folder
from roughdb.problems import Problem, quoted
from roughdb.store.tables.log import bundle

if TYPE_CHECKING:
    from alembic.config import Config


class SchemaState(NamedTuple):
    migrated: bool
    fingerprint: str | None = None  # of the bundled data that was last loaded


def migrations() -> list[str]:
    """The ids of this release's migrations, oldest first, found without loading Alembic."""
    files = (bundled_folder("migrations") / "versions").glob("[0-9]*.py")
    return sorted(file.name.partition("_")[0] for file in files)


def schema_state(connection: Connection) -> SchemaState:
    """How far the database is from this release. One from a newer release is refused."""
    if not inspect(connection).has_table("alembic_version"):
        return SchemaState(migrated=False)
    schema = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if schema is None:
        return SchemaState(migrated=False)
    if schema not in (known := migrations()):
        raise _newer(f"has the schema {quoted(schema)}, of a newer release or another program")
    loaded = connection.execute(select(bundle.c.version, bundle.c.fingerprint)).first()
    if loaded and _numbers(loaded.version) > _numbers(roughdb.__version__):
        raise _newer(f"belongs to the newer release {loaded.version}")
    return SchemaState(schema == known[-1], loaded.fingerprint if loaded else None)


def alembic_config(connection: Connection) -> "Config":
    from alembic.config import Config  # loaded late: it takes longer than all the rest of a command

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled_folder("migrations")).replace("%", "%%"))
    return config


def migrate(connection: Connection, to: str = "head") -> None:
    from alembic import command

    command.upgrade(alembic_config(connection), to)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _newer(how: str) -> Problem:
    return Problem(
        "database_too_new",
        f"The database {how}; this is roughdb {roughdb.__version__}. It was left untouched. "
        "Upgrade roughdb, or name another database.",
        status=503,
    )
