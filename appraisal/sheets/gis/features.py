"""One layer of a map: its features' attributes by column, and their shapes in degrees."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Place, refusal
from appraisal.sheets import limits
from appraisal.wording import message

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Kind = Literal["point", "line", "area"]
# A geometry as GeoJSON gives it, or None; and the attributes.
Feature = tuple[Mapping[str, Any] | None, Mapping[str, object]]

_KINDS: dict[str, Kind] = {"Point": "point", "LineString": "line", "Polygon": "area"}


@dataclass(frozen=True)
class Features:
    """A shape has parts: points, lines, or the outlines of areas. A part is a run of vertices."""

    name: str
    place: Place
    length: int
    columns: dict[str, list[object]]
    # By part.
    kinds: NDArray[np.str_]
    feature: Indices
    # By vertex: its part, and a row of x and y.
    part: Indices
    vertices: Floats

    def count(self, *kinds: Kind) -> int:
        """Of the features that have a part of these kinds."""
        return len(np.unique(self.feature[np.isin(self.kinds, kinds)]))

    def points(self) -> tuple[Indices, Floats]:
        """The feature and the place of each point."""
        is_point = (self.kinds == "point")[self.part]
        return self.feature[self.part[is_point]], self.vertices[is_point]

    def stretches(self) -> Floats:
        """A row for each straight stretch of the lines, with x and y of both ends."""
        follows = (self.part[1:] == self.part[:-1]) & (self.kinds == "line")[self.part[1:]]
        return np.hstack([self.vertices[:-1][follows], self.vertices[1:][follows]])

    def centres(self) -> Floats:
        """By feature: the centroid of its outlines, or else the mean of its vertices; NaN with no shape."""
        feature = self.feature[self.part]
        shaped, first = np.unique(feature, return_index=True)
        origin = np.full((self.length, 2), np.nan)
        origin[shaped] = self.vertices[first]
        # From the feature's first vertex, which keeps digits, and a shape across 180° whole.
        here = self.vertices - origin[feature]
        here[:, 0] -= 360 * np.round(here[:, 0] / 360)
        after = np.roll(here, -1, axis=0)
        starts = np.searchsorted(self.part, np.arange(len(self.kinds)))
        after[np.roll(starts, -1) - 1] = here[starts]
        weight = (here[:, 0] * after[:, 1] - after[:, 0] * here[:, 1]) * (self.kinds == "area")[self.part]
        weight *= np.sign(np.bincount(self.part, weight))[self.part]
        has_area = (np.bincount(feature, weight) > 0)[feature]
        weight, middles = np.where(has_area, weight, 1), np.where(has_area[:, None], (here + after) / 3, here)
        sums = np.column_stack([np.bincount(feature, weight * each)[shaped] for each in middles.T])
        origin[shaped] += sums / np.bincount(feature, weight)[shaped, None]
        origin[:, 0] -= 360 * np.round(origin[:, 0] / 360)
        return origin


def features_of(name: str, place: Place, features: Iterable[Feature]) -> Features:
    """Gathers features, with their coordinates as they are stored."""
    columns: dict[str, list[object]] = {}
    kinds, owners, sizes, flat = list[str](), list[int](), list[int](), list[float]()
    length = 0
    for geometry, attributes in features:
        try:
            for kind, vertices in _parts(geometry):
                kinds.append(kind)
                owners.append(length)
                sizes.append(len(vertices))
                flat += [_number(vertex[axis]) for vertex in vertices for axis in (0, 1)]
        except (KeyError, IndexError, TypeError, OverflowError):
            told = message("input_maps.bad_shape", number=length + 1)
            raise refusal(place, told, message("input_maps.bad_shape_remedy")) from None
        for heading, value in attributes.items():
            if heading not in columns:
                limits.check_extent(place, length, len(columns) + 1, limits.CSV_CELLS)
                columns[heading] = []
            cells = columns[heading]
            cells += [None] * (length - len(cells))
            cells.append(_cell(value))
        length += 1
    limits.check_extent(place, length, len(columns), limits.CSV_CELLS)
    return Features(
        name,
        place,
        length,
        {heading: cells + [None] * (length - len(cells)) for heading, cells in columns.items()},
        np.array(kinds, dtype=np.str_),
        np.array(owners, dtype=np.intp),
        np.repeat(np.arange(len(sizes)), np.array(sizes, dtype=np.intp)),
        np.array(flat, dtype=np.float64).reshape(-1, 2),
    )


def _parts(geometry: Mapping[str, Any] | None) -> Iterator[tuple[Kind, Any]]:
    if not geometry:
        return
    shape = str(geometry["type"])
    if shape == "GeometryCollection":
        for each in geometry["geometries"]:
            yield from _parts(each)
        return
    kind, coordinates = _KINDS[shape.removeprefix("Multi")], geometry["coordinates"]
    for part in filter(None, coordinates if shape.startswith("Multi") else [coordinates]):
        # An area's holes are left out.
        if vertices := [part] if kind == "point" else part if kind == "line" else part[0]:
            yield kind, vertices


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(value)
    return float(value)


def _cell(value: object) -> object:
    """Text stays text, so that a code keeps its leading zeros."""
    if isinstance(value, str):
        return value if value.strip() else None
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, list):
        return ", ".join(map(str, value)) or None
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return None if value != value else value
