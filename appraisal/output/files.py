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
from appraisal.wording import joined, message


def _cannot_write(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        told, remedy = message("output.disk_full"), message("output.disk_full_remedy")
    elif isinstance(error, PermissionError):
        told, remedy = message("output.locked"), message("output.locked_remedy")
    else:
        told = message("output.unwritable", reason=error.strerror or str(error))
        remedy = message("output.other_folder")
    return refusal(Place(str(path)), told, joined(remedy, message("output.unharmed")))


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
        remedy = message("output.not_xlsx_remedy", name=path.stem or "villages")
        raise refusal(Place(str(path)), message("output.not_xlsx"), remedy)
    if path.exists():
        raise refusal(Place(str(path)), message("output.exists"), message("output.exists_remedy"))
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
            raise refusal(Place(str(target)), message("output.is_input"), message("output.other_folder"))
