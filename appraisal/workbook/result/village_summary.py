"""The first sheet of a village's workbook."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from appraisal.analysis.verdict import Choice, ChoiceCase, verdict
from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import YEAR, Node
from appraisal.formula.rendering import quoted
from appraisal.model.choice import NONE, must_serve
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.units import MONEY
from appraisal.workbook.result import summary_parts as parts
from appraisal.workbook.result.book import Book, headings, is_searched, paragraphs
from appraisal.workbook.result.charts import CHART_ROWS
from appraisal.workbook.result.folding import is_nil
from appraisal.workbook.result.grid import Chart, Series, Sheet, Spot
from appraisal.workbook.result.styles import NAME, TEXT, WHOLE, Style
from appraisal.workbook.result.summary_parts import SPAN, SUMMARY, literal
from appraisal.workbook.result.text import cell_text, name_text

_STAGES = ("1 Financial", "2 Economic", "3 Savings", "4 Distribution", "5 Social")


def village_summary(book: Book, village: VillageAppraisal) -> Sheet:
    setting, model = book.setting, book.model
    facts = (village.region, village.crop_change, f"{setting.set_name}, at {setting.price_year} prices")
    introduction = " · ".join(name_text(fact) for fact in facts if fact)
    sheet = book.sheet(SUMMARY, village.name, introduction, parts.WIDTHS, "result")
    sheet.portrait, sheet.description = True, "The recommendation, and the main figures behind it."
    parts.edit_notice(book, sheet)
    row, quoted_figures = _recommendation(book, sheet)
    stages_top, npvs = _options(book, sheet, row)
    row = _stages(book, sheet, stages_top)
    _verdict(book, sheet, village, [*quoted_figures, _control_total(sheet, row, npvs.y, stages_top + 1)])
    row += 2
    caveats = dict.fromkeys(each for node in model.results for each in village.caveats(node))
    row = paragraphs(sheet, row, "Read these figures with care", list(caveats), SPAN)
    title = (
        "What the grid would need to break even" + ", with every village on it" * model.structure.shares_lines
    )
    row = _figures(book, sheet, row, title, model.break_even.results[:-1])
    if (minigrid := model.minigrid) is not None:
        row = _figures(book, sheet, row, "The mini-grid", [minigrid.designs.design, *minigrid.designs.sizes])
    row = parts.remarks(sheet, row, village.remarks)
    row = paragraphs(sheet, row, "Notes on the village", [village.notes] * bool(village.notes), SPAN)
    sheet.page_breaks.append(row)
    row, gains = _gains(book, sheet, row, village.focus)
    money = book.unit(MONEY)
    sheet.charts += [
        (Chart("bar", f"NPV of each option ({money})", [npvs]), row, 0, 2),
        (Chart("bar", f"Who gains and who loses ({money})", [gains]), row, 2, SPAN),
        (_yearly_chart(book, village), row + CHART_ROWS, 0, SPAN),
    ]
    return sheet


def _recommendation(book: Book, sheet: Sheet) -> tuple[int, list[tuple[Spot, Spot]]]:
    """Gives the next row, and the amounts that the verdict quotes, each with its value as run."""
    words, chosen = book.setting.words, book.model.recommended
    nodes = [chosen.option, chosen.npv, chosen.economic_return.rate, chosen.bcr, chosen.capital_cost]
    nodes += [chosen.subsidy, chosen.demand_met, chosen.runner_up, chosen.margin, chosen.to_survey]
    if not is_nil(book.evaluation, chosen.economic_return.other):
        nodes.insert(3, chosen.economic_return.other)
    top = parts.FIRST_TABLE_ROW
    after = _figures(book, sheet, top, words.say("verdict.heading"), nodes, with_as_run=True)
    quoted_rows = (top + 1 + nodes.index(node) for node in (chosen.npv, chosen.margin))
    return after, [(Spot(SUMMARY, row, 1), Spot(SUMMARY, row, 3)) for row in quoted_rows]


def _control_total(sheet: Sheet, row: int, npvs: Spot, first_stage_row: int) -> tuple[Spot, Spot]:
    """The verdict speaks of the other options too. Their sum, now and as run, tells when one has moved."""
    areas = (
        npvs,
        *(Spot(SUMMARY, first_stage_row, at, "down", row - first_stage_row) for at in range(1, SPAN)),
    )
    cells = {(area.row + down, area.column) for area in areas for down in range(area.count)}
    values = (strip.values[0] for strip, _ in sheet.strips if (strip.row, strip.column) in cells)
    total = sum(value for value in values if isinstance(value, float))
    formula = f"=SUM({','.join(area.whole(SUMMARY) for area in areas)})"
    sheet.put(row, 0, "Control total of the NPVs: now, and as run", TEXT)
    sheet.hidden_rows.add(row)
    return sheet.put(row, 1, total, Style("formula", WHOLE), formula), sheet.put(
        row, 2, total, Style("fixed", WHOLE)
    )


def _verdict(book: Book, sheet: Sheet, village: VillageAppraisal, pairs: Sequence[tuple[Spot, Spot]]) -> None:
    found, words, is_as_run = verdict(village), book.setting.words, parts.is_as_run(pairs)
    headline = words.tell(found.choice, "headline")
    grounds = " ".join([words.tell(found.choice, "reason"), *map(words.tell, found.remarks)])
    formula = literal(cell_text(headline))
    if book.model.choice.is_searched:
        formula = parts.searched_headline(book, headline, pairs)
    elif not book.model.choice.is_withheld():
        formula = f"IF({is_as_run},{formula},{_live_headline(book, found.choice)})"
    parts.verdict(book, sheet, headline, grounds, formula, is_as_run)


def _live_headline(book: Book, choice: Choice) -> str:
    model = book.model

    def cell(node: Node) -> str:
        return book.spots[node.name].whole()

    def said(case: ChoiceCase, option: Appraisal) -> str:
        return literal(
            cell_text(book.setting.words.tell(replace(choice, case=case, option=option), "headline"))
        )

    def gain(option: Appraisal) -> str:
        checks = (f"check_{option.service.names.prefix}{key}_priced_out" for key in option.service.uses)
        if not (cells := [book.spots[name].whole() for name in checks if name in book.spots]):
            return said("gain", option)
        return f"IF(SUM({','.join(cells)})>0,{said('priced_out', option)},{said('gain', option)})"

    def by_option(sentence: Callable[[Appraisal], str]) -> str:
        *others, (_, formula) = ((key, sentence(each)) for key, each in model.appraisals.items())
        for key, text in reversed(others):
            formula = f"IF({cell(model.recommended.option)}={quoted(key)},{text},{formula})"
        return formula

    grid, at_a_loss = model.grid, f"AND({cell(must_serve)}=1,{cell(model.recommended.npv)}<0)"
    served = f"IF({at_a_loss},{by_option(partial(said, 'must_serve'))},{by_option(gain)})"
    unserved = (
        f"IF({cell(model.choice.best)}={quoted(NONE)},{said('none_eligible', grid)},{said('all_lose', grid)})"
    )
    unserved = f"IF({cell(model.customers.reference_kwh)}=0,{said('no_demand', grid)},{unserved})"
    return f"IF({cell(model.recommended.option)}={quoted(NONE)},{unserved},{served})"


def _figures(
    book: Book, sheet: Sheet, top: int, title: str, nodes: Sequence[Node], *, with_as_run: bool = False
) -> int:
    headings(sheet, top, (title, "Value", "Unit", "As run" if with_as_run else "", "Name", ""), (2, 4))
    for row, node in enumerate(map(book.graph.__getitem__, nodes), top + 1):
        is_lead = with_as_run and row <= top + 2
        label = node.label + ", as run" * (is_searched(node) and not is_lead)
        sheet.put(row, 0, cell_text(label), Style("strong_text") if is_lead else TEXT)
        book.show_in_words(sheet, Spot(SUMMARY, row, 1), node, "strong" if is_lead else "formula")
        sheet.put(row, 2, "" if node.choices or not node.unit.symbol else book.unit(node.unit), NAME)
        as_run = book.in_words(node, book.values(node))[0] if with_as_run else None
        sheet.put(row, 3, as_run, replace(book.style(node), look="fixed"))
        sheet.put(row, 4, node.name, replace(NAME, span=2))
    return top + len(nodes) + 2


def _label(book: Book, option: Appraisal) -> str:
    return name_text(book.setting.words.label(option))


def _options(book: Book, sheet: Sheet, top: int) -> tuple[int, Series]:
    model, money = book.model, book.unit(MONEY)
    amounts = (f"{each} ({money})" for each in ("NPV", "Capital cost", "Subsidy"))
    headings(sheet, top, ("The options, at full cost", *amounts, "Demand met", "Eligible"), [5])
    for row, (key, each) in enumerate(model.choice.candidates.items(), top + 1):
        figures = each.appraisal.indicators
        is_shared = model.structure.shares_lines and each.appraisal is model.grid
        sheet.put(row, 0, _label(book, each.appraisal) + (", on the lines built" if is_shared else ""), TEXT)
        built = [model.recommended.of(key, node) for node in (each.npv, figures.investment, figures.subsidy)]
        for column, node in enumerate((*built, figures.demand_met), 1):
            book.show(sheet, Spot(SUMMARY, row, column), node)
        cell, (value,) = book.spots[each.eligible_npv.name].whole(), book.values(each.eligible_npv)
        text = f"No: {value}" if isinstance(value, str) else "Yes"
        style = replace(book.style(each.eligible_npv), look="words", number="General")
        sheet.put(row, 5, text, style, f'=IF(ISTEXT({cell}),"No: "&{cell},"Yes")')
    return top + len(model.appraisals) + 2, _series("NPV", top, len(model.appraisals))


def _stages(book: Book, sheet: Sheet, top: int) -> int:
    model, number = book.model, book.evaluation.number
    headings(sheet, top, (f"The five stages: NPV ({book.unit(MONEY)})", *_STAGES))
    rows: list[tuple[str, Sequence[Node]]] = [
        (_label(book, each), (each.financial.npv, each.full_cost.economic_npv, *each.full_cost.social.npvs))
        for each in model.appraisals.values()
    ]
    grid, at_full_cost = rows[0]
    if model.structure.shares_lines:
        rows[0] = (f"{grid}, with every village on it", at_full_cost)
    rows.append((f"{grid}, by the conventions of the 1983 study", model.grid.stages))
    for row, (label, nodes) in enumerate(rows, top + 1):
        sheet.put(row, 0, label, TEXT)
        for column, node in enumerate(nodes, 1):
            book.show(sheet, Spot(SUMMARY, row, column), node)
    if all(
        abs(number(one) - number(other)) < 1
        for one, other in zip(at_full_cost, model.grid.stages, strict=True)
    ):
        sheet.hidden_rows.add(top + len(rows))
    return top + len(rows) + 1


def _series(name: str, head: int, count: int) -> Series:
    return Series(name, *(Spot(SUMMARY, head + 1, column, "down", count) for column in (0, 1)))


def _gains(book: Book, sheet: Sheet, top: int, option: Appraisal) -> tuple[int, Series]:
    gains = option.full_cost.gains
    is_shared = book.model.structure.shares_lines and option is book.model.grid
    title = f"Who gains and who loses: {_label(book, option)}" + (
        ", with every village on it" if is_shared else ""
    )
    headings(sheet, top, (title, f"Net gain ({book.unit(MONEY)})"))
    for row, (group, gain) in enumerate(gains.items(), top + 1):
        sheet.put(row, 0, group.label, TEXT)
        book.show(sheet, Spot(SUMMARY, row, 1), gain)
    return top + len(gains) + 2, _series("Gain", top, len(gains))


def _yearly_chart(book: Book, village: VillageAppraisal) -> Chart:
    option, count = village.focus, int(book.evaluation.number(village.focus.service.timing.last_year)) + 1
    years, *flows = (
        replace(book.spots[node.name], count=count)
        for node in (YEAR, *map(village.built, (option.full_cost.benefit_flow, option.full_cost.cost_flow)))
    )
    series = [Series(name, years, spot) for name, spot in zip(("Benefits", "Costs"), flows, strict=True)]
    title = f"{_label(book, option)}: benefits and costs in each year ({book.unit(MONEY)})"
    return Chart("column", title, series, "Year", x_format="0")
