"""`sun_yearly` and `latitude` in place of twelve means: where they hold, and what the run says of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from appraisal.inputs.layers import Floats, Mask, Stated
from appraisal.inputs.precedence import Precedence, Settled
from appraisal.inputs.solar_geometry import monthly_sun_on_panels, yearly_sun_above_air
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model.assembly import Model
from appraisal.model.feeders import latitude
from appraisal.model.options.minigrid.equipment import PANELS
from appraisal.model.options.minigrid.physics import MONTHLY_SUN, yearly_sun
from appraisal.parameters.values import Entries, Origin
from appraisal.problems import Place, Problems
from appraisal.wording import Message, foremost, joined, message

# Nearer the poles the equations fail, as the winter has hardly any day.
_MOST_DEGREES = 60
# The clearest deserts get about 80% of the sun above the air.
_CLEAREST = 0.85
# In place of the sun of a village that is refused, so that its twelve months are not refused as well.
_REFUSED = 1.0
_SOURCE = "input_sun.source"


@dataclass(frozen=True)
class SpreadSun:
    """A layer of monthly means, blank where the yearly sun does not hold."""

    means: dict[str, Floats]
    stated_in: Precedence

    def keys(self) -> Sequence[str]:
        return list(self.means)

    def stated(self, key: str) -> Stated | None:
        no = np.array([False])
        return Stated(self.means[key], auto=no, by_user=no) if key in self.means else None

    def origin(self, key: str, village: int) -> Origin:
        origin = self.stated_in.origin(yearly_sun, village)
        assert origin is not None
        return replace(origin, source=_source())


@cache
def _source() -> Message:
    return message(_SOURCE)


def spread_sun(
    statements: Statements, names: Sequence[str], stated: Precedence, problems: Problems
) -> SpreadSun:
    """The yearly sun takes a month's place unless that month is given more specifically."""
    yearly = stated.settled.get(yearly_sun.name)
    if yearly is None or np.isnan(yearly.values).all() or statements.site.sun is not None:
        return SpreadSun({}, stated)
    if PANELS.price.name not in stated.settled:
        return SpreadSun({}, stated)
    sun = _YearlySun(statements, names, stated, yearly, problems)
    holds = sun.holds()
    means = np.where(holds, sun.spread(_in_any_month(holds)), np.nan)
    means[sun.refuse_blanks()] = _REFUSED
    return SpreadSun({month.key: means[:, number] for number, month in enumerate(MONTHLY_SUN)}, stated)


def without_months(entries: Entries) -> tuple[Entries, Entries]:
    """Splits one village's settled values so that, stated afresh, they settle as they did.

    Months that were worked out are dropped. Those that were typed come second, to be stated on top.
    """
    if yearly_sun.key not in entries:
        return entries, {}
    months = {month.key: entries[month.key] for month in MONTHLY_SUN if month.key in entries}
    typed = {
        key: entry for key, entry in months.items() if getattr(entry.origin.source, "key", "") != _SOURCE
    }
    return {key: entry for key, entry in entries.items() if key not in months}, typed


def warn_of_no_sun(model: Model, problems: Problems) -> None:
    """A set may price a mini-grid and leave the sun to the user."""
    if frozenset(month.name for month in MONTHLY_SUN) in model.not_appraised.values():
        problems.warn(Place(), message("input_sun.no_sun"), message("input_sun.no_sun_remedy"))


