"""The village and programme reports, as HTML and as PDF.

A worker that only typesets imports this too, so each report's own code is loaded when it is first needed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from appraisal.report.fonts import font_warnings
from appraisal.report.pdf import pdf_obstacle, pdf_route, to_pdf

if TYPE_CHECKING:
    from appraisal.analysis.programme import ProgrammeAppraisal
    from appraisal.analysis.village import VillageAppraisal

__all__ = ["font_warnings", "pdf_obstacle", "pdf_route", "programme_html", "to_pdf", "village_html"]


def village_html(appraisal: VillageAppraisal) -> str:
    from appraisal.report.village import document

    return document.village_html(appraisal)


def programme_html(appraisal: ProgrammeAppraisal) -> str:
    from appraisal.report.programme import document

    return document.programme_html(appraisal)
