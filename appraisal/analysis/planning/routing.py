"""Lines laid out from coordinates are routed afresh for the villages that are chosen, while that gains."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from appraisal.analysis.planning.amounts import GRID, NONE, Amounts
from appraisal.analysis.planning.knapsack import Solution
from appraisal.analysis.planning.menu import Menu
from appraisal.analysis.progress import report_progress
from appraisal.inputs.network.rerouting import rerouted
from appraisal.network.forest import Indices, Mask
from appraisal.wording import message

_MOST_ROUNDS = 8
# A round that gains less than this share is the last.
_WORTH_ANOTHER = 1e-3
_NOISE = 1e-9


@dataclass(frozen=True)
class Routed:
    """A choice on one layout of the lines."""

    menu: Menu
    solution: Solution
    # Of each option and part, with the money that it takes valued at the budget's price.
    worth: Amounts

    def destinations(self) -> list[Mask]:
        """By village, the sets for which other routes are worth trying.

        A village that cannot pay for its own segment may be served only because a winding line passes it.
        """
        own, on_grid = self.worth.own, self.solution.choice.grid
        pays = own[GRID] + self.worth.shared >= np.delete(own, GRID, axis=0).max(axis=0)
        sets = [on_grid & pays, on_grid] if (on_grid & ~pays).any() else [on_grid if on_grid.any() else pays]
        return [each[self.menu.territory.nodes] for each in sets if each.any()]


# The choice on a menu's trees, given an earlier one by node. None where no choice is found.
Chooser = Callable[[Menu, Indices], Routed | None]


def is_laid_out(menu: Menu) -> bool:
    """Whether its lines come from coordinates. A tree that the user typed is never changed."""
    return menu.inputs.allocation is not None and menu.inputs.allocation.network.is_laid_out


def on_best_routes(best: Routed, choose: Chooser, deadline: float = math.inf) -> Routed:
    """A heuristic: each choice is made for its trees, and other trees may still allow a better one."""
    for done in range(_MOST_ROUNDS if is_laid_out(best.menu) else 0):
        report_progress(message("terminal.step.routing"), done, _MOST_ROUNDS)
        before = best.solution.benefit
        for served in best.destinations():
            if time.monotonic() > deadline:
                return best
            menu = Menu.of(rerouted(best.menu.inputs, served))
            found = choose(menu, _carried(best.solution.choice.option, best.menu, menu))
            if found is not None and found.solution.benefit > best.solution.benefit + _NOISE * abs(before):
                best = found
            if best.solution.benefit > before + _WORTH_ANOTHER * abs(before):
                break
        else:
            break
    return best


def _carried(option: Indices, old: Menu, new: Menu) -> Indices:
    carried = np.full(len(new.territory.forest), NONE)
    carried[new.territory.nodes] = option[old.territory.nodes]
    return carried
