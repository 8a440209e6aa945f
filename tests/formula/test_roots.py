import numpy as np
import pytest
import pyxirr

from appraisal.formula.roots import highest_rate, lowest_of_several_rates


def test_both_rates_of_a_flow_with_two():
    flows = np.array([[-50.0, -100, 600, 300, -100]])
    assert highest_rate(flows)[0, 0] == pytest.approx(1.8544, abs=5e-5)
    assert lowest_of_several_rates(flows)[0, 0] == pytest.approx(-0.7689, abs=5e-5)


@pytest.mark.parametrize("flow", [[-1, -2, -3], [0, 0, 0], [1, 2, 0], [-10, 1, -10]])
def test_no_rate(flow):
    assert np.isnan(highest_rate(np.array([flow], dtype=float))).all()


def test_ordinary_flows_agree_with_pyxirr_and_have_one_rate():
    random = np.random.default_rng(1)
    flows = np.zeros((500, 57))
    flows[:, 1:5] = -random.uniform(10, 100, (500, 4))
    flows[:, 5:35] = random.uniform(0.5, 1, (500, 30)) * 10 ** random.uniform(0, 3, (500, 1))
    assert highest_rate(flows)[:, 0] == pytest.approx([pyxirr.irr(flow[1:35]) for flow in flows], abs=1e-7)
    assert np.isnan(lowest_of_several_rates(flows)).all()
