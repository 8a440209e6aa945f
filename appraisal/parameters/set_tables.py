"""A set's `[customers.…]` and `[items.…]` tables. Their numbers become entries like any other."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal

from appraisal.formula import Input
from appraisal.model.customers.classes import CLASSES, all_classes
from appraisal.model.structure import ClassKind, ItemForm
from appraisal.parameters.item_forms import AMOUNT, SHARES, WORDS, ItemWords, no_shares, numbers_of
from appraisal.parameters.naming import LONGEST_NAME, MOST_CLASSES, MOST_ITEMS, class_keys, label_of, spelling
from appraisal.parameters.values import Entries, ParameterSet
from appraisal.problems import Place, Problems, nearest, refusal
from appraisal.wording import Message, message


class SetTables:
    """A table that names a class or an item of the base set changes only what it gives."""

    def __init__(
        self, document: Mapping[str, Any], base: ParameterSet | None, place: Place, problems: Problems
    ) -> None:
        self._document, self._place, self._problems = document, place, problems
        self._classes = {kind.key: kind for kind in (base.classes if base else ())}
        self._items = {form.key: form for form in (base.items if base else ())}
        # What the tables state, as `[parameters]` would, by the name of each input.
        self.stated: dict[str, Any] = {}
        # For a class that takes another's daily shape, the name of the other's input.
        self._borrowed_shapes: dict[str, str] = {}

    def classes(self) -> tuple[ClassKind, ...]:
        tables = dict(self._tables("customers", MOST_CLASSES + len(CLASSES)))
        for key, table in tables.items():
            label = self._label(key, table, self._classes[key].label if key in self._classes else "")
            if key not in {each.key for each in CLASSES}:
                self._classes[key] = ClassKind(key, label)
        further = tuple(self._classes.values())
        by_key = {each.key: each for each in all_classes(further)}
        for key, table in tables.items():
            if {"kwh", "tier"} <= table.keys():
                self._fault(
                    f"customers.{key}",
                    message("input_sets.use_and_tier"),
                    message("input_sets.use_and_tier_remedy"),
                )
            if isinstance(shape := table.get("load_shape"), str):
                del table["load_shape"]
                if (lender := class_keys(further).get(spelling(shape))) is None:
                    remedy = message("input_sets.no_class_remedy", classes=tuple(by_key))
                    self._fault(f"customers.{key}", message("input_sets.no_class", name=shape), remedy)
                else:
                    self._borrowed_shapes[by_key[key].load_shape.key] = by_key[lender].load_shape.key
            self._state(f"customers.{key}", table, by_key[key].columns())
        return further

    def items(self, options: Callable[[], Mapping[str, str]]) -> tuple[ItemForm, ...]:
        """To be asked for after the classes. `options` gives the label of each option, by key."""
        for key, table in self._tables("items", MOST_ITEMS):

            def refuse(column: str, told: Message, remedy: Message, title: str = f"items.{key}") -> None:
                self._fault(f"{title}, {column}", told, remedy)

            before = self._items.get(key)
            label = self._label(key, table, before.label if before else "")
            texts = {column: _in_words(table.pop(column, "")) for column in WORDS}
            words = ItemWords(label, texts, before, refuse)
            form = words.form(key, tuple(self._classes.values()), options() if texts["options"] else {})
            if form is None:
                continue
            if before and before.per != form.per and AMOUNT not in table:
                told = message("input_sets.per_changed", before=before.per, now=form.per)
                refuse(AMOUNT, told, message("input_sets.per_changed_remedy"))
            for column in SHARES if form.kind != "cost" else ():
                if table.pop(column, 0):
                    refuse(column, *no_shares(form))
            self._items[key] = form
            years = {} if words.years is None else {"when": words.years}
            self._state(f"items.{key}", table | years, numbers_of(form))
        return tuple(self._items.values())

    def inherited(self, of_base: Entries, own: Entries) -> Entries:
        """The entries of both sets, with the borrowed shapes. A yearly use replaces the base's tier."""
        replaced = {
            each.tier.key for each in all_classes(tuple(self._classes.values())) if each.kwh.key in own
        }
        entries = {key: entry for key, entry in of_base.items() if key not in replaced} | own
        for key, lender in self._borrowed_shapes.items():
            if lender in entries:
                entries[key] = entries[lender]
            else:
                told = message("input_sets.no_shape", lender=lender)
                self._fault(key, told, message("input_sets.no_shape_remedy"))
        return entries

    def _fault(self, title: str, told: Message, remedy: Message) -> None:
        self._problems.error(self._place, message("input_sets.within", table=title, fault=told), remedy)

    def _tables(self, name: Literal["customers", "items"], most: int) -> Iterator[tuple[str, dict[str, Any]]]:
        tables = self._document.get(name, {})
        if not isinstance(tables, dict) or not all(isinstance(each, dict) for each in tables.values()):
            remedy = message("input_sets.not_tables_remedy", name=name)
            raise refusal(self._place, message(f"input_sets.not_tables.{name}"), remedy)
        if len(tables) > most:
            told = message("input_sets.too_many", name=name, most=most)
            raise refusal(self._place, told, message("input_sets.too_many_remedy"))
        for key, table in tables.items():
            if re.fullmatch(r"[a-z][a-z0-9_]{0,39}", key):
                yield key, dict(table)
            else:
                self._fault(
                    name, message("input_sets.table_name", name=key), message("input_sets.table_name_remedy")
                )

    def _label(self, key: str, table: dict[str, Any], before: str) -> str:
        label = " ".join(str(table.pop("label", "")).split()) or before or label_of(key)
        if len(label) > LONGEST_NAME:
            told = message("input_sets.long_label", most=LONGEST_NAME)
            self._fault(key, told, message("input_sets.long_label_remedy"))
        return label

    def _state(self, title: str, table: Mapping[str, Any], columns: Mapping[str, Input]) -> None:
        for column, stated in table.items():
            if column in columns:
                self.stated[columns[column].key] = stated
            else:
                self._fault(title, *not_known(column, column, columns))


def not_known(title: str, name: str, known: Iterable[str]) -> tuple[Message, Message]:
    """The message and the remedy for an entry that has no place in its table."""
    remedy = message("input_sets.not_known_remedy", nearest=str(nearest(name, known)))
    return message("input_sets.not_known", name=title), remedy


def _in_words(stated: object) -> str:
    return ", ".join(map(str, stated)) if isinstance(stated, list) else str(stated).strip()
