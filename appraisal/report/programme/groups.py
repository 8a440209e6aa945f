"""The results by region and by crop change."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from appraisal.analysis.totals import largest_groups
from appraisal.model.economic import economic_npv
from appraisal.report.charts import bar_chart, money_axis, signed_bar
from appraisal.report.programme.tallies import tally_table
from appraisal.report.subject import Context, Programme
from appraisal.report.wording import upper

MOST_GROUPS, _MOST_BARS = 25, 12


def build(programme: Programme) -> Context | None:
    found = {"region": _grouping(programme, "region"), "crop change": _grouping(programme, "crop_change")}
    shown = {noun: grouping for noun, grouping in found.items() if grouping}
    return (
        {"title": f"Results by {' and '.join(shown)}", "groupings": list(shown.values())} if shown else None
    )


def _grouping(programme: Programme, by: Literal["region", "crop_change"]) -> Context | None:
    noun = by.replace("_", " ")
    groups = largest_groups(programme.appraisal, by, MOST_GROUPS)
    if len(groups) < 2:
        return None
    groups = [replace(each, label=upper(each.label or f"no {noun} named")) for each in groups]
    words = programme.words
    bars = [signed_bar(each.label, npv := each.sums[economic_npv.name], words.digits(npv)) for each in groups]
    return {
        "table": tally_table(programme, f"Results by {noun}", upper(noun), groups),
        "chart": bar_chart(f"Economic NPV by {noun}", bars, money_axis(words, economic_npv.label))
        if len(bars) <= _MOST_BARS
        else None,
    }
