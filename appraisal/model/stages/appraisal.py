"""One option through the five stages."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import Block, Check, Comparison, Figure, figure, phrase, sum_of
from appraisal.model import items
from appraisal.model.common import NO_USE, Names, net, product
from appraisal.model.finance.statement import Finance, is_financed
from appraisal.model.lines import PROJECT, WORLD, Line, Lines
from appraisal.model.options.local import energy_multiplier, load_multiplier
from appraisal.model.options.option import Option
from appraisal.model.run import Run
from appraisal.model.sources import study, supply_study
from appraisal.model.stages import setbacks
from appraisal.model.stages.economic import EconomicStage, FalseGain, economic_value
from appraisal.model.stages.financial import FinancialStage
from appraisal.model.stages.full_cost import FullCost, full_cost
from appraisal.model.stages.indicators import Indicators
from appraisal.model.stages.ledger import Ledger
from appraisal.model.stages.social import SocialStages, merit_premium
from appraisal.model.timing import financial_pv, pv
from appraisal.model.units import MONEY_PER_KWH_CLOSE


class Appraisal:
    """Every figure that follows from an option's lines."""

    def __init__(self, option: Option, run: Run) -> None:
        self.option, self.key, self.label, self.service = option, option.key, option.label, option.service
        names, service = option.names, option.service
        # What the amount of each is per.
        self.item_bases = items.lines_of(option, run)
        self.items = list(self.item_bases)
        lines = [*option.lines, *self.items, *service.lines, *self._emissions()]
        self.financial = FinancialStage(names, lines, may_be_quoted=option.may_be_quoted)
        self.false_gain: FalseGain | None = None
        if option.lost_supply is not None:
            self.false_gain = FalseGain(option.lost_supply, lines, service.timing.grown_demand)
            lines.append(self.false_gain.line)
        self.lines: Sequence[Line] = [*lines, *self.financial.further]

        self.economic = EconomicStage(names, self.lines)
        self.ledger = Ledger(names, self.lines, service.farming, self.economic.npv)
        merit = self._merit()
        self.social = SocialStages(names, self.economic.npv, self.ledger.gains, merit)
        self.full_cost = FullCost(names, self.economic, self.ledger, merit)
        self.indicators = Indicators(option, self.items, self.financial, self.economic)
        self.finance = Finance(option, self.financial, run) if is_financed(run.stated) else None

        self.stages: tuple[Figure, ...] = (self.financial.npv, self.economic.npv, *self.social.npvs)
        self.economic_adjustment = names.citing(study("app. C")).money(
            "economic_adjustment", "Adjustment to economic values", self.economic.npv - self.financial.npv
        )
        # What leads from each stage to the next.
        self.steps = (self.economic_adjustment, *self.social.steps)
        self.npv_without_carbon = self.full_cost.names.money(
            "npv_without_carbon",
            "Economic NPV without carbon",
            self.full_cost.economic_npv - self.indicators.carbon_value,
        )
        self.cost_per_kwh = self._cost_per_kwh()
        self._setbacks()

    def _emissions(self) -> list[Line]:
        if not self.option.emitted:
            return []
        value = self.service.carbon_rows.value(self.option.emitted)
        return [
            Lines(self.option.names).benefit(
                "carbon_caused", "Carbon from the supply", -value, "carbon", to=WORLD
            )
        ]

    def _merit(self) -> Figure:
        names, homes = self.option.names.citing(study("ch. 4")), self.service.merit_base()
        if homes is None:
            return names.money("merit_adjustment", "Adjustment for merit", 0)
        bills = names.money("merit_base", "Domestic use at its reference price", homes)
        return names.money(
            "merit_adjustment",
            "Adjustment for merit",
            merit_premium * pv(bills),
            note="A premium on what society values beyond its price: here, electricity in the home.",
        )

    def _cost_per_kwh(self) -> Figure:
        """At market prices. It informs the reader, and never advises."""
        option = self.option
        names = Names(f"{option.key}_", option.names.owner or option.key, supply_study("ch. 4"))
        multipliers = {"kwh": energy_multiplier, "lt_km": load_multiplier} if option.compared else {}
        paid = [
            product(pv(line.flow), multipliers.get(per))
            for line, per in self.item_bases.items()
            if line.kind == "cost" and line.payer == PROJECT
        ]
        own = net((-line.sign_for(PROJECT), pv(line.flow)) for line in option.lines if line.sign_for(PROJECT))
        costs, kwh = option.compared or (own, pv(self.service.delivered_kwh))
        self.total_cost = names.money("total_cost", "Present value of all costs", sum_of([costs, *paid]))
        return figure(
            f"{option.key}_cost_per_kwh",
            phrase("{label}, cost per kWh", label=option.label),
            MONEY_PER_KWH_CLOSE,
            self.total_cost / kwh,
            source=names.source,
            note="At market prices and before tax, for each kWh that reaches a customer.",
            unless=[(kwh <= 0, NO_USE)],
        )

    def _setbacks(self) -> None:
        names, economic, financial = self.option.names, self.economic, self.financial
        late = setbacks.delayed([*self.option.settled, *financial.quoted_gap])

        def tied(lines: Sequence[Line]) -> list[Line]:
            return [line for line in lines if line.follows_capital]

        on_capital = economic_value(tied(economic.benefit_lines)), economic_value(tied(economic.cost_lines))
        # By the key of each setback.
        self.setbacks = setbacks.setbacks(
            names, "economic_npv", "Economic NPV", (economic.benefits, economic.costs), on_capital, late
        )
        self.full_cost_setbacks = {key: full_cost(npv) for key, npv in self.setbacks.items()}
        received, paid = (
            sum_of(financial_pv(line.flow) for line in tied(each))
            for each in (financial.received, financial.paid)
        )
        self.financial_setbacks = setbacks.setbacks(
            names,
            "financial_npv",
            "Financial NPV",
            (financial.receipts, financial.costs),
            (received, paid),
            late,
        )

    def checks(self) -> list[Check]:
        return [self.financial.check, self.economic.check, *self.ledger.checks]

    def blocks(self) -> list[Block]:
        """The five stages and the figures beside them, for an option that has one sheet."""
        parts = (
            self.service,
            self.financial,
            self.economic,
            self.ledger,
            self.social,
            self.full_cost,
            self.indicators,
        )
        return [
            *(block for part in parts for block in part.blocks()),
            Block(
                self.option.names.title("Other figures"),
                [self.economic_adjustment, self.npv_without_carbon, self.cost_per_kwh],
            ),
        ]

    def cost_comparison(self) -> Comparison:
        """Each cost as it is paid, beside what it takes from the economy."""
        rows = [
            (line.label, [pv(line.flow), pv(line.economic)])
            for line in self.economic.cost_lines
            if line.economic is not None
        ]
        return Comparison(
            self.option.names.title("Financial against economic costs"), ["Financial", "Economic"], rows
        )
