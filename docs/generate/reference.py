"""docs/reference.md: every input and result column, from the declarations."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping

from appraisal.analysis.results import has_note
from appraisal.display import Display
from appraisal.formula import Input, Node
from appraisal.inputs import fields, parameter_sheet
from appraisal.model.assembly import Model
from appraisal.model.customers.classes import all_classes, option_tariff
from appraisal.model.options.plant_unit import plant_inputs
from appraisal.parameters.item_forms import numbers_of, words_for
from appraisal.parameters.loader import load_set, locate_set, shipped_sets
from appraisal.parameters.values import Entry, ParameterSet, plant_entries
from docs.generate import NOTICE, table
from docs.generate.patterns import CLASS, PLANT, as_pattern, whole_model

_DISPLAY = Display("money", "en")
_LONGEST_LIST = 6
_HEADINGS = ["Name", "Meaning", "Unit", "Allowed"]
# For a set: the inputs of each of its classes, plants or items, by column.
Members = Callable[[ParameterSet], Mapping[str, Mapping[str, Input]]]


def _allowed(node: Input) -> str:
    def shown(bound: float) -> str:
        return _DISPLAY.number(bound, node.unit, exact=True)

    scope = ["one for the run"] * (node.scope == "run")
    if node.choices:
        return ", ".join([" or ".join(node.choices), *scope])
    words = ["a list"] * (node.shape != "single") + ["whole"] * node.whole
    if node.minimum is not None:
        words.append(f"{'>' if node.above_minimum else '≥'} {shown(node.minimum)}")
    if node.maximum is not None:
        words.append(f"{'<' if node.below_maximum else '≤'} {shown(node.maximum)}")
    words += ["auto"] * bool(node.adopts) + ["blank"] * (node.optional and not node.adopts)
    return ", ".join(words + scope)


def _meaning(node: Node) -> str:
    """Without the words that name a stand-in."""
    title = re.sub(r"^(Further class|Plant|Item)[:,]? |(?<= )further class |, plant(?=,|$)", "", node.title)
    title = title[0].upper() + title[1:]
    return f"{title}. {node.note}".strip()


def _entries(parameters: ParameterSet) -> dict[str, Entry]:
    return plant_entries(parameters.plants) | parameters.entries


def _value(node: Input, entry: Entry | None) -> str:
    if entry is None or isinstance(entry.value, str):
        return entry.value if entry and isinstance(entry.value, str) else ""
    numbers = entry.value if isinstance(entry.value, tuple) else (entry.value,)
    text = "; ".join(
        node.choices[int(n)] if node.choices else _DISPLAY.number(n, node.unit, exact=True) for n in numbers
    )
    mark = {"inferred": " (i)", "benchmark": " (b)", "assumption": " (a)"}.get(entry.origin.basis, "")
    return (text if len(numbers) <= _LONGEST_LIST else f"{len(numbers)} numbers") + mark


def _described(node: Input, name: str = "") -> list[str]:
    return [f"`{name or as_pattern(node.key)}`", _meaning(node), _DISPLAY.unit(node.unit), _allowed(node)]


def _values_of(noun: str, members: Members, sets: Iterable[ParameterSet]) -> str:
    """A row for each class, plant or item of each set, and a column for each input that any of them has."""
    stated = [
        (each.name, key, cells)
        for each in sets
        for key, inputs in members(each).items()
        if (
            cells := {
                name: text
                for name, node in inputs.items()
                if (text := _value(node, _entries(each).get(node.key)))
            }
        )
    ]
    columns = list(dict.fromkeys(name for _, _, cells in stated for name in cells))
    rows = [[name, f"`{key}`", *(cells.get(column, "") for column in columns)] for name, key, cells in stated]
    return table(["Set", noun, *(f"`{column}`" for column in columns)], rows)


def _families(model: Model, sets: list[ParameterSet]) -> tuple[str, set[str]]:
    """The inputs that each class, plant and item has, and the names of all that these patterns stand for."""
    classes, (form,) = model.customers.classes, model.structure.items
    of_class, of_item = classes[-1].columns().values(), numbers_of(form).values()
    tariffs = [
        option_tariff(key, one.label, each) for key, one in model.appraisals.items() for each in classes
    ]
    own_tariff = [*_described(tariffs[-1], "<option>_tariff_<class>")]
    own_tariff[1] = "The tariff of an option other than the grid. Blank means the grid's."
    items = [
        [
            each.name,
            f"`{form.key}`",
            *list(words_for(form, None).values())[:2],
            form.when,
            ", ".join(form.options) or "all",
            _value(node := numbers_of(form)["amount"], each.entries.get(node.key)),
        ]
        for each in sets
        for form in each.items
    ]
    text = f"""### For each class of customer

