"""What a table must say of the share of demand that is met, which a low tariff can take past 100%."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.analysis.ranking import passes_base_demand
from appraisal.report.subject import Subject

# A smaller share is not shown as 100%.
_ALL = 0.9995


def note(subject: Subject, shares: Sequence[float]) -> str:
    """Empty where every option meets all the demand."""
    if passes_base_demand(shares):
        return subject.say("verdict.demand_met.beyond_note")
    return subject.say("verdict.demand_met.note") if any(each < _ALL for each in shares) else ""
