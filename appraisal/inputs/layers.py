"""The places that may state an input, each as values by village. Later layers beat earlier ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from appraisal.parameters.values import AUTO, Entries, Entry, Origin, typed_at
from appraisal.problems import Place

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Stated:
    """Each array has one element a village, or one for all. NaN is a value not stated, or auto."""

    values: Floats
    auto: Mask
    by_user: Mask


class Layer(Protocol):
    def keys(self) -> Sequence[str]: ...
    def stated(self, key: str) -> Stated | None: ...
    def origin(self, key: str, village: int) -> Origin: ...


def _stated(entries: Sequence[Entry | None]) -> Stated:
    return Stated(
        np.array([entry.value if entry and isinstance(entry.value, float) else np.nan for entry in entries]),
        np.array([entry is not None and entry.value == AUTO for entry in entries]),
        np.array([entry is not None and entry.origin.by_user for entry in entries]),
    )


@dataclass(frozen=True)
class WholeRun:
    entries: Entries

    def keys(self) -> Sequence[str]:
        return list(self.entries)

    def stated(self, key: str) -> Stated | None:
        return _stated([self.entries[key]]) if key in self.entries else None

    def origin(self, key: str, village: int) -> Origin:
        return self.entries[key].origin


@dataclass(frozen=True)
class ByGroup:
    """Values by region or by crop change. `member` gives each village's position in `groups`."""

    groups: Sequence[Entries]
    member: NDArray[np.intp]

    def keys(self) -> Sequence[str]:
        return list(dict.fromkeys(key for entries in self.groups for key in entries))

    def stated(self, key: str) -> Stated | None:
        entries = [entries.get(key) for entries in self.groups]
        if not any(entries):
            return None
        stated = _stated(entries)
        return Stated(stated.values[self.member], stated.auto[self.member], stated.by_user[self.member])

    def origin(self, key: str, village: int) -> Origin:
        entries: Entries = self.groups[self.member[village]]
        return entries[key].origin


@dataclass(frozen=True)
class Columns:
    columns: Mapping[str, Floats]
    auto: Mapping[str, Mask]
    locate: Callable[[str, int], Place]
    # The sheet's column, where its heading is not the input's name.
    heading: str = ""

    def keys(self) -> Sequence[str]:
        return list(self.columns)

    def stated(self, key: str) -> Stated | None:
        if key not in self.columns:
            return None
        return Stated(self.columns[key], self.auto.get(key, np.array([False])), np.array([True]))

    def origin(self, key: str, village: int) -> Origin:
        return typed_at(self.locate(self.heading or key, village))
