"""Stores the files that a user hands in, and tells the input from the files that come with it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from appraisal.inputs.network.grid_file import USUAL_NAME as GRID_NAME
from appraisal.output.files import replacing
from appraisal.output.names import safe_name
from appraisal.problems import Place, refusal
from appraisal.sheets.gis.files import SUFFIXES as MAPS
from appraisal.wording import foremost, message

if TYPE_CHECKING:
    from werkzeug.datastructures import FileStorage

LARGEST_UPLOAD = 100 * 1024 * 1024
# With room for a whole translation.
MOST_FILES = 100
_WORKBOOKS, _TEXTS = (".xlsx", ".xlsm", ".xls", ".ods"), (".csv", ".tsv", ".txt")
_LONGEST_SUFFIX = 10


def store(files: Sequence[FileStorage], folder: Path) -> Path:
    """Gives the input: one of the files, or the folder where it is several CSV files."""
    named = [file for file in files if file.filename]
    if not 0 < len(named) <= MOST_FILES:
        fault = (
            message("page.refused.too_many", most=MOST_FILES) if named else message("page.refused.no_file")
        )
        raise refusal(Place(), fault, message("page.refused.no_file_remedy"))
    paths: dict[str, Path] = {}
    for file in named:
        path = folder / _file_name(file.filename or "")
        if paths.setdefault(path.name.casefold(), path) is not path:
            raise refusal(
                Place(path.name), message("page.refused.same_name"), message("page.refused.same_name_remedy")
            )
        with replacing(path) as target:
            file.save(target)
    return _input_among(list(paths.values()), folder)


def _file_name(given: str) -> str:
    name = PureWindowsPath(given)
    has_suffix = name.suffix[1:].isalnum() and len(name.suffix) <= _LONGEST_SUFFIX
    return safe_name(name.stem) + name.suffix if has_suffix else safe_name(name.name)


def _input_among(paths: list[Path], folder: Path) -> Path:
    workbooks, texts = (
        [path for path in paths if path.suffix.lower() in suffixes] for suffixes in (_WORKBOOKS, _TEXTS)
    )
    maps = [path for path in paths if path.suffix.lower() in MAPS and path.stem.casefold() != GRID_NAME]
    candidates = workbooks or texts + maps or paths
    if len(candidates) == 1:
        return candidates[0]
    if not workbooks and any(path.stem.casefold() == "villages" for path in candidates):
        return folder
    raise refusal(
        Place(),
        message("page.refused.unclear", files=foremost([path.name for path in candidates], 5)),
        message("page.refused.unclear_remedy", grid=GRID_NAME),
    )
