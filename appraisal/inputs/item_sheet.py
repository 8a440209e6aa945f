"""The `Items` sheet: a row for each of the user's own costs, benefits and transfers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from appraisal.inputs.named_rows import NamedRow, named_rows, own_table
from appraisal.model.lines import PROJECT
from appraisal.model.structure import ClassKind, ItemForm
from appraisal.parameters.item_forms import AMOUNT, SHARES, WORDS, ItemWords, no_shares, numbers_of
from appraisal.parameters.naming import MOST_ITEMS, by_spelling
from appraisal.parameters.values import Entries
from appraisal.problems import Place, Problems
from appraisal.sheets import Sheet, raw_text
from appraisal.sheets.table import Field, Money
from appraisal.wording import Message, message


def _share(name: str, label: str, *aliases: str) -> Field:
    return Field(name, label, unit="share", aliases=aliases, minimum=0, maximum=1, dash="blank")


NAME = Field("item", "Item", "text", aliases=("name", "item name", "particulars"))
COLUMNS = (
    Field("kind", "Kind", "text", aliases=("type",)),
    Field(AMOUNT, "Amount", "raw", aliases=("value", "rate")),
    Field("per", "Per", "text", aliases=("for each", "basis")),
    Field("when", "When", "text", aliases=("timing",)),
    Field("options", "Options", "text", aliases=("option", "applies to")),
    Field("paid_by", "Paid by", "text", aliases=("payer",)),
    Field("received_by", "Received by", "text", aliases=("receiver", "paid to")),
    _share(SHARES[0], "Share of traded goods", "traded"),
    _share(SHARES[1], "Share of unskilled labour", "unskilled"),
    _share(SHARES[2], "Share of taxes", "tax"),
)


@dataclass
class ItemRows:
    # By key: the set's, and then the sheet's.
    forms: dict[str, ItemForm]
    entries: Entries = field(default_factory=dict)
    # The cell that names each item, by its key.
    places: dict[str, Place] = field(default_factory=dict)
    blank_cells: dict[str, Place] = field(default_factory=dict)


def read_items(
    sheet: Sheet | None,
    known: Sequence[ItemForm],
    classes: Sequence[ClassKind],
    options: Mapping[str, str],
    money: Money,
    problems: Problems,
) -> ItemRows:
    """A row that names one of the `known` items changes only the cells that it fills."""
    found = ItemRows({form.key: form for form in known})
    labels = {form.key: form.label for form in known}
    keys = by_spelling({key: [label] for key, label in labels.items()})
    if (table := own_table(sheet, [NAME, *COLUMNS], ("kind", "when"), keys, money, problems)) is None:
        return found
    for row in named_rows(table, NAME.name, labels, keys, MOST_ITEMS, money, problems):

        def refuse(column: str, told: Message, remedy: Message, row: NamedRow = row) -> None:
            if not row.is_refused(column):
                problems.error(row.place_of(column), told, remedy)

        before, found.places[row.key] = found.forms.get(row.key), row.place
        texts = {column: raw_text(row.cell(column)).strip("-–— ") for column in WORDS}
        words = ItemWords(row.label, texts, before, refuse)
        if (form := words.form(row.key, classes, options)) is None:
            # So that its amount is still known where other sheets name it. The run is refused.
            stand_in = ItemForm(row.key, row.label, "cost", "village", "yearly", paid_by=PROJECT.key)
            found.forms.setdefault(row.key, stand_in)
            continue
        found.forms[row.key] = form
        found.entries |= _numbers(row, form, words.years, problems)
        found.blank_cells |= row.blank_cells(numbers_of(form))
        if before is not None and before.per != form.per and not row.is_filled(AMOUNT):
            told = message("input_customers.per_changed", name=row.label, per=form.per, in_set=before.per)
            refuse(AMOUNT, told, message("input_customers.per_changed_remedy"))
    return found


def _numbers(row: NamedRow, form: ItemForm, years: float | None, problems: Problems) -> Entries:
    inputs = numbers_of(form)
    interval = inputs.pop("when", None)
    entries = row.entries(inputs)
    if interval is not None and years is not None:
        entries |= row.entry("when", interval, years)
    shares = {column: cell for column in SHARES if isinstance(cell := row.cell(column), float) and cell}
    if shares and form.kind != "cost":
        problems.error(row.place_of(next(iter(shares))), *no_shares(form))
    return entries
