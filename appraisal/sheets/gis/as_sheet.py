"""Shows a map's features as a sheet: a row for each, with its attributes and then where it lies."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from appraisal.problems import Place, Problems, refusal
from appraisal.sheets.gis.features import Features
from appraisal.sheets.gis.files import read_layers
from appraisal.sheets.grid import Grid
from appraisal.sheets.headings import words_of
from appraisal.wording import foremost, joined, message

LIST_NAME = "villages"
_ADDED = ("longitude", "latitude")
# An attribute whose heading is one of these, with or without the words below, repeats a coordinate.
_COORDINATES = {"x", "y", "lat", "latitude", "lon", "long", "lng", "longitude"}
_BESIDE = {"deg", "degree", "degrees", "dd", "decimal", "point", "coord", "coordinate", "gps", "centroid"}
# About a centimetre.
_DECIMALS = 7


def read_map(path: Path, problems: Problems, place: Place) -> Grid:
    """An area stands at its centroid. Of several layers, the one named villages is read."""
    layer = _only_layer(read_layers(path, problems), place, problems)
    if not layer.length:
        raise refusal(place, message("input_maps.empty"), message("input_maps.empty_remedy"))
    if lines := layer.count("line"):
        raise refusal(
            place,
            message("input_maps.lines", count=lines, features=layer.length),
            message("input_maps.lines_remedy"),
        )
    columns = dict(layer.columns)
    told = message("input_maps.as_sheet")
    if len(layer.vertices):
        repeats = [heading for heading in columns if _is_coordinate(heading)]
        columns = {f"# {name}" if name in repeats else name: cells for name, cells in columns.items()}
        for heading, degrees in zip(_ADDED, layer.centres().round(_DECIMALS).T, strict=True):
            columns[heading] = [None if each != each else each for each in degrees.tolist()]
        if layer.count("area"):
            told = joined(told, message("input_maps.areas"))
        if repeats:
            told = joined(told, message("input_maps.repeats", headings=repeats))
    problems.note(place, told)
    cells = np.full((layer.length + 1, max(len(columns), 1)), None, dtype=object)
    for position, (heading, values) in enumerate(columns.items()):
        cells[0, position], cells[1:, position] = heading or None, values
    return Grid(cells, len(cells))


def _only_layer(layers: list[Features], place: Place, problems: Problems) -> Features:
    if len(layers) == 1:
        return layers[0]
    named = [layer for layer in layers if layer.name.casefold() == LIST_NAME]
    if len(named) != 1:
        told = message("input_maps.layers", layers=foremost([layer.name for layer in layers], 5))
        raise refusal(place, told, message("input_maps.layers_remedy", name=LIST_NAME))
    others = foremost([layer.name for layer in layers if layer is not named[0]], 5)
    told = message("input_maps.one_layer", name=named[0].name, others=others)
    problems.warn(place, told, message("input_maps.one_layer_remedy"))
    return named[0]


def _is_coordinate(heading: str) -> bool:
    words = [word for word in words_of(heading) if word not in _BESIDE]
    return len(words) == 1 and words[0] in _COORDINATES
