"""Reads GeoJSON (RFC 7946), and the `crs` member that GIS programs still write."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from appraisal.problems import Place, Problems, refusal
from appraisal.sheets.decoding import as_utf8
from appraisal.sheets.gis.features import Feature, Features, features_of
from appraisal.sheets.gis.projection import WGS_84, in_degrees
from appraisal.wording import message


def read_geojson(name: str, content: bytes, place: Place, problems: Problems) -> Features:
    """A collection of features, one feature, or a bare geometry."""
    try:
        document = json.loads(as_utf8(content, place, problems))
        layer = features_of(name, place, _features(document, place))
    except json.JSONDecodeError as error:
        told = message("input_maps.cut_short", line=error.lineno, column=error.colno)
        raise refusal(place, told, message("input_maps.export_again")) from None
    except RecursionError:
        raise refusal(place, message("input_maps.nested"), message("input_maps.export_again")) from None
    return in_degrees(layer, _system(document.get("crs"), place), problems)


def _features(document: Any, place: Place) -> Iterator[Feature]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind not in (None, "FeatureCollection", "Feature") and {"coordinates", "geometries"} & document.keys():
        yield document, {}
        return
    features = (
        document.get("features") if kind == "FeatureCollection" else [document] * (kind == "Feature") or None
    )
    if not isinstance(features, list):
        raise refusal(place, message("input_maps.other_json"), message("input_maps.export_again"))
    for number, feature in enumerate(features, 1):
        if not isinstance(feature, dict) or not isinstance(
            attributes := feature.get("properties") or {}, dict
        ):
            raise refusal(
                place, message("input_maps.bad_feature", number=number), message("input_maps.export_again")
            )
        if "id" in feature and not any(heading.casefold() == "id" for heading in attributes):
            attributes = {**attributes, "id": feature["id"]}
        yield feature.get("geometry"), attributes


def _system(member: object, place: Place) -> int | None:
    if not member:
        return None
    text = json.dumps(member)
    if "CRS84" in text.upper():
        return WGS_84
    if found := re.search(
        r'EPSG(?::[\d.]*:|:|/0/|", "properties": \{"code": )(\d{4,6})\b', text, re.IGNORECASE
    ):
        return int(found[1])
    raise refusal(place, message("input_maps.unknown_system"), message("input_maps.export_in_degrees"))
