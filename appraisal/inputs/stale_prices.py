"""No verdict from mixed prices: finds the set's prices that are of another year, and weighs them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from appraisal.formula import Evaluation, Input, Node
from appraisal.inputs.conversion import is_same_year
from appraisal.inputs.layers import Floats
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.set_values import SetValue, SetValues
from appraisal.inputs.stale_findings import LeftOut, NamedOption, StalePrice, StalePrices
from appraisal.model.assembly import Model, build_model
from appraisal.model.conversion import price_index
from appraisal.model.units import COUNT, MONEY
from appraisal.parameters.currency import is_money
from appraisal.problems import Place, Problems
from appraisal.wording import Message, Quantity, foremost, message

# A price matters where its rise would move an NPV of some village by this share of the grid's costs there.
_SHARE_THAT_MATTERS = 0.01
# A stale price is tried at the rise that the typed prices show, and at no less than this.
_LEAST_RISE = 2
_SEVERAL_TIMES = 3
_MOST_NAMED = 6

ByInput = dict[Input, list[SetValue]]


def without_stale_options(inputs: RunInputs, problems: Problems) -> RunInputs:
    """The run with its finding, and a model that compares only what is at the run's prices."""
    stale = _from_the_set(inputs, only_stale=True)
    if not stale:
        return inputs
    model, year, rise = inputs.model, inputs.setting.price_year, _rise(inputs)
    prices = tuple(
        StalePrice(
            node,
            _shown(inputs, stale[node][0]),
            _year_of(inputs, stale[node][0]),
            Quantity(effect, MONEY),
            Quantity(rise, COUNT),
        )
        for node, effect in _that_matter(inputs, stale, rise).items()
    )
    own = _own_prices(model, stale)
    left_out = LeftOut(tuple(own), year) if own and not prices else None
    found = StalePrices(year, _year_of(inputs, next(iter(stale.values()))[0]), prices, left_out)
    _tell(inputs, found, stale, own, problems)
    keys = (*([model.grid.key] if prices else []), *(option.key for option in own))
    if not keys:
        return inputs
    model = build_model(replace(model.structure, stale_options=keys), model.given)
    evaluation = Evaluation(model, inputs.evaluation.inputs, inputs.evaluation.rows).holding(
        inputs.evaluation.held
    )
    return replace(inputs, model=model, evaluation=evaluation, stale=found)


def _year_of(inputs: RunInputs, price: SetValue) -> str:
    """After any price index, which starts from the year of the run's own set."""
    set_year = inputs.statements.parameter_set.price_year
    year = price.origin.price_year or set_year
    is_indexed = price.origin.unconverted and price_index in inputs.model and is_same_year(year, set_year)
    return inputs.setting.price_year if is_indexed else year


def _from_the_set(inputs: RunInputs, *, only_stale: bool) -> ByInput:
    """Zero is zero in any year."""
    values, found = SetValues(inputs), ByInput()
    for node in filter(is_money, inputs.model.inputs.values()):
        for each in values.of(node):
            is_stale = not is_same_year(_year_of(inputs, each), inputs.setting.price_year)
            if each.values.any() and (is_stale or not only_stale):
                found.setdefault(node, []).append(each)
    return found


def _multiples(inputs: RunInputs) -> dict[Input, Floats]:
    """Each typed price over the set's; NaN for a village that lacks either."""
    found = {}
    for name, node in inputs.model.inputs.items():
        if is_money(node) and node.shape == "single" and (settled := inputs.precedence.settled.get(name)):
            is_known = settled.by_user & (settled.from_set > 0) & (settled.values > 0)
            if is_known.any():
                found[node] = settled.values / np.where(is_known, settled.from_set, np.nan)
    return found


def _rise(inputs: RunInputs) -> float:
    typed = [np.nanmedian(multiples) for multiples in _multiples(inputs).values()]
    return float(max(round(np.median(typed)), _LEAST_RISE)) if typed else _LEAST_RISE


def _grid_npvs(model: Model) -> tuple[Node, Node]:
    return model.choice.candidates[model.grid.key].npv, model.grid.financial.npv


def _that_matter(inputs: RunInputs, prices: ByInput, rise: float) -> dict[Input, float]:
    """With the effect of each on the grid's NPV for the decision or its financial one, largest first."""
    model = inputs.model
    npvs = _grid_npvs(model)
    nodes = [node for node in prices if any(node.name in model.upstream(npv) for npv in npvs)]
    effects, matters = {node: np.zeros(len(npvs)) for node in nodes}, set()
    for block in inputs.blocks():
        before = inputs.evaluation.select(block)
        least = _SHARE_THAT_MATTERS * np.abs(before.column(model.grid.full_cost.costs))
        base = np.array([before.column(npv) for npv in npvs])
        for node in nodes:
            holds = np.any([each.villages[block] for each in prices[node]], axis=0)
            factor = np.where(holds, rise, 1)[:, None] if node.shape == "single" and not holds.all() else rise
            after = before.changed({node.name: before.inputs[node.name] * factor})
            moved = np.nan_to_num(np.abs(np.array([after.column(npv) for npv in npvs]) - base))
            effects[node] += moved.sum(axis=1)
            if (moved > least).any():
                matters.add(node)
    largest = {node: float(effects[node].max()) for node in nodes if node in matters}
    return dict(sorted(largest.items(), key=lambda each: -each[1]))


