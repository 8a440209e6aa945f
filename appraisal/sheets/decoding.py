"""Turns the bytes of a text file into UTF-8."""

from __future__ import annotations

import codecs
import io
import re
from itertools import islice

from appraisal.problems import Place, Problems, refusal
from appraisal.wording import message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950)]
_CONTROLS = re.compile(rb"[\x01-\x08\x0e-\x19\x1b]")


def as_utf8(content: bytes, place: Place, problems: Problems) -> bytes:
    encoding = _marked_encoding(content)
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except UnicodeError:
            raise refusal(
                place, message("input_files.damaged_text"), message("input_files.save_again")
            ) from None
    if b"\0" in content or len(_CONTROLS.findall(content[:4096])) > 8:
        raise refusal(place, message("input_files.not_text"), message("input_files.save_again"))
    if not content.isascii():
        try:
            content.decode()
        except UnicodeDecodeError as error:
            content = _from_code_page(content, error.start, place, problems)
    # Old DOS programs end a file with Ctrl-Z.
    return content.removesuffix(b"\x1a")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > max(len(content[:4096]) // 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(content: bytes, fault: int, place: Place, problems: Problems) -> bytes:
    odd_lines = list(islice((line for line in io.BytesIO(content) if not line.isascii()), 500))
    sample = b"".join(odd_lines)
    # Code pages form valid UTF-8 only by rare chance.
    as_read = sample.decode(errors="replace")
    if 2 * as_read.count("\ufffd") <= sum(not letter.isascii() for letter in as_read):
        line = content.count(b"\n", 0, fault) + 1
        raise refusal(
            place,
            message("input_files.damaged_line", line=str(line)),
            message("input_files.damaged_line_remedy"),
        )
    guesses = ["cp1252"]
    # Accents come singly, and detectors guess badly on them; only other alphabets come in runs.
    if re.search(rb"[\xa1-\xff]{4}", sample):
        from charset_normalizer import from_bytes

        guesses = [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)] + guesses
    for encoding in [*guesses, "cp1250", "cp1251"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        problems.warn(
            place,
            message(
                "input_files.code_page",
                page=encoding.removeprefix("cp"),
                example=example[0] if example else "",
            ),
            message("input_files.code_page_remedy"),
        )
        return text.encode()
    raise refusal(place, message("input_files.unknown_encoding"), message("input_files.save_again"))
