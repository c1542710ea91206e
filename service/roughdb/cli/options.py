"""Options that commands share, and flags made from a request model's fields."""

import json
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import click
from pydantic import BaseModel

from roughdb.problems import Problem
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.units.parsing import EXAMPLES

if TYPE_CHECKING:
    from roughdb.catalogue.snapshot import Catalogue
    from roughdb.store.store import Store

Decorated = TypeVar("Decorated", bound=Callable[..., Any])
_DATABASE = "roughdb.database_url"


def _remember_database(context: click.Context, _: click.Parameter, url: str | None) -> None:
    if url:
        context.meta[_DATABASE] = url


# Works before or after the command's name. `open_store` reads it.
database_option = click.option(
    "--db",
    metavar="URL",
    expose_value=False,
    callback=_remember_database,
    help="A SQLite file or a PostgreSQL URL. Default: ROUGHDB_DATABASE_URL, else a file in your "
    "data folder.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")


def database_url() -> str | None:
    """The --db given, if any. The store itself falls back on ROUGHDB_DATABASE_URL."""
    url: str | None = click.get_current_context().meta.get(_DATABASE)
    return url


def open_store() -> "Store":
    """The database, closed when the command ends."""
    from roughdb.store.store import Store  # loaded late: --help needs no SQL

    return click.get_current_context().with_resource(Store.open(database_url()))


def open_catalogue(revision: int | None = None) -> "Catalogue":
    return open_store().catalogue(revision)


def field_options(
    model: type[BaseModel], without: Collection[str] = ()
) -> Callable[[Decorated], Decorated]:
    """A flag for each field. Values stay text: pass them through `given` to `read_request`."""

    def decorate(command: Decorated) -> Decorated:
        for facts in reversed(field_facts(model).values()):
            if facts.name not in without:
                command = _option(facts)(command)
        return command

    return decorate


def _option(facts: FieldFacts) -> Callable[[Decorated], Decorated]:
    flag, help = f"--{facts.name.replace('_', '-')}", facts.description
    if facts.item_type is bool:
        return click.option(flag, facts.name, is_flag=True, default=None, help=help)
    nested = issubclass(facts.item_type, BaseModel)
    if nested:
        help += ' Repeat the flag for each, as "field=value, field=value"; or give a JSON list.'
    elif facts.dimension and facts.dimension not in ("number", "age", "coefficient"):
        help += f" As {EXAMPLES[facts.dimension]}."
    metavar = "|".join(facts.choices) if 0 < len(facts.choices) < 5 else "VALUE"
    if len(facts.choices) >= 5:
        help += f" One of {', '.join(facts.choices)}."
    read = _items if nested else _one
    return click.option(flag, facts.name, metavar=metavar, multiple=True, callback=read, help=help)


def _one(_: click.Context, flag: click.Parameter, values: tuple[str, ...]) -> Any:
    if len(values) > 1:
        raise click.BadParameter("it is given twice. Give it once.")
    return _json_if_bracketed(values[0], flag.opts[0]) if values else None


def _items(_: click.Context, flag: click.Parameter, values: tuple[str, ...]) -> Any:
    return typed_items(values, flag.opts[0])


def typed_items(values: tuple[str, ...], flag: str) -> list[Any] | None:
    """A list of objects, from a flag that is repeated for each or that holds JSON."""
    items: list[Any] = []
    for value in values:
        item = _json_if_bracketed(value, flag)
        items += item if isinstance(item, list) else [_pairs(item)]
    return items or None


def _pairs(item: Any) -> Any:
    """ "n=0.013, start=2 m" as fields; text with no "=" names a material."""
    if not isinstance(item, str):
        return item
    fields: dict[str, str] = {}
    name = "material"
    for part in item.split(","):
        if "=" in part:
            name, _, value = part.partition("=")
            fields[name := name.strip().replace("-", "_")] = value.strip()
        else:
            fields[name] = f"{fields[name]},{part}" if name in fields else part
    return fields


def _json_if_bracketed(value: str, flag: str) -> Any:
    if not value.lstrip().startswith(("[", "{")):
        return value
    try:
        return json.loads(value)
    except (ValueError, RecursionError) as error:
        raise Problem("invalid_json", f"{flag} is not JSON: {error}.") from None


def given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
