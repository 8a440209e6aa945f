"""A workbook in the making: its run, its sheets, and where each input and figure stands."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from appraisal.formula import YEAR, Evaluation, Figure, Graph, Input, Node, Section, Unit
from appraisal.formula.blanks import Blanks, CellBlanks
from appraisal.formula.evaluation import NOT_GIVEN
from appraisal.formula.rendering import cell_values, quoted, year_values
from appraisal.inputs.statements import Setting
from appraisal.model.assembly import Model
from appraisal.model.choice import NONE
from appraisal.model.options.minigrid.designs import DESIGNS
from appraisal.workbook.result.grid import HERE, Sheet, Spot, Value
from appraisal.workbook.result.rerun_flags import Unfollowed
from appraisal.workbook.result.styles import Style, exact_format, number_format
from appraisal.workbook.result.text import cell_text, name_text

# The title, what the sheet is for and the master check come first on every sheet.
STATUS_ROW, HEAD_ROW = 2, 3
FIRST_ROW = HEAD_ROW + 1
VALUE_COLUMN, FIRST_YEAR_COLUMN = 1, 6
CHECKS = "Checks"
MASTER_CHECK, WARNINGS, INPUTS_CHANGED, UNFOLLOWED_EDITS, STATUS = (
    Spot(CHECKS, FIRST_ROW + row, VALUE_COLUMN) for row in range(1, 6)
)
FAILS, CHANGED, RUN_AGAIN, STALE = "CHECK FAILS", "inputs changed", "RUN AGAIN", "OUT OF DATE"
_CURRENT = "Current: no input has changed"
_STALE = f"{STALE}: run again"


@dataclass
class Book:
    setting: Setting
    model: Model
    evaluation: Evaluation
    is_of_a_village: bool = False
    # The inputs and figures that have a cell for each village.
    by_village: frozenset[str] = frozenset()
    # The figures that are entered as values.
    found: frozenset[str] = frozenset()
    spots: dict[str, Spot] = field(default_factory=dict)
    names: dict[str, Spot] = field(default_factory=dict)
    # What the frozen pane says when the workbook is written. None where there are no formulas.
    status: str | None = None
    unfollowed: Sequence[Unfollowed] = ()
    # For each of those, the cell that counts such edits.
    unfollowed_counts: dict[Unfollowed, Spot] = field(default_factory=dict)
    # The inputs and figures whose rows are left open; None for all.
    unfolded: frozenset[str] | None = None
    # The figures that take another formula here, with the same value.
    restated: dict[str, Figure] = field(default_factory=dict)
    # The figures that are set in bold.
    strong: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.strong |= {node.name for node in (*self.model.headlines, self.model.recommended.npv)}

    @property
    def graph(self) -> Graph:
        """The figures that have cells. The model says what each is for."""
        return self.evaluation.graph

    @cached_property
    def assured(self) -> list[str]:
        """The figures that could be blank, though no NPV can do without them. One check guards them all."""
        stages = (npv for each in self.model.appraisals.values() for npv in each.stages)
        needed = self.graph.blanks.needed_by(stages)
        return [
            name
            for name in self.graph.figures
            if name in needed and not np.isnan(self.evaluation.value(name)).any()
        ]

    @cached_property
    def blanks(self) -> Blanks:
        return CellBlanks(self.graph.nodes, self.graph.is_yearly, frozenset(self.assured))

    @cached_property
    def years_in_use(self) -> int:
        """How many years there are before the spare ones."""
        return int(np.nanmax(self.evaluation.value(self.graph.last_year))) + 1

    def extend(self, section: Section) -> None:
        """Adds figures that only this workbook needs."""
        self.evaluation = Evaluation(
            self.graph.extended(section), self.evaluation.inputs, self.evaluation.rows
        )
        vars(self).pop("blanks", None)

    def is_folded(self, *nodes: Node) -> bool:
        return self.unfolded is not None and self.unfolded.isdisjoint(node.name for node in nodes)

    def sheet(
        self,
        tab: str,
        title: str,
        introduction: str,
        widths: Iterable[float],
        kind: Literal["result", "input", "working", "found"] = "working",
    ) -> Sheet:
        sheet = Sheet(
            tab, dict(enumerate(widths)), kind, heights={0: 22, STATUS_ROW: 18}, frozen=(HEAD_ROW, 0)
        )
        sheet.description = f"{title}. {introduction}".removeprefix(f"{tab}. ")
        sheet.put(0, 0, name_text(title), Style("title"))
        sheet.put(1, 0, cell_text(introduction), Style("intro"))
        if self.status is None:
            sheet.put(STATUS_ROW, 0, "Values only: nothing here recalculates", Style("status"))
            return sheet
        status = sheet.put(STATUS_ROW, 0, self.status, Style("status"), f"={STATUS.whole(tab)}")
        sheet.alerts += [(status, saying(words), "bad") for words in (FAILS, RUN_AGAIN)]
        sheet.alerts.append((status, saying(CHANGED), "doubt"))
        return sheet

    def place(self, node: Node, spot: Spot) -> None:
        self.spots[node.name] = spot
        self.names[f"in_{node.key}" if isinstance(node, Input) else f"out_{node.name}"] = spot
        if is_searched(node):
            # A choice that is a formula for a lone village goes by the same name where a search made it.
            self.names[f"out_{node.name}"] = spot

    def year_spot(self, tab: str, row: int) -> Spot:
        return Spot(tab, row, FIRST_YEAR_COLUMN, "across", len(self.evaluation.years))

    def year_headings(self, sheet: Sheet) -> None:
        """The first sheet to ask counts the years, and the others repeat its row."""
        if sheet.second_page == FIRST_YEAR_COLUMN:
            return
        spot, style = self.year_spot(sheet.tab, HEAD_ROW), Style("head_right", '"Year "0')
        years = self.evaluation.years.tolist()
        sheet.second_page = FIRST_YEAR_COLUMN
        sheet.hidden_columns |= {FIRST_YEAR_COLUMN + year for year in years[self.years_in_use :]}
        if YEAR.name in self.spots:
            sheet.fill(spot, years, style, f"={self.spots[YEAR.name].in_step(sheet.tab)}")
            return
        self.place(YEAR, spot)
        for year in years:
            before = spot.cell(year - 1).whole(sheet.tab).removeprefix("$")
            sheet.fill(spot.cell(year), [year], style, f"={before}+1" if year else "")

    def values(self, node: Node) -> Sequence[Value]:
        """One a year, one a village, those of a list, or just one."""
        if self.graph.is_yearly(node) or (isinstance(node, Input) and node.shape == "list"):
            return year_values(self.evaluation, node)
        values = cell_values(self.evaluation, node)
        return values if node.name in self.by_village else values[:1]

    def unit(self, unit: Unit) -> str:
        return cell_text(self.setting.display.unit(unit) or unit.symbol or "text")

    def style(self, node: Node, look: str = "formula") -> Style:
        node = self.graph[node]
        words = [*node.choices]
        if isinstance(node, Figure):
            words += [node.if_not_found, *(guard.reason for guard in node.guards)]
        number = number_format(node.unit)
        if isinstance(node, Input) and node.scope != "search":
            numbers = [value for value in self.values(node) if isinstance(value, float)]
            number = exact_format(node.unit, numbers, whole=node.whole)
        look = "found" if node.name in self.found or (is_searched(node) and look == "formula") else look
        return Style(look, number, max(map(len, words), default=0))

    def show(self, sheet: Sheet, spot: Spot, node: Node, look: str = "formula") -> Spot:
        """Repeats, in a cell or a column of villages, an input or figure that has its place elsewhere."""
        node = self.graph[node]
        source, values = self.spots[node.name], self.values(node)
        cell = source.in_step(sheet.tab)
        if isinstance(node, Input) and node.optional:
            cell = f'IF({cell}="",{quoted(NOT_GIVEN)},{cell})'
            values = [NOT_GIVEN if value is None else value for value in values]
        return sheet.fill(spot, spread(values, spot), self.style(node, look), f"={cell}")

    def labels(self, node: Node) -> dict[str, str]:
        """The words for a figure whose choices are the keys of designs or supply options."""
        words = self.setting.words
        for named in (DESIGNS, self.model.offers):
            labels = {each.key: name_text(words.label(each)) for each in named}
            labels[NONE] = name_text(words.say("verdict.not_served"))
            if node.choices and labels.keys() >= set(node.choices):
                return {key: labels[key] for key in node.choices}
        return {}

    def in_words(self, node: Node, values: Sequence[Value]) -> list[Value]:
        labels = self.labels(node) if node.choices else {}
        values = [NOT_GIVEN if each is None else each for each in values]
        return [labels.get(each, each) if isinstance(each, str) else each for each in values]

    def show_in_words(self, sheet: Sheet, spot: Spot, node: Node, look: str = "formula") -> Spot:
        """As `show`, with a label in place of a key."""
        if not node.choices or not (labels := self.labels(self.graph[node])):
            return self.show(sheet, spot, node, look)
        formula = key = self.spots[node.name].in_step(sheet.tab)
        if isinstance(node, Input):
            formula = f'IF({key}="",{quoted(NOT_GIVEN)},{key})'
        for choice, label in reversed(labels.items()):
            formula = f"IF({key}={quoted(choice)},{quoted(label)},{formula})"
        style = self.style(node, look)
        style = replace(style, room=max(style.room, *map(len, labels.values())))
        values = self.in_words(self.graph[node], self.values(node))
        return sheet.fill(spot, spread(values, spot), style, f"={formula}")

    def stale_flag(self, sheet: Sheet, row: int, column: int, look: str = "words") -> None:
        """Says whether values that a search found still belong to the inputs."""
        if self.status is not None:
            formula = f"=IF({INPUTS_CHANGED.whole(sheet.tab)}=0,{quoted(_CURRENT)},{quoted(_STALE)})"
            sheet.alerts.append(
                (sheet.put(row, column, _CURRENT, Style(look), formula), saying(STALE), "doubt")
            )


def is_searched(node: Node) -> bool:
    """Whether a search gave it to the model, so that it keeps its value whatever is edited."""
    return isinstance(node, Input) and node.scope == "search"


def spread(values: Sequence[Value], spot: Spot) -> Sequence[Value]:
    """A value that all villages share is repeated for each."""
    if len(values) not in (1, spot.count):
        raise ValueError(f"{len(values)} values do not fit {spot.whole()}.")
    return list(values) * (spot.count // len(values))


def saying(words: str) -> str:
    return f"=ISNUMBER(FIND({quoted(words)},{HERE}))"


def headings(
    sheet: Sheet, row: int, texts: Sequence[str], left: Collection[int] = (), first: str = "head"
) -> None:
    """Those at the positions in `left` stand over text, and the others over numbers. `first` is a look."""
    for column, text in enumerate(texts):
        look = first if column == 0 else "head_left" if column in left else "head_right"
        sheet.put(row, column, cell_text(text), Style(look))


def band(sheet: Sheet, row: int, title: str, columns: int) -> None:
    sheet.fill(Spot(sheet.tab, row, 0, "across"), [cell_text(title), *[None] * (columns - 1)], Style("band"))


def paragraphs(sheet: Sheet, row: int, title: str, texts: Sequence[str], span: int) -> int:
    """Gives the next free row. Nothing is written where there are no texts."""
    if not texts:
        return row
    band(sheet, row, title, span)
    for offset, text in enumerate(texts, 1):
        sheet.put(row + offset, 0, cell_text(text), Style("paragraph", span=span))
    return row + len(texts) + 2
