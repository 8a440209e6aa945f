"""Stand-alone kits, one to a customer and with no lines: solar home systems, solar pumps."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Expr,
    Figure,
    again_every,
    flag,
    later_by,
    modulo,
    phrase,
    sum_of,
    total,
)
from appraisal.model import shadow_prices
from appraisal.model.customers.service import Demand, Service
from appraisal.model.customers.use import KitUse
from appraisal.model.customers.village_customers import Segment
from appraisal.model.lines import Lines
from appraisal.model.options.option import Option
from appraisal.model.run import Run
from appraisal.model.timing import Timing, operating_years
from appraisal.model.units import SHARE


@dataclass(frozen=True, eq=False)
class Kits:
    """Those of one class: what they cost if every customer has one, and shares of that."""

    cost: Figure
    # In each year.
    renewal: Figure
    # At the end.
    unused: Figure


class Standalone(Option):
    def __init__(self, run: Run) -> None:
        super().__init__("standalone", "Stand-alone kits")
        names, customers, timing = self.names, run.customers, run.local.timing
        self.prices = [each.of.kit.cost for each in customers.segments]
        served = [each for each in customers.segments if run.stated(each.of.kit.cost)] or [customers.homes]
        uses = [KitUse(names, each, run.stated) for each in served]
        self.service = Service(Demand(names, customers, uses), run.local.carbon, run.stated)

        self.kits = {each.key: self._kits(each, timing) for each in served}
        kits, lines, price = self.kits.values(), Lines(names), run.shadow_prices.plant
        cost = sum_of(each.cost for each in kits)
        self.capital_cost = names.money("capital_cost", "Capital cost", customers.in_the_end(cost))
        bought = cost * (timing.connecting if timing.has_take_up else timing.build)
        building = lines.cost("kit_building", "Kits", bought, "building", price=price, follows_capital=True)
        renewed = sum_of(each.cost * each.renewal for each in kits)
        renewal = lines.cost(
            "kit_renewal", "Replacing kits", renewed, "renewal", price=price, follows_capital=True
        )
        upkeep = sum_of(each.count * each.of.kit.upkeep for each in served) * timing.connected
        left = sum_of(each.cost * each.unused for each in kits) * timing.closing
        self.lines = (
            building,
            renewal,
            lines.cost("kit_upkeep", "Upkeep of kits", upkeep, "upkeep", price=shadow_prices.UPKEEP),
            lines.residual("kit_residual", "Unused life of kits", left, price),
        )
        self.solar_spending = building.flow + renewal.flow
        self.blocks = [Block("The kits", [*(each.cost for each in kits), self.capital_cost])]

    def _kits(self, segment: Segment, timing: Timing) -> Kits:
        kit, key, label = segment.of.kit, segment.key, segment.of.label

        def share(name: str, words: str, formula: Expr) -> Figure:
            return self.names.figure(
                f"{key}_{name}", phrase("{label}: {part}", label=label, part=words), SHARE, formula
            )

        cost = self.names.money(
            f"{key}_kits", phrase("{label}: cost of the kits", label=label), segment.count * kit.cost
        )
        # A kit is replaced in the last year of its life, so its successor is paid for before it serves.
        if timing.has_take_up:
            first = share(
                "worn_out",
                "share in the last year of a first life",
                later_by(timing.connecting, kit.life - 1),
            )
            due: Expr = first + again_every(first, kit.life, operating_years)
            left = 1 - (modulo(timing.last_year - YEAR, kit.life) + 1) / kit.life
            unused = total(
                share("life_left", "life left at the end, by year of connection", timing.connecting * left)
            )
        else:
            due = flag(modulo(timing.age, kit.life).equals(0))
            unused = 1 - (modulo(operating_years - 1, kit.life) + 1) / kit.life
        renewal = share("renewal", "share bought again", (timing.operating - timing.closing) * due)
        return Kits(cost, renewal, share("unused", "share of their life left at the end", unused))


def offer(run: Run) -> list[Option]:
    return [Standalone(run)]
