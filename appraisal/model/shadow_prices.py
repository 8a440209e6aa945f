"""Conversion factors, from the shares of a cost that are traded goods, unskilled labour and taxes."""

from __future__ import annotations

from dataclasses import dataclass, replace

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Figure,
    Input,
    adoptable,
    any_of,
    check,
    figure,
    given,
    otherwise,
    phrase,
    sum_of,
    where,
)
from appraisal.model.common import check_tolerance
from appraisal.model.crops import shadow_wage_ratio
from appraisal.model.lines import Conversion
from appraisal.model.national import shadow_exchange_ratio
from appraisal.model.sources import PRACTICE
from appraisal.model.structure import Stated
from appraisal.model.units import FACTOR, RATIO, SHARE

_NOTE = "Its cost to the economy, over what is paid for it."
_PARTS = {"traded": "traded goods", "unskilled": "unskilled labour", "tax": "taxes"}


@dataclass(frozen=True)
class MakeUp:
    """The shares of what is paid. An optional share that is blank counts as none."""

    key: str
    label: str
    shares: dict[str, Input]

    @classmethod
    def of(cls, key: str, label: str, *, optional: bool) -> MakeUp:
        shares = {
            part: Input(
                f"{key}_{part}_share",
                phrase("{label}: share of {part}", label=label, part=words),
                SHARE,
                maximum=1,
                optional=optional,
            )
            for part, words in _PARTS.items()
        }
        return cls(key, label, shares)

    def _share(self, part: str) -> Expr:
        node = self.shares[part]
        return otherwise(node, 0) if node.optional else node

    def to_workers(self) -> Expr:
        return self._share("unskilled") * (1 - shadow_wage_ratio)

    def factor(self) -> Expr:
        return (
            1 + self._share("traded") * (shadow_exchange_ratio - 1) - self.to_workers() - self._share("tax")
        )

    def conversion(self, factor: Expr, to_workers: Expr) -> Conversion:
        label = phrase("{label}: conversion factor", label=self.label)
        declared = figure(f"{self.key}_conversion", label, FACTOR, factor, source=PRACTICE, note=_NOTE)
        return Conversion(declared, self.workers_share(to_workers))

    def workers_share(self, formula: Expr) -> Figure:
        label = phrase("{label}: share that unskilled workers gain", label=self.label)
        return figure(f"{self.key}_workers_share", label, SHARE, formula, source=PRACTICE)

    def check(self) -> Check:
        return check(
            f"{self.key}_shares",
            phrase(
                "{label}: the traded, unskilled and tax shares add up to no more than 100%", label=self.label
            ),
            fails=sum_of(map(self._share, _PARTS)) > 1 + check_tolerance,
            severity="error",
            message="{label}: the traded, unskilled and tax shares add up to more than 100%.",
            values={"label": self.label},
            remedy="Each is a part of what is paid: lower one of them.",
            blames=list(self.shares.values()),
        )


def _adoptable(make_up: MakeUp, label: str) -> Conversion:
    """The whole adjustment of a typed factor is the government's."""
    derived = figure(f"{make_up.key}_conversion", label, RATIO, make_up.factor(), source=PRACTICE, note=_NOTE)
    factor = adoptable(replace(derived, unit=FACTOR), maximum=5)
    return Conversion(factor, make_up.workers_share(where(given(factor.adopted), 0, make_up.to_workers())))


CAPITAL_MAKE_UP = MakeUp.of("capital", "Lines, transformers and connections", optional=False)
UPKEEP_MAKE_UP = MakeUp.of("om", "Upkeep", optional=False)
PLANT_MAKE_UP = MakeUp.of("plant", "Generating plant and kits", optional=True)
CAPITAL = _adoptable(CAPITAL_MAKE_UP, "Conversion factor for capital")
UPKEEP = _adoptable(UPKEEP_MAKE_UP, "Conversion factor for upkeep")
fuel_conversion = Input("fuel_conversion", "Conversion factor for diesel", RATIO, _NOTE, maximum=5)
FUEL = Conversion(fuel_conversion)


class ShadowPrices:
    """A run's conversions. Plant with no shares of its own takes that of the capital."""

    def __init__(self, stated: Stated) -> None:
        self.make_ups = [CAPITAL_MAKE_UP, UPKEEP_MAKE_UP]
        self.plant = CAPITAL
        if stated(*PLANT_MAKE_UP.shares.values()):
            assert CAPITAL.to_workers is not None
            has_own = any_of(*map(given, PLANT_MAKE_UP.shares.values()))
            self.make_ups.append(PLANT_MAKE_UP)
            self.plant = PLANT_MAKE_UP.conversion(
                where(has_own, PLANT_MAKE_UP.factor(), CAPITAL.factor),
                where(has_own, PLANT_MAKE_UP.to_workers(), CAPITAL.to_workers),
            )

    def block(self) -> Block:
        nodes = (node for each in (CAPITAL, UPKEEP, self.plant) for node in (each.factor, each.to_workers))
        return Block("Conversion factors", [node for node in nodes if node is not None])

    def checks(self) -> list[Check]:
        return [each.check() for each in self.make_ups]
