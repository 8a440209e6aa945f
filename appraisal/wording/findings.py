"""What an analysis has found, as typed values that hold no words."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, Protocol, runtime_checkable

from appraisal.formula import Unit


@dataclass(frozen=True)
class Quantity:
    value: float
    unit: Unit
    # With the decimals that it was typed with, not those of its unit.
    exact: bool = False


@dataclass(frozen=True)
class Text:
    """Words that the model or a parameter set holds, as a value in a sentence."""

    english: str
    # For its placeholders, if it is a sentence that has any.
    values: tuple[tuple[str, object], ...] = ()


class Finding:
    """The base of a frozen dataclass whose fields and properties fill the sentence named by `key`.

    A field or property `case`, of a Literal type, chooses among the sentences under that key.
    """

    key: ClassVar[str]


@runtime_checkable
class Labelled(Protocol):
    """A supply option, or anything else that has a key and a label."""

    @property
    def key(self) -> str: ...

    @property
    def label(self) -> str: ...
