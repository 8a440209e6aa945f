"""Tells the records below a header from blank lines, totals, footnotes and repeated headings."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from itertools import zip_longest
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.sheets.cells import Unreadable, raw_text, tidy
from appraisal.sheets.columns import Column
from appraisal.sheets.grid import Cells, filled
from appraisal.sheets.header import SEARCHED_ROWS, Header, is_words
from appraisal.sheets.headings import words_of
from appraisal.sheets.numbering import numbers_columns
from appraisal.sheets.numerals import plain_characters, split_quantity
from appraisal.sheets.sums import lines_of_sums
from appraisal.sheets.values import ERROR_TEXT

# Each names a sentence, but "silent" lines are passed over without one.
Skip = Literal["silent", "headings", "row_numbers", "column_numbers", "total", "remark", "empty"]
Doubt = Literal["lost_letters", "name_alone", "total"]

_TOTAL_WORDS = {
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "totaux",
    "grandtotal",
    "कुल",
    "योग",
    "महायोग",
    "एकूण",
    "মোট",
}
_TOTAL_WORDS |= {"మొత్తం", "மொத்தம்", "ಒಟ್ಟು"}
_TOTAL_QUALIFIERS = {
    "grand",
    "g",
    "sub",
    "district",
    "block",
    "state",
    "page",
    "all",
    "of",
    "for",
    "villages",
    "général",
    "general",
    "sous",
}
_SUMMARIES = {"sum", "average", "avg", "mean", "all", "overall", "all villages"}
_SUMMARIES |= {"max", "maximum", "min", "minimum", "median"}
_CARRIED = re.compile(r"(?:(?:carried|brought) (?:over|forward)|[bc] f|c o)(?: total)?")
_LONGEST_FOOT = 50
_FOOTNOTE = re.compile(
    r"[*†‡]+ ?\S+ \S+ |\(.*\)$|\(\w\) |(?:(?:foot)?notes?|sources?|n\.?b|remarks?)(?:$| ?[-.:\d]| \S+ \S+ )"
    r"|(?:signature|signed|sd(?=/)|end of"
    r"|(?:prepared|checked|approved|verified|compiled|generated|printed|exported) (?:by|on|at|from))\b"
    r"|page \d|टिप्पणी|नोट\b|स्रोत|[^:]+:(?:\s|-|$)",
    re.IGNORECASE,
)


def says_total(text: str) -> bool:
    words = [word for word in words_of(text) if not word.isdecimal()]
    is_total = bool(_TOTAL_WORDS.intersection(words)) and set(words) <= _TOTAL_WORDS | _TOTAL_QUALIFIERS
    return is_total or bool(_CARRIED.fullmatch(" ".join(words)))


def _adds(unit: str) -> bool:
    """Whether a total would give the sum of such figures, unlike prices, shares or coordinates."""
    return unit not in ("degree", "share", "year") and "/" not in unit


@dataclass
class Body:
    """The lines below the header. All indices count from the first of them."""

    header: Header
    cells: list[Cells]
    columns: dict[int, Column]
    key_position: int
    # Where sums make no sense, "Average" and "Total overrun" are names like any other.
    has_totals: bool = True
    # Why lines were left out, and which.
    skipped: dict[Skip, list[int]] = field(default_factory=dict)
    # Why lines that were kept may not be records, and which.
    doubts: dict[Doubt, list[int]] = field(default_factory=dict)

    def find_records(self, excluded: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """`excluded` are the lines that are already known to be none."""
        present = {
            at: self.columns[at].present if at in self.columns else filled(cells)
            for at, cells in enumerate(self.cells)
        }

        def any_of(positions: Iterable[int]) -> NDArray[np.bool_]:
            return reduce(np.logical_or, (present[at] for at in positions), np.zeros_like(present[0]))

        others = [at for at in self.columns if at != self.key_position]
        figures = [at for at in others if self.kind(at) != "text"]
        self._kept, self._in_fields = any_of(present) & ~excluded, any_of(self.columns)
        self._numbers = [self.columns[at].values for at in others if self.kind(at) == "number"]
        is_full = present[self.key_position] & any_of(figures or others or present)
        suspects = self._kept & ~is_full
        # A footnote may spill into a column of figures, so the last full record has a sound figure.
        tail = np.flatnonzero(is_full)[-_LONGEST_FOOT:][::-1].tolist()
        sound = (
            line
            for line in tail
            if any(present[at][line] and self.columns[at].faults[line] < 0 for at in figures)
        )
        self._last_full = next(sound, tail[0] if tail else -1)
        for edge in (slice(2), slice(max(self._last_full, 0), None)):
            suspects[edge] = self._kept[edge]
        self._labelled = self._lines_with_hints()
        suspects[self._labelled] = True
        self._numbering = self._find_numbering()
        suspects[self._numbering] = True
        summed = self._kept & any_of(figures)
        summed[self._numbering] = False
        units = {at: match[0].unit for at in others if (match := self.header.headings[at].match)}
        amounts = [self.columns[at].values for at in others if self.kind(at) == "number" and _adds(units[at])]
        counts = [
            self.columns[at].values for at in others if self.kind(at) == "number" and units[at] == "count"
        ]
        self._sums = lines_of_sums(amounts, counts, summed) if self.has_totals else set()
        suspects[list(self._sums)] = True
        self._section_start = 0
        for line in np.flatnonzero(suspects & ~excluded).tolist():
            reason = self._reason_to_skip(line)
            if reason is not None:
                self._kept[line] = False
                if reason != "silent":
                    self.skipped.setdefault(reason, []).append(line)
        return self._kept

    def _lines_with_hints(self) -> list[int]:
        """One search of all the keys, as a search of each would be slow."""
        texts = self.columns[self.key_position].values.tolist()
        if self.kind(self.key_position) != "text":
            texts = [
                tidy(key) if isinstance(key, str) else "" for key in self.cells[self.key_position].tolist()
            ]
        joined = "\n".join(["", *texts, ""]).lower()
        heading = raw_text(
            self.header.grid.top[self.header.headings[self.key_position].row, self.key_position]
        )
        hints = ["#", f"{heading.lower()}\n", "average", "total", "??", "carried", "brought", "/f", "/o"]
        if not joined.isascii():
            hints += [word for word in _TOTAL_WORDS if not word.isascii()]
        offsets = sorted(found.start() for hint in hints for found in re.finditer(re.escape(hint), joined))
        lines, line, previous = [], -1, 0
        for offset in offsets:
            line += joined.count("\n", previous, offset)
            lines.append(line)
            previous = offset
        return lines

    def texts(self, line: int) -> dict[int, str]:
        return {
            position: text for position, cells in enumerate(self.cells) if (text := raw_text(cells[line]))
        }

    def _reason_to_skip(self, line: int) -> Skip | None:
        """None for a record."""
        texts = self.texts(line)
        key = texts.get(self.key_position, "")
        if not texts:
            return "silent"
        lead = key or next(iter(texts.values()))
        if isinstance(self.cells[self.key_position][line], Unreadable) or ERROR_TEXT.fullmatch(lead):
            return None
        if lead.startswith("#"):
            return "silent"
        if len(texts) > 1 and all(self._repeats_heading(position, text) for position, text in texts.items()):
            return "headings"
        if line in self._numbering:
            return "row_numbers" if self.header.is_form else "column_numbers"
        if self._is_total(line, texts, key) if self.has_totals else says_total(key):
            self._section_start = line + 1
            return "total"
        if self._is_remark(line, texts, key):
            return "remark"
        # The unused lines of a template often show the zeros of its formulas.
        entries = [text for position, text in texts.items() if position in self.columns]
        if not self._in_fields[line] or (not key and all(text in ("0", "-") for text in entries)):
            return "empty"
        if re.fullmatch(r"\?\?[? ]*", key):
            self.doubts.setdefault("lost_letters", []).append(line)
        if (
            key
            and self._numbers
            and not any(position in self.columns for position in texts.keys() - {self.key_position})
        ):
            self.doubts.setdefault("name_alone", []).append(line)
        return None

    def _repeats_heading(self, position: int, text: str) -> bool:
        header = self.header
        return text in map(raw_text, header.grid.top[header.first_row : header.end_row, position])

    def _find_numbering(self) -> list[int]:
        """The line that numbers the columns, and its repeats on later pages."""
        keys = self.cells[self.key_position]
        top = np.flatnonzero(self._kept[:SEARCHED_ROWS]).tolist()
        for line, below in list(zip_longest(top, top[1:]))[:2]:
            texts = self.texts(line)
            next_key = None if below is None else raw_text(keys[below])
            if self.key_position in texts and numbers_columns(list(texts.values()), next_key):
                return [at for at in np.flatnonzero(keys == keys[line]).tolist() if self.texts(at) == texts]
            if not all(map(is_words, texts.values())):
                break
        return []

    def _is_total(self, line: int, texts: dict[int, str], key: str) -> bool:
        # A total's label may stand in an earlier column, with a count or nothing in place of the key.
        first_at = min(texts)
        is_before = first_at < self.key_position and (not key or key.isdecimal() or key == "-")
        label = texts[first_at] if is_before or not key else key
        words = [word for word in words_of(label) if not word.isdecimal()]
        has_total_word = bool(_TOTAL_WORDS.intersection(words))
        if says_total(label):
            return True
        if line in self._sums and (not key or has_total_word or any(map(says_total, texts.values()))):
            return True
        if self._numbers and (has_total_word or " ".join(words) in _SUMMARIES):
            if words[0] in ("average", "avg") or self._adds_up(line, 1):
                return True
            if key:
                self.doubts.setdefault("total", []).append(line)
            return False
        if line in self._sums:
            self.doubts.setdefault("total", []).append(line)
        elif line >= self._last_full and line <= self._last_full + 5 and self._adds_up(line, 2):
            if not key:
                return True
            if self._kept[:line].sum() > 2 and self._adds_up(line, 3):
                self.doubts.setdefault("total", []).append(line)
        return False

    def _adds_up(self, line: int, least: int) -> bool:
        """Whether its numbers are the sums of at least `least` records and columns, above it or below."""
        following = bisect_right(self._labelled, line)
        end = self._labelled[following] if following < len(self._labelled) else None
        for run in (
            slice(self._section_start, line),
            slice(line + 1, end),
            slice(line),
            slice(line + 1, None),
        ):
            kept = self._kept[run]
            sums = [
                bool(np.isclose(np.nansum(values[run][kept]), values[line], rtol=1e-3))
                for values in self._numbers
                if np.nan_to_num(values[line]) != 0
            ]
            if kept.sum() >= least and sum(sums) >= least and sum(sums) > len(sums) * 2 / 3:
                return True
        return False

    def _is_remark(self, line: int, texts: dict[int, str], key: str) -> bool:
        first = next(iter(texts.values()))
        is_below = line > self._last_full
        if any(self._is_data(position, text, line) for position, text in texts.items()):
            return False
        if key != first and re.fullmatch(r"[a-z]\w*_\w+", key):
            # A parameter's name beside its description, with the value left blank.
            return False
        is_rule = len(texts) == 1 and not any(letter.isalnum() for letter in first)
        if is_rule or (_FOOTNOTE.match(first) and (len(texts) == 1 or is_below)):
            return True
        is_apart = line > 0 and not self._kept[line - 1]
        if key:
            is_sentence = len(key.split()) >= 6 or (len(key.split()) >= 4 and key.endswith("."))
            return len(texts) == 1 and is_below and is_sentence and (is_apart or key.endswith("."))
        only_in_numbers = all(self.kind(position) != "text" for position in texts)
        return is_below and (is_apart or only_in_numbers or len(first.split()) >= 6)

    def kind(self, position: int) -> str:
        match = self.header.headings[position].match
        return match[0].kind if match and position in self.columns else ""

    def _is_data(self, position: int, text: str, line: int) -> bool:
        kind = self.kind(position)
        if kind in ("", "text") or position == self.key_position:
            return False
        if kind == "raw":
            return len(text.split()) < 4 or bool(self.columns[self.key_position].present[line])
        quantity = split_quantity(plain_characters(text))
        return self.columns[position].faults[line] < 0 or bool(quantity and len(text.split()) < 3)
