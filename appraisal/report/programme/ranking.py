"""The totals, and the villages in order of their economic NPV. A long list shows its two ends."""

from __future__ import annotations

from appraisal.analysis.totals import distribution, gaining, not_gaining
from appraisal.model.economic import economic_npv
from appraisal.report.charts import Bar, Chart, bar_chart, histogram, money_axis, number_axis, signed_bar
from appraisal.report.common.stages import financial_caveat
from appraisal.report.programme.tallies import amount_columns, amounts, tally_table
from appraisal.report.subject import Context, Programme
from appraisal.report.tables import Column, Denomination, Row, Table, numbers, quiet, row
from appraisal.report.wording import paragraph, shortened

MOST_BARS, MOST_ROWS = 30, 100
_LONGEST_NAME = 80


def build(programme: Programme) -> Context:
    appraisal = programme.appraisal
    halves = [each for each in (gaining(appraisal), not_gaining(appraisal)) if each.villages]
    # Where lines are shared, neither half could be built for its own total.
    is_split = len(halves) > 1 and appraisal.inputs.allocation is None
    return {
        "totals": tally_table(programme, "Totals", "Group", halves) if is_split else None,
        "chart": _chart(programme),
        "distribution": _distribution(programme) if len(appraisal) > MOST_ROWS else None,
        "table": _table(programme),
    }


def _ends(programme: Programme, most: int) -> tuple[list[int], list[int]]:
    """All the villages and none, or else the best and the worst."""
    order = programme.appraisal.order
    return (
        (order.tolist(), [])
        if len(order) <= most
        else (order[: most // 2].tolist(), order[-most // 2 :].tolist())
    )


def _between(programme: Programme, most: int) -> str:
    return f"… {programme.words.count(len(programme.appraisal) - most, 'other village')} …"


def _chart(programme: Programme) -> Chart:
    npvs, words = programme.appraisal.columns[economic_npv.name], programme.words
    best, worst = (
        [signed_bar(programme.names[at], npvs[at], words.digits(npvs[at])) for at in rows]
        for rows in _ends(programme, MOST_BARS)
    )
    bars = [*best, Bar(_between(programme, MOST_BARS), []), *worst] if worst else best
    title = (
        f"The {'best and worst ' * bool(worst)}villages by economic NPV"
        + ", as appraised" * programme.omits_farm_costs
    )
    return bar_chart(title, bars, money_axis(words, economic_npv.label), label_width=160)


def _distribution(programme: Programme) -> Chart:
    found, words = distribution(programme.appraisal), programme.words
    return histogram(
        "How the economic NPV is spread over the villages",
        found.edges,
        found.counts,
        money_axis(words, economic_npv.label),
        number_axis(words, "Villages", least_step=1),
        mark=(found.median, "Median"),
        note=paragraph(
            f"The median is {words.money(found.median)}.",
            f"{words.count(found.outside, 'village lies', 'villages lie')} beyond this range."
            if found.outside
            else "",
        ),
    )


def village_cells(programme: Programme, at: int) -> tuple[str, str]:
    """A village's rank and name."""
    return programme.words.digits(programme.appraisal.ranks[at]), shortened(
        programme.names[at], _LONGEST_NAME
    )


def _table(programme: Programme) -> Table:
    appraisal, nodes = programme.appraisal, amounts(programme)
    columns, regions = [appraisal.columns[node.name] for node in nodes], appraisal.inputs.villages.regions
    best, worst = _ends(programme, MOST_ROWS if len(appraisal) <= MOST_ROWS else MOST_ROWS // 2)
    # The two ends of a list have no total.
    totals = [] if worst else [programme.number(node) for node in nodes]
    money = Denomination(programme.words, [*totals, *(each[at] for each in columns for at in best + worst)])
    has_regions = any(regions)

    def line(at: int) -> Row:
        region = [quiet(shortened(regions[at], _LONGEST_NAME))] if has_regions else []
        return row(*village_cells(programme, at), *region, *(money.digits(each[at]) for each in columns))

    rows = [*map(line, best)]
    if worst:
        rows += [row(_between(programme, len(best) + len(worst)), kind="heading"), *map(line, worst)]
    else:
        rows.append(row("", "All villages", *[""] * has_regions, *map(money.digits, totals), kind="total"))
    return Table(
        f"The ranking, {money.name}",
        [
            numbers("Rank", 6),
            Column("Village"),
            *[Column("Region", 15)] * has_regions,
            *amount_columns(programme),
        ],
        rows,
        paragraph(
            "Every village is in results.csv."
            if worst
            else money.rounding_note(*zip(columns, totals, strict=True)),
            financial_caveat(programme),
        ),
    )
