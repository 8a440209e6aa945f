"""A result workbook as the input of a new run, with a reviewer's changes to its inputs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from appraisal.inputs import parameter_sheet
from appraisal.inputs.loading import with_scenarios
from appraisal.inputs.recorded import Edit, with_edits
from appraisal.inputs.resolving import resolve
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.settings import settle
from appraisal.inputs.statements import Statements
from appraisal.inputs.stored_remarks import recalled, without_repeats
from appraisal.problems import Place, Problem, Problems, refusal
from appraisal.wording import Text, foremost, message
from appraisal.workbook.audit.changes import Changes, find_changes
from appraisal.workbook.audit.layout import Layout
from appraisal.workbook.audit.modelling import Reproduced, edited
from appraisal.workbook.audit.opening import Returned, is_result_workbook, open_returned
from appraisal.workbook.audit.typed_inputs import as_written, edits_in, original_run, public_name
from appraisal.workbook.result.rerun_flags import feeder_shares

__all__ = ["inputs_from_workbook", "is_result_workbook"]

# The other settings say what the recorded prices are, which a flag cannot change.
_LOOK = ("title", "author", "logo", "templates", "report_annexes")


def inputs_from_workbook(path: str | Path, overrides: Mapping[str, object] | None = None) -> RunInputs:
    layout, problems = Layout(open_returned(Path(path))), Problems()
    returned, changes = layout.returned, find_changes(layout)
    original = original_run(returned, problems)
    _compare_releases(returned, original, problems)
    _tell_what_is_left(layout, changes, problems)
    edits = edits_in(layout, changes.inputs, original, problems)
    _warn_of_kept_shares(layout, original, edits, problems)
    _warn_of_lone_choice(layout, problems)
    statements = with_edits(original, edits, problems)
    flagged = _with_overrides(statements, returned, overrides or {}, problems)
    problems.raise_errors()
    inputs = with_scenarios(resolve(flagged, problems))
    if flagged.overrides == statements.overrides:
        redone = _confirm(inputs, original, edits, Place(returned.book.name))
        inputs = replace(inputs, remarks=(*inputs.remarks, *redone))
    remarks = (*inputs.remarks, *recalled(returned.record.remarks))
    return replace(inputs, remarks=without_repeats(inputs.setting.words, remarks))


def _compare_releases(returned: Returned, original: RunInputs, problems: Problems) -> None:
    record, place = returned.record, Place(returned.book.name)
    reproduced = Reproduced.of(record, as_written(record, original))
    if names := [node.name for node in original.model.headlines if node.name in reproduced.unlike]:
        if reproduced.is_same_model:
            told = message("input_workbook.record_disagrees", names=names)
            raise refusal(place, told, message("input_workbook.run_original_remedy"))
        told = message("input_workbook.model_changed", release=record.version, names=names)
        problems.warn(place, told, message("input_workbook.model_changed_remedy"))


def _tell_what_is_left(layout: Layout, changes: Changes, problems: Problems) -> None:
    name = layout.returned.book.name
    if gone := [pair.strip.node for pair in changes.broken if pair.strip.is_input]:
        told = message("input_workbook.deleted", names=foremost(list(dict.fromkeys(gone)), 4))
        problems.error(Place(name), told, message("input_workbook.deleted_remedy"))
    if others := [finding for finding in changes.findings if finding.kind != "input changed"]:
        cells = ["!".join(filter(None, (each.sheet, each.cell))) for each in others]
        told = message("input_workbook.not_carried", cells=foremost(cells, 4))
        problems.warn(Place(name), told, message("input_workbook.not_carried_remedy"))
    if changes.inputs:
        names = list(dict.fromkeys(public_name(pair.strip.node) for pair in changes.inputs))
        problems.note(Place(name), message("input_workbook.changed", names=foremost(names, 8)))


def _warn_of_kept_shares(
    layout: Layout, original: RunInputs, edits: Sequence[Edit], problems: Problems
) -> None:
    """A village's workbook holds its share of a feeder, and not the neighbours who bear the rest."""
    is_alone = layout.returned.record.shares_feeder and original.allocation is None
    if is_alone and feeder_shares(original.model).inputs & {edit.node.name for edit in edits}:
        told = message("input_workbook.shares_kept")
        problems.warn(Place(layout.returned.book.name), told, message("input_workbook.shares_kept_remedy"))


def _warn_of_lone_choice(layout: Layout, problems: Problems) -> None:
    """A village's workbook holds the answer that a search gave it, and not the other villages."""
    record = layout.returned.record
    if record.shape is None or not (record.shape.shares_lines or record.shape.is_budgeted):
        return
    spot = record.names["out_recommended_option"]
    answer = layout.recorded[spot.tab][spot.row, spot.column].value
    key = "input_workbook.lone_in_budget" if record.shape.is_budgeted else "input_workbook.lone_on_lines"
    told = message(key, answer=Text(str(answer)))
    problems.warn(Place(layout.returned.book.name), told, message("input_workbook.lone_remedy"))


def _with_overrides(
    statements: Statements, returned: Returned, overrides: Mapping[str, object], problems: Problems
) -> Statements:
    settings, rows = parameter_sheet.split_settings(parameter_sheet.rows_of_overrides(overrides), problems)
    for name, (_, place) in settings.items():
        if name not in _LOOK:
            problems.error(
                place,
                message("input_workbook.own_setting", name=name),
                message("input_workbook.own_setting_remedy"),
            )
    if returned.record.had_own_look and not settings.keys() & {"logo", "templates"}:
        problems.note(Place(returned.book.name), message("input_workbook.no_look"))
    was = statements.setting
    look = settle(statements.parameter_set, settings, returned.book, problems)
    setting = replace(
        was,
        input_name=look.input_name,
        input_digest=look.input_digest,
        title=look.title or was.title,
        author=look.author or was.author,
        logo=look.logo,
        templates=look.templates,
        annexes=look.annexes or was.annexes,
    )
    catalogue = statements.catalogue
    named = list(parameter_sheet.named_rows(rows, catalogue, problems))
    parameter_sheet.refuse_empty_overrides(named, problems)
    entries = parameter_sheet.read_entries(named, setting.money, problems)
    return replace(statements, setting=setting, overrides=statements.overrides | entries)


def _confirm(inputs: RunInputs, original: RunInputs, edits: Sequence[Edit], place: Place) -> list[Problem]:
    """The run must use what the cells hold, but for what it works out itself, such as shares of a feeder."""
    cells, typed = edited(original, edits), {edit.node.name for edit in edits}
    allocated, redone = inputs.allocation.keys() if inputs.allocation else (), []
    for name, node in original.model.inputs.items():
        if node.shape != "single" or node.scope == "search":
            continue
        used = inputs.evaluation.column(name) if name in inputs.model else np.full(cells.rows, np.nan)
        if np.array_equal(used, cells.column(name), equal_nan=True):
            continue
        if name in typed or (node.adopts and node.key not in allocated):
            told = message("input_workbook.not_kept", name=node.key)
            raise refusal(place, told, message("input_workbook.not_kept_remedy"))
        redone.append(node.key)
    if not redone:
        return []
    return [Problem("warning", place, message("input_workbook.redone", names=foremost(redone, 6)))]