`<class>` is `domestic`, `agricultural`, `industrial`, `commercial`, or one that
[you add](inputs.md#customers). `displaced_kwh` and `displaced_price_per_kwh` are the domestic ones too.

{table(_HEADINGS, [*map(_described, of_class), own_tariff])}

{_values_of("Class", lambda known: {each.key: each.columns() for each in all_classes(known.classes)}, sets)}

### For each packaged plant

{table(_HEADINGS, map(_described, plant_inputs(PLANT, "Plant").values()))}

{_values_of("Plant", lambda known: {key: plant_inputs(key, "") for key in known.plants}, sets)}

### For each item

An [item's](inputs.md#items) amount is in money for each of what it is per, or a share of the capital.
One that falls in a single year has `<item>_year` in place of the interval.

{table(_HEADINGS, map(_described, of_item))}

{table(["Set", "Item", "Kind", "Per", "When", "Options", "Amount"], items)}"""
    plants = (node for kind in model.structure.plants for node in plant_inputs(kind.key, "").values())
    nodes = (*tariffs, *of_item, *plants, *(node for each in classes for node in each.columns().values()))
    return text, {node.key for node in nodes}


def _results(model: Model) -> tuple[list[list[str]], list[list[str]]]:
    """Those that stand alone, and those that every option but the grid has."""
    nodes = {node.name: node for node in (*model.results, *model.further_results)}
    others = list(model.appraisals)[1:]
    endings = [name.removeprefix(f"{PLANT}_") for name in nodes if name.startswith(f"{PLANT}_")]
    shared = [ending for ending in endings if all(f"{key}_{ending}" in nodes for key in others)]

    def row(node: Node, name: str) -> list[str]:
        return [f"`{name}`" + " †" * has_note(node), _meaning(node), _DISPLAY.unit(node.unit)]

    told = {f"{key}_{ending}" for key in others for ending in shared}
    alone = [row(node, as_pattern(name)) for name, node in nodes.items() if name not in told]
    return alone, [row(nodes[f"{PLANT}_{ending}"], f"<option>_{ending}") for ending in shared]


def inputs_page() -> str:
    model, sets = whole_model(), [load_set(locate_set(name)) for name in shipped_sets()]
    families, in_families = _families(model, sets)
    columns = [
        [f"`{each.name}`", each.label, each.unit, "", ", ".join(each.aliases)] for each in fields.DESCRIPTIONS
    ]
    columns += [
        [*_described(node), "" if node.key == CLASS else ", ".join(node.aliases)]
        for node in model.inputs.values()
        if node.scope == "village" and not node.name.startswith("transformers_")
    ]
    groups = []
    for section in model.sections:
        rows = [
            _described(node) + [_value(node, _entries(each).get(node.key)) for each in sets]
            for node in section.nodes()
            if isinstance(node, Input) and node.scope in ("parameter", "run") and node.key not in in_families
        ]
        if rows:
            groups.append(
                f"### {section.title}\n\n" + table([*_HEADINGS, *(each.name for each in sets)], rows)
            )
    results, by_option = _results(model)
    settings = [[f"`{each.name}`", each.label] for each in parameter_sheet.SETTINGS]
    parameters = "\n\n".join([families, *groups])
    return f"""{NOTICE}
# Column reference

Every name that an input may use, and every column of `results.csv`. [Inputs](inputs.md) says where each
may be given. "money" is the run's currency.

## Columns of the Villages sheet

{table(["Name", "Meaning", "Unit", "Allowed", "Also known as"], columns)}

Any parameter below that is not one for the run can be a column too.

## Settings

{table(["Name", "Meaning"], settings)}

## Parameters

A set's value is published in its source unless it is marked (i), inferred; (b), a benchmark; or (a), an
assumption. Values by region and by crop change are in the set's own file, and in the workbook
that `appraisal new` writes.

{parameters}

## Columns of results.csv

A row starts with `village`, `region`, `crop_change` and `economic_npv_rank`, the grid's rank. Besides the
figures below it has `recommended_rank`, `not_appraised`, `notes`, `parameter_set`, `currency`, `price_year`
and the list's other columns, and [plans and budgets](programmes.md) add their own. A risk analysis adds
`chance_of_negative_recommended_npv`, `chance_recommended_is_best` and, for the grid,
`chance_of_negative_economic_npv`. An option that is not priced has no columns. Find columns by name, not by
position.

A figure marked † may be blank, and `<name>_note` then says why. Shares
and rates are fractions. Text that starts with `=`, `+`, `-` or `@` gets an apostrophe in front, so that a
spreadsheet does not run it.

{table(["Name", "Meaning", "Unit"], results)}

### For each other option

`<option>` is `minigrid`, `standalone`, `biogas` or a packaged plant. The grid's figures have the bare names.
Those of finance are there only where it is in use.

{table(["Name", "Meaning", "Unit"], by_option)}
"""
