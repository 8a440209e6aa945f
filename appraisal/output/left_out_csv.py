"""left-out.csv: the faulty rows that the run went without, as typed, each with its reason."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Sequence
from functools import partial
from typing import BinaryIO

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.village_list.bad_rows import LEFT_OUT
from appraisal.output.results_csv import defused
from appraisal.sheets.table import LeftOutRow
from appraisal.wording import Wording


def left_out_files(programme: ProgrammeAppraisal) -> dict[str, Callable[[BinaryIO], None]]:
    left_out, words = programme.inputs.statements.villages.left_out, programme.inputs.setting.words
    return {LEFT_OUT: partial(write_left_out, left_out, words)} if left_out else {}


def write_left_out(rows: Sequence[LeftOutRow], words: Wording, file: BinaryIO) -> None:
    """The two added headings start with #, so that the file is a list again once it is mended."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row.cells))
    text = io.StringIO()
    writer = csv.writer(text)
    added = (words.say("input_list.left_out_where"), words.say("input_list.left_out_why"))
    writer.writerow(map(defused, [*headings, *(f"# {heading}" for heading in added)]))
    for row in rows:
        cells = [
            *(row.cells.get(heading, "") for heading in headings),
            str(row.place),
            words.reworded(row.reason),
        ]
        writer.writerow(map(defused, cells))
    # The byte-order mark makes Excel read it as UTF-8.
    file.write(text.getvalue().encode("utf-8-sig", errors="replace"))
