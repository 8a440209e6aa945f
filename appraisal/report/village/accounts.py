"""Financial against economic costs, the benefits, their flow over the years, and who gets them."""

from __future__ import annotations

from appraisal.analysis.cautions import bills_only
from appraisal.analysis.village_findings import supplier
from appraisal.analysis.village_findings.accounts import Component
from appraisal.formula import Node
from appraisal.model.lines import Line
from appraisal.model.stages.social import SAVINGS_FACTORS, WEIGHTS
from appraisal.model.units import RATIO
from appraisal.report.blocks import Block, Part, side_by_side
from appraisal.report.common import gains, stages, yearly
from appraisal.report.tables import Column, Table, numbers, row, without_empty_columns
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, sign

# In per cent of a table that has a third of the page.
_DIGIT, _WIDEST_AMOUNT, _USUAL_DIGITS = 3.4, 60, 9


def part(village: Village) -> Part:
    say, accounts, ratio = village.say, village.accounts, village.focus.full_cost.bcr
    opening = paragraph(
        say(
            "village_report.accounts.converted"
            if accounts.is_converted
            else "village_report.accounts.as_paid"
        ),
        say("village_report.accounts.ratio", ratio=village.text(ratio)) if village.has(ratio) else "",
        _carbon(village),
        village.tell(supplier.lost_supply(village.appraisal)),
    )
    return Part(
        "accounts",
        say("village_report.accounts.title"),
        [opening, *_present_values(village), _by_year(village)],
    )


def _carbon(village: Village) -> str:
    found = village.accounts.carbon()
    is_gross = found is not None and found.tonnes.value < 0 and bills_only(village.appraisal) is not None
    return paragraph(
        village.tell([found]), village.say("village_report.carbon.homes_unknown") if is_gross else ""
    )


def _present_values(village: Village) -> list[Block]:
    say, accounts = village.say, village.accounts
    if accounts.is_converted:
        return [_converted_costs(village), side_by_side(_capital(village), _benefits(village))]
    costs = amounts(
        village,
        say("village_report.accounts.costs_as_paid"),
        [(each.label, each.economic) for each in accounts.costs],
        say("village_report.accounts.all_costs"),
        accounts.all_costs.economic,
    )
    return [side_by_side(_capital(village), costs, _benefits(village))]


def _converted_costs(village: Village) -> Table:
    say, words, accounts = village.say, village.words, village.accounts

    def cells(each: Component) -> list[str]:
        factor = "" if each.conversion_factor is None else words.number(each.conversion_factor, RATIO)
        return [words.digits(each.financial), factor, words.digits(each.economic)]

    total = accounts.all_costs
    headings = [
        say("village_report.accounts.financial"),
        say("village_report.accounts.factor"),
        say("village_report.accounts.economic"),
    ]
    return Table(
        village.in_money(say("village_report.accounts.costs")),
        [Column(say("village_report.accounts.component")), *(numbers(each, 22) for each in headings)],
        [
            *(row(each.label, *cells(each)) for each in accounts.costs),
            row(say("village_report.accounts.all_costs"), *cells(total), kind="total"),
        ],
    )


def amounts(
    village: Village, title: str, parts: list[tuple[str, float]], name: str, total: float
) -> Table | None:
    """Some sums of money and their total."""
    words = village.words
    rows = [row(label, words.digits(amount)) for label, amount in parts]
    rows += [row(name, words.digits(total), kind="total")] if len(rows) > 1 else []
    # Figures are never broken across lines, however many tables stand abreast.
    width = min(_WIDEST_AMOUNT, _DIGIT * max(len(words.digits(total)), _USUAL_DIGITS))
    return Table(title, [Column(""), numbers(words.symbol, width)], rows, is_dense=True) if rows else None


def _capital(village: Village) -> Table | None:
    def name(of: Node | Line) -> str:
        if isinstance(of, Line):
            return village.words.text(of.label)
        key = f"village_report.capital.{of.name}"
        return village.say(key) if key in village.words.phrasebook.sentences else village.words.label(of)

    parts = [(name(of), amount) for of, amount in village.accounts.capital()]
    total = village.number(village.focus.indicators.investment)
    return amounts(
        village,
        village.say("village_report.accounts.capital"),
        parts,
        village.say("verdict.tiles.capital"),
        total,
    )


def _benefits(village: Village) -> Table | None:
    say = village.say
    parts = [(each.label, each.economic) for each in village.accounts.benefits]
    total = village.number(village.focus.full_cost.benefits)
    return amounts(
        village,
        say("village_report.accounts.benefits"),
        parts,
        say("village_report.accounts.all_benefits"),
        total,
    )


def _by_year(village: Village) -> Table | None:
    say, accounts, stage = village.say, village.accounts, village.focus.economic
    costs, benefits = accounts.yearly("cost"), accounts.yearly("benefit")
    first_built = village.number(village.focus.indicators.investment)
    is_other = "capital" in costs and sign(float(costs["capital"][0].sum()) - first_built)
    return yearly.table(
        village,
        accounts.evaluation.years,
        {say(f"village_report.cost_column.{key}"): flow for key, (flow, _) in costs.items()},
        {say(f"village_report.benefit_column.{key}"): flow for key, (flow, _) in benefits.items()},
        accounts.evaluation.series(stage.flow),
        [
            *(value for _, value in (*costs.values(), *benefits.values())),
            accounts.evaluation.number(stage.npv),
        ],
        say("village_report.accounts.other_capital") if is_other else "",
    )


def who_gains(village: Village) -> Part:
    number, focus = village.accounts.evaluation.number, village.focus
    to_the_poor = number(focus.ledger.poverty_impact) if village.shows_poverty else None
    blocks = gains.blocks(village, village.accounts.gains, to_the_poor)
    return Part("gains", village.say("report_accounts.gains.title"), [*blocks, _weights(village)])


def _weights(village: Village) -> Table | None:
    """How stages 3 and 4 weigh each group. None where they move nothing."""
    say, focus, by_study = village.say, village.focus, stages.uses_study_ledger(village)
    if not any(map(village.sign, (*focus.social.steps[:2], *focus.full_cost.social.steps[:2]))):
        return None
    rows = [
        row(
            say(f"report_accounts.gains.group.{group.key}"),
            *(village.cell(each[group]) if group in each else "" for each in (SAVINGS_FACTORS, WEIGHTS)),
            village.digits(focus.ledger.gains[group]) if by_study else "",
        )
        for group, gain in village.accounts.gains.items()
        if (sign(gain) or village.sign(focus.ledger.gains[group]))
        and (by_study or group in SAVINGS_FACTORS or group in WEIGHTS)
    ]
    headings = [
        say("village_report.weights.savings"),
        say("village_report.weights.weight"),
        village.in_money(say("village_report.weights.study")),
    ]
    note = paragraph(
        say("village_report.weights.note"), say("village_report.weights.study_note") if by_study else ""
    )
    return without_empty_columns(
        Table(
            say("village_report.weights.title"),
            [Column(""), *(numbers(each, 22) for each in headings)],
            rows,
            note,
        )
    )
