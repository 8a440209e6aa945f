"""Opens a workbook, a text file, a folder of text files or a DataFrame as a book of sheets."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Callable, Collection, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import limits
from appraisal.sheets.decoding import as_utf8
from appraisal.sheets.delimited import read_delimited
from appraisal.sheets.frames import frame_digest, read_frame
from appraisal.sheets.gis import files as gis
from appraisal.sheets.gis.as_sheet import LIST_NAME, read_map
from appraisal.sheets.grid import Grid, as_objects, filled
from appraisal.sheets.workbooks import COMPOUND_SIGNATURE, ZIP_SIGNATURE, Workbook
from appraisal.wording import message

if TYPE_CHECKING:
    import pandas as pd

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_OTHER_FORMATS = (
    (rb"%PDF-", "input_files.is_pdf"),
    (rb"\x1f\x8b|Rar!|7z\xbc\xaf", "input_files.is_archive"),
    (rb"\x89PNG|\xff\xd8\xff", "input_files.is_picture"),
    (rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table|meta|div|style)", "input_files.is_web_page"),
)


class Sheet:
    """One table of cells, loaded when it is first used. Loading may raise `InputError`."""

    def __init__(self, place: Place, load: Callable[[Place], Grid]) -> None:
        self.place = place
        self._load = load

    @cached_property
    def grid(self) -> Grid:
        return self._load(self.place)

    @property
    def is_empty(self) -> bool:
        grid = self.grid
        return not filled(grid.top[:100]).any() and not any(
            filled(grid.column(index, 0)).any() for index in range(grid.width)
        )

    def rows(self) -> list[list[object]]:
        """The raw cells from A1, with None for a blank."""
        self.grid.expect(range(self.grid.width), verbatim=True)
        columns = [as_objects(self.grid.column(index, 0, verbatim=True)) for index in range(self.grid.width)]
        return [list(row) for row in zip(*columns, strict=True)]


class Book:
    def __init__(
        self,
        name: str,
        files: tuple[Path, ...],
        sheets: Mapping[str, Sheet],
        digest: Callable[[], str],
        *,
        is_single_table: bool = False,
        folder: Path | None = None,
    ) -> None:
        self.name = name
        self.files = files
        self.sheet_names = tuple(sheets)
        self.is_single_table = is_single_table
        # Where the book is a folder of files.
        self.folder = folder
        self._sheets = sheets
        self._digest = digest

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of the content as it was read."""
        return self._digest()

    def without(self, names: Collection[str]) -> Book:
        sheets = {name: sheet for name, sheet in self._sheets.items() if name not in names}
        return Book(self.name, self.files, sheets, self._digest)

    def sheet(self, name: str) -> Sheet | None:
        """The sheet of that name, in any case and spacing."""
        found = [title for title in self._sheets if _folded(title) == _folded(name)]
        if len(found) > 1:
            raise refusal(
                Place(self.name),
                message("input_files.two_sheets", first=found[0], second=found[1], sheet=name),
                message("input_files.two_remedy"),
            )
        return self._sheets[found[0]] if found else None


def open_book(source: Path | pd.DataFrame, problems: Problems) -> Book:
    if not isinstance(source, str | os.PathLike):
        sheet = Sheet(Place("DataFrame"), partial(read_frame, source))
        return Book(
            "DataFrame", (), {"DataFrame": sheet}, partial(frame_digest, source), is_single_table=True
        )
    path = Path(source)
    try:
        return _open_folder(path, problems) if path.is_dir() else _open_file(path, problems)
    except FileNotFoundError:
        raise refusal(
            Place(str(path)), message("input_files.missing"), message("input_files.missing_remedy")
        ) from None
    except OSError as error:
        raise refusal(
            Place(str(error.filename or path)),
            message("input_files.unreadable", reason=str(error.strerror)),
            message("input_files.unreadable_remedy"),
        ) from None


def _open_file(path: Path, problems: Problems) -> Book:
    content = _content(path)

    def digest() -> str:
        return hashlib.sha256(content).hexdigest()

    if gis.is_map(content) or path.suffix.lower() in gis.OWN_SUFFIXES:
        files, grid = gis.files_of(path), read_map(path, problems, Place(path.name))
        sheets = {path.stem: Sheet(Place(path.name), lambda _: grid)}
        contents = {each.name: _content(each) for each in files}
        return Book(
            path.name,
            files,
            sheets,
            partial(_digest, contents) if files[1:] else digest,
            is_single_table=True,
        )
    if content.startswith((ZIP_SIGNATURE, COMPOUND_SIGNATURE)):
        workbook = Workbook(content, Place(path.name))
        sheets = {name: Sheet(Place(path.name, name), workbook.grid) for name in workbook.sheet_names}
        return Book(path.name, (path,), sheets, digest)
    if not re.search(rb"[^\xef\xbb\xbf\xff\xfe\s]", content):
        raise refusal(Place(path.name), message("input_files.empty"), message("input_files.empty_remedy"))
    grid = _text_grid(content, problems, Place(path.name))
    sheet = Sheet(Place(path.name), lambda _: grid)
    return Book(path.name, (path,), {path.stem: sheet}, digest, is_single_table=True)


def _open_folder(folder: Path, problems: Problems) -> Book:
    files = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in _TEXT_SUFFIXES and path.is_file() and not path.name.startswith((".", "~$"))
    )
    maps = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in gis.SUFFIXES and _folded(path.stem) == LIST_NAME
    )
    if maps and any(_folded(path.stem) == LIST_NAME for path in files):
        problems.note(Place(maps[0].name), message("input_maps.not_read"))
        maps = []
    if not files and not maps:
        raise refusal(
            Place(str(folder)),
            message("input_files.empty_folder"),
            message("input_files.empty_folder_remedy"),
        )
    read = (*files, *(each for path in maps for each in gis.files_of(path)))
    contents = {path.name: _content(path) for path in read}
    sheets: dict[str, Sheet] = {}
    for path in (*files, *maps):
        if path.stem in sheets:
            raise refusal(
                Place(path.name),
                message("input_files.two_files", other=sheets[path.stem].place.file, sheet=path.stem),
                message("input_files.two_remedy"),
            )
        load = partial(read_map, path) if path in maps else partial(_text_grid, contents[path.name])
        sheets[path.stem] = Sheet(Place(path.name), partial(load, problems))
    return Book(folder.resolve().name, read, sheets, partial(_digest, contents), folder=folder)


def _digest(contents: Mapping[str, bytes]) -> str:
    listing = (f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in contents.items())
    return hashlib.sha256("".join(listing).encode(errors="replace")).hexdigest()


def _content(path: Path) -> bytes:
    size = path.stat().st_size
    if not path.is_file():
        raise refusal(
            Place(str(path)), message("input_files.not_ordinary"), message("input_files.not_ordinary_remedy")
        )
    if size > limits.FILE_BYTES:
        raise refusal(
            Place(path.name),
            message(
                "input_files.too_large",
                size=round(size / limits.MEGABYTE),
                limit=limits.FILE_BYTES // limits.MEGABYTE,
            ),
            message("input_files.too_large_remedy"),
        )
    return path.read_bytes()


def _text_grid(content: bytes, problems: Problems, place: Place) -> Grid:
    for signature, key in _OTHER_FORMATS:
        if re.match(signature, content[:1024]):
            raise refusal(place, message(key), message("input_files.save_again"))
    return read_delimited(as_utf8(content, place, problems), place)


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name).casefold()
