"""What is said of the input's sheets, in the shipped words and in the user's own."""

from appraisal.model.units import MONEY
from appraisal.wording import Quantity, Wording, joined, message, quoted, quoting


def test_a_message_that_holds_money_can_stand_within_another():
    priced = Wording("Rs", "en_IN").message("common.under", limit=Quantity(150000, MONEY))
    both = joined(quoting("It is"), priced)
    assert both == "It is under Rs\u00a01,50,000"
    assert Wording("K", "en").reworded(both) == "It is under K\u00a0150,000"


def test_names_in_a_list_are_quoted_one_by_one():
    assert message("common.text", text=quoted(["A", "B", "C"])) == '"A", "B" and "C"'
