"""Stand-alone kits, one to a customer and with no lines: solar home systems, solar pumps."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import YEAR, Block, Expr, Figure, again_every, flag, modulo, phrase, sum_of, total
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
        if timing.has_take_up:
            # A kit is bought in the year of connection, and serves in that year too.
            again = timing.operating * again_every(timing.connecting, kit.life, operating_years)
            renewal = share("renewal", "share bought again", again)
            left = 1 - (timing.last_year - YEAR + 1) / kit.life
            unused = total(timing.connecting + renewal, left, flag(left > 0))
        else:
            again = (timing.operating - timing.closing) * flag(modulo(timing.age, kit.life).equals(0))
            renewal = share("renewal", "share bought again", again)
            unused = 1 - (modulo(operating_years - 1, kit.life) + 1) / kit.life
        return Kits(cost, renewal, share("unused", "share of their life left at the end", unused))


def offer(run: Run) -> list[Option]:
    return [Standalone(run)]
