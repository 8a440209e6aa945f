"""Villages by name: file names that are safe and distinct, and the village that a user means."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from appraisal.problems import Place, Problems, nearest
from appraisal.wording import message

# Leaves room for a number and a folder within Windows' 260 characters and other systems' 255 bytes.
_MOST_BYTES = 100
_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_UNSAFE = re.compile(r'[<>:"/\\|?*\[\]]')


def safe_name(name: str) -> str:
    text = "".join(
        " " if unicodedata.category(letter)[0] in "CZ" else letter
        for letter in name.replace("\u200d", "").replace("\u200c", "")
    )
    text = " ".join(_UNSAFE.sub("_", unicodedata.normalize("NFC", text)).split())
    text = text.encode()[:_MOST_BYTES].decode(errors="ignore").strip(" .").lstrip("-~ .") or "village"
    return f"_{text}" if _RESERVED.fullmatch(text) else text


def file_names(names: Iterable[str]) -> list[str]:
    """One for each village, distinct even where case does not count. A repeat gets " (2)" and so on."""
    safe = list(map(safe_name, names))
    taken = {name.casefold() for name in safe}
    repeats: Counter[str] = Counter()
    distinct = []
    for name in safe:
        key = name.casefold()
        repeats[key] += 1
        while repeats[key] > 1 and f"{key} ({repeats[key]})" in taken:
            repeats[key] += 1
        distinct.append(name if repeats[key] == 1 else f"{name} ({repeats[key]})")
    return distinct


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def find_villages(names: Sequence[str], wanted: Iterable[str]) -> list[int]:
    """The rows of all villages with these names. "Name#2" is the second of that name alone."""
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(_plain(name), []).append(row)
    found, problems = set[int](), Problems()
    for text in wanted:
        name, _, number = text.rpartition("#")
        if _plain(text) in rows:
            found.update(rows[_plain(text)])
        elif number.isdecimal() and 0 < int(number) <= len(rows.get(_plain(name), ())):
            found.add(rows[_plain(name)][int(number) - 1])
        else:
            remedy = message("output.no_village_remedy", nearest=nearest(text, names[:20_000]) or "")
            problems.error(Place("--village"), message("output.no_village", name=text), remedy)
    problems.raise_errors()
    return sorted(found)
