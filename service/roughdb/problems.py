"""The one exception that every interface knows how to show."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class FieldError(NamedTuple):
    field: str
    message: str


class Problem(Exception):
    """A refusal. `detail` says what to change; `extra` holds data for programs (`suggestions`)."""

    def __init__(
        self,
        code: str,
        detail: str,
        *,
        status: int = 422,
        field: str | None = None,
        errors: Sequence[FieldError] = (),
        **extra: Any,
    ) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.status = status
        self.errors = [FieldError(field, detail), *errors] if field else list(errors)
        self.extra = extra

    @property
    def suggestions(self) -> list[str]:
        """What might have been meant, where the refusal offers any."""
        return list(self.extra.get("suggestions", ()))

    def __reduce__(self) -> tuple[Any, ...]:
        # So that it survives the trip out of a worker process.
        return type(self), (self.code, self.detail), self.__dict__


def quoted(text: object, longest: int = 60) -> str:
    """A user's text, short and printable enough to repeat in a message.

    >>> print(quoted("a\\x00b"))
    "a?b"
    """
    whole = str(text)
    shown = "".join(char if char.isprintable() else "?" for char in whole[:longest])
    return f'"{shown}…"' if len(whole) > longest else f'"{shown}"'


def listed(words: Sequence[str], conjunction: str = "or") -> str:
    """
    >>> listed(["low", "middle", "high"])
    'low, middle or high'
    """
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"
