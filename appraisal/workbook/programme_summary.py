"""The programme's first sheet and its totals by group: live where `Ranked` is given, and values otherwise."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.analysis.programme import SUMMED, ProgrammeAppraisal, Tally
from appraisal.analysis.supply import Win, wins
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.results import HEADLINES, RANKED_BY, SCALE
from appraisal.model.units import MONEY
from appraisal.workbook.book import HEAD_ROW, Book, headings, paragraphs
from appraisal.workbook.charts import CHART_ROWS
from appraisal.workbook.grid import Chart, Series, Sheet, Spot, Value
from appraisal.workbook.ranking import GROUPINGS, Grouping, Ranked, heading_of
from appraisal.workbook.styles import NAME, TEXT, WHOLE, Style, number_format
from appraisal.workbook.text import cell_text, name_text, quoted
from appraisal.workbook.village_summary import SUMMARY, remarks

GROUPS = "Groups"
_SPAN, _BEST = 5, 10
_BEST_BY = (RANKED_BY, full_cost_economic_npv, SCALE[0])


def programme_summary(
    book: Book, programme: ProgrammeAppraisal, ranked: Ranked | None, note: str = ""
) -> Sheet:
    setting = book.setting
    count = f"{setting.display.digits(len(programme))} village{'s' * (len(programme) > 1)}"
    introduction = f"{count} · {setting.set_name}, at {setting.price_year} prices"
    sheet = book.sheet(
        SUMMARY, setting.title or "Programme appraisal", introduction, (44, 18, 18, 18, 24), "result"
    )
    sheet.portrait = True
    row = paragraphs(sheet, HEAD_ROW, "This workbook holds values, not formulas", [note] * bool(note), _SPAN)
    row = _totals(book, sheet, row, programme.tally(), ranked)
    behind = {each.name: each for node in book.model.results for each in book.model.inputs_behind(node)}
    caveats = [
        origin.caveat for node in behind.values() for origin in programme.origins(node) if origin.caveat
    ]
    caveats += [f"Not appraised, for want of prices: {label}." for label in book.model.not_appraised]
    row = paragraphs(sheet, row, "Read these figures with care", list(dict.fromkeys(caveats)), _SPAN)
    row = _best(book, sheet, row, programme, ranked)
    row = _supply(book, sheet, row, wins(programme), ranked)
    remarks(sheet, row, programme.inputs.remarks, _SPAN)
    return sheet


def _style(ranked: Ranked | None, number: str = WHOLE, look: str = "formula") -> Style:
    return Style(look if ranked else "found", number)


def _totals(book: Book, sheet: Sheet, row: int, tally: Tally, ranked: Ranked | None) -> int:
    headings(sheet, row, ("All villages together", "Total", "Unit", "Villages above zero", "Name"), (2, 4))
    for node in (*HEADLINES, *SCALE):
        row += 1
        cells, is_lead = ranked.in_order[node.name].whole() if ranked else "", node is RANKED_BY
        style = _style(ranked, number_format(node.unit), "strong" if is_lead else "formula")
        sheet.put(row, 0, node.label, Style("strong_text") if is_lead else TEXT)
        book.names[f"total_{node.name}"] = sheet.put(
            row, 1, tally.sums[node.name], style, cells and f"=SUM({cells})"
        )
        sheet.put(row, 2, book.unit(node.unit), NAME)
        if node in HEADLINES:
            sheet.put(row, 3, tally.positive[node.name], _style(ranked), cells and f'=COUNTIF({cells},">0")')
        else:
            sheet.put(row, 3, None, TEXT)
        sheet.put(row, 4, node.name, NAME)
    return row + 2


def _best(book: Book, sheet: Sheet, top: int, programme: ProgrammeAppraisal, ranked: Ranked | None) -> int:
    best, villages = programme.order[:_BEST], programme.inputs.villages
    texts = ["The best villages", *(heading_of(book, node) for node in _BEST_BY), "Region"]
    headings(sheet, top, texts, [4])
    columns: list[tuple[str, Sequence[Value], Style]] = [
        ("village", list(map(name_text, villages.names[best])), TEXT),
        *((node.name, programme.columns[node.name][best].tolist(), _style(ranked)) for node in _BEST_BY),
        ("region", list(map(name_text, villages.regions[best])), Style("note")),
    ]
    for column, (key, values, style) in enumerate(columns):
        for place, value in enumerate(values):
            formula = f"={ranked.by_rank[key].cell(place).whole()}" if ranked else ""
            sheet.put(top + 1 + place, column, value, style, formula)
    names, *npvs = (Spot(SUMMARY, top + 1, column, "down", len(best)) for column in range(3))
    series = [Series(node.label, names, spot) for node, spot in zip(_BEST_BY, npvs, strict=False)]
    row = top + len(best) + 2
    sheet.charts.append((Chart("bar", f"The best villages ({book.unit(MONEY)})", series), row, 0, _SPAN))
    return row + CHART_ROWS + 1


def _supply(book: Book, sheet: Sheet, row: int, found: Sequence[Win], ranked: Ranked | None) -> int:
    supply, won = book.model.supply, {win.option.key: win for win in found}
    texts = ("Supply option", "Villages where it costs least", "Of those, feasibility unknown", "", "Name")
    headings(sheet, row, texts, [4])
    for option in (each for each in supply.options if not each.pumping_only):
        row, win = row + 1, won.get(option.key)
        sheet.put(row, 0, cell_text(option.label), TEXT)
        key = sheet.put(row, 4, option.key, NAME).whole(SUMMARY)
        cheapest = f"({ranked.in_order[supply.least_cost_option.name].whole()}={key})" if ranked else ""
        sheet.put(
            row, 1, len(win.rows) if win else 0, _style(ranked), cheapest and f"=SUMPRODUCT({cheapest}*1)"
        )
        if option.feasibility is None:
            sheet.put(row, 2, None, TEXT)
        else:
            answers = ranked.in_order[option.feasibility.answer.name].whole() if ranked else ""
            formula = cheapest and f'=SUMPRODUCT({cheapest}*({answers}="unknown"))'
            sheet.put(row, 2, win.unconfirmed if win else 0, _style(ranked), formula)
        sheet.put(row, 3, None, TEXT)
    return row + 2


def groups_sheet(book: Book, programme: ProgrammeAppraisal, ranked: Ranked | None) -> Sheet:
    introduction = (
        "Totals by region and by crop change, and the supply option that costs least in each region."
    )
    sheet = book.sheet(
        GROUPS, "Groups of villages", introduction, (40, 6, 10, 11, *[15] * len(SUMMED)), "result"
    )
    row = HEAD_ROW
    for by in GROUPINGS:
        row = _group_totals(book, sheet, row, by, programme.grouped(by), ranked)
    _wins_by_region(book, sheet, row, programme, ranked)
    return sheet


def _group_rows(sheet: Sheet, head: int, tallies: Sequence[Tally], columns: int) -> tuple[list[Spot], str]:
    """Names and numbers the groups. Gives the columns to their right, and the cell of a group's number."""
    spots = [Spot(GROUPS, head + 1, column, "down", len(tallies)) for column in range(2 + columns)]
    sheet.fill(spots[0], [name_text(tally.label) for tally in tallies], TEXT)
    sheet.fill(spots[1], range(1, len(tallies) + 1), Style("fixed", "0"))
    return spots[2:], spots[1].in_step(GROUPS)


