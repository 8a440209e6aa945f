"""Replaces files whole or not at all."""

from __future__ import annotations

import errno
import os
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from appraisal.problems import InputError, Place, refusal


def _cannot_write(path: Path, error: OSError) -> InputError:
    place, kept = Place(str(path)), "Earlier outputs are unharmed."
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return refusal(place, "The disk is full.", f"Free some space and run again. {kept}")
    if isinstance(error, PermissionError):
        remedy = f"If it is open in Excel or a PDF reader, close it; if not, choose another folder. {kept}"
        return refusal(place, "The file cannot be written.", remedy)
    return refusal(place, f"The file cannot be written: {error.strerror}.", f"Choose another folder. {kept}")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete and on disk."""
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise _cannot_write(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def write_new_workbook(path: Path, content: Callable[[], bytes]) -> None:
    """For a workbook that someone will type in: one that is already there may hold their work."""
    if path.suffix.casefold() != ".xlsx":
        raise refusal(
            Place(str(path)), "The name does not end in .xlsx.", f"Use {path.stem or 'villages'}.xlsx."
        )
    if path.exists():
        raise refusal(
            Place(str(path)), "This file is already there, and is left as it is.", "Choose another name."
        )
    write_whole(path, content())


def refuse_to_overwrite(inputs: Iterable[Path], targets: Iterable[Path]) -> None:
    """By identity on disk, so that a link or another spelling of the path is caught too."""

    def identity(path: Path) -> object:
        try:
            status = path.stat()
        except OSError:
            return None
        # Some network drives on Windows number no files.
        return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()

    protected = set(map(identity, inputs)) - {None}
    for target in targets:
        if identity(target) in protected:
            raise refusal(
                Place(str(target)), "This is an input, and would be overwritten.", "Choose another folder."
            )
