"""Fills sentences with findings, figures, labels and lists."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TypeAlias

from appraisal.formula import Node, Unit
from appraisal.formula.phrases import Phrase, capital, filled, lower
from appraisal.message import Message
from appraisal.model.units import SHARE
from appraisal.problems import Place
from appraisal.wording.findings import Finding, Labelled, Quantity, Text
from appraisal.wording.numbers import Numbers, plural_category
from appraisal.wording.phrasebook import STYLES
from appraisal.wording.sentences import Pieces

# What a sentence can show. A float is not among them: it needs its unit, as a Quantity.
Value: TypeAlias = "str | int | Quantity | Text | Finding | Node | Labelled | Place | Unit | Sequence[Value]"


@dataclass(frozen=True)
class Wording(Numbers):
    """A run's words. All that it returns is plain text, which each output escapes in its own way."""

    @property
    def language(self) -> str:
        """As HTML names it, such as "en-GB"."""
        return self.phrasebook.language.replace("_", "-")

    def say(self, key: str, /, **values: object) -> str:
        """The sentence `key`, which is its file's name and then its own. `count` chooses a plural form."""
        return self._filled(self.pieces(key, values.get("count")), values.__getitem__)

    def tell(self, finding: Finding, part: str = "") -> str:
        """The sentence `<key>.<case>.<part>`, where the finding has a case and the caller names a part."""
        key = ".".join(filter(None, [finding.key, getattr(finding, "case", ""), part]))
        pieces = self.pieces(key, getattr(finding, "count", None))
        return self._filled(pieces, lambda name: getattr(finding, name))

    def message(self, key: str, /, **values: Value) -> Message:
        """As `say`, for an error, a warning or a note."""
        return Message(self.say(key, **values), key, values)

    def reworded(self, text: str) -> str:
        """A message in these words. Other text, such as what a workbook has stored, stays as it is."""
        if not isinstance(text, Message):
            return text
        return Message(self.say(text.key, **text.values), text.key, text.values)

    def pieces(self, key: str, count: object = None) -> Pieces:
        """The sentence unfilled, for a spreadsheet formula that joins its text to live cells."""
        forms = self.phrasebook.sentences[key]
        if len(forms) == 1:
            return forms["other"]
        if not isinstance(count, Integral):
            raise TypeError(f"The sentence {key} needs a whole number as `count`, not {count!r}.")
        category = plural_category(self.phrasebook.language, str(abs(int(count))))
        return forms.get("zero" if int(count) == 0 and "zero" in forms else category, forms["other"])

    def label(self, thing: Node | Labelled, form: str = "label") -> str:
        """Of a figure, an input or an option. A form that it lacks is its label in lower case."""
        if isinstance(thing, Node):
            name, own = ("figures", getattr(thing, "key", thing.name)), thing.title
        else:
            name, own = ("options", thing.key), thing.label
        forms = self.phrasebook.labels.get(name, {})
        label = forms.get("label") or self.text(own)
        return label if form == "label" else forms.get(form, lower(label))

    def text(self, words: str) -> str:
        """Words that the model or a parameter set holds, such as a choice or the reason for a blank."""
        if isinstance(words, Message):
            return self.reworded(words)
        # An entry that is left as it was must not hide the rewording of its parts.
        if (own := self.phrasebook.labels.get(("texts", words), {}).get("label", words)) != words:
            return own
        if isinstance(words, Phrase):
            return filled(
                self.text(words.pattern), {name: self.text(each) for name, each in words.parts.items()}
            )
        return words

    def place(self, place: Place) -> str:
        """Such as "villages.xlsx, sheet Villages, cell C4"."""
        sheet = place.sheet and self.say("common.sheet", sheet=place.sheet)
        cell = place.cell and self.say("common.cell", cell=place.cell)
        return ", ".join(filter(None, (self.reworded(place.file), sheet, cell)))

    def listed(self, items: Sequence[str], most: int | None = None, *, either: bool = False) -> str:
        """Such as "a, b and c", "a, b or c", or "a, b and 7 more"."""
        from babel.lists import format_list

        if most is not None and len(items) > most:
            items = [*items[:most], self.say("common.more", count=len(items) - most)]
        return format_list(list(items), "or" if either else "standard", self.phrasebook.language)

    def chance(self, share: float) -> str:
        """Never rounded to a certainty that the draws do not show."""
        if 0 < share < 0.001:
            return self.say("common.under", limit=Quantity(0.001, SHARE))
        if 0.999 < share < 1:
            return self.say("common.over", limit=Quantity(0.999, SHARE))
        return self.number(share, SHARE).replace(f"{self.separators[1]}0%", "%")

    def _filled(self, pieces: Pieces, value_of: Callable[[str], object]) -> str:
        return "".join(
            piece if isinstance(piece, str) else self._styled(value_of(piece.name), piece.styles)
            for piece in pieces
        )

    def _styled(self, value: object, styles: Sequence[str]) -> str:
        text = self._shown(value, [style for style in styles if style != "capital"])
        return capital(text) if "capital" in styles else text

    def _shown(self, value: object, styles: Sequence[str]) -> str:
        if isinstance(value, list | tuple):
            return self.listed([self._shown(each, styles) for each in value], either="or" in styles)
        if isinstance(value, Quantity):
            amount = abs(value.value) if "size" in styles else value.value
            return self.quantity(amount, value.unit, exact=value.exact)
        if isinstance(value, Integral):
            return self.digits(abs(int(value)) if "size" in styles else int(value))
        if isinstance(value, Phrase):
            text = self.text(value)
        elif isinstance(value, str):
            text = self.reworded(value)
        elif isinstance(value, Unit):
            text = self.unit(value)
        elif isinstance(value, Place):
            text = self.place(value)
        elif isinstance(value, Text):
            text = self.text(value.english)
            if value.values:
                text = filled(text, {name: self._shown(each, ()) for name, each in value.values})
        elif isinstance(value, Finding):
            text = self.tell(value)
        elif isinstance(value, Node | Labelled):
            text = self.label(value, next((style for style in styles if style not in STYLES), "label"))
        else:
            raise TypeError(f"A sentence cannot show {value!r}. Give a number its unit, as a Quantity.")
        return lower(text) if "lower" in styles else text
