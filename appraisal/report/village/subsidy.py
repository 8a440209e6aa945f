"""The village's subsidy by each means of supply."""

from __future__ import annotations

from appraisal.formula import Node
from appraisal.model import minigrid_subsidy, subsidy
from appraisal.model.decision import break_even_tariff
from appraisal.model.feeders import substation_share
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Column, Table, numbers, quiet, row
from appraisal.report.wording import paragraph

_ON_THE_GRID = (*subsidy.RESULTS[:3], break_even_tariff, *subsidy.UNDISCOUNTED)


def has_own_part(village: Village) -> bool:
    """With no mini-grid and nothing shared, two rows among the decision figures say enough."""
    return minigrid_subsidy.minigrid_subsidy in village.model or substation_share in village.model


def build(village: Village) -> Context | None:
    if not has_own_part(village):
        return None
    result = paragraph(
        _need(village, "The grid", subsidy.subsidy),
        _need(village, "A mini-grid", minigrid_subsidy.minigrid_subsidy),
    )
    return {"blocks": [result, _table(village)]}


def _need(village: Village, means: str, needed: Node) -> str:
    if not village.has(needed):
        return ""
    if not village.sign(needed):
        return f"{means} needs no subsidy."
    return f"{means} needs a subsidy of {village.money(needed)} in present value."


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
