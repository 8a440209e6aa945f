"""Gives the model what the searches find, with one search for all the villages that can share it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from appraisal.analysis.minigrid import search
from appraisal.analysis.minigrid.conditions import Conditions
from appraisal.analysis.minigrid.dispatch import Floats
from appraisal.analysis.minigrid.years import Years
from appraisal.analysis.progress import report_progress
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.options.minigrid import physics, service
from appraisal.model.options.minigrid.designs import DIESEL, HYBRID, SOLAR, grows_with_load
from appraisal.wording import message

# By input name, with one element a village.
Findings = dict[str, Floats]
# In the order in which the searches give them.
_DESIGNS = (DIESEL, SOLAR, HYBRID)
# The quick search takes so many villages at a time, which bounds its memory.
_TOGETHER = 2_048
_STEP = "terminal.step.sizing"


def with_minigrids(inputs: RunInputs) -> RunInputs:
    """The same inputs, and those of each scenario, with the mini-grids sized."""
    known: dict[tuple[bool, bytes], Findings] = {}
    scenarios = {name: _sized(each, known) for name, each in inputs.scenarios.items()}
    return replace(_sized(inputs, known), scenarios=scenarios)


def _sized(inputs: RunInputs, known: dict[tuple[bool, bytes], Findings]) -> RunInputs:
    if (minigrid := inputs.model.minigrid) is None:
        return inputs
    most_in_full = inputs.evaluation.number(service.exact_mix_villages)
    may_be_quick = bool(inputs.evaluation.number(service.mix_step))
    blocks = []
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        conditions = Conditions.of(inputs.model, evaluation, inputs.statements.site)
        distinct, kinds = conditions.distinct()
        is_quick = may_be_quick and len(distinct) > most_in_full
        found, together = [], _TOGETHER if is_quick else 1
        for first in range(0, len(distinct), together):
            report_progress(
                message(_STEP), block.start + len(kinds) * first // len(distinct), len(inputs.villages)
            )
            some = distinct.select(slice(first, first + together))
            if (key := (is_quick, some.fingerprint())) not in known:
                known[key] = _quick_search(some) if is_quick else _full_search(some)
            found.append(known[key])
        own = {name: column[kinds] for name, column in _joined(found).items()}
        own |= conditions.shares
        load = own[service.simulated_load.name] = evaluation.changed(
            {name: share for name, share in conditions.shares.items() if name in inputs.model}
        ).column(minigrid.load.on_plant)
        for node in (each for design in _DESIGNS for each in design.found.values()):
            if grows_with_load(node.unit):
                own[node.name] = own[node.name] * load
        blocks.append(own)
    report_progress(message(_STEP), len(inputs.villages), len(inputs.villages))
    found_by_search = {name: column for name, column in _joined(blocks).items() if name in inputs.model}
    return replace(inputs, evaluation=inputs.evaluation.changed(found_by_search))


def _joined(parts: Sequence[Findings]) -> Findings:
    return {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}


def _named(plants: Sequence[search.Plants], years: Years) -> Findings:
    found = {physics.panel_yield.name: years.panel_yield}
    for design, plant in zip(_DESIGNS, plants, strict=True):
        # A battery's inverter must carry the whole load.
        sizes = {**plant, "inverter_kw": years.peak_load * (plant["battery_kwh"] > 0)}
        found |= {node.name: sizes[name] for name, node in design.found.items()}
    return found


def _full_search(village: Conditions) -> Findings:
    """For one village, with a load of 1 kWh a year."""
    years, costs = village.years(), search.UnitCosts(*village.costs[0].tolist())
    solar_target, diesel_target = (float(each[0]) for each in village.targets)
    return _named(search.designs(years[0], costs, solar_target, diesel_target), years)


def _quick_search(villages: Conditions) -> Findings:
    """The same for many. One whose plant fails its last trial is searched in full."""
    # Here, so that a short list never waits for the compiler.
    from appraisal.analysis.minigrid import joint_search

    years, (solar_target, diesel_target) = villages.years(), villages.targets
    plants = joint_search.designs(years, villages.costs, solar_target, diesel_target)
    found = _named(plants, years)
    served = np.array([each["served_share"] for each in plants])
    for row in np.flatnonzero(~(served >= (diesel_target, solar_target, diesel_target)).all(axis=0)):
        for name, column in _full_search(villages.select(np.array([row]))).items():
            found[name][row] = column[0]
    return found
