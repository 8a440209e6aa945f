"""Which source of supply costs least, and in which villages."""

from __future__ import annotations

from appraisal.analysis.supply import Win, wins
from appraisal.display import listed
from appraisal.model.units import KM
from appraisal.model.village import annual_kwh
from appraisal.report.common.supply_notes import cost_caveats, not_appraised
from appraisal.report.subject import Context, Programme
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.village.recommendation import named
from appraisal.report.wording import paragraph, shortened, upper

_MOST_VILLAGES, _MOST_REGIONS, _LONGEST_NAME = 30, 5, 40


def build(programme: Programme) -> Context:
    is_compared = sum(not each.pumping_only for each in programme.model.supply.options) > 1
    found = wins(programme.appraisal) if is_compared else []
    nothing = (
        "No village uses electricity"
        if is_compared
        else "No source but the grid is priced for a whole village"
    )
    return {
        "result": paragraph(*(_result(programme, each) for each in found))
        or f"{nothing}, so there is nothing to compare.",
        "table": _table(programme, found) if found else None,
        "villages": [
            (each.option.label, listed([shortened(programme.names[at], _LONGEST_NAME) for at in each.rows]))
            for each in found
            if len(each.rows) <= _MOST_VILLAGES
        ],
        "not_appraised": not_appraised(programme),
    }


def _result(programme: Programme, win: Win) -> str:
    claim = f"{upper(named(win.option))} costs least in {programme.villages(len(win.rows))}"
    if not win.unconfirmed:
        return f"{claim}."
    some = (
        f"in {programme.words.digits(win.unconfirmed)} of them"
        if win.unconfirmed < len(win.rows)
        else "there"
    )
    return f"{claim}, but the data do not show whether it is feasible {some}."


def _table(programme: Programme, found: list[Win]) -> Table:
    words = programme.words

    def regions(win: Win) -> str:
        largest = sorted(win.by_region.items(), key=lambda region: -region[1])
        return listed(
            [f"{name or 'none named'} ({words.digits(count)})" for name, count in largest], _MOST_REGIONS
        )

    return Table(
        "The least-cost option",
        [
            Column("Option", 18),
            numbers("Villages", 10),
            numbers("Feasibility unknown", 12),
            numbers("High-tension line, km", 16),
            Column("Regions"),
        ],
        [
            row(
                each.option.label,
                words.digits(len(each.rows)),
                words.digits(each.unconfirmed),
                " to ".join(
                    dict.fromkeys(words.number(km, KM) for km in (each.shortest_km, each.longest_km))
                ),
                regions(each),
            )
            for each in found
        ],
        paragraph(
            "The lowest cost counts as a win, however narrow the margin.",
            "The grid's cost is each village's share of the feeder. A line that others still need is not "
            "saved, so a plan for the whole feeder may choose otherwise."
            * (programme.appraisal.inputs.allocation is not None),
            ""
            if programme.appraisal.columns[annual_kwh.name].all()
            else "Villages that use no electricity are left out.",
            *cost_caveats(programme),
        ),
    )
