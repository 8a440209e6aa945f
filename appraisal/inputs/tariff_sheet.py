"""The `Tariffs` sheet: for each class, a row for each block or time of use, with any fee or demand charge."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import datetime, time, timedelta

import numpy as np

from appraisal.formula import Input
from appraisal.inputs.daily_load import hours_in
from appraisal.inputs.fields import SOURCE
from appraisal.inputs.slabs import with_limits
from appraisal.model.customers.classes import HOURS_A_DAY, all_classes
from appraisal.model.customers.tariffs import DEMAND_CHARGE, MONTHLY_KWH, Tariff
from appraisal.model.structure import ClassKind, TariffForm
from appraisal.model.units import MONEY_A_MONTH, MONEY_PER_KWH
from appraisal.parameters.catalogue import LARGEST
from appraisal.parameters.naming import class_keys, spelling
from appraisal.parameters.values import Entries, Entry, typed_at
from appraisal.problems import Problems
from appraisal.sheets import Sheet, raw_text, read_table
from appraisal.sheets.quantities import is_dash
from appraisal.sheets.table import Field, Money, Table, Trust
from appraisal.wording import Message, Text, message


def _amount(name: str, label: str, unit: str, *aliases: str) -> Field:
    return Field(name, label, unit=unit, aliases=aliases, minimum=0, maximum=LARGEST, dash="blank")


CLASS = Field(
    "class", "Class", "text", aliases=("customer class", "category", "consumer category", "customer")
)
FEE = _amount("monthly_fee", "Monthly fee", MONEY_A_MONTH.symbol, "fixed fee", "fixed charge", "fee")
DEMAND = _amount("demand_charge", "Demand charge", DEMAND_CHARGE.symbol)
UP_TO = _amount("up_to_kwh", "Up to", MONTHLY_KWH.symbol, "block limit", "slab limit", "upto")
PRICE = _amount("price_per_kwh", "Price", MONEY_PER_KWH.symbol, "energy charge", "rate", "tariff")
FROM_HOUR = Field("from_hour", "From hour", "raw", aliases=("start hour", "from time"))
TO_HOUR = Field("to_hour", "To hour", "raw", aliases=("end hour", "to time"))
COLUMNS = (CLASS, FEE, DEMAND, UP_TO, PRICE, FROM_HOUR, TO_HOUR, SOURCE)

_SLAB_HEADINGS = (
    "slab",
    "consumption slab",
    "monthly slab",
    "block",
    "consumption",
    "units",
    "tranche",
    "स्लैब",
)
_HOUR = re.compile(r"(\d{1,2})(?:[:.,]00?){0,2} ?(?:([ap])\.?m\.?|h|hrs)?")
# A longer bill would not fit one cell of the programme workbook.
_MOST_ROWS = 12


def read_tariffs(
    sheet: Sheet | None, classes: tuple[ClassKind, ...], money: Money, problems: Problems
) -> tuple[tuple[TariffForm, ...], Entries]:
    """The form of each class's tariff, and its amounts by name."""
    if sheet is None or sheet.is_empty:
        return (), {}
    slab = replace(UP_TO, kind="raw")
    columns = [slab if each is UP_TO else each for each in COLUMNS]
    columns.append(replace(slab, aliases=_SLAB_HEADINGS, trust=Trust.OTHER_NAME))
    table = read_table(sheet, columns, problems, key=CLASS.name, money=money)
    table = with_limits(table, UP_TO, CLASS.name, money, problems)
    keys, labels = class_keys(classes), {each.key: each.label for each in all_classes(classes)}
    by_class: dict[str, list[int]] = {}
    for record, name in enumerate(table.columns.get(CLASS.name, ())):
        if (key := keys.get(spelling(name))) is not None:
            by_class.setdefault(key, []).append(record)
        elif name:
            told = message("input_customers.unknown_class", name=name)
            remedy = message("input_tariffs.unknown_class_remedy", classes=tuple(labels))
            problems.error(table.locate(CLASS.name, record), told, remedy)
    rows = (_Rows(table, key, labels[key], records, problems) for key, records in by_class.items())
    read = [] if table.bad else [each.tariff() for each in rows]
    found = [each for each in read if each is not None]
    return tuple(form for form, _ in found), {key: entry for _, own in found for key, entry in own.items()}


def _hour(cell: object) -> int | None:
    if isinstance(cell, timedelta):
        cell = cell / timedelta(hours=1)
    match = _HOUR.fullmatch(
        f"{cell:%H:%M}" if isinstance(cell, time | datetime) else raw_text(cell).casefold()
    )
    if match is None or int(match[1]) > (12 if match[2] else HOURS_A_DAY):
        return None
    return int(match[1]) % 12 + 12 * (match[2] == "p") if match[2] else int(match[1])


