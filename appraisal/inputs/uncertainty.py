"""The distributions that users set beside a parameter, and those that follow from the set's ranges."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from appraisal.formula import Input
from appraisal.inputs.parameter_sheet import Row, read_entry
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.set_values import SetValue, SetValues
from appraisal.inputs.statements import Uncertainty
from appraisal.problems import Problems
from appraisal.sheets import read_value
from appraisal.sheets.table import Field, Money
from appraisal.wording import bare, message

# The cells that each needs.
DISTRIBUTIONS = {
    "normal": ("deviation",),
    "lognormal": ("deviation",),
    "triangular": ("low", "high"),
    "uniform": ("low", "high"),
}
_DEVIATION = Field("deviation", "Deviation, as a share of the value", unit="share", minimum=0, maximum=1)


def read_uncertainty(
    node: Input, unit: str, row: Row, money: Money, problems: Problems
) -> Uncertainty | None:
    text, place = row.others.get("distribution", ("", row.name_place))
    name = text.casefold().replace("-", "").replace(" ", "")
    filled = {key for key in ("deviation", "low", "high") if row.others.get(key, (None,))[0] is not None}
    if not name and not filled:
        return None
    if name not in DISTRIBUTIONS:
        told = (
            message("input_risk.unknown", text=text) if name else message("input_risk.unnamed", name=node.key)
        )
        problems.error(place, told, message("input_risk.name_one", names=tuple(DISTRIBUTIONS)))
        return None
    if node.choices or node.shape != "single" or node.unit.symbol == "flag":
        told = message("input_risk.not_a_quantity", name=node.key)
        problems.error(place, told, message("input_risk.not_a_quantity_remedy"))
        return None
    if filled != set(DISTRIBUTIONS[name]):
        told = message("input_risk.wrong_cells", distribution=name, cells=DISTRIBUTIONS[name])
        problems.error(place, told, message("input_risk.wrong_cells_remedy"))
        return None
    if "deviation" in filled:
        raw, cell = row.others["deviation"]
        deviation = read_value(raw, _DEVIATION, cell, problems)
        return Uncertainty(name, deviation, None, None, place) if isinstance(deviation, float) else None
    low, high = (read_entry(node, *row.others[key], unit, money, problems) for key in ("low", "high"))
    if not (isinstance(low, float) and isinstance(high, float)):
        if "auto" in (low, high):
            problems.error(place, message("input_risk.auto_end"), message("input_risk.auto_end_remedy"))
        return None
    if low >= high:
        told = message("input_risk.ends_reversed")
        problems.error(row.others["low"][1], told, message("input_risk.ends_reversed_remedy"))
        return None
    return Uncertainty(name, None, low, high, place)


def centred(inputs: RunInputs, problems: Problems) -> dict[str, Uncertainty]:
    """The distributions that can move an NPV, each range with the value that it lies around."""
    model, statements = inputs.model, inputs.statements
    npvs = [*model.headlines, *(each.npv for each in model.choice.candidates.values())]
    reach = frozenset[str]().union(*map(model.upstream, npvs)) - model.sized_on
    spreads, of_set = {}, SetValues(inputs)
    for key, spread in statements.uncertainties.items():
        if key in model.sized_on:
            told = message("input_risk.sized_on", name=key)
            problems.warn(spread.place, told, message("input_risk.sized_on_remedy"))
            continue
        values = inputs.evaluation.column(key) if key in reach else np.array([np.nan])
        known = np.unique(values[~np.isnan(values)])
        if not len(known) or (spread.deviation is not None and not known.any()):
            why = "input_risk.nothing_to_vary" if key in reach else "input_risk.moves_nothing"
            problems.warn(spread.place, message(why, name=key))
            continue
        masks = [
            node.key
            for node in model.inputs.values()
            if node.adopts
            and key in model.upstream(node.key)
            and not np.isnan(inputs.evaluation.value(node)).all()
            and node.key in reach
        ]
        if masks:
            told = message("input_risk.masked", name=key, adopted=masks)
            problems.warn(spread.place, told, message("input_risk.masked_remedy"))
        if spread.low is not None and spread.high is not None:
            general = (statements.parameter_set.entries | statements.parameters).get(key)
            around = float(known[0]) if len(known) == 1 else general.value if general else None
            if not isinstance(around, float):
                told = message("input_risk.differs", name=key)
                problems.error(spread.place, told, message("input_risk.differs_remedy"))
                continue
            if not spread.low <= around <= spread.high:
                low, high = bare(spread.low), bare(spread.high)
                told = message("input_risk.outside", name=key, value=bare(around), low=low, high=high)
                problems.error(spread.place, told, message("input_risk.outside_remedy"))
            spread = replace(spread, around=around)
        spreads[key] = spread
    return spreads | {
        node.key: triangle
        for node in model.inputs.values()
        if node.name in reach and node.key not in statements.uncertainties
        if (triangle := _from_range(of_set.of(node))) is not None
    }


def _from_range(values: Iterable[SetValue]) -> Uncertainty | None:
    """The set's likely range, as a triangle that peaks at its value. A value that the user typed has none."""
    ranged = [each for each in values if each.origin.likely]
    if not ranged:
        return None
    commonest = max(ranged, key=lambda each: each.villages.sum())
    origin = commonest.origin
    assert origin.likely is not None
    return Uncertainty(
        "triangular", None, *origin.likely, origin.place, float(commonest.values[0]), from_set=True
    )
