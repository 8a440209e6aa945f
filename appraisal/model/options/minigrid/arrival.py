"""What the investor is left with if the grid arrives and the customers go, under each rule for an exit.

All of it is before tax. The grid arrives at the end of a year, before that year's replacements are bought.
"""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Comparison,
    Discounting,
    Expr,
    Figure,
    Input,
    Unit,
    absent,
    all_of,
    figure,
    flag,
    given,
    maximum,
    minimum,
    otherwise,
    phrase,
    total,
    where,
)
from appraisal.model.common import NO_USE, net, whole_units
from appraisal.model.customers.service import collection_rate
from appraisal.model.distribution import asset_life
from appraisal.model.lines import PROJECT
from appraisal.model.options.local import LocalSupply
from appraisal.model.options.minigrid.investor import Investor
from appraisal.model.options.minigrid.option import Minigrid
from appraisal.model.sources import comello
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.timing import Timing, financial_discount_factor, financial_pv, operating_years
from appraisal.model.units import FACTOR, KWH, MONEY, MONEY_PER_KWH_CLOSE, RATE, SHARE, YEAR_NUMBER, YEARS
from appraisal.model.village import years_until_grid

SOURCE = comello("section 5 and app. F")

chance = Input(
    "grid_arrival_chance",
    "Chance that the grid arrives",
    RATE,
    "In each year of a mini-grid's operation. It is used where years_until_grid is blank.",
    maximum=1,
    below_maximum=True,
    optional=True,
)
own_tariff = Input(
    "investor_tariff",
    "Price that an investor may charge until the grid arrives",
    MONEY_PER_KWH_CLOSE,
    "For the exit rules only. Blank means the cost-recovering tariff.",
    optional=True,
)
feed_in_tariff = Input(
    "feed_in_tariff", "Price that the grid pays for a mini-grid's power", MONEY_PER_KWH_CLOSE, optional=True
)
_UNKNOWN = [(all_of(absent(years_until_grid), absent(chance)), "no arrival of the grid is given")]


def _figure(name: str, label: str, formula: Expr, unit: Unit = MONEY) -> Figure:
    return figure(f"arrival_{name}", label, unit, formula, source=SOURCE)


def _expected(*rows: Expr) -> Expr:
    return total(*rows, financial_discount_factor)


def _npv(name: str, label: str, formula: Expr) -> Figure:
    return figure(
        f"arrival_{name}_npv",
        phrase("Investor's NPV: {label}", label=label),
        MONEY,
        formula,
        source=SOURCE,
        unless=_UNKNOWN,
    )


_later = Discounting(
    "later_pv", "{label}, present value of the later years", financial_discount_factor, remaining=True
)


@dataclass(frozen=True)
class BuyOut:
    # What is bought, and how it is depreciated.
    assets: str
    book_value: Figure
    npv: Figure


