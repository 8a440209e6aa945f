"""What a column of sun or load measures, and its factor to kW."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from appraisal.inputs.hourly.layout import Readings, key_of, split_unit
from appraisal.problems import Place, refusal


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
# Headings as `key_of` gives them, the better first: PVGIS, Renewables.ninja, NASA POWER, then plain ones.
USUAL = {
    "sun": ("p", "electricity", "gi", "gh", "allskysfcswdwn", "sun", "ghi", "irradiance", "solar", "pv"),
    "load": ("load", "demand", "consumption", "power", "kw", "kwh"),
}
HORIZONTAL = ("gh", "allskysfcswdwn", "ghi")
# For a column of a whole system's output: how the preamble gives its size, and the column's factor to kW.
_SYSTEMS = {"p": (r"Nominal power.*\(kWp\)\W*([\d.]+)", 1e-3), "electricity": (r"capacity\W+([\d.]+)", 1.0)}


def _named(what: str, unit: str) -> Measure | None:
    def plain(text: str) -> str:
        text = unicodedata.normalize("NFKC", text).casefold().replace(" per ", "/")
        return re.sub(r"[ ^]", "", text).replace("kwp", "kw")

    return next((each for name, each in _UNITS[what].items() if plain(name) == plain(unit)), None)


def _published(readings: Readings) -> Measure | None:
    key = key_of(readings.heading)
    if key in _SYSTEMS:
        pattern, factor = _SYSTEMS[key]
        size = re.search(pattern, readings.preamble)
        return Measure("output", factor / float(size[1])) if size and float(size[1]) else None
    if key == "allskysfcswdwn":
        unit = re.search(r"ALLSKY_SFC_SW_DWN .*\((.*)\)", readings.preamble)
        return _named("sun", unit[1].replace("MJ/hr", "MJ/m2")) if unit else None
    return _UNITS["sun"]["W/m2"] if readings.heading in ("G(i)", "G(h)") else None


def measure_of(what: str, readings: Readings, typed: tuple[str, Place] | None) -> Measure:
    choice = f"Give {what}_unit as one of {', '.join(_UNITS[what])}."
    stated = _published(readings) if what == "sun" else None
    stated = stated or _named(what, split_unit(readings.heading)[1] or readings.heading.rpartition("_")[2])
    if typed is None:
        if stated is None:
            raise refusal(readings.at(), f"The file does not say in what unit the {what} is.", choice)
        return stated
    if (measure := _named(what, typed[0])) is None:
        raise refusal(typed[1], f'"{typed[0]}" is not a unit of {what}.', choice)
    if stated and measure.kind != "shape" and (stated.kind, stated.factor) != (measure.kind, measure.factor):
        message = f'{what}_unit is "{typed[0]}", but {readings.at()} is in another unit.'
        raise refusal(typed[1], message, "Clear it, or correct the file's heading.")
    return measure
