"""The subsidy that the villages need, and how it is spread."""

from __future__ import annotations

from appraisal.analysis.subsidies import Spread, subsidy_bands, subsidy_spreads
from appraisal.model.subsidy import subsidy
from appraisal.report.charts import Chart, histogram, money_axis, number_axis
from appraisal.report.subject import Context, Programme
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.wording import paragraph

_FEWEST_CHARTED = 10
_QUANTILES = ("Lowest", "Lower quartile", "Median", "Upper quartile", "Highest")


def build(programme: Programme) -> Context | None:
    spreads = subsidy_spreads(programme.appraisal)
    if not spreads:
        return None
    result = paragraph(_result(programme, spreads[0]), *programme.caveats(subsidy))
    if not any(each.needing for each in spreads):
        return {"blocks": [result]}
    return {"blocks": [result, _table(programme, spreads), *_charts(programme, spreads)]}


def _result(programme: Programme, grid: Spread) -> str:
    money = programme.words.money
    if not grid.needing:
        return "On the grid, no village with customers needs a subsidy."
    return (
        f"On the grid, {programme.words.count(grid.needing, 'village needs', 'villages need')} a subsidy, "
        f"of {money(grid.total)} in present value. For each connection, that is "
        f"{money(grid.mean_over_customers)} as a mean over all customers, and "
        f"{money(grid.mean_over_villages)} as a mean over villages, in which small "
        "villages count as much as large."
    )


def _table(programme: Programme, spreads: list[Spread]) -> Table:
    digits = programme.words.digits
    return Table(
        f"Subsidy in present value, {programme.words.symbol}",
        [Column(""), *(numbers(each.label, 19) for each in spreads)],
        [
            row("Villages counted", *(digits(len(each.per_connection)) for each in spreads)),
            row("Of those, in need of a subsidy", *(digits(each.needing) for each in spreads)),
            row("Subsidy in all", *(digits(each.total) for each in spreads), kind="subtotal"),
            row("For each connection", kind="heading"),
            row("Mean over customers", *(digits(each.mean_over_customers) for each in spreads)),
            row("Mean over villages", *(digits(each.mean_over_villages) for each in spreads)),
            *(
                row(label, *(digits(each.quantiles[at]) for each in spreads))
                for at, label in enumerate(_QUANTILES)
            ),
        ],
        "One village's surplus is not set against another's loss. A village "
        "with no customers is not counted.",
    )


def _charts(programme: Programme, spreads: list[Spread]) -> list[Chart]:
    """For the grid, and for the plan where it differs, on the same bands."""
    words, shown = programme.words, [each for each in spreads if each.label != "Mini-grid" and each.needing]
    if not shown or len(shown[0].per_connection) < _FEWEST_CHARTED:
        return []
    bands = subsidy_bands(shown)
    return [
        histogram(
            "Subsidy per connection, "
            + ("with all on the grid" if each.label == "Grid" else "under the plan"),
            bands.edges,
            counts,
            money_axis(words, "Subsidy per connection"),
            number_axis(words, "Villages", least_step=1),
            mark=(each.quantiles[2], f"Median {words.money(each.quantiles[2])}"),
            note=f"Not shown: {programme.villages(beyond)} above {words.money(bands.edges[-1])}."
            * bool(beyond),
        )
        for each, counts, beyond in zip(shown, bands.counts, bands.beyond, strict=True)
    ]
