"""A checked set of figures, in the order of their calculation and of their showing."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from appraisal.formula.blanks import Blanks
from appraisal.formula.expression import Call, Expr, FormulaError
from appraisal.formula.layout import Block, Comparison, Section
from appraisal.formula.nodes import YEAR, Adoptable, Check, Figure, Input, Node
from appraisal.formula.resolver import Declarations

Ref = Node | str


def name_of(ref: Ref) -> str:
    return ref if isinstance(ref, str) else ref.name


def _reached(starts: Iterable[str], links: Mapping[str, Sequence[str]]) -> frozenset[str]:
    found, waiting = set[str](), list(starts)
    while waiting:
        for name in links.get(waiting.pop(), ()):
            if name not in found:
                found.add(name)
                waiting.append(name)
    return frozenset(found)


class Graph:
    """The figures of `sections`, with all that they need.

    Where `given` names the inputs that have values, whatever needs any other is left out, and an
    adoptable figure that cannot be derived rests on its adopted value alone. A graph `in_outline` is quick
    to build, and tells what rests on which inputs, but cannot be evaluated.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        last_year: Node,
        given: Collection[str] | None = None,
        *,
        in_outline: bool = False,
        by_year: bool = False,
    ) -> None:
        self._declarations = Declarations(in_outline=in_outline, by_year=by_year)
        self._given = given
        self._lacking: dict[str, frozenset[str]] = {}
        self._upstream: dict[str, frozenset[str]] = {}
        self._yearly = {YEAR.name}
        self.nodes: dict[str, Node] = {YEAR.name: YEAR}
        sections = [
            section for section in sections if not any(self.lacking(node, given) for node in section.needs)
        ]
        for section in sections:
            for node in (*section.nodes(), *section.compared()):
                if not self.lacking(node, given):
                    self._add(node)
        self.last_year = last_year
        self.inputs = {name: node for name, node in self.nodes.items() if isinstance(node, Input)}
        self.figures = {name: node for name, node in self.nodes.items() if isinstance(node, Figure)}
        self.checks = [node for node in self.figures.values() if isinstance(node, Check)]
        self._listed = sections

    # A graph that is only asked for its inputs needs neither of these.
    @cached_property
    def sections(self) -> tuple[Section, ...]:
        return self._lay_out(self._listed)

    @cached_property
    def blanks(self) -> Blanks:
        return Blanks(self.nodes, self.is_yearly)

    @cached_property
    def by_year(self) -> Graph:
        """The same figures with each present value summed from its own row of years, for a workbook."""
        return Graph(self._listed, self.last_year, self._given, by_year=True)

    def extended(self, section: Section) -> Graph:
        return Graph([*self._listed, section], self.last_year, self._given)

    @cached_property
    def listed(self) -> frozenset[str]:
        """The names that a section lists. All other nodes are workings that those need."""
        return frozenset(node.name for section in self._listed for node in section.nodes())

    def __contains__(self, ref: Ref) -> bool:
        return name_of(ref) in self.nodes

    def __getitem__(self, ref: Ref) -> Node:
        return self.nodes[name_of(ref)]

    def is_yearly(self, ref: Ref) -> bool:
        return name_of(ref) in self._yearly

    def has_years(self, expr: Expr) -> bool:
        """Whether an expression gives a row of years."""
        if isinstance(expr, Call):
            return not expr.operator.spans_years and any(map(self.has_years, expr.operands))
        return isinstance(expr, Node) and self.is_yearly(expr)

    def reads(self, ref: Ref) -> list[Node]:
        """The nodes in a figure's own formula."""
        node = self[ref]
        names = dict.fromkeys(read.name for read in node.reads()) if isinstance(node, Figure) else {}
        return [self.nodes[name] for name in names]

    def upstream(self, ref: Ref) -> frozenset[str]:
        """The names of all that a figure rests on."""
        name = name_of(ref)
        if name not in self._upstream:
            self._upstream[name] = _reached([name], self._read_by)
        return self._upstream[name]

    def downstream(self, names: Iterable[str]) -> frozenset[str]:
        """The names of all that rests on any of those nodes."""
        return _reached(names, self._readers_of)

    @cached_property
    def _read_by(self) -> dict[str, list[str]]:
        return {name: [read.name for read in figure.reads()] for name, figure in self.figures.items()}

    @cached_property
    def _readers_of(self) -> dict[str, list[str]]:
        readers: dict[str, list[str]] = {}
        for name, reads in self._read_by.items():
            for read in reads:
                readers.setdefault(read, []).append(name)
        return readers

    def inputs_behind(self, ref: Ref) -> list[Input]:
        behind = self.upstream(ref)
        return [node for name, node in self.inputs.items() if name in behind]

    def lacking(self, node: Node, given: Collection[str] | None) -> frozenset[str]:
        """The inputs without which `node` cannot be worked out, where only `given` have values."""
        return self._lacks(node, given, self._lacking if given is self._given else {})

    def _lacks(
        self, node: Node, given: Collection[str] | None, known: dict[str, frozenset[str]]
    ) -> frozenset[str]:
        if given is None or node is YEAR:
            return frozenset()
        node = self._declarations.resolve(node)
        if node.name not in known:
            lacking: frozenset[str] = frozenset()
            if isinstance(node, Input):
                if not (node.optional or node.scope == "search" or node.name in given):
                    lacking = frozenset([node.name])
            elif isinstance(node, Figure):
                lacking = lacking.union(*(self._lacks(read, given, known) for read in node.reads()))
                if isinstance(node, Adoptable) and lacking:
                    lacking = frozenset() if node.adopted.name in given else frozenset([node.adopted.name])
            known[node.name] = lacking
        return known[node.name]

    def _add(self, node: Node) -> None:
        if node.name in self.nodes:
            # Refuses another node of the same name.
            self._declarations.resolve(node)
            return
        node = self._declarations.resolve(node)
        if self._declarations.is_yearly(node):
            self._yearly.add(node.name)
        if (
            isinstance(node, Adoptable)
            and node.derived is not None
            and self.lacking(node.derived, self._given)
        ):
            adopted = replace(node.adopted, optional=False)
            self.nodes[adopted.name] = adopted
            node = replace(node, formula=adopted, derived=None, adopted=adopted)
        elif isinstance(node, Figure):
            for read in node.reads():
                if isinstance(read, Input) and read.shape == "list":
                    raise FormulaError(f"{node.name} reads {read.name}, a list that only searches may read.")
                self._add(read)
        self.nodes[node.name] = node

    def _lay_out(self, sections: Sequence[Section]) -> tuple[Section, ...]:
        """Gives every node but the year exactly one place."""
        listed, placed = self.listed, {YEAR.name}

        def place(node: Node, into: list[Node]) -> None:
            if node.name in placed or node.name not in self.nodes:
                return
            placed.add(node.name)
            for read in self.reads(node):
                if read.name not in listed:
                    place(read, into)
            into.append(self.nodes[node.name])

        def fill(title: str, nodes: Iterable[Node]) -> Block:
            into: list[Node] = []
            for node in nodes:
                place(node, into)
            return Block(title, tuple(into))

        laid_out = []
        for section in sections:
            blocks = [fill(block.title, block.nodes) for block in section.blocks]
            blocks.append(fill("Workings", (node for node in section.compared() if node.name not in listed)))
            blocks = [block for block in blocks if block.nodes]
            comparisons = [self._narrowed(comparison) for comparison in section.comparisons]
            if blocks:
                shown = tuple(comparison for comparison in comparisons if comparison.rows)
                laid_out.append(replace(section, blocks=tuple(blocks), comparisons=shown))
        return tuple(laid_out)

    def _narrowed(self, comparison: Comparison) -> Comparison:
        rows = [
            (label, tuple(self[node] for node in nodes))
            for label, nodes in comparison.rows
            if all(node in self for node in nodes)
        ]
        return replace(comparison, rows=tuple(rows))