class _Rows:
    """The rows of one class."""

    def __init__(self, table: Table, key: str, label: str, records: list[int], problems: Problems) -> None:
        self.table, self.key, self.records, self.problems = table, key, records, problems
        self.customers = Text(label)

    def having(self, *columns: Field) -> list[int]:
        def is_filled(cell: object) -> bool:
            return bool(text := raw_text(cell)) and not is_dash(text)

        present = [self.table.columns[each.name] for each in columns if each.name in self.table.columns]
        return [record for record in self.records if any(is_filled(cells[record]) for cells in present)]

    def refuse(self, column: Field, record: int, told: Message, remedy: Message) -> None:
        name = column.name if column.name in self.table.columns else CLASS.name
        self.problems.error(self.table.locate(name, record), told, remedy)

    def tariff(self) -> tuple[TariffForm, Entries] | None:
        errors = len(self.problems.errors)
        timed, priced = self.having(FROM_HOUR, TO_HOUR), self.having(PRICE)
        for record in sorted({*timed, *self.having(UP_TO)} - set(priced)):
            told = message("input_tariffs.no_price")
            self.refuse(PRICE, record, told, message("input_tariffs.no_price_remedy"))
        fee, demand = self._once(FEE), self._once(DEMAND)
        blocks, periods = (
            self._blocks([each for each in priced if each not in timed]),
            self._periods(timed, priced),
        )
        if len(priced) > _MOST_ROWS:
            told = message("input_tariffs.too_many", customers=self.customers, most=_MOST_ROWS)
            self.refuse(PRICE, priced[-1], told, message("input_tariffs.too_many_remedy"))
        if len(self.problems.errors) > errors or not (fee or demand or priced):
            return None
        if not priced:
            told = message("input_tariffs.uncharged", customers=self.customers)
            remedy = message("input_tariffs.uncharged_remedy")
            self.problems.warn(self.table.locate(CLASS.name, self.records[0]), told, remedy)
        form = TariffForm(self.key, bool(fee), bool(demand), len(blocks), tuple(periods))
        tariff = Tariff(form)
        cells: list[tuple[list[Input], Field, list[int]]] = [
            ([tariff.fee], FEE, fee),
            ([tariff.demand_charge], DEMAND, demand),
            (tariff.prices, PRICE, blocks),
            (tariff.limits, UP_TO, blocks),
            ([each.price for each in tariff.periods], PRICE, timed),
        ]
        return form, {
            node.name: self._entry(column, record)
            for nodes, column, records in cells
            for node, record in zip(nodes, records, strict=False)
        }

    def _entry(self, column: Field, record: int) -> Entry:
        columns = self.table.columns
        source = str(columns[SOURCE.name][record]) if SOURCE.name in columns else ""
        return Entry(
            float(columns[column.name][record]), typed_at(self.table.locate(column.name, record), source)
        )

    def _once(self, column: Field) -> list[int]:
        """The same amount may be repeated on each row of a class."""
        records = self.having(column)
        for record in records[1:]:
            if self.table.columns[column.name][record] != self.table.columns[column.name][records[0]]:
                told = message(f"input_tariffs.several.{column.name}", customers=self.customers)
                self.refuse(column, record, told, message("input_tariffs.several_remedy"))
        return records[:1]

    def _blocks(self, records: list[int]) -> list[int]:
        """From the lowest up."""
        closed = [record for record in records if record in self.having(UP_TO)]
        unlimited = [record for record in records if record not in closed]
        if closed and not unlimited:
            told = message("input_tariffs.no_last_block", customers=self.customers)
            self.refuse(UP_TO, closed[-1], told, message("input_tariffs.no_last_block_remedy"))
        for record in unlimited[1:]:
            told = message("input_tariffs.two_last_blocks", customers=self.customers)
            self.refuse(PRICE, record, told, message("input_tariffs.two_last_blocks_remedy"))
        return [*closed, *unlimited]

    def _periods(self, records: list[int], priced: list[int]) -> list[tuple[int, int]]:
        periods, covered = [], np.zeros(HOURS_A_DAY, dtype=bool)
        for record in records:
            start, end = (
                _hour(self.table.columns[each.name][record]) if record in self.having(each) else None
                for each in (FROM_HOUR, TO_HOUR)
            )
            if start is None or end is None or start == end:
                told, remedy = message("input_tariffs.hours"), message("input_tariffs.hours_remedy")
                self.refuse(FROM_HOUR if start is None else TO_HOUR, record, told, remedy)
                return []
            if record in self.having(UP_TO):
                told = message("input_tariffs.block_and_hours")
                self.refuse(UP_TO, record, told, message("input_tariffs.block_and_hours_remedy"))
            if (covered & hours_in((start, end))).any():
                told = message("input_tariffs.overlap", customers=self.customers)
                self.refuse(FROM_HOUR, record, told, message("input_tariffs.overlap_remedy"))
            covered |= hours_in((start, end))
            periods.append((start, end))
        if records and records == priced and not covered.all():
            told = message(
                "input_tariffs.unpriced_hour", customers=self.customers, hour=int(covered.argmin())
            )
            self.refuse(FROM_HOUR, records[0], told, message("input_tariffs.unpriced_hour_remedy"))
        return periods
