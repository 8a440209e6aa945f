"""The lines that rest on the customers: bills and fees, the worth of their use, crops and carbon saved."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Figure,
    Input,
    Node,
    all_of,
    check,
    given,
    otherwise,
    phrase,
    sum_of,
    where,
)
from appraisal.model import carbon
from appraisal.model.common import KG_A_TONNE, Names, check_tolerance, product
from appraisal.model.customers.classes import AGRICULTURAL, DOMESTIC, INDUSTRIAL, option_tariff
from appraisal.model.customers.use import Delivery, KitUse, MeteredUse, Use
from appraisal.model.customers.village_customers import Customers, appraised_fee, connection_fee
from appraisal.model.lines import CONSUMERS, GOVERNMENT, LANDOWNERS, PROJECT, WORLD, Line, Lines
from appraisal.model.pumps import Farming, count_farm_costs
from appraisal.model.sources import ADB, ARITHMETIC, study
from appraisal.model.structure import Stated
from appraisal.model.timing import pv
from appraisal.model.units import COUNT, KWH, KWH_A_YEAR, SHARE

collection_rate = Input(
    "collection_rate", "Share of bills collected", SHARE, "Theft and arrears lower it.", maximum=1
)
_MOTORS = (AGRICULTURAL, INDUSTRIAL)


def own_tariffs(key: str, label: str, customers: Customers, stated: Stated) -> dict[str, Input]:
    """By class, the prices that an option charges in place of the grid's."""
    found = {}
    for segment in customers.segments:
        prices = (option_tariff(key, label, each) for each in (segment.of, segment.pays_as))
        if (price := next(filter(stated, prices), None)) is not None:
            found[segment.key] = price
    return found


class Demand:
    """What the customers of one option use, once demand has built up."""

    def __init__(self, names: Names, customers: Customers, uses: Sequence[Use]) -> None:
        self.names, self.customers = names, customers
        self.uses = {each.of.key: each for each in uses}
        self.annual_kwh = names.citing(study("ch. 4")).figure(
            "annual_kwh", "Yearly use at full demand", KWH_A_YEAR, sum_of(each.annual_kwh for each in uses)
        )

    @classmethod
    def metered(
        cls,
        names: Names,
        customers: Customers,
        stated: Stated,
        tariffs: Mapping[str, Input],
        *,
        in_short_day: bool = False,
    ) -> Demand:
        """Of every class, over lines."""
        uses = [
            MeteredUse(names, each, stated, tariffs.get(each.key), in_short_day=in_short_day)
            for each in customers.segments
        ]
        return cls(names, customers, uses)


