"""Long jobs tell how far they are; whoever runs them decides whether and how to show it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Advance = Callable[[int], None]
Display = Callable[[str, int | None], AbstractContextManager[Advance]]

_display: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    """Send the progress of everything inside to `display`, or nowhere."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def task(label: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """A context that gives a function to call with each number of steps done."""
    display = _display.get()
    return display(label, total) if display else nullcontext(lambda steps: None)


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """The items, each counted as one step."""
    with task(label, len(items) if total is None and isinstance(items, Sized) else total) as advance:
        for item in items:
            yield item
            advance(1)
