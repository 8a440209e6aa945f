"""Finds the files that an input names. Every setting that takes a path must come through here."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path, PureWindowsPath

from appraisal.parameters import loader
from appraisal.problems import Place, refusal
from appraisal.sheets.book import Book
from appraisal.wording import message

_UPLOAD: ContextVar[Path | None] = ContextVar("upload", default=None)


@contextmanager
def confined_to(upload: Path) -> Iterator[None]:
    """Within this, an input can name only the files that lie directly in `upload`."""
    token = _UPLOAD.set(upload)
    try:
        yield
    finally:
        _UPLOAD.reset(token)


def _beside(place: Place, book: Book) -> Path:
    """A path typed in a sheet is taken from the input's folder; one given as a flag, from the current one."""
    return book.files[0].parent if book.files and not place.file.startswith("--") else Path()


def _uploaded(name: str, place: Place, upload: Path) -> Path:
    # Chosen from the listing, so that nothing typed ever becomes part of a path.
    wanted = PureWindowsPath(name).name
    for path in upload.iterdir():
        if path.name.casefold() == wanted.casefold():
            return path
    raise refusal(
        place,
        message("input_settings.not_uploaded", file=wanted or name),
        message("input_settings.not_uploaded_remedy"),
    )


def companion_file(name: str, place: Place, book: Book) -> Path:
    upload = _UPLOAD.get()
    return _uploaded(name, place, upload) if upload else _beside(place, book) / name


def companion_folder(name: str, place: Place, book: Book) -> Path:
    """An upload has no folders, so it stands for any."""
    return _UPLOAD.get() or _beside(place, book) / name


def files_with(book: Book) -> list[Path]:
    """All that was handed in together: an upload's files, or those of an input that is a folder."""
    folder = _UPLOAD.get() or book.folder
    return sorted(path for path in folder.iterdir() if path.is_file()) if folder else []


def set_file(name: str, place: Place, book: Book) -> Path:
    upload = _UPLOAD.get()
    if upload is None or _is_shipped(name):
        return loader.locate_set(name, _beside(place, book), place)
    if not name.casefold().endswith(".toml"):
        remedy = message("input_settings.not_a_set_remedy", sets=tuple(loader.shipped_sets()))
        raise refusal(place, message("input_settings.not_a_set", name=name), remedy)
    first = path = _uploaded(name, place, upload)
    seen = set()
    while path not in seen and (parent := _extended(path)) is not None and not _is_shipped(parent):
        seen.add(path)
        here, path = Place(path.name), _uploaded(parent, Place(path.name), upload)
        if parent != path.name:
            told = message("input_settings.extends", path=parent)
            raise refusal(here, told, message("input_settings.extends_remedy", file=path.name))
    return first


def _is_shipped(name: str) -> bool:
    return name.strip().casefold() in loader.shipped_sets()


def _extended(path: Path) -> str | None:
    document = loader.parse_set(path)
    return str(document["extends"]) if "extends" in document else None
