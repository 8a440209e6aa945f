"""The data files that come with results.csv. Each is written here, straight to its file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import BinaryIO

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.output.geojson import geojson_files
from appraisal.output.hourly_csv import hourly_files

# By path from the output folder, what writes it.
Writers = dict[str, Callable[[BinaryIO], None]]

# Each is given the run and the villages that get files of their own, and may give no file at all.
_SOURCES: tuple[Callable[[ProgrammeAppraisal, Sequence[int]], Writers], ...] = (hourly_files, geojson_files)


def further_tables(programme: ProgrammeAppraisal, rows: Sequence[int]) -> Writers:
    return {path: write for source in _SOURCES for path, write in source(programme, rows).items()}
