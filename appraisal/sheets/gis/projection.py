"""Brings a layer's coordinates to degrees of WGS 84, or refuses those that cannot be."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from appraisal.problems import Problems, refusal
from appraisal.sheets.gis.features import Features
from appraisal.wording import joined, message

WGS_84 = 4326
# A shape that is cut at 180° may pass it in the last digit.
_ROUNDING = 1e-9


def in_degrees(layer: Features, system: int | str | None, problems: Problems) -> Features:
    """`system` is an EPSG code or the text of a .prj file; None where the file names none."""
    converted = layer if system is None or system == WGS_84 else _converted(layer, system, problems)
    x, y = converted.vertices.T
    if (wrong := ~((np.abs(x) <= 180 + _ROUNDING) & (np.abs(y) <= 90 + _ROUNDING))).any():
        at = int(wrong.argmax())
        number, (x, y) = layer.feature[layer.part[at]] + 1, layer.vertices[at]
        key = "input_maps.not_degrees" if system is None else "input_maps.outside_system"
        told = message(key, number=int(number), x=f"{x:.10g}", y=f"{y:.10g}")
        raise refusal(layer.place, told, message("input_maps.export_in_degrees"))
    return converted


def _converted(layer: Features, system: int | str, problems: Problems) -> Features:
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        source = CRS.from_epsg(system) if isinstance(system, int) else CRS.from_wkt(system)
        if source.equals(CRS.from_epsg(WGS_84), ignore_axis_order=True):
            return layer
        transformer = Transformer.from_crs(source, WGS_84, always_xy=True)
    except ProjError:
        raise refusal(
            layer.place, message("input_maps.unknown_system"), message("input_maps.export_in_degrees")
        ) from None
    if not (source.is_geographic or source.is_projected):
        raise refusal(
            layer.place,
            message("input_maps.not_for_maps", system=source.name),
            message("input_maps.export_in_degrees"),
        )
    if not len(layer.vertices):
        return layer
    # Degrees that are taken for metres would put every village within a few steps of the others.
    if source.is_projected and (np.abs(layer.vertices) <= 180).all():
        remedy = joined(message("input_maps.like_degrees_remedy"), message("input_maps.export_in_degrees"))
        raise refusal(layer.place, message("input_maps.like_degrees", system=source.name), remedy)
    problems.note(layer.place, message("input_maps.converted", system=source.name))
    return replace(layer, vertices=np.column_stack(transformer.transform(*layer.vertices.T.tolist())))
