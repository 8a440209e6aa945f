"""A sentence about the input, which can be said again in other words."""

from __future__ import annotations

from collections.abc import Mapping


class Message(str):
    """Most input is read before the user's own wording is known, so the text keeps what it was made from.

    `appraisal.wording.message` makes one, and `Wording.reworded` says it again.
    """

    key: str
    values: Mapping[str, object]

    def __new__(cls, text: str, key: str, values: Mapping[str, object]) -> Message:
        made = super().__new__(cls, text)
        made.key, made.values = key, values
        return made

    def __reduce__(self) -> tuple[type[Message], tuple[str, str, Mapping[str, object]]]:
        return Message, (str(self), self.key, self.values)
