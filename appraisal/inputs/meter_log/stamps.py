"""Dates and times as loggers and people write them. Day and month are never guessed."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Literal

from appraisal.problems import Place, Problem, Problems
from appraisal.sheets import raw_text
from appraisal.wording import Message, message

DateOrder = Literal["dmy", "mdy"]

# Not the calendar module's names, which follow the machine's locale.
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:end]: number for number, name in enumerate(_NAMES.split(), 1) for end in (3, 4, None)}
_STAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(\d{1,4}|[a-z]{3,9})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ]+(\d{1,4})[t, ]+"
    r"(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?"
    r"(z|utc|[+-]\d\d:?\d\d|[+-]\d\d)?"
)
_OF_THE_ORDER = ("input_log.short_year", "input_log.either_order")
_MOST_ERRORS = 20
# Days as a spreadsheet counts them, and seconds or milliseconds as a logger does, from 1982 to 2064.
_SERIAL_DAYS, _UNIX_SECONDS = (30_000, 60_000), (4e8, 3e9)


@dataclass(frozen=True)
class _Either:
    """A date in digits whose first two numbers may be the day and the month, or the reverse."""

    first: int
    second: int
    year: int
    short_year: bool
    clock: time

    def read(self, order: DateOrder) -> datetime:
        day, month = (self.first, self.second) if order == "dmy" else (self.second, self.first)
        return datetime.combine(date(self.year, month, day), self.clock)


def _clock(hour: str, minute: str, second: str | None, half: str | None, offset: str | None) -> time:
    zone = None
    if offset:
        digits = offset[1:].replace(":", "").ljust(4, "0") if offset[0] in "+-" else "0000"
        zone = timezone(
            timedelta(hours=int(digits[:2]), minutes=int(digits[2:])) * (-1 if offset[0] == "-" else 1)
        )
    if half and not 1 <= int(hour) <= 12:
        raise ValueError(hour)
    if (hour, minute, second or "00") == ("24", "00", "00"):
        # The day's last instant, which rounds to the next midnight.
        return time.max.replace(tzinfo=zone)
    return time(
        int(hour) % 12 + 12 * (half == "p") if half else int(hour), int(minute), int(second or 0), tzinfo=zone
    )


def _counted(number: float) -> datetime:
    if _SERIAL_DAYS[0] < number < _SERIAL_DAYS[1]:
        return datetime(1899, 12, 30) + timedelta(seconds=round(number * 86_400))
    for seconds in (number, number / 1000):
        if _UNIX_SECONDS[0] < seconds < _UNIX_SECONDS[1]:
            return datetime.fromtimestamp(round(seconds), UTC)
    raise ValueError(number)


def _parse(cell: object) -> datetime | _Either:
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    text = raw_text(cell).casefold()
    if (match := _STAMP.fullmatch(text)) is None:
        return _counted(float(text))
    (first, second, last), clock = match.groups()[:3], _clock(*match.groups()[3:])
    if first.isdecimal() and len(first) == 4:
        return datetime.combine(date(int(first), _MONTHS.get(second) or int(second), int(last)), clock)
    if len(last) not in (2, 4):
        raise ValueError(last)
    year = int(last) + 2000 * (len(last) == 2)
    if first in _MONTHS or second in _MONTHS:
        day, month = (second, first) if first in _MONTHS else (first, second)
        return datetime.combine(date(year, _MONTHS[month], int(day)), clock)
    return _Either(int(first), int(second), year, len(last) == 2, clock)


def read_stamps(
    cells: Sequence[object], locate: Callable[[int], Place], order: DateOrder | None, problems: Problems
) -> list[datetime]:
    """Raises InputError with every cell that is not a date and time, or where the order is in doubt."""

    def refuse(record: int, key: str = "input_log.no_stamp") -> None:
        if len(problems.errors) < _MOST_ERRORS:
            told = message(key, typed=raw_text(cells[record]))
            problems.error(locate(record), told, message("input_log.no_stamp_remedy"))

    parsed: list[datetime | _Either] = []
    for record, cell in enumerate(cells):
        try:
            parsed.append(_parse(cell))
        except ValueError:
            refuse(record)
    problems.raise_errors()
    in_digits = {record: each for record, each in enumerate(parsed) if isinstance(each, _Either)}
    if in_digits:
        if converted := [record for record, cell in enumerate(cells) if isinstance(cell, date)]:
            problems.error(
                locate(converted[0]),
                message("input_log.mixed_dates"),
                message("input_log.mixed_dates_remedy"),
            )
        order = order or _order_of(in_digits, cells, locate, problems)
    problems.raise_errors()
    stamps = []
    for record, each in enumerate(parsed):
        try:
            stamps.append(each if isinstance(each, datetime) else each.read(order or "dmy"))
        except ValueError:
            refuse(record, f"input_log.no_date.{order}")
    problems.raise_errors()
    if zoneless := [
        record for record, each in enumerate(stamps) if (each.tzinfo is None) != (stamps[0].tzinfo is None)
    ]:
        problems.error(
            locate(zoneless[0]), message("input_log.mixed_zones"), message("input_log.mixed_zones_remedy")
        )
    elif not in_digits:
        _doubt_swapped(stamps, locate(0), problems)
    problems.raise_errors()
    return stamps


def asks_for_order(problem: Problem) -> bool:
    """Whether its remedy is to say which comes first, the day or the month."""
    return isinstance(problem.message, Message) and problem.message.key in _OF_THE_ORDER


def _order_of(
    dates: dict[int, _Either], cells: Sequence[object], locate: Callable[[int], Place], problems: Problems
) -> DateOrder | None:
    if short := [record for record, each in dates.items() if each.short_year]:
        told = message("input_log.short_year", typed=raw_text(cells[short[0]]))
        problems.error(locate(short[0]), told, message("input_log.short_year_remedy"))
        return None
    for record, each in dates.items():
        if max(each.first, each.second) > 12:
            order: DateOrder = "dmy" if each.first > each.second else "mdy"
            problems.note(locate(record), message(f"input_log.order.{order}", typed=raw_text(cells[record])))
            return order
    record = next(iter(dates))
    told = message("input_log.either_order", typed=raw_text(cells[record]))
    problems.error(locate(record), told, message("input_log.either_order_remedy"))
    return None


def _doubt_swapped(stamps: Sequence[datetime], place: Place, problems: Problems) -> None:
    """A spreadsheet that read 01/03, 02/03 and 03/03 month first leaves days a month apart."""
    days = {each.date() for each in stamps}
    if len(days) > 1 and all(day.day <= 12 for day in days):
        swapped = {date(day.year, day.day, day.month) for day in days}
        if (max(swapped) - min(swapped)) * 10 < max(days) - min(days):
            problems.error(place, message("input_log.swapped"), message("input_log.swapped_remedy"))
