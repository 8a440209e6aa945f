"""Statements that a result workbook has carried, and a reviewer's edits to them."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.precedence import at
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.statements import Statements
from appraisal.model.transformers import count_of, rating_priced_by
from appraisal.parameters.currency import in_currency
from appraisal.parameters.loader import DEFAULT_SET, load_set, locate_set, shipped_sets
from appraisal.parameters.values import Entries, Entry, typed_at
from appraisal.problems import Place, Problems
from appraisal.sheets.table import Table
from appraisal.wording import foremost, message

MOST_TRANSFORMERS = 1000


@dataclass(frozen=True)
class Places:
    """A table's `locate`, as data. A column's heading comes last, as record -1."""

    table: Place
    cells: dict[str, tuple[Place, ...]]

    def __call__(self, name: str, record: int) -> Place:
        return self.cells[name][record] if name in self.cells else self.table


def with_plain_places(table: Table) -> Table:
    records = [*range(table.length), -1]
    cells = {name: tuple(table.locate(name, record) for record in records) for name in table.columns}
    return replace(table, locate=Places(table.place, cells))


def ratings_of(counts: Mapping[float, float]) -> tuple[float, ...]:
    return tuple(rating for rating, count in counts.items() for _ in range(int(count)))


def with_later_inputs(statements: Statements, known: Collection[str], problems: Problems) -> Statements:
    """Inputs that the model has gained since take the values of the shipped set, where the run used one."""
    recorded = statements.parameter_set
    is_shipped = recorded.name in shipped_sets()
    shipped = in_currency(
        load_set(locate_set(recorded.name if is_shipped else DEFAULT_SET)), recorded.currency
    )
    later = {
        key: entry
        for key, entry in shipped.entries.items()
        # Another set shares only the neutral values, on which every set builds.
        if key not in known and key not in recorded.entries and not rating_priced_by(key)
        if is_shipped or entry.origin.where != shipped.name
    }
    if later:
        problems.note(Place(), message("input_parameters.older_workbook", names=foremost(list(later), 6)))
    return replace(statements, parameter_set=replace(recorded, entries=later | recorded.entries))


@dataclass(frozen=True)
class Edit:
    node: Input
    # None for a value that all villages share.
    village: int | None
    # None for a cleared cell.
    value: float | tuple[float, ...] | None
    place: Place


def with_edits(original: RunInputs, edits: Sequence[Edit], problems: Problems) -> Statements:
    """Statements that settle to just what the workbook's cells hold: a cleared cell frees no other."""
    editor = _Editor(original, problems)
    typed = {(edit.node.name, edit.village) for edit in edits}
    held = [
        each
        for edit in edits
        for each in (*editor.held_by(edit), *editor.tier_held_by(edit))
        if typed.isdisjoint({(each.node.name, each.village), (each.node.name, None)})
    ]
    for edit in (*held, *edits):
        editor.apply(edit)
    return editor.statements


