"""The Network sheet: allocation, layout and refusals."""

import pandas as pd
import pytest

from appraisal.output.opening import open_programme
from tests.helpers import errors, folder
from tests.programme.cases import FORK, HOME, KM, homes, remarks, results, run, three

# Along the equator or a meridian.
KM_A_DEGREE = 111.195


@pytest.mark.parametrize(("method", "km"), [("average", [1 / 3, 4, 5 / 3]), ("marginal", [2, 3, 1])])
def test_the_worked_fork(tmp_path, method, km):
    overrides = {"line_allocation": method, "substation_cost": 60_000}
    found = results(run(tmp_path, three(), overrides, network=FORK))
    assert list(found.allocated_ht_km) == pytest.approx(km)
    capital = [length * 21_900 + share for length, share in zip(km, (10_000, 30_000, 20_000), strict=True)]
    assert list(found.capital_cost) == pytest.approx(capital)


def test_an_untidy_sheet_with_junctions_dead_ends_and_two_substations(tmp_path):
    network = (
        "Feeders of the block\n\nFrom node,To node,Length (m),Cost\n"
        "fork,b,3000\nOld,,,0\nNew,,,\nOld,Fork,2000\n FORK ,A,0\nA,Spur,9000\nNew,C,1000\n"
    )
    programme = run(tmp_path, three(ht_km=(7, None, None)), {"substation_cost": 5000}, network=network)
    assert list(results(programme).capital_cost) == pytest.approx([0.5 * 21_900, 4.5 * 21_900, 26_900])
    assert 'Left out, with no customers below: "A" to "Spur"' in remarks(programme)
    assert "ht_km is not used" in remarks(programme)


def test_a_scenario_shares_the_lines_afresh(tmp_path):
    programme = run(tmp_path, three(), network=FORK, scenarios="scenario,line_allocation\nFirst,marginal\n")
    expected = [10 * HOME - 2 * KM, 30 * HOME - 3 * KM, 20 * HOME - KM]
    assert list(programme.scenarios[1].columns["financial_npv"]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("S,A,2\nB,C,3\nC,B,1", ['cell B4: These segments form a loop: "C" to "B" to "C"']),
        ("J,K,1\nK,J,1\nK,A,2\nA,B,3\nS,C,1", ["form a loop", 'and so unreachable: "A" and "B"']),
        ("S,A,2\nA,B,3\nC,C,1", ['loop: "C" to "C"']),
        ("S,A,2\nA,B,3\nA,C,1\nB,C,4", ['cell B5: "C" has two parents: "A" (in B4) and "B"']),
        ("S,A,2\nA,B,3\nA,C,1\nA,C,1", ["is also in B4"]),
        ("S,A,2\nA,B,3", ['villages.csv, cell A4: "C" cannot be reached']),
        ("A,B,3\nA,C,1", ['"A" cannot be reached']),
        ("S,A,2\nA,B,3\nA,C.,1", ['If "C." in the Network sheet means it']),
        ("S,,\nS,A,2\nA,B,3\nAa,C,1", ['cell A5: "Aa" is an unknown node']),
        ("S,A,2\nA,B,3\nA,C,1\nT,,,1,2", ['"T" is an unknown node: no segment has it']),
        ("S,A,2\nA,B,\nA,C,1", ['cell C3: The segment from "A" to "B" has no length']),
        ("S,A,2\nA,B,-3\nA,C,1", ["cell C3"]),
        ("S,A,2\nA,B,3\nA,,1", ['cell B4: The segment from "A" leads nowhere']),
        ("S,A,2,1,2\nA,B,3\nA,C,1", ["cell D2: This row is the segment"]),
        ("S,,,1,", ['cell E2: The point "S" has no longitude']),
        ("S,,,1,2", ["villages have no latitude", "villages have no longitude"]),
    ],
)
def test_what_is_no_tree_is_named(tmp_path, rows, expected):
    found = errors(folder(tmp_path / "input", three(), network=f"from,to,km,lat,lon\n{rows}\n"))
    assert len(found) == len(expected), found
    assert all(words in error for words, error in zip(expected, found, strict=True)), found


def test_a_misspelt_junction_does_not_pass_for_a_substation_in_silence(tmp_path):
    network = "from,to,km\nS,Crossing,2\nCrossing,A,1\nCrossing,B,3\nCrosing,C,1\n"
    assert 'taken as a substation. Is "Crossing" meant?' in remarks(run(tmp_path, three(), network=network))


@pytest.mark.parametrize(
    ("villages", "overrides", "expected"),
    [
        ([*three(), homes("a", 5)], {}, 'cell A5: Two villages are named "A"'),
        (three(connection_year=(2010, None, 2012)), {"line_allocation": "marginal"}, "is blank for B"),
        (three(connection_year=[None] * 3), {"line_allocation": "marginal"}, "needs each village's"),
        (three(substation_cost=(1, 1, 2)), {}, 'The villages of "S" differ in substation_cost'),
        (three(lat=(1, 1, 1), lon=(2, None, 2)), {}, "B has a latitude, but no longitude"),
    ],
)
def test_villages_that_cannot_share_a_feeder_are_named(tmp_path, villages, overrides, expected):
    (error,) = errors(folder(tmp_path / "input", villages, network=FORK), None, overrides)
    assert expected in error


def test_lines_are_laid_from_the_nearest_grid_with_a_detour(tmp_path):
    villages = [homes("Same name", 10, lat=0, lon=lon) for lon in (0.1, 0.2, 0.2, 0.9)]
    network = "grid point,lat,lon\nWest,0,0\nEast,0,1\n"
    found = results(run(tmp_path, villages, {"detour_factor": 1.5}, network=network))
    tenth = 0.1 * KM_A_DEGREE * 1.5
    assert list(found.allocated_ht_km / tenth) == pytest.approx([1 / 3, 5 / 6, 5 / 6, 1], rel=1e-5)


def test_swapped_coordinates_draw_a_warning(tmp_path):
    programme = run(tmp_path, [homes("A", 10, lat=39.6, lon=-3.8)], network="from,lat,lon\nS,-3.8,39.6\n")
    assert "not swapped" in remarks(programme)


def test_a_chain_100_000_deep(tmp_path):
    count = 100_000
    names = [f"v{number}" for number in range(count)]
    villages = pd.DataFrame({"village": names, "domestic": 1, "lt_km": 0, "minigrid_financial_npv": -1e5})
    villages.loc[count - 10 :, "minigrid_financial_npv"] = -1
    villages.to_csv(tmp_path / "villages.csv", index=False)
    segments = pd.DataFrame({"from": ["S", *names[:-1]], "to": names, "km": 1})
    segments[::-1].to_csv(tmp_path / "network.csv", index=False)
    programme = open_programme(tmp_path)
    columns = programme.planning.columns
    assert columns["allocated_ht_km"].sum() == pytest.approx(count)
    assert columns["allocated_ht_km"][-1] == pytest.approx(sum(1 / n for n in range(1, count + 1)))
    assert list(columns["planned_supply"]) == ["grid"] * (count - 10) + ["minigrid"] * 10
    feeder = programme.village(count - 1).standing.feeder
    parts = feeder.km_above + sum(step.allocated_km for step in feeder.steps)
    assert parts == pytest.approx(columns["allocated_ht_km"][-1])