class Arrival:
    def __init__(
        self, appraisal: Appraisal, option: Minigrid, investor: Investor, local: LocalSupply
    ) -> None:
        timing, kwh = local.timing, appraisal.service.delivered_kwh
        self._chances(timing)
        stays, arrives, renewal = self.stays, self.arrives, option.renewal.flow
        self.tariff = tariff = _figure(
            "tariff",
            "Price charged until then",
            otherwise(own_tariff, investor.break_even_tariff),
            MONEY_PER_KWH_CLOSE,
        )
        # Bills are reckoned apart, and what is spent on building is sunk.
        lasting = [
            line
            for line in appraisal.financial.lines
            if line.purpose in ("upkeep", "energy", "residual", "other")
        ]
        running = _figure(
            "running_cost",
            "Upkeep and fuel, less residual value",
            net((-line.sign_for(PROJECT), line.flow) for line in lasting),
        )
        lost_kwh = _figure(
            "lost_kwh", "Discounted kWh that are lost to the grid", _expected(kwh, 1 - stays), KWH
        )
        spared = _figure(
            "spared_cost",
            "Costs that are spared once the grid is there",
            _expected(running, 1 - stays) + _expected(renewal, 1 - stays + arrives),
        )
        self.undisturbed_npv = _figure(
            "never_npv",
            "Investor's NPV if the grid never arrives",
            (tariff - investor.break_even_tariff) * collection_rate * investor.kwh,
        )
        self.unprotected_npv = _npv(
            "unprotected",
            "no protection",
            self.undisturbed_npv - tariff * collection_rate * lost_kwh + spared,
        )
        running_on = _figure(
            "running_on",
            "Gain from running on at the feed-in tariff, by year of arrival",
            feed_in_tariff * _later(kwh)
            - _later(running)
            - _later(renewal)
            - renewal * financial_discount_factor,
        )
        # The investor knows the year by then, and closes the plant where running on does not pay.
        self.feed_in_npv = _npv(
            "feed_in",
            "feed-in tariff",
            self.unprotected_npv + total(running_on, flag(running_on > 0), arrives),
        )

        network_share = _figure(
            "network_book_share",
            "Lines: share not yet worn out",
            timing.operating * (1 - minimum(1, timing.age / otherwise(asset_life, operating_years))),
            FACTOR,
        )
        plant_book = _figure(
            "plant_book_value",
            "Straight-line book value of the plant",
            option.by_part(lambda each: each.book_value),
        )
        network_charge = figure(
            "arrival_network_charge",
            "Level charge that repays the lines with interest",
            MONEY_PER_KWH_CLOSE,
            (financial_pv(local.building.flow) - financial_pv(local.residual.flow)) / investor.kwh,
            source=SOURCE,
            unless=[(investor.kwh <= 0, NO_USE)],
        )
        self._weight = _figure(
            "discount_factor", "Discount factor of the arrival, times its chance", _expected(arrives), FACTOR
        )
        network = local.network.capital * _expected(network_share, arrives)
        self.buy_outs = (
            self._buy_out("network_straight_line", "the lines, straight line", network),
            self._buy_out(
                "network_annuity",
                "the lines, annuity",
                network_charge * lost_kwh + _expected(local.residual.flow, 1 - stays),
            ),
            self._buy_out(
                "full_straight_line", "all assets, straight line", network + _expected(plant_book, arrives)
            ),
            # Annuity depreciation leaves on the books what the cost-recovering tariff has yet to repay.
            self._buy_out(
                "full_annuity",
                "all assets, annuity",
                investor.break_even_tariff * collection_rate * lost_kwh - spared,
            ),
        )
        self.exits: dict[str, Figure] = {
            "No protection": self.unprotected_npv,
            "Feed-in tariff": self.feed_in_npv,
            **{phrase("Buy-out of {label:lower}", label=each.assets): each.npv for each in self.buy_outs},
        }
        self.npvs = tuple(self.exits.values())
        self.blocks = (
            Block("When the grid arrives", [self.last_year, stays, arrives, tariff, self.undisturbed_npv]),
            Block("Book values", [each.book_value for each in self.buy_outs]),
            Block("The investor's NPV under each rule, before tax", self.npvs),
        )
        self.comparison = Comparison(
            "The buy-outs",
            ["Book value", "Investor's NPV"],
            [(each.assets, [each.book_value, each.npv]) for each in self.buy_outs],
        )

    def _chances(self, timing: Timing) -> None:
        self.last_year = last_year = _figure(
            "year",
            "Last year in which the mini-grid can have customers",
            maximum(timing.first_year, whole_units(otherwise(years_until_grid, timing.last_year))),
            YEAR_NUMBER,
        )
        hazard = _figure(
            "hazard",
            "Yearly chance that is used",
            where(given(years_until_grid), 0, otherwise(chance, 0)),
            RATE,
        )
        exposed = _figure("exposure", "Years of operation already past", maximum(0, timing.age - 1), YEARS)
        self.stays = _figure(
            "stays",
            "Chance that the customers are still there",
            flag(last_year >= YEAR) * (1 - hazard) ** exposed,
            SHARE,
        )
        self.arrives = _figure(
            "arrives",
            "Chance that the grid arrives as the year ends",
            (timing.operating - timing.closing) * self.stays * (1 - (1 - hazard) * flag(last_year > YEAR)),
            SHARE,
        )

    def _buy_out(self, key: str, label: str, present_value: Expr) -> BuyOut:
        paid = _figure(
            f"{key}_payment", phrase("Buy-out of {label}: present value", label=label), present_value
        )
        book_value = figure(
            f"arrival_{key}_book_value",
            phrase("Book value of {label}", label=label),
            MONEY,
            paid / self._weight,
            source=SOURCE,
            note="When the grid arrives; for a yearly chance, the mean by discounted chance.",
            unless=[*_UNKNOWN, (self._weight <= 0, "the grid does not arrive in its life")],
        )
        return BuyOut(
            phrase("{label:capital}", label=label),
            book_value,
            _npv(key, phrase("buy-out of {label}", label=label), self.unprotected_npv + paid),
        )
