"""Named quantities: the inputs, and the figures declared from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

from appraisal.formula.expression import Expr, FormulaError, Operand, as_expr, is_condition, leaves
from appraisal.formula.phrases import Phrase


@dataclass(frozen=True)
class Unit:
    """`symbol` is words joined by "/". "money" stands for the currency; a "share" is shown in per cent."""

    symbol: str
    decimals: int = 0

    @property
    def is_share(self) -> bool:
        return self.symbol.split("/")[0] == "share"


NO_UNIT = Unit("")


@dataclass(frozen=True, eq=False, repr=False)
class Node(Expr):
    name: str
    label: str
    unit: Unit
    note: str = ""
    # A text quantity is one of these; its value is the position.
    choices: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.label

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Input(Node):
    minimum: float | None = 0
    maximum: float | None = None
    # A divisor must lie strictly inside its bound.
    above_minimum: bool = False
    below_maximum: bool = False
    whole: bool = False
    optional: bool = False
    # "years" is one number a year from year 0; "list" is a row of numbers that only searches read.
    shape: Literal["single", "years", "list"] = "single"
    # "village" describes one; "parameter" may differ between them; "run" may not; "search" is
    # found by a search rather than typed.
    scope: Literal["village", "parameter", "run", "search"] = "parameter"
    aliases: tuple[str, ...] = ()
    # For the adopted value of a figure, that figure's name.
    adopts: str = ""

    @property
    def key(self) -> str:
        """The name under which a user gives it."""
        return self.adopts or self.name

    @property
    def title(self) -> str:
        """The label, but an adopted value goes by that of its figure."""
        return self.label.parts["label"] if self.adopts and isinstance(self.label, Phrase) else self.label


@dataclass(frozen=True, eq=False)
class Guard:
    """Where `condition` holds, the figure is blank for this reason."""

    condition: Expr
    reason: str


class Resolver(Protocol):
    def resolve(self, node: Node) -> Node: ...
    def is_yearly(self, expr: Expr) -> bool: ...
    def rests_on(self, node: Node, names: Iterable[str]) -> bool: ...


class Rule(Expr):
    """A formula that follows from other declarations, worked out when the graph is built."""

    def expand(self, graph: Resolver) -> tuple[Expr, tuple[Guard, ...]]:
        raise NotImplementedError

    def outline(self) -> Expr:
        """A formula of the same shape that reads the same inputs, and costs nothing to work out."""
        raise NotImplementedError

    def stands_on(self) -> tuple[Node, ...]:
        """Nodes that shape the formula without appearing in it."""
        return ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Figure(Node):
    formula: Expr
    source: str
    guards: tuple[Guard, ...] = ()
    # Found in Python, and entered in a workbook as a value.
    searched: bool = False
    # The reason where the formula itself finds nothing, as a search may.
    if_not_found: str = ""
    rule: Rule | None = None

    def __reduce__(self) -> tuple[type[Node], tuple[object, ...]]:
        # A figure travels without its formula: the graph at the other end finds it by name.
        return Node, (self.name, self.label, self.unit, self.note, self.choices)

    def reads(self) -> tuple[Node, ...]:
        return self._reads

    @cached_property
    def _reads(self) -> tuple[Node, ...]:
        exprs = (self.formula, *(guard.condition for guard in self.guards))
        return tuple(dict.fromkeys(node for expr in exprs for node in nodes_in(expr)))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Adoptable(Figure):
    """The value in use: the adopted one where there is one, and otherwise the derived one."""

    derived: Figure | None
    adopted: Input


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Check(Figure):
    """1 where something is wrong. Its label says what should hold.

    An "error" refuses the input and a "warning" doubts it; "integrity" tests the arithmetic itself.
    """

    severity: Literal["error", "warning", "integrity"]
    # `{name}` in the message stands for the words or the node's value that `values` has under that name,
    # or else for the value of the node so named.
    message: str
    values: Mapping[str, Node | str]
    remedy: str
    # The inputs whose cells may be at fault, likeliest first.
    blames: tuple[Node, ...]


# The year itself, from 0. The evaluation supplies it.
YEAR = Node("year", "Year", Unit("year"))


def nodes_in(expr: Expr) -> Iterator[Node]:
    return (leaf for leaf in leaves(expr) if isinstance(leaf, Node))


def figure(
    name: str,
    label: str,
    unit: Unit,
    formula: Operand,
    *,
    source: str,
    note: str = "",
    unless: Sequence[tuple[Expr, str]] = (),
) -> Figure:
    """Declares a figure. It is blank, with the reason, where a condition in `unless` holds."""
    expr = as_expr(formula)
    if is_condition(expr) or not all(is_condition(condition) for condition, _ in unless):
        raise FormulaError(f"{name}: a formula gives a number, and each `unless` takes a condition.")
    guards = tuple(Guard(condition, reason) for condition, reason in unless)
    return Figure(name, label, unit, note, formula=expr, source=source, guards=guards)
