"""Understands the words that describe an item, whether a sheet's row or a set's table gives them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import cast, get_args

from appraisal.formula import Input
from appraisal.model.customers.classes import all_classes
from appraisal.model.items import QUANTITIES, item
from appraisal.model.lines import CONSUMERS, GROUPS, PROJECT
from appraisal.model.structure import ClassKind, ItemForm, LineKind, When
from appraisal.parameters.naming import by_spelling, class_keys, spelling
from appraisal.wording import Message, foremost, message

# Takes the column at fault, a message and a remedy.
Refuse = Callable[[str, Message, Message], None]

WORDS = ("kind", "per", "when", "options", "paid_by", "received_by")
AMOUNT = "amount"
SHARES = ("traded_share", "unskilled_share", "tax_share")
KINDS: tuple[LineKind, ...] = get_args(LineKind)
TIMES = ("building", "connection", "yearly", "year N", "every N years")
ALL_OPTIONS = "all"

_KINDS = by_spelling({"cost": ["expense"], "benefit": [], "transfer": []})
_QUANTITIES = by_spelling(
    {key: [] for key in QUANTITIES}
    | {
        "village": ["scheme", "lump sum"],
        "connection": ["customer", "consumer"],
        "kwh": ["kWh delivered"],
        "ht_km": ["km of HT line", "MV km"],
        "lt_km": ["km of LT line", "LV km"],
        "capital": ["capital cost", "share of capital", "of capital"],
    }
)
_TIMES = by_spelling(
    {
        "building": ["while building", "construction", "during construction"],
        "connection": ["on connection", "at connection"],
        "yearly": ["every year", "each year", "annual", "annually"],
    }
)
_NUMBERED: dict[When, re.Pattern[str]] = {
    "year": re.compile(r"(?:in )?year ?([0-9]{1,6})"),
    "every": re.compile(r"every ([0-9]{1,6}) ?(?:years?|yrs?)"),
}
_OTHER_GROUP_NAMES = {
    "project": ["utility"],
    "government": ["govt"],
    "consumers": ["customers"],
    "landowners": ["farmers"],
}
_GROUPS = by_spelling({each.key: [each.label, *_OTHER_GROUP_NAMES.get(each.key, ())] for each in GROUPS})
_OTHER_OPTION_NAMES = {"standalone": ["kits", "solar home systems"], "grid": ["grid extension"]}


def numbers_of(form: ItemForm) -> dict[str, Input]:
    """An item's inputs, by the column that gives each. Only a cost has shares."""
    found = item(form)
    shares = dict(zip(SHARES, found.make_up.shares.values(), strict=True)) if form.kind == "cost" else {}
    return {AMOUNT: found.amount, **({"when": found.years} if found.years is not None else {}), **shares}


def no_shares(form: ItemForm) -> tuple[Message, Message]:
    """The message and the remedy for a share that is given to a benefit or a transfer."""
    told = message(f"input_item_words.no_shares.{form.kind}", item=form.label)
    return told, message("input_item_words.no_shares_remedy")


def words_for(form: ItemForm, years: float | None) -> dict[str, str]:
    """The words that give this form again."""
    numbered = {"year": f"year {years or 0:g}", "every": f"every {years or 0:g} years"}
    return {
        "kind": form.kind,
        "per": form.per,
        "when": numbered.get(form.when, form.when),
        "options": ", ".join(form.options) or ALL_OPTIONS,
        "paid_by": form.paid_by,
        "received_by": form.received_by,
    }


