"""A map of points and lines, with north up, a frame of degrees and a scale bar."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.model.units import KM
from appraisal.report.charts.drawing import LETTER_WIDTH, WIDTH, Chart, Label, Stroke, Text
from appraisal.report.charts.scale import Axis, scale
from appraisal.wording import Wording

Floats = NDArray[np.float64]
Shape = Literal["line", "dashes", "dot", "speck", "triangle", "wedge", "diamond", "square"]

_LEFT, _FOOT, _PADDING, _LEAST_HEIGHT = 46, 20, 26, 240
_HEIGHT_FOR_FEW, _MOST_HEIGHT = 370, 500
_KM_A_DEGREE = 111.195
_LEAST_SPAN = 0.01
# Beyond so many, marks that would print on top of each other are drawn once.
_CROWDED = 3000
# Up to so many, names keep clear of the lines.
_FEW = 60
_NAME_HEIGHT, _LONGEST_NAME = 12, 24


@dataclass(frozen=True)
class Layer:
    meaning: str
    shape: Shape
    tone: str
    # A row of longitude and latitude for each point; for a line, two of them.
    places: Floats
    # Where the points are villages, the position of each in the list.
    rows: Sequence[int] = ()


@dataclass(frozen=True)
class Marks:
    """A layer as it is drawn, and as its key shows it."""

    meaning: str
    tone: str
    path: str
    sample: str
    width: float
    is_filled: bool
    dashes: str
    sample_width: float
    # The tone of an edge that sets it off from the marks beneath.
    edge: str = ""


@dataclass
class Map(Chart):
    marks: list[Marks] = field(default_factory=list)


def map_of(
    words: Wording,
    title: str,
    layers: Sequence[Layer],
    names: Sequence[tuple[str, Floats]],
    note: str,
    space: float = math.inf,
) -> Map:
    """Layers are drawn in order. Names are set in order too, where there is room for them.

    The map is no taller than `space`, unless that is too little for any map.
    """
    layers = [layer for layer in layers if len(layer.places)]
    places = np.vstack([layer.places.reshape(-1, 2) for layer in layers])
    east = _unwrapped(places[:, 0])
    low, high = (
        np.array([east(places[:, 0]).min(), places[:, 1].min()]),
        np.array([east(places[:, 0]).max(), places[:, 1].max()]),
    )
    middle = (low + high) / 2
    stretch = np.array([max(math.cos(math.radians(middle[1])), 0.05), -1])
    span = np.maximum(high - low, _LEAST_SPAN) * np.abs(stretch)
    count = sum(len(layer.places) for layer in layers if layer.places.shape[1] == 2)
    tallest = _HEIGHT_FOR_FEW if count <= _FEW else _MOST_HEIGHT
    room = [WIDTH - _LEFT, min(tallest, space - _FOOT) if space - _FOOT >= _LEAST_HEIGHT else tallest]
    zoom = float(min((np.array(room) - 2 * _PADDING) / span))
    height = round(max(span[1] * zoom + 2 * _PADDING, _LEAST_HEIGHT))
    centre = np.array([(WIDTH + _LEFT) / 2, height / 2])

    def drawn(points: Floats) -> Floats:
        flat = points.reshape(-1, 2)
        moved = (np.column_stack([east(flat[:, 0]), flat[:, 1]]) - middle) * stretch * zoom + centre
        return np.asarray(moved.reshape(len(points), -1))

    chart = Map(title, height + _FOOT, note)
    corners = (np.array([[_LEFT, height], [WIDTH - 1, 1]]) - centre) / zoom / stretch + middle
    _frame(words, chart, corners, height)
    _scale_bar(words, chart, zoom / _KM_A_DEGREE, height)
    size = float(np.clip(60 / math.sqrt(count), 1.3, 4.2))
    chart.marks = [_marks(layer, drawn(layer.places), size, count > _CROWDED) for layer in layers]
    lines = [drawn(layer.places) for layer in layers if layer.shape == "line" and count <= _FEW]
    _name(chart, [(name, drawn(place[None, :])[0]) for name, place in names], lines, size)
    return chart


def _unwrapped(longitudes: Floats) -> Callable[[Floats], Floats]:
    """Keeps places on both sides of the 180th meridian together."""
    crosses = np.ptp(longitudes % 360) < np.ptp(longitudes) - 180
    return lambda values: values % 360 if crosses else values


def _degrees(words: Wording, *sides: str) -> Axis:
    def tick(value: float, step: float) -> str:
        value = (value + 180) % 360 - 180
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        angle = words.digits(abs(value), decimals)
        if abs(value) <= step / 2:
            return f"{angle}°"
        return words.say(f"report.degrees.{sides[int(value < 0)]}", angle=angle)

    return Axis("", tick)


def _frame(words: Wording, chart: Map, corners: Floats, height: float) -> None:
    x = scale(_degrees(words, "east", "west"), corners[:, 0], _LEFT, WIDTH - 1, 8)
    y = scale(_degrees(words, "north", "south"), corners[:, 1], height, 1, max(4, round(height / 80)))
    for value, text in x.ticks.items():
        chart.grid.append(Stroke([(x(value), y.start), (x(value), y.end)], "wash"))
        if x(value) < WIDTH - 24:
            chart.texts.append(Text(x(value), height + 10, text))
    for value, text in y.ticks.items():
        chart.grid.append(Stroke([(x.start, y(value)), (x.end, y(value))], "wash"))
        if y(value) > 6:
            chart.texts.append(Text(_LEFT - 4, y(value), text, "end"))
    outline = [(x.start, y.start), (x.start, y.end), (x.end, y.end), (x.end, y.start), (x.start, y.start)]
    chart.grid.append(Stroke(outline, "rule", 1))


def _scale_bar(words: Wording, chart: Map, per_km: float, height: float) -> None:
    power = 10.0 ** math.floor(math.log10(110 / per_km))
    km = next(power * times for times in (5, 2, 1) if power * times * per_km <= 110.001)
    left, foot = _LEFT + 10, height - 9
    right = left + km * per_km
    chart.grid.append(Stroke([(left, foot - 4), (left, foot), (right, foot), (right, foot - 4)], "ink", 1))
    chart.texts.append(Text(right + 5, foot - 3, words.given(km, KM), "start", "ink"))


def _outline(shape: Shape, size: float) -> str:
    """From the middle of the mark."""
    if shape in ("triangle", "wedge"):
        rise = size if shape == "triangle" else -size
        return f"m0 {-1.3 * rise:.1f}l{1.2 * size:.1f} {2.1 * rise:.1f}h{-2.4 * size:.1f}z"
    if shape == "diamond":
        half = f"{1.25 * size:.1f}"
        return f"m0 -{half}l{half} {half}l-{half} {half}l-{half} -{half}z"
    return "m-4 -4h8v8h-8z" if shape == "square" else "h.01"


def _marks(layer: Layer, places: Floats, size: float, is_crowded: bool) -> Marks:
    if is_crowded and layer.shape != "square":
        places = np.unique(np.round(places / 2.5) * 2.5, axis=0)
    if layer.shape in ("line", "dashes"):
        ends = places[(places[:, :2] != places[:, 2:]).any(axis=1)].tolist()
        path = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*each) for each in ends)
        width, dashes = (size / 3, "") if layer.shape == "line" else (size / 5, "2 2.5")
        return Marks(layer.meaning, layer.tone, path, "M1 6H17", round(width, 2), False, dashes, 1.2)
    outline, is_dot = _outline(layer.shape, size), layer.shape in ("dot", "speck")
    girth = 1.1 if layer.shape == "speck" else 2
    path = "".join(f"M{x:.1f} {y:.1f}{outline}" for x, y in places.tolist())
    sample = f"M9 6{_outline(layer.shape, 4)}"
    return Marks(
        layer.meaning,
        layer.tone,
        path,
        sample,
        round(girth * size, 1) * is_dot,
        not is_dot,
        "",
        3.5 * girth * is_dot,
        ("ink" if layer.tone == "paper" else "paper") if layer.shape == "square" else "",
    )


def _name(chart: Map, names: Sequence[tuple[str, Floats]], lines: Sequence[Floats], size: float) -> None:
    taken = [(x - size, y - size, x + size, y + size) for _, (x, y) in names]
    for ends in (row for layer in lines for row in layer):
        taken += [(x, y, x, y) for x, y in np.linspace(ends[:2], ends[2:], 30)]
    for name, (x, y) in names:
        width, gap = min(len(name), _LONGEST_NAME) * LETTER_WIDTH + 20, size + 3
        for is_right, rise in product((True, False), (-7, 7, -13, 13)):
            left = x + gap if is_right else x - gap - width
            box = (left, y + rise - _NAME_HEIGHT / 2, left + width, y + rise + _NAME_HEIGHT / 2)
            is_clear = not any(
                box[0] < r and box[2] > l_ and box[1] < b and box[3] > t for l_, t, r, b in taken
            )
            if is_clear and box[0] > _LEFT and box[2] < WIDTH:
                taken.append(box)
                chart.labels.append(Label(left, y + rise, width, name, "start" if is_right else "end"))
                break
