"""What a column of sun or load measures, and its factor to kW."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace

from appraisal.inputs.hourly.layout import Readings, key_of, split_unit
from appraisal.inputs.hourly.published import LOAD_HEADINGS, SUN_COLUMNS, SunColumn
from appraisal.problems import Place, refusal
from appraisal.wording import message


@dataclass(frozen=True)
class Measure:
    kind: str
    factor: float
    # Energy since the reading before, rather than power.
    is_energy: bool = False


_UNITS = {
    "sun": {
        "W/m2": Measure("irradiance", 1e-3),
        "kW/m2": Measure("irradiance", 1),
        "Wh/m2": Measure("irradiance", 1e-3, is_energy=True),
        "kWh/m2": Measure("irradiance", 1, is_energy=True),
        "MJ/m2": Measure("irradiance", 1 / 3.6, is_energy=True),
        "W/kWp": Measure("output", 1e-3),
        "kW/kWp": Measure("output", 1),
    },
    "load": {
        "W": Measure("load", 1e-3),
        "kW": Measure("load", 1),
        "MW": Measure("load", 1e3),
        "Wh": Measure("load", 1e-3, is_energy=True),
        "kWh": Measure("load", 1, is_energy=True),
        "MWh": Measure("load", 1e3, is_energy=True),
        "shape": Measure("shape", 1),
    },
}
# To kWh/m² a day, for a month's mean.
_DAILY_UNITS = {"kWh/m2": 1, "Wh/m2": 1e-3, "MJ/m2": 1 / 3.6, "W/m2": 24e-3}
USUAL = {"sun": [each.headings[0] for each in SUN_COLUMNS], "load": list(LOAD_HEADINGS)}


def _plain(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).casefold().replace(" per ", "/").replace("mj/hr", "mj/m2")
    return re.sub(r"[ ^]", "", text).replace("kwp", "kw").replace("w-hr", "wh")


def _named(what: str, unit: str) -> Measure | None:
    return next((each for name, each in _UNITS[what].items() if _plain(name) == _plain(unit)), None)


def is_headed(readings: Readings, headings: Collection[str]) -> bool:
    """Whether the column of values has one of these headings, with or without its unit."""
    own = {key_of(readings.heading), key_of(split_unit(readings.heading)[0])}
    return not own.isdisjoint(map(key_of, headings))


def sun_column(readings: Readings) -> SunColumn | None:
    """The published column that is read, or of which a part is."""
    return next((each for each in SUN_COLUMNS if is_headed(readings, each.headings)), None)


def _published(readings: Readings) -> Measure | None:
    column = sun_column(readings)
    if column is None:
        return None
    if column.unit_pattern:
        return _named("sun", readings.stated(column.unit_pattern) or "")
    measure = _named("sun", column.unit)
    if measure and column.size_pattern:
        size = float(readings.stated(column.size_pattern) or 0)
        return replace(measure, factor=measure.factor / size) if size else None
    # "GI" could be anybody's heading, in any unit.
    return measure if readings.heading in column.headings else None


def daily_factor(stated: str, typed: tuple[str, Place] | None, place: Place) -> float:
    """From the unit of a file of monthly means, or the one that the user typed, to kWh/m² a day."""
    factors = {_plain(name) + end: each for name, each in _DAILY_UNITS.items() for end in ("", "/day")}
    choice = message("input_hourly.unit_remedy", name="sun_unit", units=tuple(_DAILY_UNITS))
    own = factors.get(_plain(stated))
    if typed is None:
        if own is None:
            raise refusal(place, message("input_hourly.day.no_unit"), choice)
        return own
    if (factor := factors.get(_plain(typed[0]))) is None:
        raise refusal(typed[1], message("input_hourly.day.unknown_unit", typed=typed[0]), choice)
    if own not in (None, factor):
        told = message("input_hourly.day.other_unit", typed=typed[0], place=place, stated=stated)
        raise refusal(typed[1], told, message("input_hourly.day.other_unit_remedy"))
    return factor


def measure_of(what: str, readings: Readings, typed: tuple[str, Place] | None) -> Measure:
    name = f"{what}_unit"
    choice = message("input_hourly.unit_remedy", name=name, units=tuple(_UNITS[what]))
    stated = _published(readings) if what == "sun" else None
    stated = stated or _named(what, split_unit(readings.heading)[1] or readings.heading.rpartition("_")[2])
    if typed is None:
        if stated is None:
            raise refusal(readings.at(), message(f"input_hourly.no_unit.{what}"), choice)
        return stated
    if (measure := _named(what, typed[0])) is None:
        raise refusal(typed[1], message(f"input_hourly.unknown_unit.{what}", typed=typed[0]), choice)
    if stated and measure.kind != "shape" and (stated.kind, stated.factor) != (measure.kind, measure.factor):
        told = message("input_hourly.other_unit", name=name, typed=typed[0], place=readings.at())
        raise refusal(typed[1], told, message("input_hourly.other_unit_remedy"))
    return measure
