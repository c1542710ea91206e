"""Bearer tokens. Only a token's hash is stored, and every use asks the database."""

import getpass
import hashlib
import secrets
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import select

from roughdb.problems import Problem, quoted
from roughdb.store.database import Database
from roughdb.store.tables.log import timestamp, tokens
from roughdb.store.token_models import NewToken, Role, Token, TokenRequest

_LIVE = tokens.c.revoked_at.is_(None)
_HOW_TO_MAKE_ONE = "run `roughdb token create NAME --role admin` where the database is"


class Author(NamedTuple):
    name: str
    role: Role


def local_author() -> Author:
    """Whoever runs this process. They hold the database itself, and so need no token."""
    try:
        return Author(f"{getpass.getuser()} (local)", "admin")
    except (OSError, KeyError):  # a container's user may have no name
        return Author("local", "admin")


def create_token(database: Database, request: TokenRequest, created_by: str) -> NewToken:
    secret = f"rdb_{secrets.token_urlsafe(32)}"
    row = {**dict(request), "created_at": datetime.now(UTC), "created_by": created_by}
    with database.writing() as connection:
        if connection.scalar(select(tokens.c.name).where(_LIVE, tokens.c.name == request.name)):
            raise Problem(
                "already_exists",
                f"A token named {quoted(request.name)} is in use. Revoke it, or choose another "
                "name.",
                status=409,
                field="name",
            )
        connection.execute(tokens.insert().values(hash=_hashed(secret), **row))
    return NewToken(token=secret, **dict(_described({**row, "revoked_at": None})))


def list_tokens(database: Database) -> list[Token]:
    with database.reading() as connection:
        rows = connection.execute(select(tokens).order_by(tokens.c.created_at))
        return [_described(row) for row in rows.mappings()]


def revoke_token(database: Database, name: str) -> Token:
    with database.writing() as connection:
        live = connection.execute(select(tokens).where(_LIVE)).mappings().all()
        if not (row := next((row for row in live if row["name"] == name), None)):
            raise Problem(
                "not_found",
                "No token in use has that name. `roughdb token list` shows the names.",
                status=404,
            )
        now = datetime.now(UTC)
        connection.execute(
            tokens.update().where(tokens.c.hash == row["hash"]).values(revoked_at=now)
        )
    return _described({**row, "revoked_at": now})


def authenticate(database: Database, secret: str | None) -> Author:
    with database.reading() as connection:
        holders = select(tokens.c.name, tokens.c.role).where(_LIVE)
        if holder := connection.execute(holders.where(tokens.c.hash == _hashed(secret))).first():
            return Author(*holder)
        if not connection.execute(holders.limit(1)).first():
            detail = (
                f"Curation is closed, because there is no token. To open it, {_HOW_TO_MAKE_ONE}."
            )
        elif secret:
            detail = f"The token is wrong or revoked. Ask an admin for one, or {_HOW_TO_MAKE_ONE}."
        else:
            detail = "This needs a token. Send the header Authorization: Bearer TOKEN."
    raise Problem("unauthorized", detail, status=401)


def _hashed(secret: str | None) -> str:
    # A token is 256 random bits, so a slow or salted hash would add nothing.
    return hashlib.sha256((secret or "").strip().encode(errors="replace")).hexdigest()


def _described(row: Any) -> Token:
    times = {name: row[name] and timestamp(row[name]) for name in ("created_at", "revoked_at")}
    return Token(name=row["name"], role=row["role"], created_by=row["created_by"], **times)
