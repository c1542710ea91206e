"""Reading a page without a browser."""

import base64
from dataclasses import dataclass, field
from html.parser import HTMLParser

VOID = {"input", "img", "link", "meta", "br"}


@dataclass
class Element:
    tag: str
    attributes: dict
    content: list = field(default_factory=list)

    def __getitem__(self, name):
        return self.attributes[name]

    @property
    def raw_text(self):
        return "".join(part if isinstance(part, str) else part.raw_text for part in self.content)

    @property
    def text(self):
        return " ".join(self.raw_text.split())

    def all(self, tag=None, of_class=None, **attributes):
        found = []
        for inner in self.content:
            if isinstance(inner, Element):
                if (
                    tag in (None, inner.tag)
                    and of_class in (None, *inner.attributes.get("class", "").split())
                    and attributes.items() <= inner.attributes.items()
                ):
                    found.append(inner)
                found += inner.all(tag, of_class, **attributes)
        return found

    def one(self, tag=None, of_class=None, **attributes):
        [found] = self.all(tag, of_class, **attributes)
        return found

    def link(self, text):
        return next(link["href"] for link in self.all("a") if link.text == text)

    def fields(self):
        """What a browser would send, with no button pressed."""
        sent = {}
        for control in self.all():
            given = control.attributes
            if control.tag == "select":
                options = control.all("option")
                chosen = [option for option in options if "selected" in option.attributes]
                sent[given["name"]] = (chosen or options)[0]["value"]
            elif control.tag == "textarea":
                sent[given["name"]] = control.raw_text.replace("\n", "\r\n")
            elif control.tag == "input" and (given["type"] != "checkbox" or "checked" in given):
                sent[given["name"]] = given.get("value", "")
        return sent


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("document", {})]

    def handle_starttag(self, tag, attributes):
        element = Element(tag, dict(attributes))
        self.open[-1].content.append(element)
        if tag not in VOID:
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag, f"</{tag}> at {self.getpos()} closes something else"

    def handle_data(self, text):
        self.open[-1].content.append(text)


def read(response, status=200):
    assert response.status_code == status, (response.url, response.text[-1500:])
    assert response.headers["content-type"].startswith("text/html")
    parser = Parser()
    parser.feed(response.text)
    [document] = parser.open
    return document


def submission(form, files=None, **typed):
    """The arguments of the request that a form makes, with some fields typed in."""
    fields, address = form.fields() | typed, form["action"].partition("#")[0]
    if form.attributes.get("method") != "post":
        return {"method": "GET", "url": address, "params": fields}
    chosen = {control["name"]: ("", b"") for control in form.all("input", type="file")}
    data = {name: text for name, text in fields.items() if name not in chosen}
    return {"method": "POST", "url": address, "data": data, "files": files}


def downloads(page):
    """The files that travel in a page, by name."""
    links = (link for link in page.all("a") if "download" in link.attributes)
    return {link["download"]: base64.b64decode(link["href"].partition(",")[2]) for link in links}
