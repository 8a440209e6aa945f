"""Runs the model's own checks on the inputs, and says which cell to look at."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import Check, Input
from appraisal.formula.phrases import placeholders
from appraisal.inputs import villages
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.options.minigrid.service import simulated_load
from appraisal.problems import Place, Problems, Remedy
from appraisal.wording import Message, Quantity, Text, foremost, message, quoting

# Beyond so many villages, one sentence tells of the rest.
MOST_WARNINGS = 1000
# Villages of which the same is said share one remark, which names this many.
_MOST_NAMES = 3


def run_checks(inputs: RunInputs, problems: Problems, *, after_sizing: bool = False) -> None:
    """Those that rest on a mini-grid's sizes wait until it has them."""
    model = inputs.model
    found = {simulated_load.name, *(each.of.promised_share.name for each in model.customers.segments)}
    checks = [
        each
        for each in model.checks
        if each.severity != "integrity" and found.isdisjoint(model.upstream(each)) != after_sizing
    ]
    if not checks:
        return
    failed: dict[str, list[NDArray[np.bool_]]] = {each.name: [] for each in checks}
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        for each in checks:
            failed[each.name].append(evaluation.column(each) == 1)
    for each in checks:
        fails = np.concatenate(failed[each.name])
        # What follows from a cell that is already refused needs no word of its own.
        for refused in inputs.statements.villages.bad.values():
            fails &= ~refused
        if each.name == "check_crop_gains":
            fails &= ~villages.unknown_crop_changes(inputs.statements, inputs.villages, fails, problems)
        if fails.any():
            _report(inputs, each, np.flatnonzero(fails), problems)


def _report(inputs: RunInputs, check: Check, rows: NDArray[np.intp], problems: Problems) -> None:
    words = inputs.setting.words

    def tell(place: Place, said: Message, concerned: NDArray[np.intp]) -> None:
        remedy: Remedy = quoting(check.remedy) if check.remedy else ""
        if check.severity == "error":
            problems.error(place, said, remedy)
        else:
            problems.warn(place, said, remedy, concerned)

    if len(inputs.villages) == 1 or not inputs.evaluation.varies(check):
        tell(_blamed(inputs, check, 0), _message(inputs, check, 0), rows[:0])
        return
    most = problems.most(villages.MOST_CELLS) if check.severity == "error" else MOST_WARNINGS
    alike: dict[tuple[Place, Message], list[int]] = {}
    for row in map(int, rows[:most]):
        alike.setdefault((_blamed(inputs, check, row), _message(inputs, check, row)), []).append(row)
    for (place, said), some in alike.items():
        names = foremost([inputs.villages.names[row] for row in some], _MOST_NAMES)
        named = words.message("input_checks.in_villages", villages=names, sentence=said)
        tell(place, named, np.array(some, dtype=np.intp))
    if len(rows) > most:
        further = message("input_checks.further", count=len(rows) - most, check=Text(check.label))
        tell(inputs.statements.villages.place, further, rows[most:])


def _message(inputs: RunInputs, check: Check, row: int) -> Message:
    evaluation = inputs.evaluation.select(row)

    def value(name: str) -> Text | Quantity:
        if isinstance(own := check.values.get(name), str):
            return Text(own)
        node = inputs.model[name if own is None else own]
        shown = evaluation.shown(node)
        return Text(shown) if isinstance(shown, str) else Quantity(shown, node.unit, isinstance(node, Input))

    values = tuple((name, value(name)) for name, _ in placeholders(check.message))
    return inputs.setting.words.message(
        "input_checks.failed", sentence=Text(check.message, values), topic=check.name
    )


def _blamed(inputs: RunInputs, check: Check, row: int) -> Place:
    """The first cell that the user typed among those that the check blames or reads."""
    model = inputs.model
    for suspect in (*check.blames, check):
        if suspect not in model:
            continue
        node = model[suspect]
        for each in [node] if isinstance(node, Input) else model.inputs_behind(node):
            if (origin := inputs.origin(each, row)) is not None and origin.by_user:
                return origin.place
    return Place(inputs.setting.set_name)
