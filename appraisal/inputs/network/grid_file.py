"""The existing grid as a map: its lines, and any points from which a new line may start."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from appraisal.inputs.companions import companion_file, files_with
from appraisal.network.forest import Floats
from appraisal.problems import InputError, Place, Problems, refusal
from appraisal.sheets import Book, raw_text
from appraisal.sheets.gis.features import Features
from appraisal.sheets.gis.files import OWN_SUFFIXES, SUFFIXES, files_of, read_layers
from appraisal.sheets.table import Field
from appraisal.wording import message

GRID_FILE = Field("grid_file", "Map of the existing grid: GeoJSON or a shapefile", "text")
# A map of this name is the grid with no setting, and one of the others is no stray.
USUAL_NAME, _OTHER_NAMES = "grid", ("villages", "programme")
_NAME_HEADINGS = ("name", "substation", "ss_name", "label", "id")


@dataclass(frozen=True)
class GridFile:
    place: Place
    # A row for each straight stretch: the longitude and latitude of one end, then of the other.
    lines: Floats
    # A row of longitude and latitude for each.
    points: Floats
    point_names: tuple[str, ...]


def read_grid_file(
    setting: tuple[str, Place] | None, book: Book, problems: Problems
) -> tuple[GridFile | None, tuple[Path, ...]]:
    """The grid, if the input has a map of it, and the files that were read."""
    path = companion_file(*setting, book) if setting else _unnamed(book, problems)
    if path is None:
        return None, ()
    if setting and not path.is_file():
        told = message("input_network.no_file", name=setting[0])
        raise refusal(setting[1], told, message("input_network.no_file_remedy"))
    try:
        return _grid_of(read_layers(path, problems), Place(path.name), problems), files_of(path)
    except InputError as error:
        # Without the grid, every village would also be said to lack a length of line.
        raise InputError([*problems.errors, *error.problems]) from None


def _unnamed(book: Book, problems: Problems) -> Path | None:
    maps = [path for path in files_with(book) if path.suffix.lower() in SUFFIXES and path not in book.files]
    grids = [path for path in maps if path.stem.casefold() == USUAL_NAME]
    if len(grids) > 1:
        told = message("input_network.two_maps", other=grids[0].name)
        raise refusal(Place(grids[1].name), told, message("input_network.two_maps_remedy"))
    for path in maps:
        if path.suffix.lower() in OWN_SUFFIXES and path.stem.casefold() not in (USUAL_NAME, *_OTHER_NAMES):
            remedy = message("input_network.stray_map_remedy", name=USUAL_NAME + path.suffix)
            problems.warn(Place(path.name), message("input_network.stray_map"), remedy)
    return grids[0] if grids else None


def _grid_of(layers: list[Features], place: Place, problems: Problems) -> GridFile:
    lines = np.vstack([layer.stretches() for layer in layers])
    points, names = [], list[str]()
    for layer in layers:
        features, places = layer.points()
        by_key = {heading.casefold(): cells for heading, cells in layer.columns.items()}
        labels = next((by_key[key] for key in _NAME_HEADINGS if key in by_key), [None] * layer.length)
        names += [
            raw_text(labels[feature]) or message("input_network.grid_point", number=str(number))
            for number, feature in enumerate(features.tolist(), len(names) + 1)
        ]
        points.append(places)
    if not len(lines) and not names:
        raise refusal(place, message("input_network.empty_map"), message("input_network.empty_map_remedy"))
    if skipped := sum(layer.length - layer.count("line", "point") for layer in layers):
        told = message("input_network.other_features", count=skipped)
        problems.warn(place, told, message("input_network.other_features_remedy"))
    return GridFile(place, lines, np.vstack(points), tuple(names))
