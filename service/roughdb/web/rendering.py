"""Templates, and the headers that every page carries."""

import hashlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from roughdb import __version__
from roughdb.api.framework.replies import Reply
from roughdb.audit.wording import counted
from roughdb.catalogue.citations import reference
from roughdb.web import wording
from roughdb.web.context import PageContext, address
from roughdb.web.forms.record_text import differences

HTML = "text/html; charset=utf-8"
STATIC = Path(__file__).parent / "static"
_HEADERS = {
    "content-security-policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "referrer-policy": "same-origin",
    "cache-control": "private, no-cache",
}


@cache
def _static_link(name: str) -> str:
    """Named by its content, so that a browser may keep it for good."""
    return f"/static/{name}?v={hashlib.sha256((STATIC / name).read_bytes()).hexdigest()[:10]}"


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals.update(
        static=_static_link,
        version=__version__,
        words=wording,
        differences=differences,
        counted=counted,
    )
    templates.filters.update(reference=reference, powers=wording.with_powers)
    return templates


def page(
    visit: PageContext,
    template: str,
    *,
    json: str | None,
    status: int = 200,
    switched: Mapping[str, str] | None = None,
    **content: Any,
) -> Reply:
    """`json` is the address of its data; `switched` is its query as the other system needs it."""
    switch = {}
    for system in ("us", "si"):
        query = visit.parameters if switched is None or system == visit.system else switched
        target = address(visit.here, {**query, "units": system})
        switch[system] = address(f"/units/{system}", {"next": target})
    html = (
        _templates()
        .get_template(f"{template}.html")
        .render(
            visit=visit,
            catalogue=visit.catalogue,
            json=json,
            switch=switch,
            latest=address(visit.here, {**visit.parameters, "revision": None}),
            **content,
        )
    )
    return Reply(html.encode(errors="replace"), HTML, status, _HEADERS)


def redirect(to: str, cookie: str | None = None) -> Reply:
    headers = {"location": to} | ({"set-cookie": cookie} if cookie else {})
    return Reply(b"", HTML, 303, headers)


def download(content: bytes, media_type: str, filename: str) -> Reply:
    plain = "".join(c if c.isascii() and (c.isalnum() or c in ".-") else "_" for c in filename)
    disposition = f'attachment; filename="{plain[-100:]}"'
    return Reply(content, media_type, headers={"content-disposition": disposition})
