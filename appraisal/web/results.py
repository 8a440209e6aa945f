"""What the page shows of a programme. Its sentences and charts are those of the report."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import pandas as pd

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.model.economic import economic_npv
from appraisal.report.charts import Chart
from appraisal.report.charts.drawing import LETTER_WIDTH, Text
from appraisal.report.common.stages import financial_caveat
from appraisal.report.programme import overview, ranking
from appraisal.report.programme.tallies import amount_columns, amounts
from appraisal.report.subject import Programme
from appraisal.report.wording import shortened

ROWS_A_PAGE = 30
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Line:
    row: int
    rank: str
    name: str
    region: str
    figures: list[str]
    gains: bool


@dataclass(frozen=True)
class Listing:
    lines: list[Line]
    found: int
    page: int
    pages: int


class Results:
    def __init__(self, programme: ProgrammeAppraisal) -> None:
        self.programme = programme
        self.subject = subject = Programme(programme)
        self.summary = overview.build(subject)
        ranked = ranking.build(subject) if len(programme) > 1 else {}
        charts = (ranked.get("chart"), ranked.get("distribution"), self.summary["chart"])
        self.charts = [_with_labels_drawn(chart) for chart in charts if isinstance(chart, Chart)]
        self.headings = [column.heading for column in amount_columns(subject)]
        self.totals = [subject.digits(node) for node in amounts(subject)]
        self.caveat = financial_caveat(subject)

    def listing(self, wanted: str, page: int) -> Listing:
        """One page of the ranking, of the villages whose name or region holds `wanted`."""
        programme, words = self.programme, self.subject.words
        villages, order = programme.inputs.villages, programme.order
        if wanted:
            names, regions = (
                pd.Series(texts).str.contains(wanted, case=False, regex=False).to_numpy(dtype=bool)
                for texts in (villages.names, villages.regions)
            )
            order = order[(names | regions)[order]]
        pages = max(1, math.ceil(len(order) / ROWS_A_PAGE))
        page = min(max(page, 1), pages)
        lines = [
            Line(
                row,
                words.digits(programme.ranks[row]),
                shortened(villages.names[row], _LONGEST_NAME),
                shortened(villages.regions[row], _LONGEST_NAME),
                [words.digits(programme.columns[node.name][row]) for node in amounts(self.subject)],
                programme.columns[economic_npv.name][row] > 0,
            )
            for row in order[(page - 1) * ROWS_A_PAGE : page * ROWS_A_PAGE].tolist()
        ]
        return Listing(lines, len(order), page, pages)


def _with_labels_drawn(chart: Chart) -> Chart:
    """The reports place labels by inline styles, which the page forbids. A browser needs no such help."""
    texts = [
        Text(
            label.x + label.width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor],
            label.y,
            shortened(label.text, int(label.width / LETTER_WIDTH * 1.15)),
            label.anchor,
            "ink",
            label.is_bold,
        )
        for label in chart.labels
    ]
    return replace(chart, texts=[*chart.texts, *texts], labels=[])
