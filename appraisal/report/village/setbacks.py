"""A cost overrun, a delay and a shortfall of benefits."""

from __future__ import annotations

from appraisal.display import listed
from appraisal.model import stress
from appraisal.model.carbon import carbon
from appraisal.model.economic import economic_npv
from appraisal.model.financial import financial_npv
from appraisal.model.timing import pv
from appraisal.report.common.stages import financial_caveat
from appraisal.report.subject import Village
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.wording import lower, paragraph, sign

*_SINGLY, _TOGETHER = stress.STRESSES
_SIZES = (stress.overrun, stress.delay, stress.shortfall)
_DELAY = _SINGLY[1]


def outcome(village: Village) -> str:
    words, verdict = village.words, village.sign(economic_npv)
    turning = [f"the {lower(each.label)}" for each in _SINGLY if village.sign(each.economic_npv) != verdict]
    together = words.gain_or_loss(village.number(_TOGETHER.economic_npv))
    is_raised = sign(village.number(_DELAY.economic_npv) - village.number(economic_npv)) > 0
    # A rising carbon price can reward a delay too.
    cause = "" if village.sign(pv(carbon)) else ", because it puts off years of operation that run at a loss"
    is_turned = not turning and village.sign(_TOGETHER.economic_npv) != verdict
    return paragraph(
        f"The economic verdict changes with {listed(turning)}, {'each ' * (len(turning) > 1)}on its own."
        if turning
        else "No single setback changes the economic verdict.",
        f"All three together {'do: they ' * is_turned}give {together}.",
        f"The delay raises the economic NPV{cause}." if is_raised else "",
    )


def table(village: Village) -> Table:
    labels = [f"{each.label} of {village.text(size)}" for each, size in zip(_SINGLY, _SIZES, strict=True)]
    return Table(
        "The NPVs under each setback",
        [
            Column("Case"),
            *(numbers(f"{npv.label}, {village.words.symbol}", 22) for npv in (financial_npv, economic_npv)),
        ],
        [
            row("As appraised", village.digits(financial_npv), village.digits(economic_npv), kind="lead"),
            *(
                row(label, village.digits(each.financial_npv), village.digits(each.economic_npv))
                for label, each in zip([*labels, _TOGETHER.label], stress.STRESSES, strict=True)
            ),
        ],
        paragraph(
            *(f"{each.label}: {lower(size.note)}" for each, size in zip(_SINGLY, _SIZES, strict=True)),
            financial_caveat(village),
        ),
    )
