"""The step on the page at which users say what their list's columns mean."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from appraisal.formula import Unit
from appraisal.inputs.village_list.other_names import commonly_listed
from appraisal.sheets.listing import SeenColumn
from appraisal.sheets.table import Field
from appraisal.wording import Message, message

# A browser grows slow with more drop-downs than this.
MOST_COLUMNS = 150
_LONGEST_SAMPLE = 40
_USES = ("keep", "code", "skip")
# For a heading that does not say its unit.
_OTHER_UNITS = {"km": "m", "acre": "ha"}


@dataclass(frozen=True)
class MappedColumn:
    heading: str
    samples: list[str]
    # As `--column` takes it, or "" where it is not known.
    meaning: str
    is_unknown: bool


@dataclass(frozen=True)
class ColumnMapping:
    columns: list[MappedColumn]
    # By the title of each group: the words for each meaning.
    choices: dict[Message, dict[str, Message]]
    unshown: int

    @classmethod
    def of(cls, seen: Sequence[SeenColumn], known: Sequence[Field], told: Mapping[str, str]) -> ColumnMapping:
        read = {each.target.name: each.target for each in seen if isinstance(each.target, Field)}
        inputs: dict[str, Message] = {}
        for field in ({each.name: each for each in commonly_listed(known)} | read).values():
            key = "page.columns.input" if field.unit in ("", "count", "ratio") else "page.columns.input_in"
            inputs[field.name] = message(key, label=field.named, unit=Unit(field.unit))
            if other := _OTHER_UNITS.get(field.unit):
                inputs[f"{field.name} ({other})"] = message(
                    f"page.columns.input_in_{other}", label=field.named
                )
        columns = [
            MappedColumn(
                each.heading,
                [
                    text if len(text) <= _LONGEST_SAMPLE else f"{text[:_LONGEST_SAMPLE]}…"
                    for text in each.samples
                ],
                told.get(each.heading) or _meaning(each),
                each.is_unknown,
            )
            for each in seen[:MOST_COLUMNS]
        ]
        uses = {each: message(f"page.columns.use.{each}") for each in _USES}
        choices = {message("page.columns.not_appraised"): uses, message("page.columns.inputs"): inputs}
        return cls(columns, choices, len(seen) - len(columns))

    @property
    def unknown(self) -> int:
        return sum(column.is_unknown for column in self.columns)

    def changes(self, form: Mapping[str, str]) -> dict[str, str]:
        """The meanings that were chosen anew, by heading."""
        offered = {meaning for group in self.choices.values() for meaning in group}
        chosen = ((column, form.get(f"column-{at}", "")) for at, column in enumerate(self.columns))
        return {column.heading: new for column, new in chosen if new != column.meaning and new in offered}


def _meaning(column: SeenColumn) -> str:
    if isinstance(column.target, Field):
        return column.target.name
    return "" if column.is_unknown else column.target
