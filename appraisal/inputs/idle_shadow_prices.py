"""Warns of a shadow price that the user typed and that reaches no figure."""

from __future__ import annotations

import numpy as np

from appraisal.formula import Input, Node
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.crops import shadow_wage_ratio
from appraisal.model.national import shadow_exchange_ratio
from appraisal.problems import Problems
from appraisal.wording import message

# Each typed input, the figure in use, and the share of a cost through which it acts.
_SHADOW_PRICES: tuple[tuple[Input, Node, str], ...] = (
    (shadow_exchange_ratio.adopted, shadow_exchange_ratio, "traded"),
    (shadow_wage_ratio, shadow_wage_ratio, "unskilled"),
)


def warn_of_idle_shadow_prices(inputs: RunInputs, problems: Problems) -> None:
    for typed, used, share in _SHADOW_PRICES:
        settled = inputs.precedence.settled.get(typed.name)
        if settled is None or not (stated := settled.by_user & (settled.values != 1)).any():
            continue
        if not any(_moves_an_npv(inputs, block, typed, used) for block in inputs.blocks()):
            origin = inputs.origin(typed, int(np.argmax(stated)))
            assert origin is not None
            problems.warn(
                origin.place,
                message(f"input_values.idle_shadow_price.{share}", label=used, name=typed.key),
                message(f"input_values.idle_shadow_price.{share}_remedy"),
            )


def _moves_an_npv(inputs: RunInputs, block: slice, typed: Input, used: Node) -> bool:
    evaluation = inputs.evaluation.select(block)
    moved = evaluation.changed({typed.name: evaluation.value(used) + 1})
    npvs = (
        node for each in inputs.model.appraisals.values() for node in (each.economic.npv, each.social.npv)
    )
    return any(
        not np.allclose(evaluation.column(npv), moved.column(npv), rtol=1e-12, equal_nan=True) for npv in npvs
    )
