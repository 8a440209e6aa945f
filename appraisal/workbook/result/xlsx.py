"""Writes sheets to the bytes of an xlsx file. XlsxWriter makes all of it but the cells."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from appraisal.inputs.statements import Setting
from appraisal.workbook.result.charts import CHART_ROWS, native_chart
from appraisal.workbook.result.excel_limits import refuse_beyond_limits
from appraisal.workbook.result.grid import HERE, Sheet, Spot, address, letters
from appraisal.workbook.result.pages import breaks_between_blocks, print_scale
from appraisal.workbook.result.sheet_data import sheet_data
from appraisal.workbook.result.sizing import ROW_HEIGHT, column_widths, row_heights
from appraisal.workbook.result.styles import ALERTS, FONT, LOOKS, TAB_COLOURS, WHOLE, lakh_formats
from appraisal.workbook.result.text import name_text

# A fixed date, so that equal inputs give equal bytes.
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)
_DEFAULT_FONT = {"font_name": FONT["font_name"], "font_size": FONT["font_size"]}
_A4, _ROW_PIXELS = 9, ROW_HEIGHT * 4 / 3
# A column that no sheet uses.
_SAMPLES = 16_383
# Nearly as small as the usual level, in half the time.
_COMPRESSION = 3


def to_xlsx(sheets: Sequence[Sheet], names: Mapping[str, Spot], setting: Setting, title: str) -> bytes:
    import xlsxwriter

    file = BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True, "default_format_properties": _DEFAULT_FONT})
    author = name_text(setting.author) if setting.author else ""
    workbook.set_properties({"title": name_text(title), "author": author, "created": _CREATED})
    writer = _Writer(workbook, setting.display.groups_in_lakhs)
    heights = [writer.write(sheet, sheets) for sheet in sheets]
    styles = writer.sample_styles(sheets)
    for name, spot in names.items():
        workbook.define_name(name, f"={spot.whole()}")
    workbook.close()
    return _with_cells(file, sheets, heights, styles)


def _with_cells(
    file: BytesIO,
    sheets: Sequence[Sheet],
    heights: Sequence[Mapping[int, float]],
    styles: Sequence[tuple[str, str]],
) -> bytes:
    parts, filled = {f"xl/worksheets/sheet{at + 1}.xml": at for at in range(len(sheets))}, BytesIO()
    with ZipFile(file) as source, ZipFile(filled, "w") as target:
        samples = re.findall(
            rf'<c r="{letters(_SAMPLES)}\d+" s="(\d+)"', source.read(list(parts)[-1]).decode()
        )
        index = dict(zip(styles, samples, strict=True))
        for part in source.infolist():
            text = source.read(part).decode()
            if (at := parts.get(part.filename)) is not None:
                area, rows = sheet_data(
                    sheets[at], heights[at], lambda style: index[style.look, style.number]
                )
                before, after = re.split("<sheetData/>|<sheetData>.*</sheetData>", text, flags=re.DOTALL)
                before = re.sub('<dimension ref="[^"]*"', f'<dimension ref="{area}"', before)
                text = f"{before}<sheetData>{rows}</sheetData>{after}"
            target.writestr(part, text, ZIP_DEFLATED, _COMPRESSION)
    return filled.getvalue()


class _Writer:
    def __init__(self, workbook: Any, in_lakhs: bool) -> None:
        self._workbook, self._in_lakhs = workbook, in_lakhs

    def sample_styles(self, sheets: Sequence[Sheet]) -> list[tuple[str, str]]:
        """Puts a blank cell of each style on the last sheet, to learn its number in the file."""
        styles = list(
            dict.fromkeys((style.look, style.number) for sheet in sheets for _, style in sheet.strips)
        )
        for row, (look, number) in enumerate(styles):
            sample = self._workbook.add_format(FONT | LOOKS[look] | {"num_format": number})
            self._workbook.worksheets()[-1].write_blank(row, _SAMPLES, None, sample)
        return styles

    def write(self, sheet: Sheet, sheets: Sequence[Sheet]) -> dict[int, float]:
        """Gives the heights of its rows."""
        page = self._workbook.add_worksheet(sheet.tab)
        widths = column_widths(sheet)
        for column, width in sorted(widths.items()):
            is_hidden = column in sheet.hidden_columns
            options = {"level": int(is_hidden or column in sheet.folding), "hidden": is_hidden}
            page.set_column(column, column, width, None, options)
        page.set_default_row(ROW_HEIGHT)
        heights = row_heights(sheet, widths)
        # It needs the rows only to place charts, and to show the buttons that unfold.
        for row in sorted({*heights, *sheet.hidden_rows} if sheet.charts else sorted(sheet.hidden_rows)[:1]):
            is_hidden = row in sheet.hidden_rows
            page.set_row(
                row, heights.get(row, ROW_HEIGHT), None, {"level": int(is_hidden), "hidden": is_hidden}
            )
        if sheet.is_hidden:
            page.hide()
        for strip, style in sheet.strips:
            refuse_beyond_limits(strip.formula, sheet.tab)
            if style.span > 1:
                page.merge_range(strip.row, strip.column, strip.row, strip.column + style.span - 1, "")
            if style.leads_to:
                page.write_url(strip.row, strip.column, f"internal:{style.leads_to}", None, strip.values[0])
        for spot, rule in sheet.validations:
            last = spot.cell(spot.count - 1)
            page.data_validation(spot.row, spot.column, last.row, last.column, rule)
        for spot, condition, level in sheet.alerts:
            rule = {"type": "formula", "criteria": condition.replace(HERE, address(spot.row, spot.column))}
            page.conditional_format(_area(spot), rule | {"format": self._workbook.add_format(ALERTS[level])})
        if self._in_lakhs:
            self._group_in_lakhs(page, sheet)
        self._charts(page, sheet, widths, sheets)
        _set_up(page, sheet, widths, heights)
        return heights

    def _group_in_lakhs(self, page: Any, sheet: Sheet) -> None:
        areas = defaultdict(list)
        for strip, style in sheet.strips:
            if style.number.startswith(WHOLE):
                spot = Spot(sheet.tab, strip.row, strip.column, strip.runs, len(strip.values))
                areas[style.number.split(";")[0]].append(_area(spot))
        for number, found in areas.items():
            for size, pattern in lakh_formats(number):
                edge = size * (1 - 1e-14)
                rule = {"type": "cell", "criteria": "not between", "minimum": -edge, "maximum": edge}
                look = self._workbook.add_format({"num_format": pattern})
                page.conditional_format(
                    found[0], rule | {"format": look, "multi_range": " ".join(found), "stop_if_true": True}
                )

    def _charts(self, page: Any, sheet: Sheet, widths: dict[int, float], sheets: Sequence[Sheet]) -> None:
        # Only some programs take the grouping from this locale code; the others use their own.
        money_format = f"[$-4009]{WHOLE}" if self._in_lakhs else WHOLE
        for chart, row, first, after in sheet.charts:
            drawn = native_chart(self._workbook, chart, money_format, sheets)
            pixels = sum(int(widths[column] * 7) + 5 for column in range(first, after))
            drawn.set_size({"width": pixels - 6, "height": CHART_ROWS * _ROW_PIXELS - 6})
            page.insert_chart(row, first, drawn, {"description": chart.title})


def _area(spot: Spot) -> str:
    last = spot.cell(spot.count - 1)
    return address(spot.row, spot.column) + f":{address(last.row, last.column)}" * (spot.count > 1)


def _set_up(page: Any, sheet: Sheet, widths: Mapping[int, float], heights: Mapping[int, float]) -> None:
    if sheet.kind == "hidden":
        page.hide()
        return
    if sheet.kind in TAB_COLOURS:
        page.set_tab_color(TAB_COLOURS[sheet.kind])
    rows, columns = sheet.frozen
    page.freeze_panes(rows, columns)
    page.hide_gridlines(2)
    page.set_paper(_A4)
    if not sheet.portrait:
        page.set_landscape()
    page.set_margins(0.4, 0.4, 0.5, 0.7)
    page.set_footer("&L&8&F&C&8&A&R&8Page &P of &N")
    page.repeat_rows(0, rows - 1)
    if sheet.second_page is None:
        page.set_h_pagebreaks(sheet.page_breaks)
        page.fit_to_pages(1, 0)
        return
    page.set_print_scale(scale := print_scale(sheet, widths))
    page.set_h_pagebreaks(breaks_between_blocks(sheet, heights, scale))
    page.repeat_columns(0, columns - 1)
    if sheet.second_page:
        page.set_v_pagebreaks([sheet.second_page])
