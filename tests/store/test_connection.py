"""Reading database URLs. Nothing here connects: a mangled URL would become a host name."""

from urllib.parse import quote

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sqlalchemy import create_engine

from roughdb.problems import Problem
from roughdb.store.connection import database_url, shown
from tests.store.curating import refused

ANN = {"user": "ann", "password": "hush", "dbname": "rough"}


def given_to_the_driver(text):
    url = database_url(text)
    _, arguments = create_engine(url).dialect.create_connect_args(url)
    return {name: str(value) for name, value in arguments.items() if name != "context"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("postgres://ann:hush@db:6543/rough?pgbouncer=true", {"host": "db", "port": "6543"}),
        ("postgresql://ann:hush@db/rough?connection_limit=1&schema=public", {"host": "db"}),
        ("postgresql://ann:hush@db/rough?ssl=true", {"host": "db", "sslmode": "require"}),
        ("postgresql://ann:hush@db/rough?ssl=false", {"host": "db", "sslmode": "disable"}),
        (
            "postgresql://ann:hush@db/rough?sslmode=verify-full&ssl=true",
            {"host": "db", "sslmode": "verify-full"},
        ),
        (
            "postgresql+asyncpg://ann:hush@db/rough?options=endpoint%3Dep-1&schema=ours",
            {"host": "db", "options": "endpoint=ep-1 -csearch_path=ours"},
        ),
        (
            "postgresql://ann:hush@a:5432,b:5433/rough?target_session_attrs=read-write",
            {"host": "a,b", "port": "5432,5433", "target_session_attrs": "read-write"},
        ),
        ("postgresql://ann:hush@a,[::1]:5433/rough", {"host": "a,::1", "port": ",5433"}),
        ("postgresql://ann:hush@/rough?host=a:1&host=b:2", {"host": "a,b", "port": "1,2"}),
        ("postgresql://ann:hush@/rough?host=a,b&port=6432", {"host": "a,b", "port": "6432,6432"}),
        ("postgresql://ann:hush@[::1]:5433/rough", {"host": "::1", "port": "5433"}),
        ("postgresql://ann:hush@%2Fvar%2Frun%2Fpg/rough", {"host": "/var/run/pg"}),
        ("postgresql://ann:hush@%2Frun%2Fpg:5433/rough", {"host": "/run/pg", "port": "5433"}),
        ("postgresql://ann:hush@/rough?host=/cloudsql/a:b:c", {"host": "/cloudsql/a:b:c"}),
        ("postgresql://ann:hush@:5433/rough?host=/run/pg", {"host": "/run/pg", "port": "5433"}),
        ("postgresql://ann@corp:hush@db/rough", {"host": "db", "user": "ann@corp"}),
        ("postgresql://ann:1/u?s#h@db/rough", {"host": "db", "password": "1/u?s#h"}),
        (
            "jdbc:postgresql://db:5432/rough?user=ann&password=hu@sh",
            {"host": "db", "port": "5432", "password": "hu@sh"},
        ),
    ],
)
def test_urls_as_hosts_hand_them_out(text, expected):
    assert given_to_the_driver(text) == ANN | expected
    assert "sh" not in shown(database_url(text))


@pytest.mark.parametrize(
    "path",
    [
        "/home/ann@corp/rough.db",
        "ann@corp.db",
        "data/year=2025/host=a/rough.db",
        "v=2.db",
        "C:/Users/ann@corp/rough.db",
        r"C:\Users\ann@corp\rough.db",
        r"\\server\share\a=b.db",
    ],
)
def test_a_sqlite_path_may_hold_at_equals_or_a_drive_letter(path):
    for text in (path, f"sqlite:///{path}"):
        url = database_url(text)
        assert (url.drivername, url.database, url.host) == ("sqlite", path, None)


@pytest.mark.parametrize(
    "text",
    [
        "mysql://ann:hush@db/rough",
        "postgresql://ann:hush@db:port/rough",
        "postgresql://ann:hush@db:99999/rough",
        "postgresql://ann:x@hush@db/rough",
        "postgresql://ann:x@hush/y@db/rough",
        "postgresql://ann:x@hush?y=z@db/rough",
        "postgresql://ann:x@hush/y?user=z@db/rough",
        "postgresql://ann:hush/rough",
        "postgresql://db:port/rough?password=x@hush",
        "postgresql://db/rough?password=x&hush=y",
        "postgresql:/ann:hush@db/rough",
        "ann:hush@db/rough",
        "psql 'postgresql://ann:hush@db/rough'",
        "host=db password=hush",
        "host=db dbname=rough",
        "Server=db;Pwd=hush",
        "sqlite://ann:hush@rough.db",
    ],
)
def test_a_bad_url_is_refused_without_its_password(text):
    with refused("bad_database_url") as caught:
        database_url(text)
    assert "hush" not in caught.value.detail


passwords = st.lists(st.sampled_from(["hush", "12", *"@:/?#&=%,[] \\"]), min_size=1, max_size=8)
FORMS = [
    "postgresql://ann:{}@db:5432/rough?sslmode=require",
    "postgresql://ann:{}@db",
    "postgres://db:5432/rough?user=ann&password={}",
]


@given(passwords.map("".join), st.sampled_from(FORMS))
@example("x@hush?", FORMS[0])
def test_no_part_of_a_bare_password_is_printed_or_taken_for_a_host(password, form):
    try:
        text = form.format(password)
        said, host = shown(database_url(text)), given_to_the_driver(text)["host"]
    except Problem as problem:
        said, host = problem.detail, "db"
    assert (host, "hush" in said, "12" in said) == ("db", False, False)


@given(passwords.map("".join), st.sampled_from(FORMS))
def test_an_escaped_password_arrives_whole(password, form):
    assert given_to_the_driver(form.format(quote(password, safe="")))["password"] == password
