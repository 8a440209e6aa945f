"""The parts of each report, in order. A new part is one builder, one template and one line here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from appraisal.report.common import remarks
from appraisal.report.programme import summary as programme_summary
from appraisal.report.subject import Context, Programme, Subject, Village
from appraisal.report.village import summary

About = TypeVar("About", bound=Subject, contravariant=True)


@dataclass(frozen=True)
class Part(Generic[About]):
    title: str
    template: str
    # What the template sees as `part`; None leaves the part out.
    build: Callable[[About], Context | None]


VILLAGE_PARTS: tuple[Part[Village], ...] = (
    Part("Summary", "summary.html", summary.build),
    Part("Warnings and notes", "remarks.html", remarks.build),
)
PROGRAMME_PARTS: tuple[Part[Programme], ...] = (
    Part("Summary", "summary.html", programme_summary.build),
    Part("Warnings and notes", "remarks.html", remarks.build),
)
