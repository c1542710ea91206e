"""Reading a PostgreSQL URL as hosts hand it out.

SQLAlchemy's reader takes one host, and can take the end of a password for it. No refusal here
repeats any of the URL, because in a mangled one any part may belong to the password.
"""

import re
from urllib.parse import parse_qsl, unquote

from psycopg.pq import Conninfo
from sqlalchemy import URL

from roughdb.problems import Problem

_HOST = r"(?:\[[\w:.%]+\]|[\w.%-]*)(?::\d{1,5})?"
_REST = (
    rf"(?P<hosts>{_HOST}(?:,{_HOST})*)(?:/(?P<database>[^?@]*))?"
    r"(?:\?(?P<query>(?:[\w.-]+=[^&]*(?:&+|$))*))?"
)
_STANDARD = re.compile(rf"(?:(?P<user>[^:/?]*)(?::(?P<password>[^@/?]*))?@)?{_REST}")
# Tried second: a password may hold a bare / or ?, but that must not swallow a password parameter.
_BARE_PASSWORD = re.compile(rf"(?P<user>[^:/?]*):(?!.*password=)(?P<password>[^@]*)@{_REST}")

# Hints to other languages' drivers (Prisma, JDBC, asyncpg, Go). roughdb always suits a pooler.
_FOR_OTHER_DRIVERS = {
    *("pgbouncer", "supa", "workaround", "uselibpqcompat", "sslaccept", "sslfactory"),
    *("connection_limit", "pool_timeout", "pool_mode", "pool_max_conns", "socket_timeout"),
    *("prepare_threshold", "preparethreshold", "prepared_statements", "default_query_exec_mode"),
    *("statement_cache_size", "prepared_statement_cache_size"),
}
_SSL_MODES = {
    **dict.fromkeys(("true", "1", "on", "yes", "no-verify"), "require"),
    **dict.fromkeys(("false", "0", "off", "no"), "disable"),
}


def postgres_url(after_scheme: str) -> URL:
    """
    >>> postgres_url("ann:s%40cret@db:6543/rough?pgbouncer=true&ssl=true")
    postgresql+psycopg://ann:***@db:6543/rough?sslmode=require
    """
    parts = _STANDARD.fullmatch(after_scheme) or _BARE_PASSWORD.fullmatch(after_scheme)
    # A later @ may be the one that ends the password, whose middle would then be the host.
    if not parts or (parts["password"] and "@" in (parts["query"] or "")):
        raise _refusal("cannot be read. Write postgresql://user:password@host:5432/database.")
    pairs = parse_qsl(parts["query"] or "")
    query = _parameters(pairs)
    # A host in the query overrides the other, as for psql. SQLAlchemy's form repeats it.
    hosts = [host for name, value in pairs if name == "host" for host in value.split(",")]
    # Split before unquoting, or a socket's folder would take in the port that follows it.
    own = [(unquote(name), port) for name, port in map(_address, parts["hosts"].split(","))]
    names, ports = zip(*(map(_address, hosts) if hosts else own), strict=True)
    if not any(ports):
        ports = tuple(query.get("port", own[0][1]).split(","))
    query.pop("port", None)
    if len(ports) == 1:
        ports *= len(names)
    if len(ports) != len(names) or not all(map(_is_port, ports)):
        raise _refusal("needs a port from 1 to 65535 for each host, or none.")
    user, password, database = (
        unquote(parts[name]) if parts[name] else None for name in ("user", "password", "database")
    )
    url = URL.create("postgresql+psycopg", user, password, database=database, query=query)
    if len(names) > 1:
        return url.update_query_dict({"host": ",".join(names), "port": ",".join(ports)})
    return url.set(host=names[0] or None, port=int(ports[0]) if ports[0] else None)


def _address(text: str) -> tuple[str, str]:
    """A host and its port. A socket's folder, and a bare IPv6 address, may hold colons."""
    found = re.fullmatch(r"\[(.*)\](?::(\d*))?|([^:/]*):(\d*)", text)
    return (found[1] or found[3] or "", found[2] or found[4] or "") if found else (text, "")


def _is_port(text: str) -> bool:
    return not text or (
        text.isascii() and text.isdigit() and len(text) < 6 and 0 < int(text) < 2**16
    )


def _parameters(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """The query in libpq's words, but for its hosts."""
    known = {option.keyword.decode() for option in Conninfo.get_defaults()}
    query: dict[str, str] = {}
    schema = "public"
    for number, (name, value) in enumerate(pairs, 1):
        if name == "ssl":
            query.setdefault("sslmode", _SSL_MODES.get(value.lower(), value))
        elif name == "sslmode":
            query[name] = _SSL_MODES.get(value.lower(), value)
        elif name in ("schema", "currentSchema", "search_path"):
            schema = value
        elif name in known:
            query[name] = value
        elif name.lower() not in _FOR_OTHER_DRIVERS:
            raise _refusal(f"has a parameter, number {number}, that PostgreSQL does not know.")
    if schema != "public":
        query["options"] = f"{query.get('options', '')} -csearch_path={schema}".strip()
    query.pop("host", None)
    return query


def _refusal(fault: str) -> Problem:
    escapes = "In a password, write @ as %40, / as %2F, ? as %3F and & as %26."
    return Problem("bad_database_url", f"The database URL {fault} {escapes}")