class _YearlySun:
    """Arrays have a row for each village, and a column for each month."""

    def __init__(
        self,
        statements: Statements,
        names: Sequence[str],
        stated: Precedence,
        yearly: Settled,
        problems: Problems,
    ) -> None:
        self._table, self._names, self._stated, self._problems = statements.villages, names, stated, problems
        count = len(names)
        self._yearly = np.broadcast_to(yearly.values, count)
        self._layer = np.broadcast_to(yearly.layer, count)[:, None]
        self._month_layers = np.full((count, len(MONTHLY_SUN)), -1)
        self._typed = np.zeros(self._month_layers.shape, dtype=bool)
        for number, node in enumerate(MONTHLY_SUN):
            if month := stated.settled.get(node.name):
                self._month_layers[:, number], self._typed[:, number] = month.layer, month.by_user

    def holds(self) -> Mask:
        """Where the yearly sun is used. Says so where it meets months that the user typed."""
        is_given = ~np.isnan(self._yearly)[:, None]
        holds: Mask = is_given & (self._layer >= self._month_layers)
        tied = _in_any_month(holds & self._typed & (self._layer == self._month_layers))
        for place, whom in self._by_cell(tied).items():
            self._problems.error(place, _about("both", whom), message("input_sun.both_remedy"))
        for rows, outcome in (
            (_in_any_month(holds & self._typed) & ~tied, "input_sun.yearly_is_used"),
            (_in_any_month(is_given & ~holds), "input_sun.months_are_used"),
        ):
            if rows.any():
                told = joined(_about("both", self._whom(rows)), message(outcome))
                remedy = message("input_sun.clear_one")
                self._problems.warn(self._place(int(rows.argmax())), told, remedy, _concerned(rows))
        return holds

    def spread(self, used: Mask) -> Floats:
        """The monthly means of the villages that use the yearly sun."""
        given = self._stated.settled.get(latitude.name)
        degrees = np.broadcast_to(given.values if given else np.nan, len(used))
        lacking, polar = used & np.isnan(degrees), used & (np.abs(degrees) > _MOST_DEGREES)
        sound = used & ~lacking & ~polar
        too_bright = sound & (self._yearly > _CLEAREST * yearly_sun_above_air(degrees))
        for rows, fault, remedy in (
            (
                lacking & ~self._table.bad.get(latitude.key, np.array([False])),
                "no_latitude",
                "input_sun.no_latitude_remedy",
            ),
            (polar, "polar", "input_sun.polar_remedy"),
            (too_bright, "too_bright", "input_sun.too_bright_remedy"),
        ):
            for place, whom in self._by_cell(rows, once=given is None).items():
                self._problems.error(place, _about(fault, whom, degrees=_MOST_DEGREES), message(remedy))
        if sound.any():
            self._problems.note(
                self._place(int(sound.argmax())), message("input_sun.spread"), _concerned(sound)
            )
        means = np.full(self._typed.shape, _REFUSED)
        means[sound] = monthly_sun_on_panels(self._yearly[sound], degrees[sound])
        return means

    def refuse_blanks(self) -> Mask:
        """The villages left with no sun at all. One that falls back on the set's draws a warning."""
        key, table = yearly_sun.key, self._table
        blank = np.isnan(self._yearly) & ~self._typed.any(axis=1)
        sunless: Mask = blank & (self._month_layers < 0).all(axis=1)
        unreported = blank & ~table.bad.get(key, np.array([False]))
        column = key if key in table.columns else "village"
        for row in map(int, np.flatnonzero(unreported & sunless)[:MOST_CELLS]):
            told = message("input_sun.blank", village=self._names[row])
            self._problems.error(table.locate(column, row), told, message("input_sun.blank_remedy"))
        if (rows := unreported & ~sunless).any():
            told, remedy = _about("from_set", self._whom(rows)), message("input_sun.from_set_remedy")
            self._problems.warn(table.locate(column, int(rows.argmax())), told, remedy, _concerned(rows))
        return sunless

    def _place(self, row: int) -> Place:
        origin = self._stated.origin(yearly_sun, row)
        return origin.place if origin else self._table.place

    def _whom(self, rows: Mask) -> list[str]:
        """The names of these villages; none where they are all."""
        return [self._names[row] for row in _concerned(rows)]

    def _by_cell(self, rows: Mask, once: bool = False) -> dict[Place, list[str]]:
        """The first few cells of yearly sun behind these villages, each with those whom it concerns."""
        cells = {self._place(int(row)): int(row) for row in np.flatnonzero(rows)[: 1 if once else MOST_CELLS]}
        if len(cells) == 1:
            return dict.fromkeys(cells, self._whom(rows))
        return {place: [self._names[row]] for place, row in cells.items()}


def _about(fault: str, names: Sequence[str], **values: int) -> Message:
    """Said of the villages that are named, or with no names, of all."""
    if not names:
        return message(f"input_sun.{fault}.all", **values)
    return message(f"input_sun.{fault}.some", villages=foremost(names, 3), **values)


def _in_any_month(months: Mask) -> Mask:
    return np.asarray(months.any(axis=1))


def _concerned(rows: Mask) -> list[int]:
    return [] if rows.all() else list(map(int, np.flatnonzero(rows)))
