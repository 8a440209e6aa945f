"""The closed set of operators, each with its numpy, Excel and readable renderings side by side.

Values are float64 arrays of shape (rows or 1, years or 1). NaN is a blank.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import roots
from appraisal.formula.phrases import phrase

Array = NDArray[Any]
Text = Callable[..., str]


class Binding(IntEnum):
    """How tightly a rendering holds together; an operand that binds too loosely gets brackets."""

    CONDITION = 0
    NEGATION = 1
    SUM = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


@dataclass(frozen=True, eq=False)
class Operator:
    name: str
    compute: Callable[..., Array]
    excel: Text
    words: Text
    binding: Binding = Binding.ATOM
    # The least binding of the first operand, and of the others, that needs no brackets.
    operand_binding: tuple[Binding, Binding] = (Binding.CONDITION, Binding.CONDITION)
    is_condition: bool = False
    takes_condition: Callable[[int], bool] = lambda position: False
    # Whether Excel applies it year by year inside SUMPRODUCT, with no array formula.
    works_on_ranges: bool = False
    # Whether it takes whole rows of years and gives one number.
    spans_years: bool = False
    # The operands that it takes as whole rows, though it gives a value for each year.
    whole_rows: tuple[int, ...] = ()
    # The one operand that numpy needs, where the others serve only Excel.
    computed_from: int | None = None


def _infix(name: str, compute: Callable[..., Array], excel: str, words: str, binding: Binding) -> Operator:
    # Brackets on the right keep the order of the arithmetic, and so its rounding, the same everywhere.
    tighter = Binding(binding + 1)
    return Operator(
        name,
        compute,
        lambda left, right: f"{left}{excel}{right}",
        _of_each(words),
        binding,
        # Spreadsheets read -2^2 as 4 and 2^3^2 as 64, so both sides of a power are bracketed.
        (tighter if binding == Binding.POWER else binding, tighter),
        is_condition=binding == Binding.CONDITION,
        works_on_ranges=True,
    )


def _function(name: str) -> Text:
    return lambda *operands: f"{name}({','.join(operands)})"


def _of_all(pattern: str) -> Text:
    return lambda *operands: phrase(pattern, values="; ".join(operands))


def _of_each(pattern: str) -> Text:
    """The operands are {a} and {b}."""
    return lambda *operands: phrase(pattern, **dict(zip("ab", operands, strict=False)))


def _chained(pattern: str, operands: Iterable[str]) -> str:
    return reduce(_of_each(pattern), operands)


def _fold(combine: Callable[[Array, Array], Array]) -> Callable[..., Array]:
    return lambda *operands: reduce(combine, operands)


def _always(position: int) -> bool:
    return True


def _round(value: Array, digits: Array) -> Array:
    # Spreadsheets round halves away from zero; numpy rounds them to even.
    scale = 10.0**digits
    rounded: Array = np.sign(value) * np.floor(np.abs(value) * scale + 0.5) / scale
    return rounded


def _otherwise(value: Array, fallback: Array) -> Array:
    return np.where(np.isnan(value), fallback, value)


def _annuity(rate: Array, years: Array) -> Array:
    return np.where(rate == 0, years, -np.expm1(-years * np.log1p(rate)) / rate)


def _pick(*operands: Array) -> Array:
    chosen = operands[-1]
    for position in range(len(operands) - 3, -1, -2):
        chosen = np.where(operands[position], operands[position + 1], chosen)
    return chosen


def _pick_excel(*operands: str) -> str:
    if len(operands) == 1:
        return operands[0]
    return f"IF({operands[0]},{operands[1]},{_pick_excel(*operands[2:])})"


def _pick_words(*operands: str) -> str:
    pairs = zip(operands[:-1:2], operands[1::2], strict=True)
    cases = [phrase("{value} if {test}", value=value, test=test) for test, value in pairs]
    return phrase(
        "({cases}; otherwise {value})", cases=_chained("{a}; {b}", cases or [""]), value=operands[-1]
    )


def pick_operator(cases: int) -> Operator:
    """Operands are condition, value, condition, value and so on, then the value where none holds."""
    return Operator(
        "pick",
        _pick,
        _pick_excel,
        _pick_words,
        takes_condition=lambda position: position % 2 == 0 and position < 2 * cases,
    )


ADD = _infix("add", np.add, "+", "{a} + {b}", Binding.SUM)
SUBTRACT = _infix("subtract", np.subtract, "-", "{a} − {b}", Binding.SUM)
MULTIPLY = _infix("multiply", np.multiply, "*", "{a} × {b}", Binding.PRODUCT)
DIVIDE = _infix("divide", np.divide, "/", "{a} ÷ {b}", Binding.PRODUCT)
POWER = _infix("power", np.power, "^", "{a} ^ {b}", Binding.POWER)
LESS = _infix("less", np.less, "<", "{a} < {b}", Binding.CONDITION)
AT_MOST = _infix("at most", np.less_equal, "<=", "{a} ≤ {b}", Binding.CONDITION)
MORE = _infix("more", np.greater, ">", "{a} > {b}", Binding.CONDITION)
AT_LEAST = _infix("at least", np.greater_equal, ">=", "{a} ≥ {b}", Binding.CONDITION)
EQUAL = _infix("equal", np.equal, "=", "{a} = {b}", Binding.CONDITION)
# As EQUAL, but a blank on the left is simply no match.
MATCHES = _infix("matches", np.equal, "=", "{a} is {b}", Binding.CONDITION)
NEGATE = Operator(
    "negate",
    np.negative,
    lambda value: f"-{value}",
    lambda value: f"−{value}",
    Binding.NEGATION,
    (Binding.ATOM, Binding.ATOM),
    works_on_ranges=True,
)

ALL = Operator(
    "all",
    _fold(np.logical_and),
    _function("AND"),
    lambda *tests: phrase("({a})", a=_chained("{a} and {b}", tests)),
    is_condition=True,
    takes_condition=_always,
)
ANY = Operator(
    "any",
    _fold(np.logical_or),
    _function("OR"),
    lambda *tests: phrase("({a})", a=_chained("{a} or {b}", tests)),
    is_condition=True,
    takes_condition=_always,
)
NOT = Operator(
    "not",
    np.logical_not,
    _function("NOT"),
    _of_all("not ({values})"),
    is_condition=True,
    takes_condition=_always,
)
GIVEN = Operator(
    "given",
    lambda value: ~np.isnan(value),
    _function("ISNUMBER"),
    _of_each("{a} is given"),
    is_condition=True,
)
ABSENT = Operator("absent", np.isnan, _function("ISTEXT"), _of_each("{a} is not given"), is_condition=True)
FLAG = Operator(
    "flag",
    lambda *tests: reduce(np.logical_and, tests).astype(np.float64),
    lambda *tests: "*".join(f"({test})" for test in tests) + ("*1" if len(tests) == 1 else ""),
    lambda *tests: phrase("[1 if {test}]", test=_chained("{a} and {b}", tests)),
    Binding.PRODUCT,
    takes_condition=_always,
    works_on_ranges=True,
)
OTHERWISE = Operator(
    "otherwise",
    _otherwise,
    "IF(ISNUMBER({0}),{0},{1})".format,
    _of_each("({a} where given; otherwise {b})"),
)

MINIMUM = Operator("minimum", _fold(np.minimum), _function("MIN"), _of_all("lower of ({values})"))
MAXIMUM = Operator("maximum", _fold(np.maximum), _function("MAX"), _of_all("higher of ({values})"))
# Excel's MIN passes over cells that hold text or nothing.
LEAST_GIVEN = Operator("least given", _fold(np.fmin), _function("MIN"), _of_all("lowest given of ({values})"))
GREATEST_GIVEN = Operator(
    "greatest given", _fold(np.fmax), _function("MAX"), _of_all("highest given of ({values})")
)
ABSOLUTE = Operator("absolute", np.abs, _function("ABS"), _of_all("size of ({values})"))
LOG = Operator("log", np.log, _function("LN"), _of_all("ln({values})"))
EXP = Operator("exp", np.exp, _function("EXP"), _of_all("exp({values})"))
MODULO = Operator("modulo", np.mod, _function("MOD"), _of_each("remainder of ({a}) ÷ ({b})"))
ROUND = Operator("round", _round, _function("ROUND"), lambda value, digits: f"({value})")
ROUND_UP = Operator(
    "round up",
    lambda value: np.sign(value) * np.ceil(np.abs(value)),
    "ROUNDUP({},0)".format,
    lambda value: phrase("round up {a}", a=value if value.startswith("(") else f"({value})"),
)
ROUND_DOWN = Operator("round down", np.trunc, "ROUNDDOWN({},0)".format, _of_each("round down {a}"))
ANNUITY = Operator(
    "annuity", _annuity, "(-PV({},{},1))".format, _of_each("(present value of 1 a year at {a} for {b})")
)

TOTAL = Operator(
    "total",
    lambda *rows: reduce(np.multiply, rows).sum(axis=1, keepdims=True),
    _function("SUMPRODUCT"),
    lambda *rows: phrase("sum over the years of ({row})", row=" × ".join(rows)),
    operand_binding=(Binding.PRODUCT, Binding.PRODUCT),
    spans_years=True,
)
HIGHEST = Operator(
    "highest",
    lambda row: row.max(axis=1, keepdims=True),
    _function("MAX"),
    _of_all("highest over the years of ({values})"),
    spans_years=True,
)
LOWEST = Operator(
    "lowest",
    lambda row: row.min(axis=1, keepdims=True),
    _function("MIN"),
    _of_all("lowest over the years of ({values})"),
    spans_years=True,
)


def _no_excel(*operands: str) -> str:
    raise NotImplementedError("A search has no Excel formula: its figure must be declared as searched.")


# Not that none exists: a spreadsheet's IRR can miss one.
NO_RATE = "no rate found"
HIGHEST_ROOT = Operator(
    "highest root",
    roots.highest_rate,
    _no_excel,
    _of_each("highest rate at which the present value of {a} is zero"),
    spans_years=True,
)
OTHER_ROOT = Operator(
    "other root",
    roots.lowest_of_several_rates,
    _no_excel,
    _of_each("lowest of several rates at which the present value of {a} is zero"),
    spans_years=True,
)


# A row's present value at each year's own trial rate. Operands: that rate, the row, and the years.
WORTH_AT = Operator(
    "worth at",
    lambda rate, flow, years: flow @ (1 + rate) ** -years.T,
    lambda rate, flow, years: f"SUMPRODUCT({flow}/(1+{rate})^{years})",
    lambda rate, flow, years: phrase("(present value of {flow} at {rate})", flow=flow, rate=rate),
    whole_rows=(1, 2),
)


def _part_total(name: str, test: Operator, words: str) -> Operator:
    """For each year, a row's sum over the years that pass `test` against it. Operands: year, row, years."""
    return Operator(
        name,
        lambda year, row, years: row @ test.compute(years.T, year),
        lambda year, row, years: f"SUMPRODUCT({row}*({test.excel(years, year)}))",
        lambda year, row, years: phrase(words, row=row),
        operand_binding=(Binding.PRODUCT, Binding.PRODUCT),
        whole_rows=(1, 2),
    )


