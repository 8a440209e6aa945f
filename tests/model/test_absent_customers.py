"""A class that no village has is asked no price, and earns no gain."""

import pandas as pd
import pytest

from appraisal.output.opening import open_programme
from appraisal.problems import InputError
from tests.prices.today import SUN, tariffs

HOMES = {"village": "Homes", "ht_km": 5, "lt_km": 1, "domestic": 40}
NOBODY_ELSE = dict.fromkeys(("agricultural", "industrial", "commercial", "school", "clinic"), 0)
CROP = {"border_gain_per_acre": 9000, "market_gain_per_acre": 7000, "extra_wages_per_acre": 0}


def run(parameters, overrides, *villages):
    rows = [HOMES | NOBODY_ELSE | each | {"village": f"V{n}"} for n, each in enumerate(villages)]
    return open_programme(pd.DataFrame(rows), parameters, SUN | overrides).inputs.evaluation


def test_no_commercial_tariff_is_asked_where_nobody_would_pay_it():
    bare, priced = (run("generic-2025", each, {}) for each in ({"tariff_domestic": 0.2}, tariffs(0.2)))
    for name in ("financial_npv", "economic_npv", "minigrid_economic_npv", "standalone_economic_npv"):
        assert bare.number(name) == pytest.approx(priced.number(name))


def test_it_is_asked_where_a_school_would():
    with pytest.raises(InputError, match="tariff_commercial"):
        run("generic-2025", {"tariff_domestic": 0.2}, {"school": 1})


def test_kits_earn_a_crop_gain_only_with_a_solar_pump():
    farms = ({"acres": acres, "agricultural": pumps} for pumps in (0, 2) for acres in (0, 10))
    evaluation = run("india-2025", tariffs(6) | CROP, *farms)
    kits, grid = evaluation.column("standalone_economic_npv"), evaluation.column("economic_npv")
    gain = 10 * 9000 * (1 - 1.08**-25) / 0.08
    assert kits[1] == pytest.approx(kits[0])
    assert kits[3] - kits[2] == pytest.approx(gain)
    # The grid keeps it, with a warning, at its availability of 91%.
    assert grid[1] - grid[0] == pytest.approx(0.91 * gain)
