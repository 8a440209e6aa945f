"""The `Parameters` sheet and `--set`: values by name, and the settings of the run."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from appraisal.formula import Input
from appraisal.inputs.fields import field_of, fields_of, transformer_price_field
from appraisal.inputs.network.grid_file import GRID_FILE
from appraisal.inputs.site import SITE_SETTINGS
from appraisal.inputs.yearly_budget import with_total_budget
from appraisal.model.budget import budget, budget_by_year
from appraisal.parameters.catalogue import Catalogue, objection
from appraisal.parameters.values import Entries, Entry, Value, typed_at
from appraisal.problems import Place, Problems, similar
from appraisal.sheets import Sheet, match_field, raw_text, read_table, read_value
from appraisal.sheets.header import is_words
from appraisal.sheets.table import Field, Money
from appraisal.wording import message

SETTINGS = (
    Field("parameter_set", "Parameter set", "text", aliases=("parameters", "set")),
    Field("format_version", "Format version", "text"),
    Field("currency", "Currency", "text", aliases=("currency code",)),
    Field("currency_symbol", "Currency symbol", "text"),
    Field("price_year", "Price year", "text"),
    Field("title", "Title of the report", "text", aliases=("report title",)),
    Field("author", "Author of the report", "text", aliases=("prepared by",)),
    Field("logo", "Logo file", "text"),
    Field("templates", "Folder of templates", "text"),
    Field("report_annexes", "Annexes to add to the reports", "text", aliases=("annexes",)),
    GRID_FILE,
    *SITE_SETTINGS,
)
SET_SOURCE = Field("set_source", "The set's source", "text")
COLUMNS = (
    Field("name", "Name", "text", aliases=("parameter", "key", "parameter name", "item", "particulars")),
    Field("value", "Value", "raw", aliases=("your value", "amount")),
    Field("unit", "Unit", "text", aliases=("units",)),
    Field("source", "Source", "text", aliases=("your source", "notes", "note", "remarks")),
    Field("description", "Description", "text", aliases=("label", "meaning", "what it is")),
    Field("distribution", "Distribution", "text"),
    Field("deviation", "Deviation", "raw", aliases=("standard deviation", "sd")),
    Field("low", "Low", "raw", aliases=("lowest", "min", "minimum")),
    Field("high", "High", "raw", aliases=("highest", "max", "maximum")),
    # For people to read.
    Field("help", "Help", "text"),
    Field("set_value", "The set's value", "text"),
    Field("basis", "Basis", "text"),
    SET_SOURCE,
)


@dataclass(frozen=True)
class Row:
    """One name with its value, neither of them understood yet."""

    name: str
    name_place: Place
    value: Any
    value_place: Place
    unit: str = ""
    source: str = ""
    # The row's other cells, by column.
    others: Mapping[str, tuple[Any, Place]] = field(default_factory=dict)


def rows_of_sheet(sheet: Sheet | None, problems: Problems) -> list[Row]:
    if sheet is None or sheet.is_empty:
        return []
    table = read_table(sheet, COLUMNS, problems, key="name")
    if "name" in table.columns and "value" not in table.columns:
        told = message("input_parameters.no_values")
        problems.error(table.place, told, message("input_parameters.no_values_remedy"))
        return []
    if "name" in table.columns and not table.length:
        problems.warn(
            table.place, message("input_parameters.no_rows"), message("input_settings.sheet.empty_remedy")
        )
    rows = []
    for record in range(table.length):
        cells = {name: (column[record], table.locate(name, record)) for name, column in table.columns.items()}
        unit, source = (str(cells.pop(name, ("",))[0]) for name in ("unit", "source"))
        rows.append(Row(*cells.pop("name"), *cells.pop("value"), unit, source, cells))
    return rows


def rows_of_overrides(overrides: Mapping[str, object]) -> list[Row]:
    return [
        Row(str(name), place := Place(f"--set {name}"), value, place) for name, value in overrides.items()
    ]


def split_settings(rows: list[Row], problems: Problems) -> tuple[dict[str, tuple[str, Place]], list[Row]]:
    """The settings by name, and the other rows."""
    settings: dict[str, tuple[str, Place]] = {}
    others = []
    for row in rows:
        if (match := match_field(row.name, SETTINGS)) is None or match[1]:
            others.append(row)
        elif match[0].name in settings:
            told = message("input_parameters.setting_twice", name=match[0].name)
            problems.error(row.name_place, told, message("input_parameters.keep_one"))
        elif row.value is not None and (text := raw_text(row.value).strip()):
            settings[match[0].name] = (text, row.value_place)
    return settings, others


def gives_value(rows: list[Row], node: Input) -> bool:
    """Whether a row names this input and is filled in, before any value is read."""
    return any(raw_text(row.value).strip() and match_field(row.name, [field_of(node)]) for row in rows)


def _field_named(name: str, catalogue: Catalogue, fields: list[Field]) -> tuple[Field, str] | None:
    if (node := catalogue.find(name)) is not None:
        return field_of(node), ""
    price = transformer_price_field(name)
    return (price, "") if price else match_field(name, fields)


def _is_subheading(row: Row) -> bool:
    """Such as "2. Costs": words alone on their row. With a number among them, they may give a value."""
    cells = [row.value, row.unit, *(cell for cell, _ in row.others.values())]
    is_in_sheet = bool(row.name_place.cell)
    return is_in_sheet and not any(map(raw_text, cells)) and not re.search(r"[^\d.()].*\d|[_=]", row.name)


def named_rows(rows: list[Row], catalogue: Catalogue, problems: Problems) -> Iterator[tuple[Input, str, Row]]:
    """Each row with the input that it names, and the unit that it gives."""
    fields = fields_of(catalogue.inputs.values())
    seen: dict[str, Place] = {}
    for row in rows:
        found = _field_named(row.name, catalogue, fields)
        if found is None and _is_subheading(row):
            told = message("input_parameters.skipped", text=row.name)
            problems.warn(row.name_place, told, message("input_parameters.skipped_remedy"))
        elif found is None:
            known = [*catalogue.inputs, *(setting.name for setting in SETTINGS)]
            hint = similar(row.name, known)
            remedy = (
                message("input_parameters.nearest", name=hint)
                if hint
                else message("input_parameters.see_new")
            )
            problems.error(row.name_place, message("input_parameters.unknown", text=row.name), remedy)
        elif (key := found[0].name) in seen:
            told = message("input_parameters.twice", name=key, place=seen[key])
            problems.error(row.name_place, told, message("input_parameters.keep_one"))
        elif row.value is None and row.unit and not is_words(row.unit):
            told = message("input_parameters.value_as_unit", text=row.unit)
            problems.error(row.value_place, told, message("input_parameters.value_as_unit_remedy"))
        elif found[1] and row.unit and found[1].casefold() != row.unit.casefold():
            told = message("input_parameters.two_units", in_name=found[1], in_column=row.unit)
            problems.error(row.name_place, told, message("input_parameters.keep_one"))
        else:
            seen[key] = row.name_place
            yield cast(Input, catalogue.find(key)), found[1] or row.unit, row


def read_entry(
    node: Input, raw: Any, place: Place, unit: str, money: Money, problems: Problems
) -> Value | None:
    value = cast(Value | None, read_value(raw, field_of(node), place, problems, money=money, unit=unit))
    if value is not None and (fault := objection(node, value)):
        problems.error(place, fault, message("input_parameters.correct"))
        return None
    return value


def read_entries(named: list[tuple[Input, str, Row]], money: Money, problems: Problems) -> Entries:
    entries: Entries = {}
    for node, unit, row in named:
        if node.name == budget.name and _is_list(row, unit, money):
            node = budget_by_year
        if (value := read_entry(node, row.value, row.value_place, unit, money, problems)) is not None:
            entries[node.key] = Entry(value, typed_at(row.value_place, row.source))
    return with_total_budget(entries, problems)


def _is_list(row: Row, unit: str, money: Money) -> bool:
    """A budget that reads as one amount is one, as 15,00,000 is."""
    faults = Problems()
    read_entry(budget, row.value, row.value_place, unit, money, faults)
    if not faults.errors or isinstance(row.value, list | tuple) or ";" in raw_text(row.value):
        return bool(faults.errors)
    amounts = read_entry(budget_by_year, row.value, row.value_place, unit, money, faults)
    return isinstance(amounts, tuple) and len(amounts) > 1


def refuse_empty_overrides(named: list[tuple[Input, str, Row]], problems: Problems) -> None:
    """A blank cell leaves the set's value in place, but a flag with no value is a slip."""
    for _, _, row in named:
        if row.value is None or not str(row.value).strip():
            remedy = message("input_parameters.empty_flag_remedy", name=row.name)
            problems.error(row.value_place, message("input_parameters.empty_flag"), remedy)