def _own_prices(model: Model, stale: Collection[Input]) -> dict[NamedOption, list[Input]]:
    """For each other option, the stale prices that it does not share with the grid."""
    shared = frozenset[str]().union(*map(model.upstream, (*_grid_npvs(model), model.grid.cost_per_kwh)))
    figures = {each.key: [each.cost_per_kwh] for each in model.supply.options}
    for key, candidate in model.choice.candidates.items():
        figures.setdefault(key, []).append(candidate.npv)
    found = {}
    for offer in model.offers[1:]:
        behind = frozenset[str]().union(*map(model.upstream, figures.get(offer.key, ()))) - shared
        if own := [node for node in stale if node.name in behind]:
            found[NamedOption(offer.key, offer.label)] = own
    return found


def _shown(inputs: RunInputs, price: SetValue) -> str:
    words = inputs.setting.words
    return words.listed([words.given(float(value), price.node.unit) for value in price.values], 2)


def _named(nodes: Collection[Input]) -> tuple[Message, ...]:
    return foremost([message("prices.named", node=node, name=node.key) for node in nodes], _MOST_NAMED)


def _cells(inputs: RunInputs, prices: list[SetValue]) -> list[Place]:
    """Where an input workbook shows those values."""
    shown = inputs.statements.prefilled_cells
    cells = (shown.get(f"{each.node.key}, {each.origin.where}") for each in prices)
    return [cell for cell in cells if cell is not None]


def _tell(
    inputs: RunInputs,
    found: StalePrices,
    stale: ByInput,
    own: dict[NamedOption, list[Input]],
    problems: Problems,
) -> None:
    """These come before all other remarks."""
    words, told = inputs.setting.words, Problems()
    if found.withholds_verdict:
        told.warn(
            Place(),
            message("prices.stale.withheld.headline", year=found.year, set_year=found.set_year),
            message(
                "prices.stale.withheld.reason", year=found.year, count=found.count, foremost=found.foremost
            ),
        )
    for price in found.prices:
        said = words.message(
            "prices.stale_price",
            node=price.node,
            name=price.name,
            value=price.value,
            year=price.year,
            rise=price.rise,
            effect=price.effect,
        )
        for cell in _cells(inputs, stale[price.node]) or [Place()]:
            told.warn(cell, said, message("prices.retype", year=found.year))
    if own:
        said = message("prices.left_out", options=tuple(own), count=len(own), year=found.year)
        first = [nodes[0] for nodes in own.values()]
        lacking = dict.fromkeys([*first, *(node for nodes in own.values() for node in nodes)])
        told.warn(Place(), said, message("prices.to_compare", prices=_named(lacking)))
    named = {*(price.node for price in found.prices), *(node for nodes in own.values() for node in nodes)}
    if others := [node for node in stale if node not in named]:
        told.note(Place(), message("prices.slight", year=found.set_year, prices=_named(others)))
    problems.found[:0] = told.found


def warn_of_multiples(inputs: RunInputs, problems: Problems) -> set[Input]:
    """With the year unchanged, a price several times the set's may be of a later year. Gives those named."""
    parameters, words = inputs.statements.parameter_set, inputs.setting.words
    if not is_same_year(inputs.setting.price_year, parameters.price_year):
        return set()
    high = {node: each for node, each in _multiples(inputs).items() if np.nanmax(each) >= _SEVERAL_TIMES}
    unchanged = _from_the_set(inputs, only_stale=False) if high else {}
    others = _that_matter(inputs, {n: each for n, each in unchanged.items() if n not in high}, _LEAST_RISE)
    if not others:
        return set()
    for node, multiples in high.items():
        row, settled = int(np.nanargmax(multiples)), inputs.precedence.settled[node.name]
        typed, in_set = (
            np.broadcast_to(each, len(multiples))[row] for each in (settled.values, settled.from_set)
        )
        origin, rows = inputs.origin(node, row), np.flatnonzero(multiples >= _SEVERAL_TIMES)
        told = words.message(
            "prices.multiple",
            node=node,
            name=node.key,
            typed=Quantity(float(typed), node.unit, exact=True),
            times=round(multiples[row]),
            in_set=Quantity(float(in_set), node.unit, exact=True),
            year=parameters.price_year,
            others=tuple(others)[:3],
        )
        concerned = rows if len(rows) < len(multiples) else ()
        problems.warn(origin.place if origin else Place(), told, message("prices.not_mixed"), concerned)
    return set(high)
