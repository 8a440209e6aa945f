"""The sheets of a village's calculation: one a stage, with every option on each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from appraisal.formula import Block, Check, Figure, Node
from appraisal.formula.rules import Discounted
from appraisal.model.pumps import count_farm_costs
from appraisal.model.timing import financial_pv, pv
from appraisal.workbook.result.book import FIRST_ROW, FIRST_YEAR_COLUMN, VALUE_COLUMN, Book, band
from appraisal.workbook.result.checks_sheet import holds_the_checks
from appraisal.workbook.result.figure_sheets import (
    describe,
    figure_blocks,
    figure_sheet,
    fold_descriptions,
    lay_out,
    write_figure,
)
from appraisal.workbook.result.folding import is_nil
from appraisal.workbook.result.grid import Sheet, Spot
from appraisal.workbook.result.statements import Entry, Statement, Statements

BASIS, OPTIONS, FINANCIAL, ECONOMIC, SOCIAL = "Basis", "Options", "1 Financial", "2 Economic", "3-5 Social"
DECISION, BREAK_EVEN, FINANCE = "Decision", "Break-even", "Finance"
# By tab, in order: the title, and what the sheet is for.
_SHEETS = {
    BASIS: ("Demand, timing and prices", "What every option rests on."),
    OPTIONS: ("The options", "What each builds, and what its customers use."),
    FINANCIAL: (
        "Stage 1: financial appraisal",
        "The supplier's receipts less its payments, at market prices.",
    ),
    ECONOMIC: (
        "Stage 2: economic appraisal",
        "What each option really adds and uses up. Bills only move money.",
    ),
    SOCIAL: (
        "Stages 3 to 5: savings, distribution and merit",
        "Who gains, weighed by who saves and who is poor.",
    ),
    DECISION: ("The decision", "Rates of return, the choice among the options, and setbacks."),
    BREAK_EVEN: ("Break-even values and costs per kWh", "They inform the reader, and never advise."),
    FINANCE: ("Finance", "Grants, debt and tax, in current prices. They move none of the five stages."),
}
_OF_SECTION = {
    "financial": OPTIONS,
    "local": OPTIONS,
    "economic": ECONOMIC,
    "recommendation": DECISION,
    "stress": DECISION,
    "decision": BREAK_EVEN,
    "investor": BREAK_EVEN,
    "supply": BREAK_EVEN,
    "demand_cases": BREAK_EVEN,
    "finance": FINANCE,
}
_HEADINGS = {FINANCIAL: "Present value", ECONOMIC: "Present value"}


def _is_present_value(node: Node) -> bool:
    return isinstance(node, Figure) and isinstance(node.rule, Discounted)


class Calculation:
    """Lays the sheets out. `write` fills them, once the inputs and the checks have their places too."""

    def __init__(self, book: Book) -> None:
        self._book, model = book, book.model
        self._options = {
            key: Statements(
                each, book.graph, shares_lines=model.structure.shares_lines and each is model.grid
            )
            for key, each in model.appraisals.items()
        }
        self._statements = {
            FINANCIAL: {key: each.cash_flow() for key, each in self._options.items()},
            ECONOMIC: {key: each.costs_and_benefits() for key, each in self._options.items()},
        }
        book.restated = {node.name: node for each in self._options.values() for node in each.restated()}
        rows = {(key, entry.node.name) for _, key, entry in self._entries()}
        self._shared = {name for name, count in Counter(name for _, name in rows).items() if count > 1}
        # By sheet and option, the cells of its statement that repeat a row which has its place elsewhere.
        self._repeats: dict[tuple[str, str], dict[str, Spot]] = defaultdict(dict)
        self._in_statements = {
            node.name
            for _, _, entry in self._entries()
            if entry.node.name not in self._shared
            for node in (entry.node, entry.present_value)
            if node is not None
        }
        self._beside = dict(self._present_values())
        blocks = self._blocks()
        self.sheets = [
            self._sheet(tab, blocks[tab]) for tab in _SHEETS if blocks[tab] or tab in self._statements
        ]

    def _entries(self) -> Iterator[tuple[str, str, Entry]]:
        for tab, by_option in self._statements.items():
            for key, statement in by_option.items():
                yield from ((tab, key, entry) for entry in statement.entries)

    def _present_values(self) -> Iterator[tuple[str, Figure]]:
        """Outside the statements too, a row has its present value beside it."""
        graph = self._book.graph
        totals = {
            row.name: value for each in self._options.values() for row, value, _ in each.valued_totals()
        }
        for name, row in graph.figures.items():
            if graph.is_yearly(row) and name not in self._in_statements:
                values = (totals.get(name), pv(row), financial_pv(row))
                if found := [each for each in values if each is not None and each in graph]:
                    yield name, graph.figures[found[0].name]

    def _tabs_of_options(self) -> dict[str, str]:
        """By the name of each figure that an option lists."""
        tabs: dict[str, str] = {}
        for each in self._book.model.appraisals.values():
            stage_2, *social = each.full_cost.blocks()
            for tab, blocks in (
                (OPTIONS, each.service.blocks()),
                (FINANCIAL, each.financial.blocks()),
                (ECONOMIC, each.economic.blocks()),
                (SOCIAL, [*each.ledger.blocks(), *each.social.blocks(), *social]),
                (DECISION, [stage_2, *each.indicators.blocks()]),
            ):
                tabs |= {node.name: tab for block in blocks for node in block.nodes}
            tabs |= {node.name: OPTIONS for block in each.option.blocks for node in block.nodes}
            tabs |= {each.npv_without_carbon.name: DECISION, each.cost_per_kwh.name: BREAK_EVEN}
        return tabs

    def _apart_from_statements(self) -> dict[str, str]:
        """By name, what a heading adds over figures that differ from those of their statement."""
        model, added = self._book.model, dict[str, str]()
        if self._book.evaluation.number(count_farm_costs) == 0:
            flows = (each.economic.flow.name for each in model.appraisals.values())
            added = dict.fromkeys(flows, ", by the conventions of the 1983 study")
        if model.structure.shares_lines:
            grid = self._options[model.grid.key]
            for node in (node for block in model.grid.blocks() for node in block.nodes):
                if node in self._book.graph and grid.built(node) is not node:
                    added[node.name] = added.get(node.name, "") + ", with every village on the grid"
        return added

    def _blocks(self) -> dict[str, list[Block]]:
        """The model's blocks, each on its sheet, without what stands in a statement or beside its row."""
        book, by_tab = self._book, defaultdict[str, list[Block]](list)
        of_section = {each.sheet.key: OPTIONS for each in book.model.offers} | _OF_SECTION
        of_option = self._tabs_of_options()
        placed = self._in_statements | {each.name for each in self._beside.values()}
        shared: list[Node] = []
        apart = self._apart_from_statements()
        for section in book.graph.sections:
            if holds_the_checks(section):
                continue
            for block in figure_blocks(section, lambda node: not isinstance(node, Check)):
                # A block ends in a figure that it lists, after the workings which that needs.
                tab = of_section.get(section.key, BASIS)
                tab = tab if section.key == "local" else of_option.get(block.nodes[-1].name, tab)
                shared += [node for node in block.nodes if node.name in self._shared]
                nodes = [
                    node for node in block.nodes if node.name not in placed and node.name not in self._shared
                ]
                title = block.title + apart.get(block.nodes[-1].name, "")
                if tab == FINANCIAL and (behind := [node for node in nodes if not _is_present_value(node)]):
                    by_tab[OPTIONS].append(Block(f"Workings: {title}", behind))
                    nodes = [node for node in nodes if node not in behind]
                if nodes:
                    title = f"Workings: {title}" if tab in self._statements else title
                    by_tab[tab].append(replace(block, title=title, nodes=nodes))
        if shared:
            by_tab[OPTIONS].append(Block("Lines that several options have in common", shared))
        return by_tab

    def _sheet(self, tab: str, blocks: Sequence[Block]) -> Sheet:
        book, row = self._book, FIRST_ROW
        value = _HEADINGS.get(tab, "Value, or present value")
        sheet = figure_sheet(book, tab, *_SHEETS[tab], value=value)
        if tab in self._statements:
            book.year_headings(sheet)
            for key, statement in self._statements[tab].items():
                row = self._statement(sheet, row, statement, self._repeats[tab, key])
        lay_out(book, sheet, blocks, row, self._beside)
        # A statement shows the lines that options share, so their one source need not.
        sources = {
            each.name
            for _, _, entry in self._entries()
            if entry.node.name in self._shared
            for each in (entry.node, entry.present_value)
            if each is not None
        }
        sheet.hidden_rows |= {
            spot.row for name in sources if (spot := book.spots.get(name)) and spot.tab == tab
        }
        sheet.hide_empty_bands()
        if tab in (FINANCIAL, ECONOMIC, FINANCE):
            fold_descriptions(sheet)
        return sheet

    def _statement(self, sheet: Sheet, row: int, statement: Statement, repeats: dict[str, Spot]) -> int:
        book = self._book
        band(sheet, row, statement.title, FIRST_YEAR_COLUMN + len(book.evaluation.years))
        for at, entry in enumerate(statement.entries, row + 1):
            node, value = book.graph.figures[entry.node.name], Spot(sheet.tab, at, VALUE_COLUMN)
            describe(book, sheet, at, node, entry.label, is_strong=entry.is_total)
            cells = [(node, book.year_spot(sheet.tab, at) if book.graph.is_yearly(node) else value)]
            if entry.present_value is not None:
                cells.append((book.graph.figures[entry.present_value.name], value))
            for each, spot in cells:
                if node.name in self._shared or each.name in book.spots:
                    repeats[each.name] = spot
                else:
                    book.place(each, spot)
                if entry.is_total:
                    book.strong.add(each.name)
            if not entry.is_total and is_nil(book.evaluation, node):
                sheet.hidden_rows.add(at)
        return row + len(statement.entries) + 1

    def write(self, checks: Sheet) -> None:
        """An option's own figures read its own statements, so that a year typed over there moves its NPV."""
        book, sheets = self._book, {sheet.tab: sheet for sheet in (*self.sheets, checks)}
        owners = self._owners()
        for name, node in book.graph.figures.items():
            spot = book.spots[name]
            write_figure(book, sheets[spot.tab], node, spot, self._seen_by(owners.get(name, ""), spot.tab))
        for (tab, key), repeats in self._repeats.items():
            seen = self._seen_by(key, tab)
            for name, spot in repeats.items():
                node, source = book.graph.figures[name], book.spots[name]
                if tab != FINANCIAL:
                    source = self._repeats[FINANCIAL, key].get(name, source)
                is_own = name in self._shared and any(each.name in seen for each in node.reads())
                link = source if spot.runs and not (is_own and source is book.spots[name]) else None
                write_figure(book, sheets[tab], node, spot, seen, link)

    def _seen_by(self, key: str, tab: str) -> dict[str, Spot]:
        paid = self._repeats.get((FINANCIAL, key), {})
        return paid if tab in (FINANCIAL, FINANCE) else paid | self._repeats.get((ECONOMIC, key), {})

    def _owners(self) -> dict[str, str]:
        """By name, the option of each figure that serves only one."""
        graph, owners = self._book.graph, dict[str, str]()
        for key, each in self._book.model.appraisals.items():
            blocks = [*each.blocks(), *(each.finance.blocks() if each.finance else ())]
            nodes = [*(node for block in blocks for node in block.nodes), *each.checks()]
            nodes += [*each.full_cost_setbacks.values()]
            nodes += [self._options[key].built(node) for node in nodes if node in graph]
            nodes += [entry.node for _, option, entry in self._entries() if option == key]
            names = {node.name for node in nodes if node in graph}
            for name in names.union(*map(graph.upstream, names)):
                owners[name] = "" if name in owners else key
        return owners