def _group_totals(
    book: Book, sheet: Sheet, head: int, by: Grouping, tallies: Sequence[Tally], ranked: Ranked | None
) -> int:
    nodes = (*HEADLINES, *SCALE)
    texts = [
        GROUPINGS[by],
        "No.",
        "Villages",
        "Villages that gain",
        *(heading_of(book, node) for node in nodes),
    ]
    headings(sheet, head, texts)
    (villages, gaining, *sums), number = _group_rows(sheet, head, tallies, 2 + len(nodes))
    members, npvs = (ranked.in_order[key].whole() if ranked else "" for key in (by, RANKED_BY.name))
    counts = [tally.villages for tally in tallies]
    sheet.fill(villages, counts, _style(ranked), members and f"=COUNTIF({members},{number})")
    counts = [tally.positive[RANKED_BY.name] for tally in tallies]
    sheet.fill(gaining, counts, _style(ranked), members and f'=COUNTIFS({members},{number},{npvs},">0")')
    for node, spot in zip(nodes, sums, strict=True):
        formula = f"=SUMIF({members},{number},{ranked.in_order[node.name].whole()})" if ranked else ""
        sheet.fill(
            spot,
            [tally.sums[node.name] for tally in tallies],
            _style(ranked, number_format(node.unit)),
            formula,
        )
    return head + len(tallies) + 2


def _wins_by_region(
    book: Book, sheet: Sheet, head: int, programme: ProgrammeAppraisal, ranked: Ranked | None
) -> None:
    supply, tallies = book.model.supply, programme.grouped("region")
    options = [option for option in supply.options if not option.pumping_only]
    won = {win.option.key: win.by_region for win in wins(programme)}
    headings(
        sheet, head, ["Villages where each option costs least", "No.", *(each.label for each in options)]
    )
    spots, number = _group_rows(sheet, head, tallies, len(options))
    for option, spot in zip(options, spots, strict=True):
        formula = ""
        if ranked:
            members, cheapest = (
                ranked.in_order[key].whole() for key in ("region", supply.least_cost_option.name)
            )
            formula = f"=SUMPRODUCT(({members}={number})*({cheapest}={quoted(option.key)}))"
        counts = [won.get(option.key, {}).get(tally.label, 0) for tally in tallies]
        sheet.fill(spot, counts, _style(ranked), formula)
