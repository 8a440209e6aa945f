"""What has been changed in a result workbook since it was written, and its effect on the headline NPVs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from appraisal.formula import Evaluation
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.assembly import Structure, catalogue_of
from appraisal.problems import InputError, Problems
from appraisal.workbook.audit.account import Audit, Effect, audit_lines
from appraisal.workbook.audit.changes import Changes, find_changes
from appraisal.workbook.audit.findings import Finding, listed
from appraisal.workbook.audit.hidden import newly_hidden
from appraisal.workbook.audit.layout import Layout
from appraisal.workbook.audit.modelling import Reproduced, edited, strip_values
from appraisal.workbook.audit.names import changed_names
from appraisal.workbook.audit.opening import open_returned
from appraisal.workbook.audit.stored_values import check_stored_values
from appraisal.workbook.audit.typed_inputs import as_written, edits_in, original_run
from appraisal.workbook.result.grid import Strip, Value
from appraisal.workbook.result.rerun_flags import has_metered_load, unfollowed_edits

__all__ = ["Audit", "Effect", "Finding", "audit", "audit_lines"]


@dataclass(frozen=True)
class _Rerun:
    """The model, with the inputs as they now are, for the figures in which it agrees with the record."""

    evaluation: Evaluation | None = None
    figures: frozenset[str] = frozenset()

    def values(self, strip: Strip) -> Sequence[Value]:
        return strip_values(self.evaluation, strip) if self.evaluation and strip.node in self.figures else ()

    def total(self, name: str) -> float | None:
        if self.evaluation is None or name not in self.figures:
            return None
        total = float(self.evaluation.column(name).sum())
        return None if math.isnan(total) else total


def audit(path: str | Path) -> Audit:
    layout = Layout(open_returned(Path(path)))
    record, changes = layout.returned.record, find_changes(layout)
    original = _original(layout, changes)
    rerun = _rerun(layout, changes, original) if original else _Rerun()
    findings, notes = check_stored_values(layout, changes, rerun.values if rerun.evaluation else None)
    units = {name: node.unit for name, node in original.evaluation.graph.nodes.items()} if original else {}
    return Audit(
        layout.returned.book.name,
        record.version,
        (*changes.findings, *newly_hidden(layout), *changed_names(layout), *findings),
        (*changes.notes, *notes),
        tuple(_effects(layout, changes, rerun)),
        record.display,
        units,
    )


def _original(layout: Layout, changes: Changes) -> RunInputs | None:
    if layout.returned.record.statements is None:
        return None
    try:
        return as_written(layout.returned.record, original_run(layout.returned, Problems()))
    except InputError as error:
        changes.notes.append(
            f"This release cannot run the recorded inputs, so only the record is used. {error}"
        )
        return None


def _rerun(layout: Layout, changes: Changes, original: RunInputs) -> _Rerun:
    record, problems = layout.returned.record, Problems()
    reproduced = Reproduced.of(record, original)
    if unlike := listed(sorted(reproduced.unlike), 4):
        if reproduced.is_same_model:
            remark = "the recorded values are not what the model gives for the recorded inputs"
            changes.findings.append(Finding("record disagrees", "Record", "", unlike, remark=remark))
        else:
            changes.notes.append(
                f"This release works out {unlike} otherwise, so those are held to the record."
            )
    edits = edits_in(layout, changes.inputs, original, problems)
    changes.notes += [f"The model cannot take this input. {problem}" for problem in problems.errors]
    if problems.errors:
        return _Rerun()
    evaluation = edited(original, edits)
    for check in original.model.checks:
        if check.severity == "error" and (evaluation.column(check) == 1).any():
            changes.notes.append(f"The inputs as they now are fail the check “{check.label}”.")
    shares_feeder, is_metered = record.shares_feeder, has_metered_load(original.statements)
    for each in unfollowed_edits(original.model, shares_feeder=shares_feeder, is_metered=is_metered):
        if keys := list(dict.fromkeys(edit.node.key for edit in edits if edit.node.name in each.inputs)):
            changes.notes.append(
                f"Neither the file nor the effects above follow the change to {listed(keys, 4)} in full: "
                f"{each.consequence}. Run again."
            )
    return _Rerun(evaluation, reproduced.alike)


def _effects(layout: Layout, changes: Changes, rerun: _Rerun) -> Iterator[Effect]:
    names, model = layout.returned.record.names, catalogue_of(Structure())
    for node in (*model.headlines, model.recommended.npv):
        if (spot := names.get(f"total_{node.name}", names.get(f"out_{node.name}"))) is None:
            continue
        placing, as_run = (
            layout.placings.get(spot.tab),
            layout.recorded[spot.tab][spot.row, spot.column].value,
        )
        at = placing.cell(spot.row, spot.column) if placing else None
        shown = layout.returned.sheets[placing.tab].get(at) if placing and at else None
        if not isinstance(as_run, int | float):
            continue
        from_inputs = rerun.total(node.name) if changes.inputs else as_run
        label = node.label if node is model.recommended.npv else f"Grid: {node.label}"
        yield Effect(node.name, label, as_run, from_inputs, shown.value if shown else None)
