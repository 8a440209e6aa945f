"""Lets a long step tell a front end how far it has come, without knowing which one listens."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from appraisal.wording import Wording

# Is told the step, how much of it is done, and how much there is at most.
Listener = Callable[[str, float, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report_progress(step: str, done: float, total: float) -> None:
    if (listener := _listener.get()) is not None:
        listener(step, done, total)


def tell_steps_in(words: Wording) -> None:
    """For the rest of the present listener's work, once the run's own words are known."""
    if (listener := _listener.get()) is not None:
        _listener.set(lambda step, done, total: listener(words.reworded(step), done, total))


@contextmanager
def progress_to(listener: Listener) -> Iterator[None]:
    """For the work that this thread does meanwhile."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
