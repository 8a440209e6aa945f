"""Makes trees of the Network sheet's segments, and names whatever keeps them from being trees."""

from __future__ import annotations

from difflib import get_close_matches
from functools import reduce

import numpy as np
import pandas as pd

from appraisal.inputs import fields
from appraisal.inputs.network import sheet
from appraisal.inputs.network.sheet import FROM, TO, Rows
from appraisal.inputs.villages import MOST_CELLS, Texts
from appraisal.network.forest import NO_PARENT, Floats, Indices, depth_first, loops
from appraisal.network.network import Network
from appraisal.problems import Place, Problems
from appraisal.sheets.table import Field, Table
from appraisal.wording import Message, foremost_as, in_quotes, message

# A misspelling is looked for among so many names at most, and for so many doubtful ones.
_MOST_COMPARED, _MOST_DOUBTED = 20_000, 10
_SHOWN_OF_A_LOOP = 12


def network_from_table(
    rows: Rows, villages: Table, names: Texts, coordinates: tuple[Floats, Floats], problems: Problems
) -> Network | None:
    """None where an error is reported."""
    errors, links = len(problems.errors), _Links(rows, villages, names, problems)
    links.join()
    links.check_villages()
    links.check_loops()
    links.check_points()
    links.check_roots()
    return links.network(coordinates) if len(problems.errors) == errors else None


