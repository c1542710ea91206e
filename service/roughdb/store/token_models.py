"""The requests and answers about tokens. The client imports them, so there is no SQL here."""

from typing import Annotated, Literal

from pydantic import field_validator

from roughdb.schema.answers import Output
from roughdb.schema.fields import AnyCase, Name
from roughdb.schema.requests import Fields

Role = Annotated[Literal["curator", "admin"], AnyCase]


class TokenRequest(Fields):
    name: Name
    """Whose token it is. Revisions made with it carry this name."""
    role: Role = "curator"
    """A curator edits the catalogue; an admin manages tokens too."""

    @field_validator("name")
    @classmethod
    def _fits_a_path(cls, name: str) -> str:
        if "/" in name or not name.isprintable() or not name.strip("."):
            raise ValueError("must be one line of text, with no /.")
        return name


class Token(Output):
    """What is known of a token. The token itself is not kept."""

    name: str
    """Whose it is."""
    role: Role
    """curator or admin."""
    created_at: str
    """When it was made, in UTC (ISO 8601)."""
    created_by: str
    """Who made it."""
    revoked_at: str | None
    """When it was revoked; null while it works."""


class NewToken(Token):
    token: str
    """The secret for `Authorization: Bearer`. It is shown only this once."""
