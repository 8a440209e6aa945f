"""The rows of `Customers` and `Items`, each of which names something and gives inputs of its own."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.parameter_sheet import SET_SOURCE
from appraisal.parameters.catalogue import objection
from appraisal.parameters.naming import LONGEST_NAME, key_of, label_of, spelling
from appraisal.parameters.values import Entries, Entry, Origin, Value, typed_at
from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Sheet, raw_text, read_table, read_value
from appraisal.sheets.table import Field, Money, Table
from appraisal.wording import message, quoted


@dataclass(frozen=True)
class NamedRow:
    table: Table
    record: int
    # As it was typed, and in which cell.
    name: str
    place: Place
    key: str
    label: str
    money: Money
    problems: Problems

    def cell(self, column: str) -> object:
        """None where it is blank, or the sheet has no such column."""
        cell = self.table.columns[column][self.record] if column in self.table.columns else None
        is_blank = math.isnan(cell) if isinstance(cell, float) else not raw_text(cell)
        return None if is_blank else cell

    def is_filled(self, column: str) -> bool:
        """Even with something that is refused."""
        return self.cell(column) is not None or self.is_refused(column)

    def is_refused(self, column: str) -> bool:
        return column in self.table.bad and bool(self.table.bad[column][self.record])

    def place_of(self, column: str) -> Place:
        return self.table.locate(column, self.record) if column in self.table.columns else self.place

    def origin(self, column: str, source: str = "") -> Origin:
        return typed_at(self.place_of(column), raw_text(self.cell(fields.SOURCE.name)) or source)

    def entry(self, column: str, node: Input, value: Value) -> Entries:
        """Empty where the input cannot take the value."""
        if fault := objection(node, value, node):
            self.problems.error(self.place_of(column), fault, message("input_parameters.correct"))
            return {}
        return {node.key: Entry(value, self.origin(column))}

    def blank_cells(self, columns: Mapping[str, Input]) -> dict[str, Place]:
        present = (column for column in columns if column in self.table.columns)
        return {
            columns[column].key: self.place_of(column) for column in present if not self.is_filled(column)
        }

    def entries(self, columns: Mapping[str, Input]) -> Entries:
        """Of the cells that are filled, by the name of each input."""
        entries: Entries = {}
        for column, node in columns.items():
            if (cell := self.cell(column)) is None:
                continue
            # A column of objects is raw: its meaning differs from row to row.
            if self.table.columns[column].dtype == object:
                field = fields.field_of(node)
                cell = read_value(cell, field, self.place_of(column), self.problems, money=self.money)
            if cell is not None:
                value = float(cell) if isinstance(cell, float) else cast(Value, cell)
                entries |= self.entry(column, node, value)
        return entries


def own_table(
    sheet: Sheet | None,
    columns: Sequence[Field],
    telling: Sequence[str],
    keys: Collection[str],
    money: Money,
    problems: Problems,
) -> Table | None:
    """None where there is no sheet, or it only shares its name with ours, as a list of consumers may.

    The first column has the names. Ours has one of the `telling` columns, or changes what the `keys` spell.
    """
    if sheet is None:
        return None
    own, noun = Problems(), columns[0].name
    table = read_table(sheet, [*columns, fields.SOURCE, SET_SOURCE], own, key=noun, money=money)
    present = table.columns.keys() & {each.name for each in columns[1:]}
    changes_known = bool(present) and any(spelling(name) in keys for name in table.columns[noun])
    if changes_known or not present.isdisjoint(telling):
        problems.found += own.found
        return table
    told = message("input_customers.not_ours", first=noun, others=quoted(telling))
    problems.warn(sheet.place, told, message("input_customers.not_ours_remedy"))
    return None


def named_rows(
    table: Table,
    noun: str,
    known: Mapping[str, str],
    keys: Mapping[str, str],
    most: int,
    money: Money,
    problems: Problems,
) -> list[NamedRow]:
    """`noun` heads the names, and is "class" or "item".

    `known` has the labels of the set's own by key, and `keys` their spellings.
    """
    rows: dict[str, NamedRow] = {}
    keys, every = dict(keys), set(known)
    for record, name in enumerate(table.columns.get(noun, ())):
        if not name:
            continue
        place = table.locate(noun, record)
        key = keys.setdefault(spelling(name), key_of(name, noun, record + 1))
        every.add(key)
        if len(every) > most:
            told = message(f"input_customers.too_many.{noun}", most=most)
            raise refusal(place, told, message("input_customers.too_many_remedy"))
        if len(name) > LONGEST_NAME:
            told = message("input_customers.long_name", most=LONGEST_NAME)
            problems.error(place, told, message("input_customers.long_name_remedy"))
        elif key in rows:
            first = rows[key]
            told = message(f"input_customers.same.{noun}", name=name, first=first.name, cell=first.place.cell)
            problems.error(place, told, message("input_customers.same_remedy"))
        else:
            label = known.get(key) or label_of(name)
            rows[key] = NamedRow(table, record, name, place, key, label, money, problems)
            if key in known and spelling(name) not in (spelling(key), spelling(label)):
                problems.note(place, message(f"input_customers.read_as.{noun}", name=name, label=label))
    return list(rows.values())
