"""Reads the hourly files that a run names, and refuses a year that cannot be real."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from appraisal.inputs.companions import companion_file
from appraisal.inputs.hourly import calendar
from appraisal.inputs.hourly.calendar import DAY, Floats
from appraisal.inputs.hourly.clock import Clock, read_clock
from appraisal.inputs.hourly.layout import Readings, find_readings, key_of
from appraisal.inputs.hourly.measures import USUAL, is_headed, measure_of, sun_column
from appraisal.inputs.hourly.monthly import read_monthly
from appraisal.inputs.hourly.published import PARTS_OF_SUN
from appraisal.inputs.site import DESCRIPTIONS, Series, Site
from appraisal.parameters.values import Entries
from appraisal.problems import InputError, Place, Problems, refusal
from appraisal.sheets import Book, open_book
from appraisal.wording import bare, message

Settings = Mapping[str, tuple[str, Place]]

_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-]?)(\d{1,2})(?::(00|30|45)(?::00)?|[.,](0|5|50|75))? ?(?:h|hours)?")
_DEGREES_AN_HOUR = 15
# In kW and kWh for each m², or each kW of panels.
_BRIGHTEST_HOUR, _DULLEST_YEAR, _BRIGHTEST_YEAR = 1.6, 300, 3800
# Sensors read a little below zero at night.
_NIGHT_NOISE = -0.02
# Hours from noon at which the middle of the sun's day is doubted, and refused.
_ODD_NOON, _WRONG_NOON = 1.5, 2.5
_FEWEST_FALLS, _SPIKE = 30, 10


def read_site(settings: Settings, book: Book, problems: Problems) -> tuple[Site, tuple[Path, ...]]:
    """The site, and the files that were read for it."""
    paths = {
        what: companion_file(*settings[name], book) for what in USUAL if (name := f"{what}_file") in settings
    }
    for name, (_, place) in settings.items():
        what, _, part = name.partition("_")
        if (part in ("column", "unit") and what not in paths) or (name == "utc_offset" and not paths):
            problems.error(
                place,
                message("input_hourly.no_file_for", name=name),
                message("input_hourly.no_file_for_remedy"),
            )
    series: dict[str, Series] = {}
    monthly: Entries = {}
    for what, path in paths.items():
        own = Problems()
        try:
            file, named = (
                _opened(path, settings[f"{what}_file"], own),
                settings.get(f"{what}_column", ("",))[0],
            )
            if what == "sun" and (means := read_monthly(file, named, settings.get("sun_unit"), own)):
                monthly = means
            else:
                readings = find_readings(file, named, USUAL[what], f"{what}_column")
                series[what] = _read(what, readings, settings, own, with_sun=path == paths.get("sun"))
        except InputError as error:
            own.found += error.problems
        problems.found += dict.fromkeys(own.found)
    words = {each.label: settings[each.name][0] for each in DESCRIPTIONS if each.name in settings}
    return Site(series.get("sun"), series.get("load"), words, monthly), tuple(paths.values())


def _opened(path: Path, setting: tuple[str, Place], problems: Problems) -> Book:
    if not path.is_file():
        name, place = setting
        raise refusal(
            place, message("input_hourly.no_file", name=name), message("input_hourly.no_file_remedy")
        )
    return open_book(path, problems)


def _sun_columns(readings: Readings, problems: Problems) -> list[int]:
    """The column that was found, with the other parts of the sun where it is only one."""
    published = sun_column(readings)
    if published is not None and len(published.headings) > 1:
        parts = [at for each in published.headings if (at := readings.find(key_of(each))) is not None]
        if len(parts) == len(published.headings):
            problems.note(readings.at(), message("input_hourly.summed", headings=published.headings))
            return parts
    if is_headed(readings, PARTS_OF_SUN):
        told = message("input_hourly.only_part", heading=readings.heading)
        problems.warn(readings.at(), told, message("input_hourly.only_part_remedy"))
    return [readings.column]


def _read(what: str, readings: Readings, settings: Settings, problems: Problems, *, with_sun: bool) -> Series:
    measure = measure_of(what, readings, settings.get(f"{what}_unit"))
    columns = _sun_columns(readings, problems) if what == "sun" else [readings.column]
    values = np.sum([readings.numbers(column, problems) for column in columns], axis=0) * measure.factor
    if (negative := values < (_NIGHT_NOISE if what == "sun" else 0)).any():
        place = readings.at(int(negative.argmax()))
        raise refusal(
            place, message(f"input_hourly.negative.{what}"), message("input_hourly.negative_remedy")
        )
    clock = read_clock(readings, problems)
    if clock is None:
        year = calendar.in_order(readings, values, problems)
    else:
        year = calendar.by_time(readings, clock, values, problems)
    year = np.maximum(calendar.without_gaps(readings, year, problems), 0)
    if clock is not None and measure.is_energy:
        year *= np.timedelta64(1, "h") / np.median(np.diff(np.unique(clock.times.to_numpy())))
    year = calendar.shifted(year, _hours_ahead(readings, clock, settings, problems, with_sun=with_sun))
    if what == "sun":
        _test_sun(readings, year, measure.kind, problems)
    else:
        _test_load(readings, values, problems)
    return Series(measure.kind, tuple(year.tolist()), readings.at())


def _hours_ahead(
    readings: Readings, clock: Clock | None, settings: Settings, problems: Problems, *, with_sun: bool
) -> float:
    """Times that name no zone are UTC in a file of sun if an offset is given, and otherwise local."""
    is_utc = clock.is_utc if clock else None
    if is_utc is False or (is_utc is None and not (with_sun and "utc_offset" in settings)):
        return 0
    if "utc_offset" in settings:
        text, place = settings["utc_offset"]
        if not (match := _OFFSET.fullmatch(text.casefold().replace("−", "-"))) or int(match[2]) > 14:
            raise refusal(
                place, message("input_hourly.no_offset", typed=text), message("input_hourly.no_offset_remedy")
            )
        hours = float(f"{match[2]}.{match[4] or 0}") + int(match[3] or 0) / 60
        return -hours if match[1] == "-" else hours
    if clock is not None and clock.local_zone is not None:
        key = "input_hourly.moved_back" if clock.local_zone < 0 else "input_hourly.moved_on"
        problems.note(readings.at(), message(key, hours=bare(abs(clock.local_zone))))
        return clock.local_zone
    if clock is None or clock.longitude is None:
        raise refusal(readings.at(), message("input_hourly.in_utc"), message("input_hourly.in_utc_remedy"))
    hours = clock.longitude / _DEGREES_AN_HOUR
    key = "input_hourly.solar_back" if hours < 0 else "input_hourly.solar_on"
    problems.note(readings.at(), message(key, hours=bare(abs(hours), 1)))
    return hours


def _test_load(readings: Readings, values: Floats, problems: Problems) -> None:
    known = values[~np.isnan(values)]
    if not known.any():
        raise refusal(readings.at(), message("input_hourly.no_load"), message("input_hourly.no_load_remedy"))
    fewer, more = sorted((int((np.diff(known) < 0).sum()), int((np.diff(known) > 0).sum())))
    # A load falls at least once on most days. A register falls only when it is reset.
    if more > len(known) / 4 and fewer < _FEWEST_FALLS:
        raise refusal(
            readings.at(), message("input_hourly.running_total"), message("input_hourly.running_total_remedy")
        )
    if known.max() > _SPIKE * np.quantile(known[known > 0], 0.99):
        problems.warn(
            readings.at(int(np.nanargmax(values))),
            message("input_hourly.spike", times=_SPIKE),
            message("input_hourly.spike_remedy"),
        )


def _test_sun(readings: Readings, year: Floats, kind: str, problems: Problems) -> None:
    if year.max() > _BRIGHTEST_HOUR or not _DULLEST_YEAR < year.sum() < _BRIGHTEST_YEAR:
        told = message(f"input_hourly.unreal.{kind}", kwh=bare(year.sum(), 0), kw=bare(year.max(), 2))
        raise refusal(readings.at(), told, message("input_hourly.unreal_remedy"))
    turns = np.exp(2j * np.pi * (np.arange(len(year)) + 0.5) / DAY)
    middle = float(np.angle(year @ turns) * DAY / (2 * np.pi) % DAY)
    told = message("input_hourly.odd_noon", time="{}:{:02d}".format(*divmod(round(middle * 6) * 10, 60)))
    remedy = message("input_hourly.odd_noon_remedy")
    if abs(middle - 12) > _WRONG_NOON:
        raise refusal(readings.at(), told, remedy)
    if abs(middle - 12) > _ODD_NOON:
        problems.warn(readings.at(), told, remedy)
    if (published := sun_column(readings)) and published.is_horizontal:
        problems.note(readings.at(), message("input_hourly.level_ground"))