class Service:
    """What an option gives its customers over the years. Options that give the same share one."""

    def __init__(
        self, demand: Demand, carbon_rows: carbon.CarbonRows, stated: Stated, availability: Node | None = None
    ) -> None:
        self.names, self.customers = names, customers = demand.names, demand.customers
        self.timing = timing = carbon_rows.timing
        self.uses, self.annual_kwh = demand.uses, demand.annual_kwh
        self.carbon_rows, self.availability, self._stated = carbon_rows, availability, stated
        self.is_metered = not any(isinstance(each, KitUse) for each in self.uses.values())
        lines, studied = Lines(names), names.citing(study("app. C"))

        # A kit's use does not grow.
        service, consumption = timing.demand, timing.grown_demand if self.is_metered else timing.demand
        if availability is not None:
            service = names.figure(
                "service", "Share of full service delivered", SHARE, availability * service
            )
            label = "Share of full demand delivered"
            consumption = names.figure("consumption", label, SHARE, availability * consumption)
        self.delivery = delivery = Delivery(timing, availability, service, consumption)
        self.flows = {key: each.flows(delivery) for key, each in self.uses.items()}

        self.connections, self.connected = customers.connections, customers.connected
        if len(self.uses) < len(customers.segments):
            counted = sum_of(each.count for each in self.uses.values())
            self.connections = self.connected = names.figure(
                "connections", "Customers served", COUNT, counted
            )
            if customers.has_take_up:
                self.connected = names.figure(
                    "connections_made",
                    "Customers served in the end",
                    COUNT,
                    customers.in_the_end(self.connections),
                )
        self.delivered_kwh = studied.figure(
            "delivered_kwh", "Energy delivered", KWH, self.annual_kwh * consumption
        )
        self.bills = studied.money("bills", "All bills", sum_of(each.bills for each in self.flows.values()))
        self.revenue = Lines(studied).transfer(
            "revenue",
            "Revenue from bills",
            collection_rate * self.bills,
            "bills",
            paid_by=CONSUMERS,
            to=PROJECT,
        )
        self.fees: Line | None = None
        if self.is_metered:
            paid = self.connections * connection_fee * timing.connecting
            self.fees = lines.transfer(
                "fees", "Connection fees", paid, "bills", paid_by=CONSUMERS, to=PROJECT
            )

        # By class.
        self.worth = {key: self._worth(each) for key, each in self.uses.items()}
        pumps = self.uses.get(AGRICULTURAL.key)
        self.farming: Farming | None = None
        if pumps is not None or self.is_metered:
            pumpsets = pumps.count if isinstance(pumps, MeteredUse) else None
            watered = None if pumps is None else self._share_served(pumps)
            self.farming = Farming(lines, timing, delivery.service, watered, pumpsets)
        self.displaced = self._displaced_carbon()
        self.carbon_saved = lines.benefit(
            "carbon_saved",
            "Carbon no longer emitted",
            carbon_rows.value([self.displaced]),
            "carbon",
            to=WORLD,
        )
        self.lines: list[Line] = [
            self.revenue,
            *([self.fees] if self.fees else []),
            *self.worth.values(),
            self._fee_evidence(lines),
            *self._subsidy_saved(lines),
            *(self._pump_lines(lines, pumps) if pumps else []),
            *(self.farming.lines if self.farming else []),
            self.carbon_saved,
        ]

    @staticmethod
    def _share_served(use: Use) -> Expr | None:
        if isinstance(use, KitUse):
            # With no solar pump, nothing that kits supply can lift water.
            return where(use.count * use.reference_kwh > 0, use.kwh / use.reference_kwh, 0)
        return use.share

    def _worth(self, use: Use) -> Line:
        amounts, note = (
            self.flows[use.of.key].worth,
            "What the customers would pay for it. Their bills only pass part of it on.",
        )
        if use.of is AGRICULTURAL:
            amounts = (1 - count_farm_costs) * amounts
            note = "The crop gain already holds it; the 1983 study counts it again."
        name, label = f"{use.of.key}_worth", phrase("Worth of {customers} use", customers=use.of.noun)
        return Lines(self.names.citing(ADB)).benefit(name, label, amounts, "use", to=CONSUMERS, note=note)

    def _fee_evidence(self, lines: Lines) -> Line:
        counts = (product(each.count, each.lacks_evidence) for each in self.uses.values())
        return lines.benefit(
            "connection_worth",
            "Worth of being connected",
            sum_of(counts) * appraised_fee * self.timing.connecting,
            "use",
            to=CONSUMERS,
            note="Where nothing else tells what a class would pay, the connection fee is evidence of it.",
        )

    def _subsidy_saved(self, lines: Lines) -> list[Line]:
        amounts = [
            each.count * otherwise(each.of.displaced_subsidy, 0) * each.displaced_kwh
            for each in self.uses.values()
            if each.displaced_kwh is not None and self._stated(each.of.displaced_subsidy)
        ]
        if not amounts:
            return []
        saved = sum_of(amounts) * self.delivery.service
        return [lines.benefit("subsidy_saved", "Subsidy saved on today's fuel", saved, "use", to=GOVERNMENT)]

    def _pump_lines(self, lines: Lines, pumps: Use) -> list[Line]:
        found = [
            lines.transfer(
                "farm_bills",
                "Farm bills, borne by landowners",
                count_farm_costs * self.flows[AGRICULTURAL.key].bills,
                "farm",
                paid_by=LANDOWNERS,
                to=CONSUMERS,
            )
        ]
        if pumps.displaced_kwh is not None:
            yearly = pumps.count * otherwise(AGRICULTURAL.displaced_price, 0) * pumps.displaced_kwh
            saved = count_farm_costs * yearly * self.delivery.service
            found.append(
                lines.benefit(
                    "pump_diesel_saved", "Diesel that pumps stop buying", saved, "farm", to=LANDOWNERS
                )
            )
        return found

    def _displaced_carbon(self) -> carbon.Tonnes:
        homes, kg = self.uses.get(DOMESTIC.key), list[Expr]()
        if homes is not None:
            kwh = homes.today if self.is_metered else homes.displaced_kwh
            kg.append(product(homes.count, kwh, carbon.displaced_emissions))
        motors = [each for each in self.customers.segments if each.of in _MOTORS]
        share = None
        if not self.is_metered or any(each.in_short_day for each in self.uses.values()):
            served = (self.uses[each.key] for each in motors if each.key in self.uses)
            met = sum_of(
                each.count * (each.reference_kwh if self.is_metered else each.kwh) for each in served
            )
            wanted = sum_of(each.count * each.kwh for each in motors)
            share = where(wanted > 0, met / wanted, int(self.is_metered))
        kg.append(product(carbon.diesel_displaced, share, carbon.diesel_emissions))
        tonnes = self.names.figure(
            "carbon_displaced",
            "Carbon dioxide no longer emitted",
            carbon.YEARLY_TONNES,
            product(self.availability, sum_of(kg)) / KG_A_TONNE,
            note="Diesel counts in proportion to the demand of pumps and mills that is served.",
        )
        return carbon.Tonnes(tonnes, self.timing.demand)

    def merit_base(self) -> Expr | None:
        """Domestic use at its reference price, so that no change of tariff adds merit."""
        homes = self.flows.get(DOMESTIC.key)
        return None if homes is None else homes.at_reference_price

    def blocks(self) -> list[Block]:
        title = self.names.title
        by_class: list[Node | None] = [
            node for each in self.uses.values() for node in (each.kwh, each.annual_kwh, each.benefit)
        ]
        for each in self.uses.values():
            if isinstance(each, MeteredUse) and each.full_bill is not None:
                by_class += [each.price, each.full_bill]
        return [
            Block(
                title("Use and its worth"), [*(n for n in by_class if isinstance(n, Figure)), self.annual_kwh]
            ),
            Block(
                title("Energy and bills"),
                [self.delivered_kwh, *(each.bills for each in self.flows.values()), self.bills],
            ),
        ]

    def checks(self) -> list[Check]:
        return [found for use in self.uses.values() for found in (*use.checks, *self._priced_out(use))]

    def _priced_out(self, use: Use) -> list[Check]:
        if use.curve is None:
            return []
        bills = self.flows[use.of.key].bills
        paid: Expr = pv(bills)
        if self.is_metered:
            paid += use.count * connection_fee * pv(self.timing.connecting)
        names, worth = self.names.citing(ARITHMETIC), pv(self.worth[use.of.key].flow)
        supply = names.owner or "grid"
        return [
            check(
                f"{names.prefix}{use.of.key}_priced_out",
                names.title(
                    phrase(
                        "{label} customers pay no more than the electricity is worth to them",
                        label=use.of.label,
                    )
                ),
                fails=all_of(given(use.of.displaced_price), paid > worth * (1 + check_tolerance)),
                severity="warning",
                message=(
                    "The bills and fees of {customers} customers ({supply}) exceed what the electricity is "
                    "worth to them, so they would not connect."
                ),
                values={"customers": use.of.noun, "supply": supply},
                remedy="Lower the tariff or the fee, or check what they spend today.",
                blames=[bills, connection_fee],
            )
        ]
