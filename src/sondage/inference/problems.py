"""Collects the faults in rule and knowledge files, so that a check can report them all in one pass."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sondage.errors import InputError


class Problems(list[InputError]):
    @contextmanager
    def noted(self) -> Iterator[None]:
        """Note a fault inside the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.append(error)

    def raise_first(self) -> None:
        if self:
            raise self[0]
