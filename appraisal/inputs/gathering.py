"""Reads every sheet of an input into statements."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from appraisal.inputs import fields, group_sheets, parameter_sheet
from appraisal.inputs.classes_and_items import (
    refuse_two_uses,
    refusing_taken_names,
    warn_of_values_given_twice,
)
from appraisal.inputs.customer_sheet import read_customers
from appraisal.inputs.hourly import read_site
from appraisal.inputs.item_sheet import read_items
from appraisal.inputs.network.grid_file import GRID_FILE, read_grid_file
from appraisal.inputs.network.sheet import read_network
from appraisal.inputs.prefilled import PrefilledFilter, read_record
from appraisal.inputs.set_column import SET_COLUMN, set_named_in
from appraisal.inputs.settings import choose_set, own_templates, settle
from appraisal.inputs.sheet_names import KEY_NUMBERS, list_sheets, named_sheet
from appraisal.inputs.statements import Statements, plant_kinds
from appraisal.inputs.tariff_sheet import read_tariffs
from appraisal.inputs.uncertainty import read_uncertainty
from appraisal.inputs.village_list.reading import ListOptions, lists_among, read_list
from appraisal.inputs.village_list.repeats import report_repeats
from appraisal.model.conversion import exchange_rate
from appraisal.model.crops import CROP_INPUTS
from appraisal.parameters.catalogue import Catalogue
from appraisal.problems import InputError, Place, Problems
from appraisal.sheets import Book, Sheet
from appraisal.sheets.table import Table
from appraisal.wording import Wording, message
from appraisal.wording.phrasebook import phrasebook


def gather(
    book: Book,
    parameters: str | Path | None,
    overrides: Mapping[str, object],
    problems: Problems,
    options: ListOptions,
) -> Statements:
    def sheet(name: str) -> Sheet | None:
        found = named_sheet(book, name, problems)
        # The list of villages itself may be named Customers.
        return None if found in lists else found

    lists = list_sheets(book, lists_among, problems)
    in_sheet, sheet_rows = parameter_sheet.split_settings(_parameter_rows(book, problems), problems)
    by_flag, flag_rows = parameter_sheet.split_settings(
        parameter_sheet.rows_of_overrides(overrides), problems
    )
    record = read_record(book)
    for each in lists:
        in_sheet |= set_named_in(each, in_sheet.get(SET_COLUMN.name))
    has_rate = parameter_sheet.gives_value([*sheet_rows, *flag_rows], exchange_rate)
    parameter_set, set_file, settings = choose_set(
        parameters, in_sheet | by_flag, record, book, problems, has_exchange_rate=has_rate
    )
    setting = settle(parameter_set, settings, book, problems)
    money = setting.money

    site, hourly_files = read_site(settings, book, problems)
    existing_grid, grid_files = read_grid_file(settings.get(GRID_FILE.name), book, problems)
    plants = group_sheets.read_plants(sheet("Plants"), parameter_set.plants, money, problems)
    kinds, in_plants = plant_kinds(parameter_set.plants, plants), Place(book.name, "Plants")
    customers = read_customers(sheet("Customers"), parameter_set, money, problems)
    tariffs, charges = read_tariffs(sheet("Tariffs"), customers.classes, money, problems)
    with refusing_taken_names({}, in_plants):
        options_known = Catalogue(kinds, (), parameter_set.classes, parameter_set.items).options
    items = read_items(sheet("Items"), parameter_set.items, customers.classes, options_known, money, problems)
    for key in customers.places.keys() & items.places.keys():
        told = message("input_customers.also_a_class")
        problems.error(items.places[key], told, message("input_customers.also_a_class_remedy"))
    named_at = customers.places | items.places
    with refusing_taken_names(named_at, in_plants):
        catalogue = Catalogue(kinds, tariffs, customers.classes, items.forms.values())
    inputs, find = list(catalogue.inputs.values()), catalogue.find

    named = list(parameter_sheet.named_rows(sheet_rows, catalogue, problems))
    flagged = list(parameter_sheet.named_rows(flag_rows, catalogue, problems))
    parameter_sheet.refuse_empty_overrides(flagged, problems)
    spreads = {node.key: read_uncertainty(node, unit, row, money, problems) for node, unit, row in named}

    columns = [*fields.DESCRIPTIONS, SET_COLUMN, *fields.fields_of(inputs)]
    villages = read_list(lists, sheet("Columns"), columns, options, money, problems)
    report_repeats(villages, options.skip_bad_rows, problems)
    group_sheets.refuse_run_inputs(villages, find, problems)
    statements = Statements(
        setting,
        parameter_set,
        _without_unused_columns(villages, catalogue),
        (*book.files, set_file, *hourly_files, *grid_files),
        plants=plants,
        tariffs=tariffs,
        charges=charges | customers.entries | items.entries,
        classes=customers.classes,
        items=tuple(items.forms.values()),
        named_at=named_at,
        blank_cells=customers.blank_cells | items.blank_cells,
        site=site,
        existing_grid=existing_grid,
        network=read_network(sheet("Network"), money, problems),
        parameters=parameter_sheet.read_entries(named, money, problems),
        overrides=parameter_sheet.read_entries(flagged, money, problems),
        regions=group_sheets.read_groups(
            sheet("Regions"), group_sheets.REGION, inputs, find, money, problems
        ),
        crops=group_sheets.read_groups(
            sheet("Crops"), group_sheets.CROP_CHANGE, CROP_INPUTS, find, money, problems
        ),
        scenarios=group_sheets.read_groups(
            sheet("Scenarios"), group_sheets.SCENARIO, inputs, find, money, problems
        ),
        uncertainties={key: spread for key, spread in spreads.items() if spread is not None},
    )
    value_cells = {node.key: row.value_place for node, _, row in named}
    own = PrefilledFilter(statements, record, book, find, problems).own_statements(value_cells)
    refuse_two_uses(own, problems)
    warn_of_values_given_twice(own, problems)
    stated = parameter_set.entries | own.charges | own.parameters | own.overrides
    return replace(own, charges=own.charges | customers.shapes_among(stated, problems))


def _parameter_rows(book: Book, problems: Problems) -> list[parameter_sheet.Row]:
    sheets = (named_sheet(book, name, problems) for name in (KEY_NUMBERS, "Parameters"))
    return [row for sheet in sheets for row in parameter_sheet.rows_of_sheet(sheet, problems)]


def words_of_refused(book: Book, overrides: Mapping[str, object]) -> Wording:
    """For an input that could not be gathered: the wording that it names, as far as that can be read."""
    untold, templates = Problems(), {}
    with suppress(InputError):
        settings, _ = parameter_sheet.split_settings(parameter_sheet.rows_of_overrides(overrides), untold)
        if "templates" not in settings:
            settings, _ = parameter_sheet.split_settings(_parameter_rows(book, untold), untold)
        templates = own_templates(settings, book, untold)
    return Wording("", "en", phrasebook=phrasebook(templates))


def _without_unused_columns(table: Table, catalogue: Catalogue) -> Table:
    """An optional column that is left wholly blank says nothing."""
    unused = {
        key
        for key, column in table.columns.items()
        if (node := catalogue.find(key)) is not None and node.optional
        if column.dtype.kind == "f" and key not in {*table.auto, *table.bad} and np.isnan(column).all()
    }
    return replace(table, columns={key: each for key, each in table.columns.items() if key not in unused})
