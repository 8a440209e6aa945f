"""A programme under generic-2025 with many features at once, against a plain sum and a brute-force choice.

The numbers below are the set's, and the formulas are the method's. Nothing here calls the model.
"""

from itertools import product
from math import exp, log

import numpy as np
import numpy_financial
import pytest

from appraisal.output.opening import open_programme
from tests.helpers import folder

HOMES = {"A": 900, "B": 1400, "C": 60, "D": 700}
# By village: the node above it, and the km to it.
ABOVE = {"A": ("S", 1), "B": ("C", 2), "C": ("A", 2), "D": ("A", 7)}
SUBSTATION, TAKE_UP, TARIFF, LT_KM = 30_000, (0.5, 0.3, 0.1), 0.3, 4
TERMS = {"tariff_domestic": TARIFF, "connection_shares": list(TAKE_UP), "demand_growth": 0.02}
TERMS |= {
    "tariff_commercial": TARIFF,
    "carbon_price": 40,
    "carbon_price_growth": 0.03,
    "shadow_wage_ratio": 0.6,
}
TERMS |= {"capital_unskilled_share": 0.25, "plant_tax_share": 0.15, "capital_grant_share": 0.5}
GRANT = "item,kind,amount,per,when,paid_by,received_by\naid,transfer,70,connection,connection,world,project\n"

YEAR = np.arange(26)
FIRST, LAST, RUNNING = 1.0 * (YEAR == 0), 1.0 * (YEAR == 25), 1.0 * (YEAR > 0)
CONNECTING = np.r_[0, TAKE_UP, np.zeros(22)]
CONNECTED, CARBON = CONNECTING.cumsum(), 40 * 1.03**YEAR / 1000
CONVERSION, THETA = 1 - 0.25 * 0.4, (2.5 - 0.2) / log(120 / 30)


def worth(kwh):
    return kwh * (0.2 - THETA * log(kwh / 120)) + THETA * (kwh - 30)


def works(cost, built=FIRST, share=1.0):
    """The yearly flows of lines or connections, with contingency, upkeep and what is left at the end."""
    spent = cost * (CONVERSION * built + 0.1 * share * FIRST + 0.02 * built.cumsum() * RUNNING)
    return cost * share * CONVERSION * (5 / 30) * LAST - spent


def grid(homes):
    kwh, grown = 120 * exp(-(TARIFF - 0.2) / THETA), CONNECTED * 1.02 ** np.maximum(0, YEAR - 1)
    used = (worth(kwh) - kwh * (0.1 / 0.85 + 0.6 * CARBON)) * grown + 30 * 3.25 * CARBON * CONNECTED
    lines = LT_KM * 15_000 + 14_000
    flows = homes * (0.9 * used - 18 * CONNECTED - 50 * CONNECTING)
    flows += works(lines) + works(140 * homes, CONNECTING, 0.9)
    return flows, 1.1 * (lines + 140 * homes * 0.9)


def kits(homes):
    # Each is replaced in its fifth year, unless that is the scheme's last.
    bought = sum(np.r_[np.zeros(late), CONNECTING][:26] for late in (0, 4, 9, 14, 19))
    # Those who connected in the second and third years leave one and two years of five.
    left = (0.3 * 1 + 0.1 * 2) / 5 * LAST
    flows = (worth(36) - 9 + 30 * 3.25 * CARBON) * CONNECTED - 188 * (0.85 * (bought - left) + 0.09 * FIRST)
    return homes * flows, 1.1 * 188 * 0.9 * homes


def programme(options):
    """The yearly flows and the capital of one choice for all the villages."""
    parts, reached = [(0 * FIRST, 0)], set()
    for name, option in zip(HOMES, options, strict=True):
        if option != "none":
            parts.append((grid if option == "grid" else kits)(HOMES[name]))
        node = name
        while option == "grid" and node in ABOVE:
            reached.add(node)
            node = ABOVE[node][0]
    shared = sum(20_000 * ABOVE[node][1] for node in reached) + SUBSTATION * bool(reached)
    return tuple(map(sum, zip(*parts, (works(shared), 1.1 * shared), strict=True)))


@pytest.mark.parametrize("budget", [None, 640_000, 400_000])
def test_the_recommendation_its_npv_and_its_return_equal_those_worked_by_hand(tmp_path, budget):
    others = dict.fromkeys(("industrial", "commercial", "school", "clinic"), 0)
    villages = [
        {"village": name, "domestic": homes, "lt_km": LT_KM, "transformers_kva": 100, **others}
        for name, homes in HOMES.items()
    ]
    segments = "".join(f"{above},{name},{km},\n" for name, (above, km) in ABOVE.items())
    network = f"from,to,km,substation_cost\nS,,,{SUBSTATION}\n{segments}"
    source = folder(tmp_path, villages, network=network, items=GRANT)
    terms = TERMS | ({"budget": budget} if budget else {})
    found = open_programme(source, "generic-2025", terms).recommendation

    choices = {each: programme(each) for each in product(("none", "grid", "standalone"), repeat=len(HOMES))}
    npvs = {
        each: numpy_financial.npv(0.09, flows)
        for each, (flows, capital) in choices.items()
        if capital <= (budget or np.inf)
    }
    best = max(npvs, key=npvs.get)
    flows, capital = choices[best]
    assert tuple(found.option) == best
    assert (found.total.npv, found.total.capital) == pytest.approx((npvs[best], capital))
    assert found.yearly.net == pytest.approx(flows)
    assert found.yearly.irr == pytest.approx(numpy_financial.irr(flows))
    without = [max(npv for each, npv in npvs.items() if each[at] != best[at]) for at in range(len(HOMES))]
    assert found.margin == pytest.approx(npvs[best] - np.array(without))
