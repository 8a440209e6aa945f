"""Tells a map from other files, and opens it: GeoJSON, a shapefile with its companions, or a zip of them."""

from __future__ import annotations

import io
import re
import zlib
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import limits
from appraisal.sheets.gis.features import Features
from appraisal.sheets.gis.geojson import read_geojson
from appraisal.sheets.gis.shapefiles import PARTS, read_shapefile
from appraisal.wording import message

# Only maps have the first two.
OWN_SUFFIXES = (".geojson", ".shp")
SUFFIXES = (*OWN_SUFFIXES, ".json", ".zip")
_SHAPES, _ZIP = b"\x00\x00\x27\x0a", b"PK"
_JSON = re.compile(rb'(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\x00]*\{[\s\x00]*"')


def is_map(content: bytes) -> bool:
    """By what the file holds, whatever its name."""
    if not content.startswith(_ZIP):
        return content.startswith(_SHAPES) or bool(_JSON.match(content))
    try:
        names = ZipFile(io.BytesIO(content)).namelist()
    except (BadZipFile, ValueError, NotImplementedError):
        return False
    return any(name.lower().endswith(OWN_SUFFIXES) for name in names)


def files_of(path: Path) -> tuple[Path, ...]:
    """The file, and the companions of a shapefile."""
    if path.suffix.lower() != ".shp":
        return (path,)
    beside = (each for each in sorted(path.parent.iterdir()) if each.stem.casefold() == path.stem.casefold())
    return (path, *(each for each in beside if each.suffix.lower() in PARTS[1:] and each.is_file()))


def read_layers(path: Path, problems: Problems) -> list[Features]:
    """At least one. Only a zip can hold more."""
    place = Place(path.name)
    try:
        _check_size(sum(each.stat().st_size for each in files_of(path)), place)
        contents = {each.suffix.lower(): each.read_bytes() for each in files_of(path)}
    except OSError as error:
        told = message("input_files.unreadable", reason=str(error.strerror))
        raise refusal(place, told, message("input_files.unreadable_remedy")) from None
    content = contents[path.suffix.lower()]
    if not is_map(content):
        raise refusal(place, message("input_maps.no_map"), message("input_maps.no_map_remedy"))
    if content.startswith(_ZIP):
        return _in_archive(_unpacked(content, place), place, problems)
    if content.startswith(_SHAPES):
        return [read_shapefile(path.stem, contents | {".shp": content}, place, problems)]
    return [read_geojson(path.stem, content, place, problems)]


def _check_size(size: int, place: Place) -> None:
    if size > limits.UNPACKED_BYTES:
        most = limits.UNPACKED_BYTES // limits.MEGABYTE
        told = message("input_maps.too_large", size=round(size / limits.MEGABYTE), limit=most)
        raise refusal(place, told, message("input_maps.too_large_remedy"))


def _unpacked(content: bytes, place: Place) -> dict[PurePosixPath, bytes]:
    """In memory: no name in the archive ever becomes a path."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            members = {
                name: member
                for member in archive.infolist()
                if (name := PurePosixPath(member.filename)).suffix.lower() in (*PARTS, ".geojson")
                # A Mac adds a hidden twin of each file.
                if not name.name.startswith(".")
            }
            _check_size(sum(member.file_size for member in members.values()), place)
            return {name: archive.read(member) for name, member in members.items()}
    except (BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError):
        raise refusal(place, message("input_maps.bad_zip"), message("input_maps.bad_zip_remedy")) from None


def _in_archive(contents: Mapping[PurePosixPath, bytes], zipped: Place, problems: Problems) -> list[Features]:
    by_layer: dict[str, dict[str, bytes]] = {}
    for name, content in contents.items():
        by_layer.setdefault(str(name.with_suffix("")).casefold(), {})[name.suffix.lower()] = content
    names = [name for name in contents if name.suffix.lower() in OWN_SUFFIXES]
    if not names:
        raise refusal(zipped, message("input_maps.no_map"), message("input_maps.no_map_remedy"))
    layers = []
    for name in names:
        place = Place(f"{zipped.file}/{name.name}") if len(names) > 1 else zipped
        if name.suffix.lower() == ".shp":
            layers.append(
                read_shapefile(name.stem, by_layer[str(name.with_suffix("")).casefold()], place, problems)
            )
        else:
            layers.append(read_geojson(name.stem, contents[name], place, problems))
    return layers
