"""The map: each village by its recommended option, the lines to be built, and every grid point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from appraisal.analysis.geography import Geography, geography
from appraisal.analysis.planning.answers import Lines
from appraisal.analysis.planning.supplies import MINIGRID, ON_GRID, UNSERVED
from appraisal.report.blocks import Drawn
from appraisal.report.charts.drawing import WIDTH
from appraisal.report.charts.maps import Floats, Layer, Shape, map_of
from appraisal.report.fitting import PAGE_WIDTH
from appraisal.report.programme.subject import Programme
from appraisal.report.wording import paragraph

_MOST_NAMED = 40
# In millimetres: the caption, key and note, and some to spare.
_AROUND = 34
# Each option has a shape of its own as well as a tone, for grey print.
_MARKS: dict[str, tuple[Shape, str]] = {
    UNSERVED: ("speck", "total"),
    ON_GRID: ("dot", "gain"),
    MINIGRID: ("triangle", "accent"),
}
_FURTHER_MARKS: tuple[tuple[Shape, str], ...] = (
    ("diamond", "green"),
    ("wedge", "purple"),
    ("diamond", "loss"),
    ("wedge", "ink"),
)


@dataclass(frozen=True)
class MapContents:
    """What the report's map and the page's both show."""

    layers: list[Layer]
    names: list[tuple[str, Floats]]
    note: str


def figure(programme: Programme, room: float) -> Drawn | None:
    """`room` is what is left of page one, in millimetres.

    A map cannot be split, so anywhere else it could leave half a page empty. Here it is drawn to fit.
    """
    if (shown := contents(programme)) is None:
        return None
    title, space = programme.say("programme_report.map.caption"), (room - _AROUND) * WIDTH / PAGE_WIDTH
    return Drawn(
        "report/map.html", map_of(programme.words, title, shown.layers, shown.names, shown.note, space)
    )


def contents(programme: Programme) -> MapContents | None:
    lines, say = programme.recommendation.lines, programme.say
    where = geography(programme.appraisal, None if lines is None else lines.allocation)
    if where is None:
        return None
    layers = [Layer(say("programme_report.map.existing_line"), "line", "ink", where.existing_lines)]
    names = []
    if lines is not None:
        layers += _lines(programme, where, lines)
    layers += _villages(programme, where)
    if lines is not None:
        layers += _grid_points(programme, where, lines)
        if len(where.substations) <= _MOST_NAMED:
            names += [
                (programme.words.reworded(lines.allocation.network.names[node]), where.nodes[node])
                for node in where.substations
            ]
    if len(where.placed) <= _MOST_NAMED:
        names += [(programme.appraisal.inputs.villages.names[at], where.villages[at]) for at in where.placed]
    return MapContents(layers, names, _note(programme, where, lines))


def _villages(programme: Programme, where: Geography) -> list[Layer]:
    """The largest group lies lowest, so that it hides no other; the unserved lie under all."""
    further, layers = cycle(_FURTHER_MARKS), []
    for total in programme.recommendation.by_option:
        rows = where.placed[programme.recommendation.option[where.placed] == total.key]
        meaning = programme.say(
            "programme_report.map.villages", option=programme.option_name(total.key), count=len(rows)
        )
        layers.append(
            Layer(meaning, *(_MARKS.get(total.key) or next(further)), where.villages[rows], rows.tolist())
        )
    return sorted(layers, key=lambda layer: (layer.shape != "speck", -len(layer.places)))


def _lines(programme: Programme, where: Geography, lines: Lines) -> Iterator[Layer]:
    ends, is_built = (
        np.hstack([where.nodes[where.starts], where.nodes[where.segments]]),
        lines.built[where.segments],
    )
    # A route that the program laid out and then dropped is nobody's plan.
    if not lines.allocation.network.is_laid_out:
        yield Layer(programme.say("programme_report.map.not_built"), "dashes", "total", ends[~is_built])
    yield Layer(programme.say("programme_report.map.new_line"), "line", "gain", ends[is_built])


def _grid_points(programme: Programme, where: Geography, lines: Lines) -> Iterator[Layer]:
    places, is_used = where.nodes[where.substations], lines.built[where.substations]
    yield Layer(programme.say("programme_report.map.unused_point"), "square", "paper", places[~is_used])
    yield Layer(programme.say("programme_report.map.point"), "square", "ink", places[is_used])


def _note(programme: Programme, where: Geography, lines: Lines | None) -> str:
    say, unplaced = programme.say, len(programme.appraisal) - len(where.placed)
    drawn = 0 if lines is None else int(lines.built[where.segments].sum())
    undrawn = (
        0 if lines is None else int((lines.built & ~lines.allocation.network.forest.is_root).sum()) - drawn
    )
    return paragraph(
        say("programme_report.map.north"),
        say("programme_report.map.straight") if drawn else "",
        say("programme_report.map.unplaced", count=unplaced) if unplaced else "",
        say("programme_report.map.undrawn", count=undrawn) if undrawn else "",
    )
