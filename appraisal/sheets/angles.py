"""Reads a latitude or longitude in degrees, minutes and seconds, or with a letter for its hemisphere."""

from __future__ import annotations

import re

from appraisal.sheets.cells import Misfit, excerpt
from appraisal.sheets.table import Field

_PART = r"\d{1,3}(?:[.,]\d+)?"
_SIDE = r"north|south|east|west|[NSEWO]"
_ANGLE = re.compile(
    rf"(?:(?P<before>{_SIDE})\.? ?)?(?P<sign>[-+])?(?P<degrees>{_PART})"
    rf"(?:(?: ?(?:[°º˚⁰:]|deg\.?|d) ?|[- ])(?P<minutes>{_PART})"
    rf"(?:(?: ?(?:['′’‘´:]|min\.?|m) ?|[- ])(?P<seconds>{_PART}) ?(?:[\"″”“]|['′’]{{2}}|sec\.?|(?-i:s))?"
    rf"| ?(?:['′’‘´]|min\.?))?| ?[°º˚⁰])?(?: ?(?P<after>{_SIDE})\.?)?",
    re.IGNORECASE,
)


def read_angle(text: str, field: Field) -> float | None:
    """In decimal degrees; None for text in any other form, such as a plain number."""
    found = _ANGLE.fullmatch(text)
    if found is None or not (found["minutes"] or found["before"] or found["after"] or text[-1] in "º˚⁰"):
        return None
    side = (found["before"] or found["after"] or " ")[0].upper().strip()
    parts = [float(part.replace(",", ".")) for part in found.group("degrees", "minutes", "seconds") if part]
    if side and side not in ("NS" if field.maximum == 90 else "EWO"):
        raise Misfit(
            "angle",
            "input_cells.hemisphere",
            "input_cells.hemisphere_remedy",
            label=field.named,
            text=excerpt(text),
        )
    # "20-25" is as likely to be a range, and "20 25" a decimal that has lost its point.
    is_bare = len(parts) == 2 and not side and not re.search(r"[^-+\d., ]", text)
    is_sound = all(part < 60 for part in parts[1:]) and all(part.is_integer() for part in parts[:-1])
    if is_bare or not is_sound or sum(map(bool, found.group("before", "sign", "after"))) > 1:
        raise Misfit(
            "angle", "input_cells.angle", "input_cells.angle_remedy", label=field.named, text=excerpt(text)
        )
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return -degrees if found["sign"] == "-" or side in ("S", "W", "O") else degrees
