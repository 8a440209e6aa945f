"""The `Customers` sheet: a row for each further class of customer, or for changes to a known one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.named_rows import NamedRow, named_rows, own_table
from appraisal.inputs.tariff_sheet import CLASS
from appraisal.inputs.village_list.other_names import with_other_names
from appraisal.model.customers.classes import CLASSES, HOURS_A_DAY, CustomerClass, all_classes, further_class
from appraisal.model.customers.estimates import rate_for
from appraisal.model.items import QUANTITIES
from appraisal.model.structure import ClassKind
from appraisal.parameters.catalogue import Catalogue
from appraisal.parameters.naming import MOST_CLASSES, class_keys, spelling
from appraisal.parameters.values import Entries, Entry, Origin, ParameterSet
from appraisal.problems import Place, Problems
from appraisal.sheets import Sheet, match_field, raw_text
from appraisal.sheets.table import Field, Money
from appraisal.wording import Text, message

_HEADINGS = {
    "kwh": ("Yearly use of one", "kWh a year", "kWh per year", "annual kWh", "yearly use", "use"),
    "tier": ("Tier of use", "MTF tier"),
    "kw": ("Load of one", "load", "connected load"),
    "tariff": ("Tariff",),
    "load_shape": ("Daily shape of load", "shape", "load profile"),
    "per_household": ("Connections for each household",),
    "reference_tariff": ("Reference price", "reference tariff"),
    "displaced_kwh": ("Energy bought today",),
    "displaced_price": ("Price of that energy", "displaced_price_per_kwh"),
    "displaced_subsidy": ("Subsidy on that energy",),
    "standalone_cost": ("Kit: cost",),
    "standalone_life": ("Kit: life",),
    "standalone_upkeep": ("Kit: upkeep",),
    "standalone_kwh": ("Kit: yearly output",),
    "standalone_fee": ("Kit: fee",),
}
NAME = replace(CLASS, aliases=(*CLASS.aliases, "name", "class of customer"))


@dataclass
class CustomerRows:
    # All the classes beyond the four that every run knows: the set's, and then the sheet's.
    classes: tuple[ClassKind, ...]
    entries: Entries = field(default_factory=dict)
    # The cell that names each class, by its key.
    places: dict[str, Place] = field(default_factory=dict)
    blank_cells: dict[str, Place] = field(default_factory=dict)
    # For a class that takes another's daily shape: the other's input, and the cell that says so.
    borrowed_shapes: dict[str, tuple[Input, Origin]] = field(default_factory=dict)

    def shapes_among(self, stated: Mapping[str, Entry], problems: Problems) -> Entries:
        """Each borrowed shape, as `stated` gives it."""
        entries: Entries = {}
        for key, (lender, origin) in self.borrowed_shapes.items():
            passed = {key}
            while lender.key in self.borrowed_shapes.keys() - passed:
                passed.add(lender.key)
                lender = self.borrowed_shapes[lender.key][0]
            if (shape := stated.get(lender.key)) is not None:
                entries[key] = Entry(shape.value, origin)
            else:
                told = message("input_customers.no_shape_to_take", label=lender)
                remedy = message("input_customers.no_shape_to_take_remedy", hours=HOURS_A_DAY)
                problems.error(origin.place, told, remedy)
        return entries


def customer_fields() -> list[Field]:
    """The columns after the class's name."""
    columns = CLASSES[0].columns()
    return [
        replace(
            fields.field_of(columns[name]), name=name, label=label, aliases=tuple(aliases), dash="unclear"
        )
        for name, (label, *aliases) in _HEADINGS.items()
    ]


def read_customers(
    sheet: Sheet | None, parameters: ParameterSet, money: Money, problems: Problems
) -> CustomerRows:
    """A row that names a known class changes only the cells that it fills."""
    found = CustomerRows(parameters.classes)
    # The use may be a tier, and the shape another class's.
    columns = [
        replace(each, kind="raw") if each.name in ("kwh", "load_shape") else each
        for each in customer_fields()
    ]
    keys = class_keys(parameters.classes)
    if (table := own_table(sheet, [NAME, *columns], ("kwh", "tier"), keys, money, problems)) is None:
        return found
    known = {each.key: each.label for each in all_classes(parameters.classes)}
    most = MOST_CLASSES + len(CLASSES)
    rows = named_rows(table, NAME.name, known, keys, most, money, problems)
    rows = [row for row in rows if row.key in known or _is_free(row, parameters, problems)]
    found.classes += tuple(ClassKind(row.key, row.label) for row in rows if row.key not in known)
    by_key = {each.key: each for each in all_classes(found.classes)}
    for row in rows:
        found.places[row.key] = row.place
        _read_row(row, by_key, found, problems)
    return found


def _is_free(row: NamedRow, parameters: ParameterSet, problems: Problems) -> bool:
    """A class's name heads its count among the villages' columns, so it may mean nothing else there."""
    inputs = Catalogue.of_set(parameters).inputs.values()
    known = with_other_names([*fields.DESCRIPTIONS, *fields.fields_of(inputs)])
    count = further_class(ClassKind(row.key, row.label)).count
    matches = filter(None, (match_field(name, known) for name in (count.key, row.label)))
    meaning = next((match[0].label for match in matches if not match[1]), None)
    if meaning is None and spelling(row.key) not in map(spelling, QUANTITIES):
        return True
    told = (
        message("input_customers.means_a_column", name=row.name, meaning=Text(meaning))
        if meaning
        else message("input_customers.word_of_items", name=row.name)
    )
    problems.error(row.place, told, message("input_customers.choose_another_name"))
    return False


def _read_row(
    row: NamedRow, classes: Mapping[str, CustomerClass], found: CustomerRows, problems: Problems
) -> None:
    own = classes[row.key]
    columns = own.columns() | {"per_household": rate_for(own)}
    if re.match(r"(?:mtf )?tier", raw_text(row.cell("kwh")), re.IGNORECASE):
        columns["kwh"] = own.tier
        if row.is_filled("tier"):
            told = message("input_customers.two_tiers", name=row.name)
            problems.error(row.place_of("tier"), told, message("input_parameters.keep_one"))
    shape = raw_text(row.cell("load_shape"))
    if (lender := class_keys(found.classes).get(spelling(shape))) is not None:
        del columns["load_shape"]
        source = message("input_customers.source_of_shape", lender=Text(classes[lender].label))
        origin = row.origin("load_shape", source)
        found.borrowed_shapes[own.load_shape.key] = classes[lender].load_shape, origin
    elif shape[:1].isalpha():
        del columns["load_shape"]
        told = message("input_customers.unknown_class", name=shape[:80])
        remedy = message("input_customers.shape_remedy", hours=HOURS_A_DAY, classes=tuple(classes))
        problems.error(row.place_of("load_shape"), told, remedy)
    found.entries |= row.entries(columns)
    found.blank_cells |= row.blank_cells(columns)
