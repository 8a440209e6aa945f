"""What is wrong with an input, where it is, and how to put it right."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal

from appraisal.message import Message

Severity = Literal["error", "warning", "note"]
# Only a message from the templates will do, so that a translation misses none.
Remedy = Message | Literal[""]


@dataclass(frozen=True)
class Place:
    """A file, sheet and cell, as far as each is known. A flag such as `--set` stands as the file."""

    file: str = ""
    sheet: str = ""
    cell: str = ""

    def __str__(self) -> str:
        parts = (self.file, self.sheet and f"sheet {self.sheet}", self.cell and f"cell {self.cell}")
        return ", ".join(part for part in parts if part)


@dataclass(frozen=True)
class Problem:
    severity: Severity
    place: Place
    message: str
    remedy: str = ""
    # The positions of the villages concerned; none where it concerns the whole run.
    villages: tuple[int, ...] = ()

    def __str__(self) -> str:
        text = f"{self.message} {self.remedy}".strip()
        return f"{self.place}: {text}" if str(self.place) else text


class InputError(ValueError):
    """The input cannot be appraised. `problems` lists every error that was found."""

    def __init__(self, problems: Iterable[Problem], remarks: Iterable[Problem] = ()) -> None:
        self.problems = tuple(problems)
        self._remarks = tuple(remarks)
        super().__init__(self.problems, self._remarks)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def everything_found(error: InputError) -> tuple[Problem, ...]:
    """The errors, then the warnings and notes that were gathered with them."""
    return error.problems + error._remarks


def refusal(place: Place, message: Message, remedy: Remedy = "") -> InputError:
    return InputError([Problem("error", place, message, remedy)])


@dataclass
class Problems:
    """Gathers problems, so that the user sees all of them at once."""

    found: list[Problem] = field(default_factory=list)
    # Rows that are to be left out must each be named, however many share a fault.
    lists_every_cell: bool = False

    def most(self, usual: int) -> int:
        """How many cells with one fault are to be named."""
        return sys.maxsize if self.lists_every_cell else usual

    def error(self, place: Place, message: Message, remedy: Remedy = "") -> None:
        self.found.append(Problem("error", place, message, remedy))

    def warn(self, place: Place, message: Message, remedy: Remedy = "", villages: Iterable[int] = ()) -> None:
        self.found.append(Problem("warning", place, message, remedy, tuple(map(int, villages))))

    def note(self, place: Place, message: Message, villages: Iterable[int] = ()) -> None:
        self.found.append(Problem("note", place, message, "", tuple(map(int, villages))))

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.found if problem.severity == "error"]

    def raise_errors(self) -> None:
        if self.errors:
            remarks = (problem for problem in self.found if problem.severity != "error")
            raise InputError(dict.fromkeys(self.errors), dict.fromkeys(remarks))


def similar(name: str, known: Iterable[str]) -> str | None:
    """The known name most like `name`, if it is like enough to have been meant."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.72)
    return by_folded[matches[0]] if matches else None


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name most like `name`, however unlike it is."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0)
    return by_folded[matches[0]] if matches else None
