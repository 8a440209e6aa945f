"""A village's report, in the order of a lender's economic annex."""

from __future__ import annotations

from appraisal.analysis.village import VillageAppraisal
from appraisal.report.blocks import Part
from appraisal.report.common import assumptions, method, remarks, simulation
from appraisal.report.minigrid import design, investor
from appraisal.report.page import Cover, html
from appraisal.report.village import accounts, demand, feeder, first_page, options, supplier, uncertainty
from appraisal.report.village.subject import Village


def village_html(appraisal: VillageAppraisal) -> str:
    village = Village(appraisal)
    said = first_page.remarks_told(village)
    simulated = (
        simulation.table(
            village, appraisal.site, appraisal.among, in_full=village.focus.option is village.model.minigrid
        )
        if design.is_shown(village)
        else None
    )
    parts = [
        demand.without_the_project(village),
        # The figures of an option that cannot be chosen, or of mixed prices, would be read as an answer.
        *(_appraisal(village) if village.verdict.choice.has_option else ()),
        remarks.part(village, said),
        assumptions.part(village, simulated),
        investor.exit_rules(village),
        method.part(village),
    ]
    cover = Cover(village.say("village_report.kind"), appraisal.name, appraisal.region)
    return html(village, cover, first_page.build(village), parts)


def _appraisal(village: Village) -> list[Part | None]:
    return [
        demand.part(village),
        options.part(village),
        feeder.part(village),
        design.part(village),
        accounts.part(village),
        accounts.who_gains(village),
        supplier.part(village),
        supplier.finance(village),
        uncertainty.part(village),
    ]
