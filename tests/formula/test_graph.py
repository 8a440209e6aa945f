import pytest

from appraisal import formula as f
from appraisal.formula.rendering import ExcelFormulas, NotLiveError, readable

UNIT = f.Unit("money")
LAST, RATE, AMOUNT, OTHER = (f.Input(name, name, UNIT) for name in ("last", "rate", "amount", "other"))
FACTOR = f.figure("factor", "Factor", UNIT, 1 / (1 + RATE) ** f.YEAR, source="")
RUNNING = f.figure("running", "Running", UNIT, f.flag(f.YEAR >= 1, f.YEAR <= LAST), source="")
pv = f.Discounting("pv", "{label}", FACTOR)


def declare(name, expr, **more):
    return f.figure(name, name, UNIT, expr, source="", **more)


def graph_of(*nodes, **more):
    return f.Graph([f.Section("s", "s", "s", "", [f.Block("b", [LAST, *nodes])])], LAST, **more)


def values(*nodes, **inputs):
    return f.Evaluation(graph_of(*nodes), {"last": 2, "rate": 0.25, "amount": 100, "other": 10} | inputs)


def words(graph, node):
    return readable(graph[node].formula, lambda part: part.name)


def test_an_expression_has_no_truth_value():
    with pytest.raises(f.FormulaError, match="no truth value"):
        bool(AMOUNT > 0)


def test_a_rate_cannot_be_written_into_a_formula():
    with pytest.raises(f.FormulaError, match="make it an input"):
        AMOUNT * 0.12


def test_a_condition_is_not_a_number():
    with pytest.raises(f.FormulaError, match="flag"):
        AMOUNT * (RATE > 0)


def test_a_name_declared_twice_is_refused():
    with pytest.raises(f.FormulaError, match="declared twice"):
        graph_of(declare("x", AMOUNT), declare("x", RATE))


def test_a_loop_is_named():
    y = declare("y", declare("x", declare("y", AMOUNT) + 1) + 1)
    with pytest.raises(f.FormulaError, match="y > x > y"):
        graph_of(y)


def test_a_present_value_needs_no_row_of_years_for_each_village():
    flow = declare("flow", AMOUNT * RUNNING - OTHER * RUNNING)
    evaluation = values(pv(flow), amount=[100, 200])
    assert words(evaluation.graph, "pv_flow") == "amount × pv_running − other × pv_running"
    # 0.8 + 0.64 = 1.44
    assert evaluation.column("pv_flow") == pytest.approx([129.6, 273.6])


def test_a_flow_that_is_not_linear_is_summed_year_by_year_and_stays_live():
    flow = declare("flow", f.flag(AMOUNT * f.YEAR > OTHER) * RUNNING)
    evaluation = values(pv(flow), amount=[6, 11])
    assert evaluation.column("pv_flow") == pytest.approx([0.64, 1.44])
    formulas = ExcelFormulas(
        evaluation.graph, lambda n: n.name, lambda n: None if n.name == "flow" else n.name.upper()
    )
    assert formulas.of(evaluation.graph["pv_flow"]) == "=SUMPRODUCT((amount*YEAR>other)*1*RUNNING,FACTOR)"


def test_what_would_need_an_array_formula_is_not_live():
    graph = graph_of(pv(declare("flow", f.minimum(AMOUNT, f.YEAR))))
    with pytest.raises(NotLiveError):
        ExcelFormulas(graph, lambda n: n.name, lambda n: None if n.name == "flow" else n.name).of(
            graph["pv_flow"]
        )


def test_a_case_copies_only_what_its_swaps_reach():
    fixed = declare("fixed", OTHER + 1)
    whole = declare("whole", pv(declare("flow", AMOUNT * RUNNING)) + fixed)
    case = f.Case("case", "{label}", {AMOUNT: OTHER})
    evaluation = values(whole, case(whole))
    assert words(evaluation.graph, "case_whole") == "pv_case_flow + fixed"
    assert (evaluation.number(whole), evaluation.number("case_whole")) == pytest.approx((155, 25.4))


def test_a_margin_is_the_slope_and_refuses_a_curve():
    margin = f.Margin("slope", "{label}", AMOUNT)
    line = declare("line", OTHER - declare("part", AMOUNT * OTHER / RATE))
    assert values(margin(line)).number("line_slope") == -40
    with pytest.raises(f.FormulaError, match="not linear"):
        graph_of(margin(declare("curve", AMOUNT * AMOUNT)))


def test_a_blank_passes_down_with_its_reason():
    ratio = declare("ratio", AMOUNT / OTHER, unless=[(OTHER <= 0, "nothing to share")])
    evaluation = values(declare("more", ratio + 1), other=[0, 50])
    assert [evaluation.shown("more", row) for row in (0, 1)] == ["nothing to share", 3]


def test_an_adopted_value_stands_alone_where_nothing_derives_it():
    used = f.adoptable(declare("price", AMOUNT + OTHER))
    graph = graph_of(used, declare("unpriced", OTHER + 1), given={"last", "price_adopted"})
    assert "unpriced" not in graph and "price_derived" not in graph
    assert f.Evaluation(graph, {"last": 1, "price_adopted": 7}).number(used) == 7


def test_a_longer_life_gets_more_years():
    evaluation = values(pv(RUNNING), rate=0)
    assert evaluation.number("pv_running") == 2
    assert evaluation.changed({"last": 90}).number("pv_running") == 90
