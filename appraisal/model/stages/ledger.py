"""Who gains and who loses: by the lines, which add up to the economic NPV, and by the 1983 study's rule."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import (
    NO_UNIT,
    Block,
    Comparison,
    Expr,
    Figure,
    Input,
    Node,
    Operand,
    is_,
    phrase,
    sum_of,
    where,
)
from appraisal.model.common import Names, net
from appraisal.model.lines import (
    CONSUMERS,
    GOVERNMENT,
    GROUPS,
    LANDOWNERS,
    PROJECT,
    WORKERS,
    WORLD,
    Group,
    Line,
)
from appraisal.model.pumps import Farming
from appraisal.model.sources import study
from appraisal.model.timing import pv
from appraisal.model.units import SHARE

SOURCE = study("app. C")

income_flows = Input(
    "income_flows",
    "Ledger of gains",
    NO_UNIT,
    "“reconciled” adds up to the economic NPV. “study” holds transfers only, and adds up to zero.",
    choices=("reconciled", "study"),
)
POOR_SHARES = {
    group: Input(
        f"poor_share_{group.key}",
        phrase("The poor's share of gains: {label:lower}", label=group.label),
        SHARE,
        maximum=1,
    )
    for group in GROUPS
    if group is not WORLD
}


class Ledger:
    """A payer loses what is paid and a receiver gains it. What a shadow price adds goes to its own group."""

    def __init__(
        self, names: Names, lines: Sequence[Line], farming: Farming | None, economic_npv: Node
    ) -> None:
        self._names = names
        converted = [line for line in lines if line.economic is not None and line.economic is not line.flow]
        self.conversion_gain = names.money(
            "conversion_gain",
            "Gain from valuing costs at economic prices",
            net(
                (1 if line.kind == "cost" else -1, pv(line.flow) - pv(line.economic))
                for line in converted
                if line.economic is not None
            ),
        )
        self.labour_gain = names.money(
            "labour_gain",
            "Part of that which unskilled workers gain",
            sum_of(line.to_workers * pv(line.flow) for line in converted if line.to_workers is not None),
        )
        of_prices: dict[Group, list[tuple[int, Expr]]] = {
            GOVERNMENT: [(1, self.conversion_gain), (-1, self.labour_gain)],
            WORKERS: [(1, self.labour_gain)],
        }
        self.reconciled: dict[Group, Figure] = {}
        for group in GROUPS:
            entries: list[tuple[int, Expr]] = [
                (sign, pv(line.flow)) for line in lines if (sign := line.sign_for(group))
            ]
            self.reconciled[group] = names.money(
                f"{group.key}_reconciled_gain",
                phrase("{label}: net gain", label=group.label),
                net([*entries, *of_prices.get(group, [])]),
            )
        studied = names.citing(SOURCE)
        self.by_study = {
            group: studied.money(
                f"{group.key}_study_gain",
                phrase("{label}: by the study's ledger", label=group.label),
                formula,
            )
            for group, formula in self._study_gains(farming).items()
        }
        # By whichever ledger the run uses.
        self.gains = {
            group: studied.money(
                f"{group.key}_gain",
                phrase("{label}: gain in stages 3 and 4", label=group.label),
                where(is_(income_flows, "study"), self.by_study[group], self.reconciled[group]),
            )
            for group in GROUPS
        }
        self.reconciled_total = names.money(
            "reconciled_total", "All groups: net gain", sum_of(self.reconciled.values())
        )
        self.study_total = names.money(
            "study_total", "All groups: by the study's ledger", sum_of(self.by_study.values())
        )
        self.total = names.money(
            "ledger_total", "All groups: gain in stages 3 and 4", sum_of(self.gains.values())
        )

        self.poverty_impact = names.money(
            "poverty_impact",
            "Net gain to the poor",
            sum_of(self.reconciled[group] * share for group, share in POOR_SHARES.items()),
        )
        self.poverty_impact_ratio = names.figure(
            "poverty_impact_ratio",
            "The poor's share of the economic NPV",
            SHARE,
            self.poverty_impact / economic_npv,
            # A loss over a loss would read as a good share.
            unless=[(economic_npv <= 0, "no net gain to share")],
        )
        self.checks = (
            names.sums_agree(
                "reconciled_ledger",
                "The groups' net gains add up to the economic NPV",
                self.reconciled_total,
                economic_npv,
            ),
            names.sums_agree("study_ledger", "The study's ledger adds up to zero", self.study_total, 0),
        )

    def _study_gains(self, farming: Farming | None) -> dict[Group, Operand]:
        """The study has consumers make good the project's loss, and landowners give up the crop's value."""
        project = self.reconciled[PROJECT]
        gains: dict[Group, Operand] = dict.fromkeys(GROUPS, 0)
        gains[PROJECT], gains[CONSUMERS] = project, -project
        if farming is not None:
            value, income, wages = (
                pv(line.flow) for line in (farming.crop_value, farming.income, farming.wages)
            )
            gains[GOVERNMENT], gains[LANDOWNERS], gains[WORKERS] = (
                value - income - wages,
                income - value,
                wages,
            )
            if farming.spending is not None:
                gains[CONSUMERS] = pv(farming.spending) - project
                gains[LANDOWNERS] = income - pv(farming.spending) - value
        return gains

    def blocks(self) -> list[Block]:
        title = self._names.title
        return [
            Block(title("Net gains"), [*self.reconciled.values(), self.reconciled_total]),
            Block(title("The study's ledger"), [*self.by_study.values(), self.study_total]),
            Block(title("Ledger in use"), [income_flows, *self.gains.values(), self.total]),
            Block(title("Poverty impact"), [self.poverty_impact, self.poverty_impact_ratio]),
        ]

    def comparison(self) -> Comparison:
        return Comparison(
            "The two ledgers",
            ["Net gain", "The study's", "In use"],
            [
                *(
                    (each.label, [self.reconciled[each], self.by_study[each], self.gains[each]])
                    for each in GROUPS
                ),
                ("All groups", [self.reconciled_total, self.study_total, self.total]),
            ],
        )
