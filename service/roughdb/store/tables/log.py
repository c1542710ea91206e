"""The tables that are not the catalogue: its history, the bundled data last seen, and tokens."""

from datetime import UTC, datetime

from sqlalchemy import (
    CheckConstraint,
    Column,
    DateTime,
    ForeignKey,
    Integer,
    MetaData,
    Table,
    Text,
)

# Checks are named in full: Alembic would apply a convention to the migrations' names again.
METADATA = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)

revisions = Table(
    "revisions",
    METADATA,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("created_at", DateTime(timezone=True), nullable=False),
    Column("author", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("reverts", Integer, ForeignKey("revisions.number")),
    Column("digest", Text, nullable=False),
)

# Rows are only ever added. The content is JSON, and null where the record did not exist.
changes = Table(
    "changes",
    METADATA,
    Column("collection", Text, primary_key=True),
    Column("record_id", Text, primary_key=True),
    Column("revision", Integer, ForeignKey("revisions.number"), primary_key=True, index=True),
    Column("content_before", Text),
    Column("content_after", Text),
    CheckConstraint(
        "COALESCE(content_before, content_after) IS NOT NULL", "ck_changes_some_content"
    ),
)

# Bundled changes that an upgrade held back.
clashes = Table(
    "clashes",
    METADATA,
    Column("revision", Integer, ForeignKey("revisions.number"), primary_key=True),
    Column("collection", Text, primary_key=True),
    Column("record_id", Text, primary_key=True),
    Column("content_kept", Text),
    Column("content_bundled", Text),
    Column("cause", Text, nullable=False),
)

# One row: the release whose data was last loaded.
bundle = Table(
    "bundle",
    METADATA,
    Column("fingerprint", Text, primary_key=True),
    Column("version", Text, nullable=False),
)

# That release's records, against which the next upgrade tells its own changes from curators'.
bundled_records = Table(
    "bundled_records",
    METADATA,
    Column("collection", Text, primary_key=True),
    Column("record_id", Text, primary_key=True),
    Column("content", Text, nullable=False),
)

tokens = Table(
    "tokens",
    METADATA,
    Column("hash", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False),
    Column("created_by", Text, nullable=False),
    Column("revoked_at", DateTime(timezone=True)),
    CheckConstraint("role IN ('curator', 'admin')", "ck_tokens_role"),
)


def timestamp(stored: datetime) -> str:
    """A stored time in ISO 8601. SQLite gives it back without its zone, which is UTC.

    >>> timestamp(datetime(2030, 1, 2, 3, 4, 5, 6))
    '2030-01-02T03:04:05Z'
    """
    return f"{stored.astimezone(UTC) if stored.tzinfo else stored:%Y-%m-%dT%H:%M:%SZ}"
