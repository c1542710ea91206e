"""Declaring a page's route, and answering it with a template, a redirect or a download."""

import hashlib
import operator
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import StrictUndefined
from litestar import route
from litestar.datastructures import Cookie
from litestar.plugins.jinja import JinjaTemplateEngine
from litestar.response import Template
from litestar.response.base import ASGIResponse
from litestar.response.redirect import ASGIRedirectResponse
from litestar.template import TemplateConfig
from litestar.types import ASGIApp

from roughdb import __version__, limits
from roughdb.api.framework.replies import Reply
from roughdb.audit.wording import counted
from roughdb.catalogue.citations import bibtex, reference
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.links import links_of
from roughdb.reports.labels import EVIDENCE, label
from roughdb.units.formatting import format_size
from roughdb.web import wording
from roughdb.web.forms.record_text import differences, nested_tables, record_text
from roughdb.web.request import PageRequest
from roughdb.web.suggestions import suggestions

STATIC = Path(__file__).parent / "static"
HEADERS = {
    "content-security-policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "referrer-policy": "same-origin",
    "cache-control": "private, no-cache",
    "x-content-type-options": "nosniff",
}

# Pages run in a thread: any of them may need the database, an old revision or a long table.
page_route = partial(route, http_method=["GET", "HEAD"], sync_to_thread=True)
form_route = partial(page_route, http_method=["GET", "HEAD", "POST"])


@cache
def _static_path(name: str) -> str:
    """Named by its content, so that a browser may keep it for good."""
    return f"/static/{name}?v={hashlib.sha256((STATIC / name).read_bytes()).hexdigest()[:10]}"


def template_config() -> TemplateConfig[JinjaTemplateEngine]:
    engine = JinjaTemplateEngine(Path(__file__).parent / "templates")
    jinja = engine.engine
    jinja.undefined, jinja.auto_reload = StrictUndefined, False
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.globals.update(
        static=_static_path, version=__version__, words=wording, suggestions=suggestions
    )
    jinja.globals.update(
        KINDS=KINDS, EVIDENCE=EVIDENCE, label=label, counted=counted, format_size=format_size
    )
    jinja.globals.update(differences=differences, record_text=record_text, links_of=links_of)
    jinja.globals.update(
        nested_tables=nested_tables, most_megabytes=limits.FILE_BODY_BYTES // limits.MEGABYTE
    )
    jinja.tests["containing"] = operator.contains
    jinja.filters.update(reference=reference, bibtex=bibtex, typeset=wording.with_powers)
    return TemplateConfig(instance=engine)


def page(request: PageRequest, name: str, status: int = 0, /, **content: Any) -> ASGIResponse:
    """The status is that of the content's `problem`, if it has one. See base.html for the rest."""
    problem = content.setdefault("problem", None)
    status = status or (problem.status if problem else 200)
    content |= {"root": request.root, "catalogue": request.catalogue}
    response = Template(f"{name}.html", context=content, status_code=status, headers=HEADERS)
    # Rendered now, in the page's thread. Litestar would render it on the event loop.
    return response.to_asgi_response(None, request)


def redirect(address: str, *cookies: Cookie) -> ASGIApp:
    return ASGIRedirectResponse(address, status_code=303, cookies=cookies)


def download(content: bytes, media_type: str, filename: str) -> ASGIApp:
    plain = "".join(c if c.isascii() and (c.isalnum() or c in ".-") else "_" for c in filename)
    disposition = f'attachment; filename="{plain[-100:]}"'
    return Reply(content, media_type, headers={"content-disposition": disposition})
