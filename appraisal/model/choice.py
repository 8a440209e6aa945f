"""Which option to recommend: the eligible one with the highest NPV, if it gains or must be built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from appraisal.formula import (
    NO_UNIT,
    Block,
    Check,
    Expr,
    Figure,
    Input,
    Node,
    absent,
    all_of,
    any_of,
    check,
    first_of,
    flag,
    given,
    greatest_given,
    is_,
    matches,
    minimum,
    not_,
    otherwise,
    phrase,
    verdict,
    where,
)
from appraisal.model.common import Names, check_tolerance
from appraisal.model.options import local
from appraisal.model.options.grid import KEY as GRID
from appraisal.model.sources import DECISION
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.structure import Structure
from appraisal.model.timing import discount_rate, first_operating_year
from appraisal.model.units import FLAG, MONEY, SHARE, YEAR_NUMBER

NONE = "none"
STALE = "prices of different years are mixed"
_NAMES = Names(source=DECISION)

decision_basis = Input(
    "decision_basis",
    "NPV by which the option is chosen",
    NO_UNIT,
    "“economic” counts every person's gain alike; “social” weighs them. Both are at full cost.",
    choices=("economic", "social"),
    scope="run",
)
minimum_demand_met = Input(
    "minimum_demand_met",
    "Least share of demand that an option must meet",
    SHARE,
    "Blank means none. The grid is always eligible.",
    maximum=1,
    optional=True,
)
must_serve = Input(
    "must_serve",
    "The village must be served",
    FLAG,
    "1 where leaving it unserved is not a choice. It needs a minimum_demand_met.",
    maximum=1,
    whole=True,
)
_MUST_SERVE = must_serve.equals(1)
_HAS_MINIMUM = check(
    "must_serve",
    "A village that must be served has a least share of demand to be met",
    fails=all_of(_MUST_SERVE, absent(minimum_demand_met)),
    severity="error",
    message=(
        "The village must be served, but no least share of its demand is stated, "
        "so the least service would win."
    ),
    remedy="Give minimum_demand_met; type 0 if any service will do.",
    blames=[must_serve],
)
_common_year = _NAMES.figure(
    "common_first_year",
    "Earliest first year of operation",
    YEAR_NUMBER,
    minimum(first_operating_year, local.first_operating_year),
)


class Candidate:
    """One option as the choice sees it."""

    def __init__(self, appraisal: Appraisal, *, is_stale: bool, is_alone: bool) -> None:
        option, full = appraisal.option, appraisal.full_cost
        self.appraisal, self.key = appraisal, appraisal.key
        self.names = names = Names(f"{self.key}_", option.names.owner or self.key, DECISION)
        self.npv = names.money(
            "decision_npv",
            "NPV for the decision",
            where(is_(decision_basis, "social"), full.social_npv, full.economic_npv),
        )
        # What brings a loss to the first year that all options share, so that delay earns nothing.
        self.advance = (
            None if is_alone else (1 + discount_rate) ** (option.service.timing.first_year - _common_year)
        )

        barred = [
            *([(must_serve >= 0, "its prices are of another year")] if is_stale else []),
            # Kits cost nothing where nobody gets one, which would beat any option that serves at a loss.
            (option.service.connections <= 0, "it would serve nobody"),
            *option.rules_out(),
        ]
        if self.key != GRID:
            met, least = otherwise(appraisal.indicators.demand_met, 0), otherwise(minimum_demand_met, 0)
            barred.append((met < least - check_tolerance * check_tolerance, "meets too little of the demand"))
        self.unconfirmed_npv: Figure | None = None
        if option.feasibility is not None:
            answer = local.unmultiplied(option.feasibility.answer)
            barred.append((is_(answer, "no"), "not feasible"))
            self.unconfirmed_npv = names.figure(
                "unconfirmed_npv",
                "NPV if a survey confirms it",
                MONEY,
                self.npv,
                unless=[*barred, (is_(answer, "yes"), "needs no survey")],
            )
            barred.append((is_(answer, "unknown"), "not known to be feasible"))
        # Blank, with the reason, where the option is not eligible.
        self.eligible_npv = names.figure("eligible_npv", "NPV if eligible", MONEY, self.npv, unless=barred)
        self.eligible = names.figure("eligible", "Eligible", FLAG, flag(given(self.eligible_npv)))


def _highest(key: str, label: str, npvs: Mapping[str, Node]) -> tuple[Figure, list[tuple[Expr, str]]]:
    """The highest that is not blank, and the cases of a verdict that names whose it is."""
    top = _NAMES.money(key, label, greatest_given(*npvs.values()))
    # Two blanks would match each other in a spreadsheet.
    known = _NAMES.money(
        f"{key}_or_zero", phrase("{label}, or 0 where there is none", label=label), otherwise(top, 0)
    )
    return top, [(matches(npv, known), name) for name, npv in npvs.items()]


class Choice:
    def __init__(self, appraisals: Sequence[Appraisal], structure: Structure, customers: Node) -> None:
        # A village with no customers has nobody to serve.
        self._is_required = all_of(_MUST_SERVE, customers > 0)
        self.candidates = {
            each.key: Candidate(
                each,
                is_stale=each.key in structure.stale_options and each.key != GRID,
                is_alone=len(appraisals) == 1,
            )
            for each in appraisals
        }
        self.keys = (*self.candidates, NONE)
        self._withheld = [(must_serve >= 0, STALE)] if GRID in structure.stale_options else []
        eligible = [each.eligible_npv for each in self.candidates.values()]
        self.highest_npv = _NAMES.money(
            "highest_eligible_npv", "Highest NPV of the eligible options", greatest_given(*eligible)
        )
        self._all_lose = _NAMES.figure(
            "every_option_loses",
            "Every eligible option loses",
            FLAG,
            flag(otherwise(self.highest_npv, 0) <= 0),
        )
        self.is_searched = structure.is_chosen_together
        self.best: Node
        self.option: Node
        self.runner_up: Node
        self.margin: Node
        self.checks: list[Check] = [_HAS_MINIMUM]
        if self.is_searched:
            self._from_search(is_budgeted=structure.is_budgeted)
        else:
            self._for_a_lone_village()

    def _verdict(
        self,
        name: str,
        label: str,
        cases: Sequence[tuple[Expr, str]],
        note: str,
        unless: Sequence[tuple[Expr, str]] = (),
    ) -> Figure:
        return verdict(
            name,
            label,
            cases,
            NONE,
            source=DECISION,
            note=note,
            unless=[*self._withheld, *unless],
            choices=self.keys,
        )

    def _compared(self, candidate: Candidate, name: str, label: str, npv: Node) -> Node:
        if candidate.advance is None:
            return npv
        formula = npv * where(all_of(self._all_lose.equals(1), npv < 0), candidate.advance, 1)
        note = "Where every eligible option loses, each is brought to the same first year of operation."
        return candidate.names.money(name, label, formula, note=note)

    def _for_a_lone_village(self) -> None:
        scores = {
            key: self._compared(each, "compared_npv", "NPV as compared", each.eligible_npv)
            for key, each in self.candidates.items()
        }
        top, is_top = _highest("best_compared_npv", "Highest NPV as compared", scores)
        self.best = best = self._verdict(
            "best_option", "Best option", is_top, "The eligible option with the highest NPV."
        )
        is_served = any_of(self._is_required, self._all_lose.equals(0))
        self.option = option = self._verdict(
            "recommended_option",
            "Recommended option",
            [(not_(is_served), NONE), *((is_(best, key), key) for key in scores)],
            "The best option if it gains or the village must be served; otherwise none.",
        )

        # Against leaving the village unserved, an option loses its own NPV.
        others: dict[str, Node] = {
            NONE: _NAMES.figure(
                "none_if_not_chosen",
                "Leaving it unserved, unless that is chosen",
                MONEY,
                0,
                unless=[(self._is_required, "it must be served"), (is_(option, NONE), "recommended")],
            )
        }
        for key, each in self.candidates.items():
            others[key] = each.names.figure(
                "npv_if_not_chosen",
                "NPV as compared, unless it is chosen",
                MONEY,
                scores[key],
                unless=[(is_(option, key), "recommended")],
            )
        second, is_second = _highest("runner_up_compared_npv", "NPV of the runner-up as compared", others)
        alone = [(absent(second), "there is no other choice")]
        self.runner_up = self._verdict(
            "runner_up_option", "Runner-up", is_second, "The next best choice, none included.", alone
        )
        forgone = first_of([(is_(best, key), each.npv) for key, each in self.candidates.items()], 0)
        self.margin = _NAMES.figure(
            "recommended_margin",
            "Lead over the runner-up",
            MONEY,
            where(is_served, otherwise(top, 0) - second, -forgone),
            unless=[*self._withheld, *alone],
        )
        self._to_beat = where(is_served, otherwise(top, 0), 0)
        self.checks.append(
            check(
                "can_be_served",
                "A village that must be served has an eligible option",
                fails=all_of(self._is_required, absent(top)),
                severity="error",
                message="The village must be served, but no option is eligible.",
                remedy="Lower minimum_demand_met, raise max_feeder_km, or price another option.",
                blames=[must_serve],
            )
        )

    def _from_search(self, *, is_budgeted: bool) -> None:
        note = "Found by a search over all the villages, which share lines or a budget."

        def found(name: str, label: str) -> Input:
            return Input(name, label, NO_UNIT, note, choices=self.keys, optional=True, scope="search")

        self.best, self.option = (
            found("best_option", "Best option"),
            found("recommended_option", "Recommended option"),
        )
        self.runner_up = found("runner_up_option", "Runner-up")
        self.margin = Input(
            "recommended_margin",
            "Lead over the runner-up, by the budget's objective"
            if is_budgeted
            else "Lead over the runner-up",
            NO_UNIT if is_budgeted else MONEY,
            note,
            minimum=None,
            optional=True,
            scope="search",
        )

    def to_survey(self, recommended_npv: Node) -> Figure:
        """An option of unknown feasibility that would win if it were confirmed."""
        name, label, reason = "option_to_survey", "Option to survey", "no survey would change the choice"
        note = "Its feasibility is unknown, and it would be recommended if that were confirmed."
        npvs = {
            key: self._compared(
                each, "unconfirmed_compared_npv", "NPV as compared, if confirmed", each.unconfirmed_npv
            )
            for key, each in self.candidates.items()
            if each.unconfirmed_npv is not None
        }
        if not npvs:
            return self._verdict(name, label, [], note, [(must_serve >= 0, reason)])
        top, is_top = _highest("best_unconfirmed_npv", "Highest NPV that a survey could confirm", npvs)
        to_beat = otherwise(recommended_npv, 0) if self.is_searched else self._to_beat
        return self._verdict(name, label, is_top, note, [(otherwise(top, to_beat) <= to_beat, reason)])

    def is_withheld(self) -> list[tuple[Expr, str]]:
        """The guard of every figure of the recommendation, where no verdict can be given."""
        return self._withheld

    def blocks(self) -> list[Block]:
        each = self.candidates.values()
        return [
            Block("The rule", [decision_basis, minimum_demand_met, must_serve]),
            Block(
                "Each option", [node for one in each for node in (one.npv, one.eligible_npv, one.eligible)]
            ),
            Block("The choice", [self.highest_npv, self.best, self.option, self.runner_up, self.margin]),
        ]