TOTAL_SO_FAR = _part_total("total so far", AT_MOST, "sum over the years so far of ({row})")
TOTAL_AFTER = _part_total("total after", MORE, "sum over the later years of ({row})")


def _lagged(name: str, weight: Callable[..., Array], excel: str, words: str) -> Operator:
    """In each year, the sum of a row's amounts so far, each weighed by how many years ago it was.

    Operands: the year, the row, the years, and the spans of years that `weight` takes after the lag.
    """

    def compute(year: Array, row: Array, years: Array, *spans: Array) -> Array:
        count = years.shape[1]
        weights = weight(years, *spans) * 1.0
        summed = np.zeros(np.broadcast_shapes(row.shape, weights.shape))
        for lag in np.flatnonzero(weights.any(axis=0)):
            summed[:, lag:] += row[:, : count - lag] * weights[:, lag : lag + 1]
        return summed

    return Operator(
        name,
        compute,
        lambda year, row, years, *spans: f"SUMPRODUCT({row}*{excel.format(*spans, lag=f'({year}-{years})')})",
        lambda year, row, years, *spans: phrase(words, row=row, **dict(zip("ab", spans, strict=False))),
        operand_binding=(Binding.ATOM, Binding.ATOM),
        whole_rows=(1, 2),
    )


LATER_BY = _lagged("later by", np.equal, "({lag}={0})", "({row}, moved later by {a})")
AGAIN_EVERY = _lagged(
    "again every",
    lambda lag, every, within: (lag > 0) & (lag < within) & (lag % every == 0),
    # Not every spreadsheet takes a range in MOD.
    "({lag}>0)*({lag}<{1})*({lag}/{0}=INT({lag}/{0}))",
    "({row}, repeated every {a} within {b})",
)
SPREAD_OVER = _lagged(
    "spread over",
    lambda lag, span: ((lag > 0) & (lag <= span)) / span,
    "({lag}>0)*({lag}<={0})/{0}",
    "({row}, in equal parts over the following {a})",
)
NOT_WORN_OUT = _lagged(
    "not worn out",
    lambda lag, life: ((lag > 0) & (lag < life)) * (1 - lag / life),
    "({lag}>0)*({lag}<{0})*(1-{lag}/{0})",
    "(what is left of earlier {row}, worn evenly over {a})",
)
# As those, but the weight of each lag is read from a second row, from its year 0.
SPREAD_BY = Operator(
    "spread by",
    _lagged("", lambda lag, shares: shares, "", "").compute,
    lambda year, row, years, shares: f"SUMPRODUCT({row}*SUMIF({years},{year}-{years},{shares}))",
    lambda year, row, years, shares: phrase("({row}, spread from its own year by {a})", row=row, a=shares),
    operand_binding=(Binding.ATOM, Binding.ATOM),
    whole_rows=(1, 2, 3),
)


def _irr_excel(flow: str, found: str, start: str, floor: str) -> str:
    """Excel's IRR needs a start near the root. The rate that the search found serves until an edit moves
    the root; then `floor` does, a trial rate just below the highest root, or -100% where there is none."""
    first, second = f"IRR({flow},{start})", f"IRR({flow},{floor})"
    return f'IF(IFERROR({first},-1)>{floor},{first},IF(IFERROR({second},-1)>-1,{second},"{NO_RATE}"))'


IRR = Operator(
    "irr",
    lambda found: found,
    _irr_excel,
    _of_each("rate at which the present value of {a} is zero"),
    spans_years=True,
    computed_from=1,
)
