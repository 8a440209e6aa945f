"""The sheets with one named row of values each: `Regions`, `Crops`, `Plants` and `Scenarios`."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.fields import SOURCE
from appraisal.inputs.parameter_sheet import SET_SOURCE
from appraisal.model.options.plant_unit import plant_inputs
from appraisal.parameters.catalogue import objection
from appraisal.parameters.values import Entries, Entry, PlantRow, Value, typed_at
from appraisal.problems import Problems, refusal
from appraisal.sheets import Sheet, read_table
from appraisal.sheets.table import Field, Money, Table
from appraisal.wording import message

REGION = replace(fields.REGION, aliases=(*fields.REGION.aliases, "name"))
CROP_CHANGE = replace(fields.CROP_CHANGE, aliases=(*fields.CROP_CHANGE.aliases, "name"))
SCENARIO = Field("scenario", "Scenario", "text", aliases=("name", "case"))
PLANT = Field("plant", "Plant", "text", aliases=("name", "option"))
PUMPING_ONLY = Field("pumping_only", "Only lifts water", "choice", choices=("no", "yes"))
_PLANT_ALIASES = {
    "capital": ("capital cost", "cost"),
    "paid_in_year": ("paid in",),
    "replacement_cost": ("replacement",),
    "replacement_years": ("replacement every", "replacement interval"),
    "kwh": ("kWh a year", "kWh per year", "annual kWh", "output"),
    "kw": ("capacity",),
}
MOST_PLANTS = 30
# Each is a whole run of its own.
MOST_SCENARIOS = 500


def _records(table: Table, key: str, problems: Problems) -> Iterator[tuple[int, str]]:
    seen: set[str] = set()
    for record, name in enumerate(table.columns.get(key, ())):
        if fields.folded(name) in seen:
            told = message("input_parameters.two_rows", name=name)
            problems.error(table.locate(key, record), told, message("input_parameters.keep_one"))
        elif name:
            seen.add(fields.folded(name))
            yield record, name


def _entries(table: Table, record: int, find: Callable[[str], Input | None], problems: Problems) -> Entries:
    entries: Entries = {}
    source = str(table.columns[SOURCE.name][record]) if SOURCE.name in table.columns else ""
    for key, column in table.columns.items():
        if (node := find(key)) is None:
            continue
        cell, place = column[record], table.locate(key, record)
        value: Value = cell if isinstance(cell, tuple) else float(cell)
        if key in table.auto and table.auto[key][record]:
            value = "auto"
        elif value == () or (isinstance(value, float) and math.isnan(value)):
            continue
        if fault := objection(node, value, key):
            problems.error(place, fault, message("input_parameters.correct"))
        else:
            entries[key] = Entry(value, typed_at(place, source))
    return entries


def read_groups(
    sheet: Sheet | None,
    key: Field,
    inputs: Iterable[Input],
    find: Callable[[str], Input | None],
    money: Money,
    problems: Problems,
) -> dict[str, Entries]:
    if sheet is None or sheet.is_empty:
        return {}
    columns = [key, SOURCE, SET_SOURCE, *fields.fields_of(inputs)]
    if key is not CROP_CHANGE:
        # Here a blank takes the general value, even for a village's own figures.
        columns = [replace(each, dash="unclear", may_be_change=key is SCENARIO) for each in columns]
    invent = None if key is CROP_CHANGE else fields.transformer_price_field
    table = read_table(
        sheet, columns, problems, key=key.name, money=money, invent=invent, has_totals=key is not SCENARIO
    )
    if key is SCENARIO and table.length > MOST_SCENARIOS:
        raise refusal(
            table.locate(key.name, MOST_SCENARIOS),
            message("input_parameters.too_many_scenarios", count=table.length, most=MOST_SCENARIOS),
            message("input_parameters.too_many_scenarios_remedy"),
        )
    if key is REGION:
        refuse_run_inputs(table, find, problems)
    return {
        name: _entries(table, record, find, problems) for record, name in _records(table, key.name, problems)
    }


def refuse_run_inputs(table: Table, find: Callable[[str], Input | None], problems: Problems) -> None:
    for key in table.columns:
        if (node := find(key)) is not None and (node.scope == "run" or node.shape != "single"):
            problems.error(
                table.locate(key, -1),
                message("input_parameters.one_for_the_run", name=key),
                message("input_parameters.give_as_parameter"),
            )


def plant_fields() -> list[Field]:
    columns = plant_inputs("", "")
    return [
        replace(
            fields.field_of(node),
            aliases=(*node.aliases, *_PLANT_ALIASES.get(key, ())),
            dash="unclear" if node.optional else "zero",
        )
        for key, node in columns.items()
    ]


def read_plants(
    sheet: Sheet | None, known: Mapping[str, PlantRow], money: Money, problems: Problems
) -> dict[str, PlantRow]:
    """By key. A row that names one of the `known` plants changes only the cells that it fills."""
    if sheet is None or sheet.is_empty:
        return {}
    columns = plant_inputs("", "")
    table = read_table(
        sheet,
        [PLANT, PUMPING_ONLY, SOURCE, SET_SOURCE, *plant_fields()],
        problems,
        key=PLANT.name,
        money=money,
    )
    by_label = {fields.folded(row.label): key for key, row in known.items()}
    plants: dict[str, PlantRow] = {}
    for record, name in _records(table, PLANT.name, problems):
        key = by_label.get(fields.folded(name)) or _plant_key(name, record)
        place = table.locate(PLANT.name, record)
        if key in plants:
            told = message("input_parameters.plant.alike", name=name)
            problems.error(place, told, message("input_parameters.plant.alike_remedy"))
        entries = _entries(table, record, columns.get, problems)
        refused = {column for column, bad in table.bad.items() if bad[record]}
        lacking = [
            column
            for column, node in columns.items()
            if not (node.optional or column in entries.keys() | refused)
        ]
        if key not in known and lacking:
            told = message("input_parameters.plant.lacks", name=name, columns=lacking)
            problems.error(place, told, message("input_parameters.plant.lacks_remedy"))
        choice = table.columns[PUMPING_ONLY.name][record] if PUMPING_ONLY.name in table.columns else math.nan
        label = known[key].label if key in known else name[0].upper() + name[1:].replace("_", " ")
        plants[key] = PlantRow(label, None if math.isnan(choice) else bool(choice), entries)
    if len(plants.keys() | known.keys()) > MOST_PLANTS:
        # Excel nests only so many IFs.
        told = message("input_parameters.plant.too_many", most=MOST_PLANTS)
        problems.error(table.place, told, message("input_parameters.plant.too_many_remedy"))
    return plants


def _plant_key(name: str, record: int) -> str:
    ascii_name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    key = re.sub(r"[^a-z0-9]+", "_", ascii_name.casefold()).strip("_")[:40]
    return key if key[:1].isalpha() else f"plant_{key or record + 1}"
