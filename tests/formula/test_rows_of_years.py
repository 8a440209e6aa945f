"""The operators that move amounts between years, by hand, in numpy and in a spreadsheet."""

import ironcalc
import pytest

from appraisal import formula as f
from appraisal.formula.rendering import ExcelFormulas
from appraisal.formula.terms import Parts, terms_of

UNIT = f.Unit("ratio")
LAST, SPAN, LIFE, SIZE = (f.Input(name, name, UNIT) for name in ("last", "span", "life", "size"))
ROW, SHARES = (f.Input(name, name, UNIT, shape="years") for name in ("row", "shares"))
VALUES = {"last": 0, "span": 2, "life": 5, "size": [3, 4], "row": [8, 4], "shares": [0.5, 0.25, 0.25]}
CASES = {
    "later by": (f.later_by(ROW, SPAN), [0, 0, 8, 4]),
    "again every": (f.again_every(ROW, SPAN, LIFE), [0, 0, 8, 4, 8, 4]),
    "spread over": (f.spread_over(ROW, SPAN), [0, 4, 6, 2]),
    "spread by": (f.spread_by(ROW, SHARES), [4, 4, 3, 1]),
    "not worn out": (f.not_worn_out(ROW, SPAN), [0, 4, 2]),
}


def evaluated(*figures):
    nodes = [LAST, SPAN, LIFE, SIZE, ROW, SHARES, *figures]
    return f.Evaluation(f.Graph([f.Section("s", "s", "s", "", [f.Block("b", nodes)])], LAST), VALUES)


def declared(name, formula):
    return f.figure(name, name, UNIT, formula, source="")


@pytest.mark.parametrize(("formula", "by_hand"), CASES.values(), ids=CASES)
def test_numpy_and_a_spreadsheet_give_what_is_worked_by_hand(formula, by_hand):
    result, sheet = declared("result", formula), ironcalc.create("book")
    evaluation, rows = evaluated(result), {"year": 1, "row": 2, "shares": 3, "span": 4, "life": 5}
    for name, row in rows.items():
        for column, value in enumerate(evaluation.series(name)[:10], 1):
            sheet.update_cell_with_number(0, row, column, value)
    for column, letter in enumerate("ABCDEFGHIJ", 1):
        formulas = ExcelFormulas(
            evaluation.graph,
            lambda node, at=letter: f"{at if node is f.YEAR else 'A'}{rows[node.name]}",
            lambda node: f"A{rows[node.name]}:J{rows[node.name]}",
        )
        sheet.update_cell_with_formula(0, 6, column, formulas.of(result))
    sheet.evaluate()
    expected = [*by_hand, *[0] * (10 - len(by_hand))]
    assert evaluation.series(result)[:10].tolist() == expected
    assert [sheet.get_cell_value(0, 6, column) for column in range(1, 11)] == expected


def test_a_flow_taken_apart_into_amounts_and_shared_rows_adds_up_again():
    own = declared("own", SIZE * ROW - SHARES / SIZE)
    flow = declared("flow", -(f.spread_over(own, SPAN) * f.YEAR) - SIZE * (f.total_so_far(own) - ROW))
    shared = Parts()
    terms = terms_of(flow, evaluated(flow).graph, {"size", "own", "flow"}, shared)
    evaluation = evaluated(flow, *shared.figures)
    assert not any(evaluation.varies(name) for name in terms)
    summed = sum(evaluation.compute(amount) * evaluation.value(name) for name, amount in terms.items())
    assert summed == pytest.approx(evaluation.value(flow))


def test_by_year_a_present_value_is_summed_from_its_own_row_and_is_the_same():
    pv = f.Discounting("pv", "{label}", SHARES)
    value = pv(declared("flow", SIZE * ROW))
    evaluation = evaluated(value)
    graph = evaluation.graph.by_year
    assert [node.name for node in graph.reads(value)] == ["flow", "shares"]
    # 8 × 0.5 + 4 × 0.25, times 3 and 4.
    assert f.Evaluation(graph, VALUES).column(value).tolist() == evaluation.column(value).tolist() == [15, 20]
