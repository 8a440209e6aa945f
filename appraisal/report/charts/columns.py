"""Upright bars along a numbered axis: yearly amounts, and histograms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from appraisal.report.charts.drawing import Chart, Stroke, Text, box_between
from appraisal.report.charts.scale import Axis, frame

_HEIGHT, _MARGIN = 150, 36


def column_chart(
    title: str, places: Iterable[float], values: Iterable[float], x_axis: Axis, y_axis: Axis, note: str = ""
) -> Chart:
    """`places` are one apart, as years are."""
    columns = dict(zip(places, values, strict=True))
    chart = Chart(title, _HEIGHT, note)
    x, y = frame(chart, x_axis, [min(columns) - 0.6, max(columns) + 0.6], y_axis, columns.values(), 8)
    chart.boxes += [
        box_between((x(place - 0.38), y(0)), (x(place + 0.38), y(value)), "gain" if value > 0 else "loss")
        for place, value in columns.items()
        if value
    ]
    return chart


def histogram(
    title: str,
    edges: Sequence[float],
    heights: Sequence[float],
    x_axis: Axis,
    y_axis: Axis,
    *,
    mark: tuple[float, str] | None = None,
    note: str = "",
) -> Chart:
    """Bins below zero take the tone of a loss. `mark` is a value to draw a line at, with its name."""
    chart = Chart(title, _HEIGHT, note)
    x, y = frame(
        chart, x_axis, [*edges, *([mark[0]] if mark else [])], y_axis, heights, _MARGIN, 8 if mark else 0
    )
    chart.boxes += [
        box_between((x(low) + 0.5, y(0)), (x(high) - 0.5, y(height)), "gain" if low + high > 0 else "loss")
        for (low, high), height in zip(pairwise(edges), heights, strict=True)
        if height
    ]
    if mark:
        place = x(mark[0])
        line = [(place, y.start), (place, y.end - 2)]
        chart.strokes += [Stroke(line, "paper", 2.6), Stroke(line, "ink", 1, "3 2")]
        chart.texts.append(Text(place, y.end - 8, mark[1], tone="ink"))
    return chart
