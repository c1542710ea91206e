"""Write the next migration with Alembic's autogenerate, after a change to the record types:

    python migrations/write.py "What changes"

Read the file that it writes, and run `ruff format` on it.
"""

import sys

from alembic import command
from sqlalchemy import create_engine

from roughdb.store.migration import alembic_config, migrate, migrations

with create_engine("sqlite://").begin() as connection:
    migrate(connection)
    number = f"{len(migrations()) + 1:04}"
    command.revision(alembic_config(connection), sys.argv[1], autogenerate=True, rev_id=number)
