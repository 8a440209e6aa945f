"""The programme's report, in the order of a lender's economic annex."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from appraisal.analysis.planning.supplies import MINIGRID
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.report import page
from appraisal.report.blocks import Part
from appraisal.report.common import assumptions, method, remarks, simulation
from appraisal.report.fitting import room_under
from appraisal.report.programme import (
    accounts,
    budget,
    feeders,
    finance,
    maps,
    options,
    plan,
    ranking,
    robustness,
)
from appraisal.report.programme.first_page import first_page
from appraisal.report.programme.subject import Programme


def programme_html(appraisal: ProgrammeAppraisal) -> str:
    programme = Programme(appraisal)
    title = programme.setting.title or programme.say(
        "programme_report.title", count=len(appraisal), first=appraisal.inputs.villages.names[0]
    )
    cover = page.Cover(programme.say("programme_report.kind"), title)
    first = first_page(programme)
    if not programme.verdict.is_withheld:
        first = replace(first, blocks=[*first.blocks, maps.figure(programme, room_under(first))])
    return page.html(programme, cover, first, _parts(programme))


def _parts(programme: Programme) -> Iterator[Part | None]:
    """Figures that rest on mixed prices are not printed at all."""
    if not programme.verdict.is_withheld:
        yield from (ranking.part(programme), options.part(programme))
        if programme.has_accounts:
            yield from (accounts.costs_and_benefits(programme), accounts.who_gains(programme))
        yield from (finance.part(programme), budget.part(programme), feeders.part(programme))
        yield from (robustness.part(programme), plan.part(programme))
    site, among = programme.appraisal.inputs.statements.site, len(programme.appraisal)
    has_minigrids = bool((programme.recommendation.option == MINIGRID).any())
    yield remarks.part(programme, remarks.STALE_PRICES)
    yield assumptions.part(programme, simulation.table(programme, site, among, in_full=has_minigrids))
    yield method.part(programme)