class ItemWords:
    """One item's words, by column. A blank leaves the item as it was `before`, if there was one."""

    def __init__(self, label: str, words: Mapping[str, str], before: ItemForm | None, refuse: Refuse) -> None:
        self._label, self._before, self._refuse = label, before, refuse
        self._words = {column: text for column, text in words.items() if text}
        self._is_sound = True
        # The N of "year N" or "every N years", where the words give one.
        self.years: float | None = None

    def form(self, key: str, classes: Sequence[ClassKind], options: Mapping[str, str]) -> ItemForm | None:
        """None where any word is refused. `options` are the labels of all the options, by key."""
        kind = self._chosen("kind", "input_item_words.no_kind", _KINDS, KINDS)
        quantities = [*QUANTITIES, *(each.key for each in all_classes(tuple(classes)))]
        per = self._chosen(
            "per", "input_item_words.no_quantity", class_keys(classes) | _QUANTITIES, quantities
        )
        when, bearers = self._when(), self._options(options)
        paid_by, received_by = self._parties(kind)
        if per == "kwh" and when not in ("yearly", ""):
            told = message("input_item_words.per_kwh", item=self._label)
            self._fault("when", told, message("input_item_words.per_kwh_remedy"))
        if not self._is_sound:
            return None
        return ItemForm(
            key, self._label, cast(LineKind, kind), per, cast(When, when), bearers, paid_by, received_by
        )

    def _fault(self, column: str, told: Message, remedy: Message) -> None:
        self._is_sound = False
        self._refuse(column, told, remedy)

    def _chosen(self, column: str, refusal_key: str, known: Mapping[str, str], choices: Sequence[str]) -> str:
        """Empty where it is refused."""

        def refuse(told: Message) -> None:
            key = "input_item_words.times_remedy" if column == "when" else "input_item_words.choices_remedy"
            self._fault(column, told, message(key, choices=choices))

        if (text := self._words.get(column)) is None:
            if self._before is None:
                refuse(message("input_item_words.blank", item=self._label, column=column))
            return str(getattr(self._before, column, ""))
        bare = re.sub(r"^(?:per|the|each) | connections?$", "", text.casefold())
        found = known.get(spelling(text)) or known.get(spelling(bare), "")
        if not found:
            refuse(message(refusal_key, text=text[:80]))
        return found

    def _when(self) -> str:
        for when, pattern in _NUMBERED.items():
            if match := pattern.fullmatch(self._words.get("when", "").casefold()):
                self.years = float(match[1])
                return when
        return self._chosen("when", "input_item_words.no_time", _TIMES, TIMES)

    def _options(self, options: Mapping[str, str]) -> tuple[str, ...]:
        text = self._words.get("options")
        if text is None:
            return self._before.options if self._before else ()
        if spelling(text) in (ALL_OPTIONS, "alloption"):
            return ()
        known = by_spelling(
            {key: [label, *_OTHER_OPTION_NAMES.get(key, ())] for key, label in options.items()}
        )
        # A plant's own name may hold a comma, or "and".
        parts = [text] if spelling(text) in known else re.split(r"[,;+&/]|\band\b", text)
        names = [name for part in parts if (name := part.strip())] or [text]
        if unknown := [name[:80] for name in names if spelling(name) not in known]:
            shown = [message("common.quoted", text=name) for name in unknown]
            remedy = message("input_item_words.no_option_remedy", options=", ".join(options))
            self._fault("options", message("input_item_words.no_option", names=foremost(shown, 5)), remedy)
        return tuple(key for key in options if key in {known.get(spelling(name)) for name in names})

    def _parties(self, kind: str) -> tuple[str, str]:
        """Who pays and who receives; empty where the kind has no such party."""
        usual = {"cost": {"paid_by": PROJECT.key}, "benefit": {"received_by": CONSUMERS.key}}.get(kind, {})
        before = self._before if self._before and self._before.kind == kind else None
        groups, parties = [each.key for each in GROUPS], []
        for column in ("paid_by", "received_by"):
            party = getattr(before, column, "") or usual.get(column, "")
            if column in self._words:
                party = self._chosen(column, "input_item_words.no_group", _GROUPS, groups)
                if party and usual and column not in usual:
                    told = message(f"input_item_words.needless_party.{column}", item=self._label)
                    self._fault(column, told, message("input_item_words.needless_party_remedy"))
            elif kind == "transfer" and not party:
                told = message(f"input_item_words.no_party.{column}", item=self._label)
                self._fault(
                    column, told, message("input_item_words.no_party_remedy", column=column, groups=groups)
                )
            parties.append(party)
        if kind == "transfer" and parties[0] and parties[0] == parties[1]:
            told = message("input_item_words.same_party", item=self._label)
            self._fault("received_by", told, message("input_item_words.same_party_remedy"))
        return parties[0], parties[1]
