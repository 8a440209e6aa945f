"""A meter log's outages, in words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from appraisal.analysis.outages import DAY, HOUR, MINUTE, SHORTEST_OUTAGE, Outages, Promise
from appraisal.model.units import SHARE
from appraisal.problems import Place, refusal
from appraisal.wording import Message, Quantity, bare, message

_LABEL_WIDTH = 28


def promise_of(text: str | None) -> Promise:
    if text is None:
        return Promise()
    clock = r"([01]?\d|2[0-4])(?::([0-5]\d))?"
    if (match := re.fullmatch(f"{clock} ?[-–] ?{clock}", text.strip())) is None:
        raise refusal(
            Place("--promised"), message("outages.no_span", typed=text), message("outages.no_span_remedy")
        )
    start, end = (int(match[at]) * HOUR + int(match[at + 1] or 0) * MINUTE for at in (1, 3))
    return Promise(start % DAY, (end - start) % DAY or DAY)


def _row(label: str, text: str) -> str:
    return f"{label:<{_LABEL_WIDTH - 1}} {text}"


def _moment(at: datetime) -> Message:
    month = message(f"input_hourly.month.{at.month}")
    return message("outages.moment", day=f"{at:%d}", month=month, year=str(at.year), time=f"{at:%H:%M}")


def _share(share: float, decimals: int) -> Quantity:
    return Quantity(share, replace(SHARE, decimals=decimals))


def summary_lines(found: Outages, promise: Promise) -> Iterator[str]:
    if found.meter:
        yield message("outages.meter", name=found.meter)
    yield from (_row(label, text) for label, text in _rows(found, promise))
    if found.availability is None:
        return
    if found.low_battery and found.low_battery.is_assumed:
        yield message("outages.voltage_assumed")
    if found.interval_minutes * MINUTE > SHORTEST_OUTAGE:
        yield message("outages.may_be_missed")


def _rows(found: Outages, promise: Promise) -> Iterator[tuple[str, Message]]:
    yield (
        message("outages.label.period"),
        message("outages.period", first=_moment(found.first), last=_moment(found.last)),
    )
    minutes = float(f"{found.interval_minutes:.4g}")
    interval = (
        message("outages.interval", count=int(minutes))
        if minutes.is_integer()
        else message("outages.odd_interval", minutes=bare(minutes))
    )
    yield message("outages.label.interval"), interval
    if found.availability is None:
        yield message("outages.label.availability"), message("outages.no_availability")
        return
    share, hours = _share(found.availability, 2), bare(promise.length / HOUR)
    yield message("outages.label.availability"), message("outages.availability", share=share, hours=hours)
    lengths = {"hours": bare(found.hours, 1), "longest": bare(found.longest_hours, 1)}
    yield message("outages.label.outages"), message("outages.outages", count=found.count, **lengths)
    for band, (count, monthly) in found.bands.items():
        label = message(f"outages.band.{band}")
        yield f"  {label}", message("outages.in_band", count=count, monthly=bare(monthly, 1))
    if found.unknown_hours:
        yield (
            message("outages.label.unrecorded"),
            message("outages.unrecorded", hours=bare(found.unknown_hours, 1)),
        )
    yield message("outages.label.clear"), message("outages.clear", count=found.clear_days, days=found.days)
    yield message("outages.label.battery"), _low_battery(found)


def _low_battery(found: Outages) -> Message:
    if low := found.low_battery:
        shares = {"share": _share(low.share_of_outages, 0), "of_time": _share(low.share_of_time, 0)}
        return message("outages.battery.low", count=low.outages, volts=bare(low.volts), **shares)
    if not found.has_voltage:
        return message("outages.battery.no_column")
    return message("outages.battery.unknown" if found.count else "outages.battery.no_outages")
