"""HTML to PDF: by WeasyPrint where it loads, and otherwise by PlutoPrint, which needs no system library."""

from __future__ import annotations

import io
import threading
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Protocol, cast

from appraisal.wording import Message, joined, message

_ENGINES = ("WeasyPrint", "PlutoPrint")


# Pango is not safe across threads, and both the page and a cluster's workers have several.
_ONE_AT_A_TIME = threading.RLock()


class _Engine(Protocol):
    def to_pdf(self, html: str) -> bytes: ...
    def undrawn(self, letters: set[str]) -> set[str]: ...


@dataclass(frozen=True)
class Route:
    """How this machine makes PDFs."""

    # Empty if it cannot.
    engine: str
    # Why each engine that would be preferred did not load.
    failures: tuple[Message, ...] = ()

    @property
    def obstacle(self) -> Message | None:
        """Why no PDF can be made, and the remedy."""
        if self.engine:
            return None
        told = message("output.pdf.pango", step="\n  ")
        for failure in reversed(self.failures):
            told = message("output.pdf.lines", first=failure, line_break="\n", then=told)
        return told

    @property
    def detour(self) -> Message | None:
        """Why the PDFs are made by a second choice."""
        if self.engine and self.failures:
            return joined(message("output.pdf.detour", engine=self.engine), *self.failures)
        return None


def _loaded(engine: str) -> _Engine:
    return cast(_Engine, import_module(f"{__name__}.by_{engine.lower()}"))


@cache
def pdf_route() -> Route:
    failures: list[Message] = []
    for engine in _ENGINES:
        try:
            # WeasyPrint prints advice of its own before it fails.
            with _ONE_AT_A_TIME, redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                _loaded(engine)
        # A library that is too old, or built for another processor, fails in ways of its own.
        except Exception as error:
            reason = " ".join(str(error).partition("Additionally, ctypes")[0].split()).rstrip(".")
            failures.append(
                message("output.pdf.not_loaded", engine=engine, kind=type(error).__name__, reason=reason)
            )
        else:
            return Route(engine, tuple(failures))
    return Route("", tuple(failures))


def pdf_obstacle() -> str | None:
    """Why no PDF can be made on this machine, and the remedy; None if one can."""
    return pdf_route().obstacle


def _engine() -> _Engine:
    if obstacle := pdf_obstacle():
        raise OSError(obstacle)
    return _loaded(pdf_route().engine)


def to_pdf(html: str) -> bytes:
    """Opens no file and no address: whatever the page shows must be inside it."""
    with _ONE_AT_A_TIME:
        return _engine().to_pdf(html)


def undrawn(letters: set[str]) -> set[str]:
    """Those that no font has. Only the typesetter knows which fonts it can fall back on."""
    with _ONE_AT_A_TIME:
        return _engine().undrawn(letters)
