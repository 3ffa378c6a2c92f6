"""The errors that a user can cause, and so should read without a traceback."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from os import PathLike
from typing import NamedTuple, Self


class SondageError(Exception):
    """Anything that the command line reports as a message with an exit status."""

    exit_status = 2


class Choice(NamedTuple):
    """A fact that may settle a refusal, with the values that could be meant; with none, the user must type one.

    `key` is the column, mark or sample that it is about, where the fact is a table.
    """

    fact: str
    values: Sequence[str] = ()
    key: str = ""


class InputError(SondageError, ValueError):
    """Bad input, told as file, place, cause and mend.

    >>> str(InputError("unknown fact 'aim.quantiy'", "Did you mean 'aim.quantity'?", "design.yaml", 14))
    "design.yaml:14: unknown fact 'aim.quantiy'. Did you mean 'aim.quantity'?"
    """

    def __init__(
        self, cause: str, mend: str = "", file: str | PathLike[str] | None = None, place: int | str | None = None
    ) -> None:
        """`place` is a line number, or words such as "row 7, column zinc"."""
        super().__init__(cause, mend, file, place)
        self.cause, self.mend, self.file, self.place = cause, mend, file, place
        self.choices: tuple[Choice, ...] = ()

    def offering(self, *choices: Choice) -> Self:
        """With the mend as data, for a screen that can offer it.

        Only what settles a doubt. Where the file itself speaks against a verdict, the way round that is never offered.
        """
        self.choices = choices
        return self

    def at(self, file: str | PathLike[str] | None, place: int | str | None = None) -> InputError:
        """The same error, located, unless it names a file already."""
        if self.file:
            return self
        return type(self)(self.cause, self.mend, file, self.place or place).offering(*self.choices)

    def __str__(self) -> str:
        if self.file and isinstance(self.place, int):
            where = f"{self.file}:{self.place}"
        else:
            where = ", ".join(str(part) for part in (self.file, self.place) if part)
        cause = self.cause if self.cause.endswith((".", "?")) else f"{self.cause}."
        return f"{where + ': ' if where else ''}{cause} {self.mend}".rstrip()


class InfeasibleError(SondageError):
    """No plan meets the constraints. `would_do` maps a constraint's fact to the nearest value that can be met."""

    exit_status = 3

    def __init__(self, message: str, would_do: Mapping[str, float] | None = None) -> None:
        super().__init__(message, would_do)
        self.message, self.would_do = message, dict(would_do or {})

    def __str__(self) -> str:
        return self.message


def did_you_mean(word: str, options: Iterable[str]) -> str:
    """A mend for a name that is not among the options.

    >>> did_you_mean("zink", ["lead", "zinc"])
    "Did you mean 'zinc'?"
    >>> did_you_mean("tin", ["lead", "copper"])
    'Choose from: lead, copper.'
    """
    by_lower = {str(option).lower(): str(option) for option in options}
    if close := get_close_matches(str(word).lower(), by_lower, n=1, cutoff=0.7):
        return f"Did you mean '{by_lower[close[0]]}'?"
    names = list(by_lower.values())
    return f"Choose from: {', '.join(names[:15])}{', ...' if len(names) > 15 else '.'}" if names else ""
