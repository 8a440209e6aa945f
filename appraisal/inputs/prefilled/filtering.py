"""Takes untouched values out of an input's statements, so that the set gives them.

What the sheets show is what is used, and wherever it is not, the user is told at that cell.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.prefilled.blank_columns import without_blank_columns
from appraisal.inputs.prefilled.prices import OldPrice, report_old_prices
from appraisal.inputs.prefilled.record import SETTINGS, Record, is_same
from appraisal.inputs.statements import Statements
from appraisal.model.customers.classes import all_classes
from appraisal.model.options.plant_unit import plant_inputs
from appraisal.model.structure import ItemForm
from appraisal.parameters.currency import is_money
from appraisal.parameters.item_forms import numbers_of
from appraisal.parameters.values import Entries, Entry, ParameterSet, Value
from appraisal.problems import Place, Problems
from appraisal.sheets import Book, raw_text
from appraisal.wording import Message, Text, foremost, message, quoted

Find = Callable[[str], Input | None]
_MOST_DIFFERENCES = 12
# Values that the sets once stated. Each was neutral, or only set a search going, so no user need check it.
_ONCE_STATED = {"capital_conversion": 1, "om_conversion": 1, "exact_mix_villages": 20}


class PrefilledFilter:
    def __init__(
        self, statements: Statements, record: Record, book: Book, find: Find, problems: Problems
    ) -> None:
        self._statements, self._record, self._book = statements, record, book
        self._find, self._problems = find, problems
        self._set = statements.parameter_set
        self._old_currency = record.get(SETTINGS, "currency") or self._set.currency
        self._blank_cells = dict(statements.blank_cells)
        self._old_prices: list[OldPrice] = []
        self._cells: dict[str, Place] = {}
        self._differences: list[tuple[Place, Message, Message]] = []

    def own_statements(self, value_cells: Mapping[str, Place]) -> Statements:
        """`value_cells` places each row of the Parameters sheet, blank or not."""
        statements, plants = self._statements, self._set.plants
        parameters, charges = self._parameters(value_cells), self._classes_and_items()
        regions, set_regions = self._groups("Regions", statements.regions, self._set.regions, self._find)
        crops, set_crops = self._groups("Crops", statements.crops, self._set.crops, self._find)
        own_plants, set_plants = self._groups(
            "Plants",
            {key: row.entries for key, row in statements.plants.items()},
            {key: row.entries for key, row in plants.items()},
            plant_inputs("", "").get,
        )
        self._keep_specific("Regions", fields.REGION.name, regions, set_regions, charges | parameters)
        self._keep_specific("Crops", fields.CROP_CHANGE.name, crops, set_crops, parameters)
        remaining: ParameterSet = replace(
            self._set,
            regions=set_regions,
            crops=set_crops,
            plants={key: replace(plants[key], entries=entries) for key, entries in set_plants.items()},
        )
        own = replace(
            statements,
            parameter_set=remaining,
            parameters=parameters,
            charges=charges,
            blank_cells=self._blank_cells,
            items=self._items_kept(),
            regions=regions,
            crops=crops,
            prefilled_cells=self._cells,
            plants={key: replace(row, entries=own_plants[key]) for key, row in statements.plants.items()},
        )
        own = without_blank_columns(own, self._record)
        self._tell_differences()
        report_old_prices(own, self._old_prices, self._old_currency, self._problems)
        return own

    def _parameters(self, value_cells: Mapping[str, Place]) -> Entries:
        own = dict(self._statements.parameters)
        refused = {problem.place for problem in self._problems.errors}
        for key, place in value_cells.items():
            if key not in own:
                self._blank_cells[key] = place
            recorded, node = self._record.get("Parameters", key), self._find(key)
            if recorded is None or node is None or place in refused:
                continue
            in_set = self._set.entries.get(key)
            if key in own:
                if not self._is_own("Parameters", "", node, own[key], recorded, in_set):
                    del own[key]
            elif in_set is not None:
                shown = self._shown(node, in_set.value)
                told = message("input_prefilled.blank", name=key, value=shown, set=self._set.name)
                remedy = "input_prefilled.type_auto" if node.adopts else "input_prefilled.type_or_zero"
                self._differences.append((place, told, message(remedy)))
            elif is_money(node) and self._set.currency != self._old_currency:
                self._old_prices.append(OldPrice("Parameters", "", node, place, is_blank=True))
        return own

    def _classes_and_items(self) -> Entries:
        """The amounts of Tariffs, and those of Customers and Items that are the user's own."""
        statements, own = self._statements, dict(self._statements.charges)
        refused = {problem.place.sheet for problem in self._problems.errors}
        rows = [
            *(("Customers", each.key, each.columns()) for each in all_classes(statements.classes)),
            *(("Items", form.key, numbers_of(form)) for form in statements.items),
        ]
        for sheet, key, columns in rows:
            if (place := statements.named_at.get(key)) is None:
                continue
            typed = {column for column, node in columns.items() if node.key in own}
            # Either takes the other's place.
            typed |= {"kwh", "tier"} if typed & {"kwh", "tier"} else set()
            for column, node in columns.items():
                recorded, in_set = self._record.get(sheet, key, column), self._set.entries.get(node.key)
                if recorded is None:
                    continue
                if node.key in own:
                    if not self._is_own(sheet, key, node, own[node.key], recorded, in_set):
                        del own[node.key]
                elif in_set is not None and column not in (*typed, "load_shape") and sheet not in refused:
                    shown = self._shown(node, in_set.value)
                    told = message(
                        "input_prefilled.blank_in_row", label=node, value=shown, set=self._set.name
                    )
                    cell = statements.blank_cells.get(node.key, place)
                    self._differences.append((cell, told, message("input_prefilled.type_or_zero")))
        return own

    def _items_kept(self) -> tuple[ItemForm, ...]:
        """Less those whose rows were taken out of the sheet, and to which no other gives an amount."""
        statements, found = (
            self._statements,
            self._book.sheet("Items") if self._record.rows("Items") else None,
        )
        if found is None:
            return statements.items
        groups = (*statements.regions.values(), *statements.scenarios.values())
        elsewhere = {*statements.villages.columns, *statements.overrides}.union(
            statements.parameters, *groups
        )
        gone = [
            form
            for form in statements.items
            if fields.folded(form.key) in self._record.rows("Items") and form.key not in statements.named_at
            if numbers_of(form)["amount"].key not in elsewhere
        ]
        if gone:
            self._tell_taken_out(found.place, quoted(Text(form.label) for form in gone))
        return tuple(form for form in statements.items if form not in gone)

    def _groups(
        self, sheet: str, typed: Mapping[str, Entries], in_set: Mapping[str, Entries], find: Find
    ) -> tuple[dict[str, Entries], dict[str, Entries]]:
        """The user's own values, and the set's less those that were taken out of the sheet."""
        recorded, found = self._record.rows(sheet), self._book.sheet(sheet)
        if not recorded or found is None:
            return dict(typed), dict(in_set)
        of_set = {fields.folded(name): entries for name, entries in in_set.items()}
        own: dict[str, Entries] = {}
        for name, entries in typed.items():
            row = fields.folded(name)
            own[name] = {
                key: entry
                for key, entry in entries.items()
                if (node := find(key)) is None
                or self._is_own(
                    sheet, name, node, entry, recorded.get(row, {}).get(key), of_set.get(row, {}).get(key)
                )
            }
        shown = {fields.folded(name): entries for name, entries in typed.items()}
        kept, gone = dict(in_set), list[Message]()
        for name, entries in in_set.items():
            if (row := fields.folded(name)) not in recorded:
                continue
            if row not in shown:
                del kept[name]
                gone += quoted([name])
                continue
            unseen = [key for key in entries if key not in shown[row]]
            cleared = [key for key in unseen if recorded[row].get(key)]
            kept[name] = {key: entry for key, entry in entries.items() if key not in cleared}
            gone += [message("input_prefilled.cell_of_row", name=key, row=name) for key in cleared]
            if added := [key for key in unseen if key not in cleared]:
                told = message(
                    "input_prefilled.not_shown", set=self._set.name, row=name, names=foremost(added, 6)
                )
                self._differences.append((found.place, told, message("input_prefilled.not_shown_remedy")))
        if gone:
            self._tell_taken_out(found.place, gone)
        return own, kept

    def _tell_taken_out(self, place: Place, names: Sequence[Message]) -> None:
        self._problems.note(place, message("input_prefilled.taken_out", names=foremost(names, 8)))

    def _is_own(
        self, sheet: str, row: str, node: Input, entry: Entry, recorded: str | None, in_set: Entry | None
    ) -> bool:
        place = entry.origin.place
        is_foreign = self._set.currency != self._old_currency and is_money(node) and entry.value != 0
        if is_foreign and self._names_its_currency(place):
            return True
        if not is_same(recorded, node, entry.value):
            others = self._record.rows(sheet).values() if is_foreign and recorded is None else ()
            if any(is_same(cells.get(node.key), node, entry.value) for cells in others):
                old, new = self._old_currency, self._set.currency
                told = message("input_prefilled.copied_price", name=node.key, old=old, new=new)
                self._problems.warn(place, told, message("input_prefilled.copied_price_remedy"))
            return True
        is_carried = self._set.quoted_in == self._old_currency
        if in_set is not None and is_same(recorded, node, in_set.value) and (is_carried or not is_foreign):
            if is_money(node):
                self._cells[f"{node.key}, {in_set.origin.where}"] = place
            return False
        if is_foreign and in_set is None:
            self._old_prices.append(OldPrice(sheet, row, node, place))
            return False
        if entry.origin.source and not is_foreign:
            return True
        if _ONCE_STATED.get(node.key) == entry.value:
            return False
        if in_set:
            shown = self._shown(node, in_set.value)
            told = message("input_prefilled.set_differs", name=node.key, set=self._set.name, value=shown)
        else:
            told = message("input_prefilled.set_lacks", name=node.key, set=self._set.name)
        keep = "input_prefilled.keep_parameter" if sheet == "Parameters" else "input_prefilled.keep_in_row"
        self._differences.append((place, told, message("input_prefilled.type_own" if is_foreign else keep)))
        return False

    def _names_its_currency(self, place: Place) -> bool:
        """ "USD 0.16" is the user's own price, though the sheet came with 0.16."""
        from openpyxl.utils import coordinate_to_tuple

        found = self._book.sheet(place.sheet or PurePath(place.file).stem)
        assert found is not None
        row, column = coordinate_to_tuple(place.cell)
        text = raw_text(found.grid.column(column - 1, row - 1, verbatim=True)[0])
        return bool(re.search(r"[^\d\s.,;+-]", text))

    def _keep_specific(
        self,
        sheet: str,
        column: str,
        own: dict[str, Entries],
        in_set: Mapping[str, Entries],
        parameters: Entries,
    ) -> None:
        """A typed general value beats the set's regional ones, but not those that the sheet shows."""
        of_set = {fields.folded(name): entries for name, entries in in_set.items()}
        in_use = set(map(fields.folded, set(self._statements.villages.columns.get(column, ()))))
        for key, general in parameters.items():
            names = [
                name
                for name, entries in own.items()
                if key not in entries and key in of_set.get(fields.folded(name), {})
                if self._record.get(sheet, name, key)
            ]
            for name in names:
                own[name] = own[name] | {key: of_set[fields.folded(name)][key]}
            if concerned := [name for name in names if fields.folded(name) in in_use]:
                self._problems.warn(
                    general.origin.place,
                    message("input_prefilled.overruled", name=key, rows=foremost(concerned, 5), sheet=sheet),
                    message("input_prefilled.overruled_remedy"),
                )

    def _tell_differences(self) -> None:
        for difference in self._differences[:_MOST_DIFFERENCES]:
            self._problems.warn(*difference)
        if more := self._differences[_MOST_DIFFERENCES:]:
            self._problems.warn(
                Place(self._book.name),
                message("input_prefilled.further", count=len(more), set=self._set.name),
                message("input_prefilled.further_remedy"),
            )

    def _shown(self, node: Input, value: Value) -> str | Text:
        if not isinstance(value, float):
            return value if isinstance(value, str) else message("input_prefilled.a_list", count=len(value))
        if node.choices:
            return Text(node.choices[int(value)])
        # The set's prices are not yet converted, so this is not always in the run's currency.
        words = self._statements.setting.words
        return replace(words, symbol=self._set.quoted_in or words.symbol).given(value, node.unit)
