"""The parts of each report, in order. A new part is one builder, one template and one line here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from appraisal.report.common import adopted, assumptions, gains, method, remarks, risk, scenarios
from appraisal.report.minigrid import across_villages, choice, investing, running, service_terms, simulation
from appraisal.report.programme import (
    budget,
    feeders,
    groups,
    least_cost,
    maps,
    overview,
    plan,
    ranking,
    reversals,
)
from appraisal.report.programme import subsidy as programme_subsidy
from appraisal.report.subject import Context, Programme, Subject, Village
from appraisal.report.village import (
    decision,
    economic,
    feeder,
    financial,
    scheme,
    sensitivity,
    social,
    subsidy,
    summary,
    supply,
)

About = TypeVar("About", bound=Subject, contravariant=True)


@dataclass(frozen=True)
class Part(Generic[About]):
    title: str
    template: str
    # What the template sees as `part`; None leaves the part out, and a "title" in it replaces the one above.
    build: Callable[[About], Context | None]


_INPUTS: tuple[Part[Subject], ...] = (
    Part("Warnings and notes", "remarks.html", remarks.build),
    Part("Assumptions", "assumptions.html", assumptions.build),
    Part("National parameters and the cost of energy", "adopted.html", adopted.build),
)
_METHOD: Part[Subject] = Part("Annex: method", "method.html", method.build)
VILLAGE_PARTS: tuple[Part[Village], ...] = (
    Part("Summary", "summary.html", summary.build),
    Part("The village", "village_scheme.html", scheme.build),
    Part("The shared feeder", "village_feeder.html", feeder.build),
    Part("Stage 1: the supplier's account", "village_financial.html", financial.build),
    Part("Tariffs", "tariffs.html", service_terms.of_tariffs),
    Part("Stage 2: the economy's account", "village_economic.html", economic.build),
    Part("Who gains and who loses", "gains.html", gains.build),
    Part("Stages 3 to 5: savings, distribution and merit", "village_social.html", social.build),
    Part("Decision figures", "village_decision.html", decision.build),
    Part("Blackouts on the grid", "blackouts.html", service_terms.of_blackouts),
    Part("Supply options", "village_supply.html", supply.build),
    Part("A mini-grid in place of the grid", "village_minigrid.html", choice.build),
    Part("The mini-grid through the year", "village_minigrid_year.html", running.build),
    Part("The investor, and the arrival of the grid", "village_investor.html", investing.build),
    Part("Subsidy", "village_subsidy.html", subsidy.build),
    Part("Sensitivity", "village_sensitivity.html", sensitivity.build),
    Part("Risk", "risk.html", risk.build),
    Part("Scenarios", "scenarios.html", scenarios.of_village),
    *_INPUTS,
    Part("Assumptions of the hourly simulation", "simulation.html", simulation.of_village),
    _METHOD,
)
PROGRAMME_PARTS: tuple[Part[Programme], ...] = (
    Part("Summary", "summary.html", overview.build),
    Part("Totals and ranking", "programme_ranking.html", ranking.build),
    Part("Results by region and crop change", "programme_groups.html", groups.build),
    Part("Verdicts that change at full cost", "programme_reversals.html", reversals.build),
    Part("Who gains and who loses", "gains.html", gains.build),
    Part("Which supply option wins where", "programme_least_cost.html", least_cost.build),
    Part("Mini-grids in place of the grid", "programme_minigrids.html", across_villages.build),
    Part("Tariffs", "tariffs.html", service_terms.of_tariffs),
    Part("Blackouts on the grid", "blackouts.html", service_terms.of_blackouts),
    Part("Shared feeders", "programme_feeders.html", feeders.build),
    Part("Subsidy", "programme_subsidy.html", programme_subsidy.build),
    Part("The least-subsidy plan", "programme_plan.html", plan.build),
    Part("The best use of the budget", "programme_budget.html", budget.build),
    Part("Map", "programme_map.html", maps.build),
    Part("Risk", "risk.html", risk.build),
    Part("Scenarios", "scenarios.html", scenarios.of_programme),
    *_INPUTS,
    Part("Assumptions of the hourly simulation", "simulation.html", simulation.of_programme),
    _METHOD,
)
