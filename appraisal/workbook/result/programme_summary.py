"""The programme's first sheet: live where `Ranked` is given, and values otherwise."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.programme_verdict import programme_verdict
from appraisal.formula.rendering import cell_values, quoted
from appraisal.model.choice import NONE
from appraisal.model.units import MONEY, SHARE
from appraisal.workbook.result import summary_parts as parts
from appraisal.workbook.result.book import Book, headings, paragraphs
from appraisal.workbook.result.charts import CHART_ROWS
from appraisal.workbook.result.grid import Sheet, Spot, Value
from appraisal.workbook.result.programme_years import Years
from appraisal.workbook.result.ranking import Ranked, is_known, known, option_labels, total_style
from appraisal.workbook.result.styles import NAME, TEXT, Style, number_format
from appraisal.workbook.result.summary_parts import SPAN, SUMMARY, literal
from appraisal.workbook.result.text import cell_text, name_text

_BEST = 10


def programme_summary(
    book: Book, programme: ProgrammeAppraisal, ranked: Ranked | None, years: Years, note: str = ""
) -> Sheet:
    setting, model = book.setting, book.model
    count = f"{setting.display.digits(len(programme))} village{'s' * (len(programme) > 1)}"
    introduction = f"{count} · {setting.set_name}, at {setting.price_year} prices"
    title = setting.title or "Programme appraisal"
    sheet = book.sheet(SUMMARY, title, introduction, parts.WIDTHS, "result")
    sheet.portrait, sheet.description = True, "The recommendation, its totals and the best villages."
    if ranked:
        parts.edit_notice(book, sheet)
    else:
        sheet.put(parts.NOTICE_ROW, 0, note, Style("notice", span=SPAN))
    total = _by_option(book, sheet, parts.FIRST_TABLE_ROW, programme, ranked)
    row = _return(book, sheet, total + 1, years)
    _verdict(book, sheet, programme, total, is_live=ranked is not None)
    sheet.charts.append((years.chart, row, 0, SPAN))
    row = _best(book, sheet, row + CHART_ROWS + 1, programme, ranked)
    sheet.page_breaks.append(row)
    row = _on_the_grid(book, sheet, row, programme, ranked)
    behind = {each.name: each for node in model.results for each in model.inputs_behind(node)}
    caveats = [
        origin.caveat for node in behind.values() for origin in programme.origins(node) if origin.caveat
    ]
    row = paragraphs(sheet, row, "Read these figures with care", list(dict.fromkeys(caveats)), SPAN)
    parts.remarks(sheet, row, programme.inputs.remarks)
    return sheet


def _verdict(book: Book, sheet: Sheet, programme: ProgrammeAppraisal, total: int, *, is_live: bool) -> None:
    """`total` is the row of all the villages that are served."""
    found, words = programme_verdict(programme), book.setting.words
    headline, formula, is_as_run = words.tell(found.headline), "", ""
    if is_live:
        pairs = [(Spot(SUMMARY, total, at), Spot(SUMMARY, total + 2, at)) for at in range(1, SPAN)]
        is_as_run, formula = parts.is_as_run(pairs), literal(cell_text(headline))
        if book.model.choice.is_searched:
            formula = parts.searched_headline(book, headline, pairs)
    if is_live and not (book.model.choice.is_searched or found.is_withheld):
        counts = {
            "served": Spot(SUMMARY, total, 1).whole(SUMMARY),
            "villages": quoted(words.digits(len(programme))),
        }
        formula = (
            f"IF({is_as_run},{formula},{parts.joined(words.pieces('workbook.edited_programme'), counts)})"
        )
    grounds = " ".join(map(words.tell, (*found.grounds, *found.notes)))
    parts.verdict(book, sheet, headline, grounds, formula, is_as_run)


def _by_option(
    book: Book, sheet: Sheet, top: int, programme: ProgrammeAppraisal, ranked: Ranked | None
) -> int:
    """Gives the row of the totals. Their values as run stand two rows below."""
    chosen, money, options = book.model.recommended, book.unit(MONEY), programme.recommendation.option
    nodes = (chosen.connections, chosen.capital_cost, chosen.subsidy, chosen.npv)
    amounts = (f"{each} ({money})" for each in ("Capital cost", "Subsidy", "NPV"))
    headings(sheet, top, ("As recommended", "Villages", "Connections", *amounts))
    labels, ranked = option_labels(book, programme), ranked if is_known(programme) else None
    keys = ranked.in_order[chosen.option.name].whole() if ranked else ""
    for row, (key, label) in enumerate(labels.items(), top + 1):
        tally = programme.tally(label, (options == key).nonzero()[0])
        sheet.put(row, 0, label, TEXT)
        sheet.put(row, 1, tally.villages, total_style(ranked), keys and f"=COUNTIF({keys},{quoted(key)})")
        for column, node in enumerate(nodes, 2):
            formula = f"=SUMIF({keys},{quoted(key)},{ranked.in_order[node.name].whole()})" if ranked else ""
            sheet.put(row, column, known(tally.sums[node.name]), total_style(ranked), formula)
    row, served = top + len(labels) + 1, programme.recommendation.total
    sheet.put(row, 0, "All villages served", Style("strong_text"))
    totals = (served.villages, *(programme.columns[node.name].sum() for node in nodes))
    for column, (summed, value) in enumerate(zip((None, *nodes), totals, strict=True), 1):
        # The last row above is that of the villages which are not served.
        cells = Spot(SUMMARY, top + 1, column, "down", len(labels.keys() - {NONE})).whole(SUMMARY)
        spot = sheet.put(
            row, column, known(value), total_style(ranked, look="strong"), f"=SUM({cells})" if ranked else ""
        )
        if book.status is not None:
            sheet.put(row + 2, column, known(value), Style("fixed", number_format(MONEY)))
        if summed is not None:
            book.names[f"total_{summed.name}"] = spot
    return row


def _return(book: Book, sheet: Sheet, row: int, years: Years) -> int:
    style = Style("strong" if years.is_live else "found", number_format(SHARE), span=1, room=20)
    sheet.put(row, 0, "Economic IRR of the programme", Style("strong_text", span=SPAN - 1))
    formula = "" if book.status is None else f"={years.irr.whole()}"
    book.names["total_recommended_irr"] = sheet.put(row, SPAN - 1, years.irr_value, style, formula)
    if book.status is None:
        return row + 2
    sheet.put(row + 1, 0, "All villages served, as run", TEXT)
    return row + 3


def _on_the_grid(
    book: Book, sheet: Sheet, row: int, programme: ProgrammeAppraisal, ranked: Ranked | None
) -> int:
    model, tally = book.model, programme.tally()
    texts = ("For comparison: every village on the grid", "Total", "Unit", "Villages above zero", "Name", "")
    headings(sheet, row, texts, (2, 4))
    for node in (
        *model.headlines,
        model.grid_option.capital_cost,
        model.customers.connections,
        model.grid.service.annual_kwh,
    ):
        row += 1
        cells, style = (
            ranked.in_order[node.name].whole() if ranked else "",
            total_style(ranked, number_format(node.unit)),
        )
        sheet.put(row, 0, node.label, TEXT)
        book.names[f"total_{node.name}"] = sheet.put(
            row, 1, tally.sums[node.name], style, cells and f"=SUM({cells})"
        )
        sheet.put(row, 2, book.unit(node.unit), NAME)
        # A village's share of a line says nothing of whether the line is worth building.
        if node in model.headlines and not model.structure.shares_lines:
            sheet.put(
                row, 3, tally.positive[node.name], total_style(ranked), cells and f'=COUNTIF({cells},">0")'
            )
        else:
            sheet.put(row, 3, None, TEXT)
        sheet.put(row, 4, node.name, Style("name", span=2))
    return row + 2


def _best(book: Book, sheet: Sheet, top: int, programme: ProgrammeAppraisal, ranked: Ranked | None) -> int:
    best, villages, chosen = programme.order[:_BEST], programme.inputs.villages, book.model.recommended
    nodes, money = (chosen.npv, chosen.capital_cost, chosen.subsidy), book.unit(MONEY)
    amounts = (f"{each} ({money})" for each in ("NPV", "Capital cost", "Subsidy"))
    headings(sheet, top, ["The first villages in rank", "Option", *amounts, "Region"], [1, 5])
    evaluation = book.evaluation.select(best)
    options = book.in_words(chosen.option, cell_values(evaluation, chosen.option))
    columns: list[tuple[str, Sequence[Value], Style]] = [
        ("village", list(map(name_text, villages.names[best])), TEXT),
        (chosen.option.name, options, Style("indented")),
        *((node.name, cell_values(evaluation, node), total_style(ranked)) for node in nodes),
        ("region", list(map(name_text, villages.regions[best])), Style("note")),
    ]
    for column, (key, values, style) in enumerate(columns):
        for place, value in enumerate(values):
            formula = f"={ranked.by_rank[key].cell(place).whole()}" if ranked else ""
            sheet.put(top + 1 + place, column, value, style, formula)
    return top + len(best) + 2
