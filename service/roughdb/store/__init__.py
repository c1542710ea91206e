"""The database: its connection, tables, revisions and tokens."""
