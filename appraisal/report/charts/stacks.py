"""Amounts stacked hour by hour, with a line over them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from appraisal.report.charts.drawing import Chart, Stroke, box_between
from appraisal.report.charts.scale import Axis, frame

_HEIGHT, _MARGIN = 150, 8
# Boxes overlap by this much, or a PDF viewer draws seams between them.
_SEAM = 0.25


def stack_chart(
    title: str,
    layers: Sequence[tuple[str, str, Sequence[float]]],
    span: tuple[float, float],
    x_axis: Axis,
    y_axis: Axis,
    *,
    line: Sequence[float] = (),
    note: str = "",
) -> Chart:
    """Each layer is a name, a tone and amounts that share out `span` equally. Empty ones are left out."""
    layers = [layer for layer in layers if any(layer[2])]
    tops = [sum(amounts) for amounts in zip(*(layer[2] for layer in layers), strict=True)]
    chart = Chart(title, _HEIGHT, note, key=[(tone, name) for name, tone, _ in layers])
    x, y = frame(chart, x_axis, span, y_axis, [*tops, *line], _MARGIN)
    step = (span[1] - span[0]) / len(tops)
    floors = [0.0] * len(tops)
    for _, tone, amounts in layers:
        ends = [(y(floor), y(floor + amount)) for floor, amount in zip(floors, amounts, strict=True)]
        for (bottom, top), run in groupby(range(len(ends)), ends.__getitem__):
            places = list(run)
            left, right = (x(span[0] + place * step) for place in (places[0], places[-1] + 1))
            chart.boxes += [box_between((left, bottom), (right + _SEAM, top), tone)] * (bottom != top)
        floors = [floor + amount for floor, amount in zip(floors, amounts, strict=True)]
    if any(line):
        points = [(x(span[0] + (place + 0.5) * step), y(amount)) for place, amount in enumerate(line)]
        chart.strokes.append(Stroke(points, "ink", 0.7))
    return chart
