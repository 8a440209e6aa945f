"""The village's subsidy by each means of supply, its share of the feeder, and its place in the programme."""

from __future__ import annotations

from appraisal.analysis.planning.ground import GRID, MINIGRID, UNSERVED
from appraisal.analysis.planning.standing import Feeder, Standing
from appraisal.model import minigrid_subsidy, subsidy
from appraisal.model.decision import break_even_tariff
from appraisal.model.feeders import substation_share
from appraisal.model.units import KM, SHARE
from appraisal.model.village import ht_km
from appraisal.report.programme.feeders import METHODS
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Column, Table, numbers, quiet, row
from appraisal.report.wording import paragraph, shortened

_ON_THE_GRID = (*subsidy.RESULTS[:3], break_even_tariff, *subsidy.UNDISCOUNTED)
_MEANS = {GRID: "on the grid", MINIGRID: "on a mini-grid"}
_LONGEST_NAME = 30


def has_own_part(village: Village) -> bool:
    """With no mini-grid and nothing shared, two rows among the decision figures say enough."""
    return minigrid_subsidy.minigrid_subsidy in village.model or substation_share in village.model


def build(village: Village) -> Context | None:
    if not has_own_part(village):
        return None
    standing = village.appraisal.standing
    blocks: list[object] = [_table(village)]
    if standing is not None:
        blocks.append(paragraph(_planned(village, standing), _budgeted(standing)))
        if standing.feeder is not None:
            blocks += [_sharing(village, standing.feeder), _segments(village, standing.feeder)]
    return {"blocks": blocks}


def in_brief(village: Village) -> str:
    """For page one. Empty without a network."""
    standing = village.appraisal.standing
    if standing is None or standing.feeder is None:
        return ""
    shared = (
        "The grid's figures bear the village's part of shared lines, and hold only if the others connect too."
    )
    return paragraph(shared, _planned(village, standing), _budgeted(standing))


def _table(village: Village) -> Table:
    means = {"Grid": _ON_THE_GRID}
    if minigrid_subsidy.minigrid_subsidy in village.model:
        means["Mini-grid"] = minigrid_subsidy.RESULTS
    return Table(
        "The subsidy, and what would make it needless",
        [Column(""), *(numbers(label, 29) for label in means)],
        [
            row(
                nodes[0].label,
                *(
                    village.cell(node, with_unit=True) if node in village.model else quiet("not quoted")
                    for node in nodes
                ),
            )
            for nodes in zip(*means.values(), strict=True)
        ],
        paragraph(
            "Break-even use is a flat monthly use by every customer, at the present mean price of a kWh.",
            "A mini-grid's plant must grow with that use." * (len(means) > 1),
        ),
    )


def _planned(village: Village, standing: Standing) -> str:
    outcome = standing.outcome
    if "planned_supply" not in outcome or outcome["planned_supply_note"] or standing.feeder is None:
        return ""
    return (
        f"The programme's least-subsidy plan puts this village {_MEANS[str(outcome['planned_supply'])]}, "
        f"where the supplier {village.words.gains_or_loses(-float(outcome['planned_net_cost']))}."
    )


def _budgeted(standing: Standing) -> str:
    if (supply := standing.outcome.get("budget_supply")) is None:
        return ""
    place = "leaves this village out" if supply == UNSERVED else f"puts this village {_MEANS[str(supply)]}"
    return f"The programme chosen within the budget {place}."


def _sharing(village: Village, feeder: Feeder) -> str:
    return paragraph(
        f"The village is fed from {shortened(feeder.substation, _LONGEST_NAME)}, and has "
        f"{village.words.about(village.number(substation_share), SHARE)} of its "
        f"{village.words.count(feeder.substation_customers, 'customer')}.",
        METHODS[feeder.method],
        "The figures of this report hold only if all those customers are connected.",
    )


def _segments(village: Village, feeder: Feeder) -> Table:
    words = village.words
    above = (
        []
        if feeder.km_above is None
        else [row("All segments above", "", "", "", words.number(feeder.km_above, KM))]
    )
    return Table(
        "The village's part of each segment",
        [
            Column("Segment"),
            numbers("Length, km", 13),
            numbers("Customers below", 13),
            numbers("Its share", 13),
            numbers("Its part, km", 13),
        ],
        [
            *above,
            *(
                row(
                    f"{shortened(step.start, _LONGEST_NAME)} to {shortened(step.end, _LONGEST_NAME)}",
                    words.number(step.km, KM),
                    words.digits(step.customers_below),
                    words.number(step.share, SHARE),
                    words.number(step.allocated_km, KM),
                )
                for step in feeder.steps
            ),
            row(ht_km.label, "", "", "", words.number(village.number(ht_km), KM), kind="total"),
        ],
    )