class _Links:
    """The villages are the first nodes. Names that differ only in case or spacing are the same."""

    def __init__(self, rows: Rows, villages: Table, names: Texts, problems: Problems) -> None:
        self.rows, self.villages, self.problems = rows, villages, problems
        self.segments, self.points = rows.segments, rows.points
        typed = np.concatenate([names, rows.texts(FROM), rows.texts(TO)[self.segments]])
        numbers, _ = pd.factorize(np.array([fields.folded(name) for name in typed], dtype=object))
        self.names: Texts = typed[np.unique(numbers, return_index=True)[1]]
        self.nodes, self.starts, self.ends = np.split(numbers, [len(names), len(names) + rows.table.length])
        count = len(self.names)
        self.is_village = np.arange(count) <= self.nodes.max()
        self.parent: Indices = np.full(count, NO_PARENT, dtype=np.intp)
        # The row of the segment above each node.
        self.row_above: Indices = np.full(count, -1, dtype=np.intp)
        self.feeds = np.bincount(self.starts[self.segments], minlength=count) > 0

    def place(self, field: Field, row: int | np.intp) -> Place:
        return self.rows.table.locate(field.name, int(row))

    def first_mention(self, node: int | np.intp) -> Place:
        return self.place(FROM, np.argmax(self.starts == node))

    def like(self, node: int | np.intp, among: np.ndarray, cutoff: float = 0.6) -> str:
        names = {fields.folded(name): name for name in self.names[among][:_MOST_COMPARED]}
        return next(
            (names[m] for m in get_close_matches(fields.folded(self.names[node]), names, 1, cutoff)), ""
        )

    def join(self) -> None:
        ends, first = np.unique(self.ends, return_index=True)
        self.row_above[ends] = self.segments[first]
        self.parent[ends] = self.starts[self.segments[first]]
        for at in np.setdiff1d(np.arange(len(self.ends)), first)[:MOST_CELLS]:
            row, end = self.segments[at], self.ends[at]
            one, other, name = self.names[[self.parent[end], self.starts[row], end]]
            earlier = self.place(TO, self.row_above[end]).cell
            if one == other:
                told = message("input_segments.twice", start=one, end=name, cell=earlier)
                remedy = message("input_segments.twice_remedy")
            else:
                told = message("input_segments.two_parents", name=name, one=one, other=other, cell=earlier)
                remedy = message("input_segments.two_parents_remedy")
            self.problems.error(self.place(TO, row), told, remedy)

    def check_villages(self) -> None:
        def refuse(village: np.intp, told: Message, remedy: Message) -> None:
            self.problems.error(self.villages.locate(fields.VILLAGE.name, int(village)), told, remedy)

        for village in np.flatnonzero(pd.Series(self.nodes).duplicated())[:MOST_CELLS]:
            told = message("input_segments.namesakes", name=self.names[self.nodes[village]])
            refuse(village, told, message("input_segments.namesakes_remedy"))
        unreached = np.flatnonzero(self.parent[self.nodes] < 0)
        strangers = ~self.is_village & (self.parent >= 0)
        for position, village in enumerate(unreached[:MOST_CELLS]):
            node = self.nodes[village]
            remedy = message("input_segments.unreached_remedy")
            if position < _MOST_DOUBTED and (slip := self.like(node, strangers)):
                remedy = message("input_segments.unreached_slip_remedy", slip=slip)
            refuse(village, message("input_segments.unreached", name=self.names[node]), remedy)
        if len(unreached) > MOST_CELLS:
            told = message("input_segments.unreached_further", count=len(unreached) - MOST_CELLS)
            self.problems.error(self.villages.place, told)

    def check_loops(self) -> None:
        reached = depth_first(self.parent)
        if len(reached) == len(self.parent):
            return
        found = loops(self.parent, reached)
        for loop in found[:MOST_CELLS]:
            names = foremost_as(in_quotes, self.names[loop].tolist(), _SHOWN_OF_A_LOOP)
            path = reduce(
                lambda so_far, then: message("input_segments.path", start=so_far, end=then),
                (*names, names[0]),
            )
            self.problems.error(
                self.place(TO, self.row_above[loop].max()),
                message("input_segments.loop", path=path),
                message("input_segments.loop_remedy"),
            )
        below = np.setdiff1d(self.nodes, np.concatenate([reached, *found]))
        if len(below):
            names = foremost_as(in_quotes, self.names[below].tolist(), 10)
            self.problems.error(self.rows.table.place, message("input_segments.below_loop", names=names))

    def check_points(self) -> None:
        nodes, costs = self.starts[self.points], self.rows.numbers(sheet.COST)[self.points]
        is_used = self.feeds | (self.parent >= 0)
        faults = {
            "twice": pd.Series(nodes).duplicated().to_numpy(),
            "village": self.is_village[nodes],
            "unknown": ~is_used[nodes] & ~self.is_village[nodes],
            "cost": ~np.isnan(costs) & (self.parent[nodes] >= 0),
        }
        for fault, wrong in faults.items():
            for at in np.flatnonzero(wrong)[:MOST_CELLS]:
                self.problems.error(
                    self.place(FROM, self.points[at]),
                    message(f"input_segments.point.{fault}", name=self.names[nodes[at]]),
                    message(f"input_segments.point.{fault}_remedy"),
                )

    def check_roots(self) -> None:
        """A misspelt `from` would otherwise pass for one more substation, and lose the line above it."""
        is_root = (self.parent < 0) & ~self.is_village & self.feeds
        is_declared = np.isin(np.arange(len(is_root)), self.starts[self.points])
        are_declared = (is_root & is_declared).any()
        if is_root.sum() < 2:
            return
        for position, node in enumerate(np.flatnonzero(is_root & ~is_declared)[:MOST_CELLS]):
            others = (self.parent >= 0) | is_declared
            slip = self.like(node, others, 0.75) if position < _MOST_DOUBTED else ""
            remedy = message(
                "input_segments.root_slip_remedy" if slip else "input_segments.root_remedy", slip=slip
            )
            if are_declared:
                told = message("input_segments.unknown_root", name=self.names[node])
                self.problems.error(self.first_mention(node), told, remedy)
            elif slip:
                told = message("input_segments.taken_as_root", name=self.names[node])
                self.problems.warn(self.first_mention(node), told, remedy)

    def network(self, coordinates: tuple[Floats, Floats]) -> Network:
        def of_points(field: Field, of_villages: Floats | float = np.nan) -> Floats:
            values = np.full(len(self.names), np.nan)
            values[self.nodes] = of_villages
            values[self.starts[self.points]] = self.rows.numbers(field)[self.points]
            return values

        measures = (
            np.where(self.parent < 0, 0, self.rows.numbers(sheet.KM)[self.row_above]),
            of_points(sheet.LATITUDE, coordinates[0]),
            of_points(sheet.LONGITUDE, coordinates[1]),
            of_points(sheet.COST),
        )
        return Network.of(self.parent, self.names, measures, self.nodes, is_laid_out=False)
