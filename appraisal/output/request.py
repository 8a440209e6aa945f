"""Which files are asked for, and who is to make them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.problems import Place, refusal

KINDS = ("csv", "xlsx", "pdf")


@dataclass(frozen=True)
class Request:
    only: Sequence[str] = KINDS
    villages: Sequence[str] = ()
    all_villages: bool = False
    jobs: int = 1
    # The address of a Dask scheduler.
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if not self.only or not set(self.only) <= set(KINDS):
            message = f'"{",".join(self.only)}" is not a choice of outputs.'
            raise refusal(Place("--only"), message, "Choose among csv, xlsx and pdf, with commas between.")
        if self.jobs < 1:
            raise refusal(Place("--jobs"), "There must be at least one worker.", "Give 1 or more.")