class _Editor:
    def __init__(self, original: RunInputs, problems: Problems) -> None:
        self._original, self._problems = original, problems
        self.statements = original.statements
        self._spelt_out: set[str] = set()
        ratings = original.model.structure.transformer_ratings
        self._ratings = {count_of(rating).name: rating for rating in ratings}

    def held_by(self, edit: Edit) -> list[Edit]:
        """`auto` frees adopted values upstream. Where an edit adds or ends one, these hold them still."""
        original, node = self._original, edit.node
        settled = original.precedence.settled.get(node.name)
        if not node.adopts or settled is None:
            return []
        villages = range(len(original.villages)) if edit.village is None else [edit.village]
        ends_auto = [village for village in villages if settled.auto[at(settled.auto, village)]]
        place, held = Place(edit.place.file), []
        for behind in original.model.inputs_behind(node.adopts):
            if not behind.adopts or behind.name == node.name:
                continue
            values = original.evaluation.column(behind)
            if edit.value is None and edit.village is not None:
                origin = original.origin(behind, edit.village)
                if origin and not origin.by_user:
                    held.append(Edit(behind, edit.village, float(values[edit.village]), place))
            elif ends_auto and np.isnan(values).all():
                held.append(Edit(behind, None, None, place))
            else:
                held += [Edit(behind, each, None, place) for each in ends_auto if math.isnan(values[each])]
        return held

    def tier_held_by(self, edit: Edit) -> list[Edit]:
        """In a workbook a tier beats the yearly use beside it, however that is edited."""
        model = self._original.model
        tiers = (each.tier for each in model.customers.classes if each.kwh.key == edit.node.key)
        if (tier := next(tiers, None)) is None or tier not in model:
            return []
        values = self._original.evaluation.column(tier)
        held = values if edit.village is None else values[edit.village : edit.village + 1]
        return (
            [Edit(tier, edit.village, float(held[0]), Place(edit.place.file))]
            if (held == held[0]).all()
            else []
        )

    def apply(self, edit: Edit) -> None:
        key = edit.node.key
        if edit.node.name in self._ratings:
            self._count_transformers(edit)
        elif edit.village is None:
            self._forget(key, of_set=edit.value is None)
            if edit.value is not None:
                entry = Entry(edit.value, typed_at(edit.place))
                self.statements = replace(self.statements, overrides=self.statements.overrides | {key: entry})
        else:
            self._set_for_village(edit, edit.village)

    def _set_for_village(self, edit: Edit, village: int) -> None:
        node, table = edit.node, self.statements.villages
        is_blanked = edit.value is None and not node.adopts
        lacks_column = node.scope == "village" and node.key not in table.columns
        if is_blanked or lacks_column or node.key in self.statements.overrides:
            # The value comes from somewhere that cannot leave one village out, so each is given its own.
            self._spell_out(node, edit.place)
        value = np.nan if edit.value is None else edit.value
        self._set_cell(node.key, village, value, edit.place, is_auto=edit.value is None and not is_blanked)

    def _spell_out(self, node: Input, place: Place) -> None:
        table = self.statements.villages
        if node.key in self._spelt_out:
            return
        self._spelt_out.add(node.key)
        origins = (self._original.origin(node, village) for village in range(table.length))
        places = [origin.place if origin and origin.by_user else place for origin in origins]
        self._forget(node.key, of_set=True)
        self._set_column(node.key, self._original.evaluation.column(node).copy(), [*places, place], None)

    def _count_transformers(self, edit: Edit) -> None:
        table, heading = self.statements.villages, fields.TRANSFORMERS.name
        assert isinstance(edit.value, float)
        if edit.value > MOST_TRANSFORMERS:
            told = message(
                "input_parameters.too_many_transformers", name=edit.node.key, most=MOST_TRANSFORMERS
            )
            self._problems.error(edit.place, told, message("input_parameters.correct"))
            return
        if heading not in table.columns:
            none = np.fromiter([()] * table.length, object)
            self._set_column(heading, none, [table.place] * (table.length + 1), None)
        village, rating = edit.village or 0, self._ratings[edit.node.name]
        others = [each for each in self.statements.villages.columns[heading][village] if each != rating]
        self._set_cell(heading, village, (*others, *ratings_of({rating: edit.value})), edit.place)

    def _set_cell(self, key: str, village: int, value: Any, place: Place, *, is_auto: bool = False) -> None:
        table = self.statements.villages
        column = table.columns.get(key, np.full(table.length, np.nan)).copy()
        auto = np.broadcast_to(table.auto.get(key, False), table.length).copy()
        places = [
            table.locate(key, record) if key in table.columns else place for record in range(table.length)
        ]
        column[village], auto[village], places[village] = value, is_auto, place
        # No one heading stands for a column that is part original and part edited.
        self._set_column(key, column, [*places, replace(place, cell="")], auto)

    def _set_column(self, key: str, column: Any, places: list[Place], auto: Any) -> None:
        table = self.statements.villages
        assert isinstance(table.locate, Places)
        table = replace(
            table,
            columns={**table.columns, key: column},
            auto={**table.auto, key: auto} if auto is not None and auto.any() else _without(table.auto, key),
            locate=Places(table.place, table.locate.cells | {key: tuple(places)}),
        )
        self.statements = replace(self.statements, villages=table)

    def _forget(self, key: str, *, of_set: bool) -> None:
        """Takes an input out of all that the user stated, and out of the set if asked."""

        def from_groups(groups: Mapping[str, Entries]) -> dict[str, Entries]:
            return {name: _without(entries, key) for name, entries in groups.items()}

        def from_all(holder: Any, whole_run: str) -> Any:
            plants = {
                name: replace(
                    row, entries={at: each for at, each in row.entries.items() if f"{name}_{at}" != key}
                )
                for name, row in holder.plants.items()
            }
            changes = {whole_run: _without(getattr(holder, whole_run), key), "plants": plants}
            return replace(
                holder, regions=from_groups(holder.regions), crops=from_groups(holder.crops), **changes
            )

        statements, table = self.statements, self.statements.villages
        self.statements = replace(
            from_all(statements, "parameters"),
            overrides=_without(statements.overrides, key),
            charges=_without(statements.charges, key),
            villages=replace(table, columns=_without(table.columns, key), auto=_without(table.auto, key)),
            parameter_set=from_all(statements.parameter_set, "entries")
            if of_set
            else statements.parameter_set,
        )


def _without(entries: Mapping[str, Any], key: str) -> dict[str, Any]:
    return {name: each for name, each in entries.items() if name != key}
