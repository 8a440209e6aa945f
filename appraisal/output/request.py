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
        are_known = bool(self.only) and set(self.only) <= set(KINDS)
        if are_known and self.jobs >= 1:
            return
        # Only now, since the wording loads the model, and the workers are to start before that.
        from appraisal.wording import message

        if not are_known:
            told = message("output.no_kind", typed=",".join(self.only))
            raise refusal(Place("--only"), told, message("output.no_kind_remedy", kinds=KINDS))
        raise refusal(Place("--jobs"), message("output.no_jobs"), message("output.no_jobs_remedy"))
