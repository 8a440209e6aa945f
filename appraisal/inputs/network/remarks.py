"""What a run says of its lines: how they were made, and what in them an engineer would question."""

from __future__ import annotations

import numpy as np

from appraisal.inputs import fields
from appraisal.inputs.network import sheet
from appraisal.inputs.network.allocation import Allocation
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS, Texts
from appraisal.network.forest import Floats, Mask
from appraisal.problems import Place, Problems
from appraisal.wording import Message, bare, foremost_as, in_quotes, joined, message

# Few medium-voltage feeders are longer. One step of this length suggests a wrong coordinate.
LONG_FEEDER_KM = 100
_SHOWN = 5


def _quoted(names: Texts) -> tuple[Message, ...]:
    return foremost_as(in_quotes, names.tolist(), 2 * _SHOWN)


def _farthest(which: Mask, km: Floats, names: Texts) -> tuple[Message, ...]:
    def named(row: int) -> Message:
        return message("input_network.village_at", name=names[row], km=bare(km[row], 0))

    rows = np.flatnonzero(which)
    return foremost_as(named, rows[np.argsort(-km[rows], kind="stable")].tolist(), _SHOWN)


def remark_on_network(allocation: Allocation, statements: Statements, problems: Problems) -> None:
    network, place, router = allocation.network, allocation.place, allocation.router
    is_root, names = network.forest.is_root, network.names
    is_used = network.forest.any_below(allocation.customers > 0)
    km = bare(network.km[is_used].sum(), 1)
    if router is None:
        told = message(f"input_network.listed.{allocation.method}", km=km)
    else:
        told = message(
            f"input_network.laid_out.{allocation.method}", km=km, detour=bare(router.detour_factor)
        )
    if (substations := is_root & is_used & ~network.is_tap).any():
        told = joined(told, message("input_network.substations", names=_quoted(names[substations])))
    if taps := int((network.is_tap & is_used).sum()):
        told = joined(told, message("input_network.taps", count=taps))
    problems.note(place, told)

    def segment_to(node: int) -> Message:
        return message("input_network.segment", start=names[network.forest.parent[node]], end=names[node])

    # A village whose cells are refused has no customers as yet.
    if len(idle := np.flatnonzero(~is_used & ~is_root)) and not statements.villages.bad:
        told = message("input_network.idle", segments=foremost_as(segment_to, idle.tolist(), 2 * _SHOWN))
        problems.warn(place, told, message("input_network.idle_remedy"))
    if router is not None:
        _warn_of_long_steps(allocation, statements, problems)
        # The roots keep their order, with the sheet's grid points first.
        points = np.flatnonzero(is_root & ~network.is_tap)
        remark_on_idle_points(names[points], is_used[points], statements, problems)
    elif statements.existing_grid is not None:
        told = message("input_network.only_drawn")
        problems.warn(statements.existing_grid.place, told, message("input_network.only_drawn_remedy"))


def _warn_of_long_steps(allocation: Allocation, statements: Statements, problems: Problems) -> None:
    network, router = allocation.network, allocation.router
    assert router is not None
    straight = network.km[network.nodes] / router.detour_factor
    for row in np.flatnonzero((straight > LONG_FEEDER_KM) & (allocation.connections > 0))[:MOST_CELLS]:
        above = network.forest.parent[network.nodes[row]]
        key = "input_network.long_step_from_line" if network.is_tap[above] else "input_network.long_step"
        problems.warn(
            statements.villages.locate(fields.VILLAGE.name, int(row)),
            message(key, name=router.names[row], km=bare(straight[row], 0), start=network.names[above]),
            message("input_network.long_step_remedy"),
        )


def remark_on_idle_points(names: Texts, is_used: Mask, statements: Statements, problems: Problems) -> None:
    """By grid point. A map often holds the substations of a whole state, so its idle ones get only a note."""
    table, mapped = statements.network, statements.existing_grid
    typed = table.length if table is not None else 0
    if table is not None and (idle := ~is_used[:typed]).any():
        problems.warn(
            table.locate(sheet.FROM.name, int(idle.argmax())),
            message("input_network.idle_points", names=_quoted(names[:typed][idle])),
            message("input_network.idle_points_remedy"),
        )
    if mapped is not None and (idle := ~is_used[typed:]).any():
        problems.note(mapped.place, message("input_network.idle_points", names=_quoted(names[typed:][idle])))


def remark_on_reach(km: Floats, most_km: Floats, names: Texts, place: Place, problems: Problems) -> None:
    """`km` is the new line between each village and the grid, and `most_km` its limit."""
    if (long := np.isinf(most_km) & (km > LONG_FEEDER_KM)).any():
        problems.warn(
            place,
            message("input_network.long_feeder", km=LONG_FEEDER_KM, villages=_farthest(long, km, names)),
            message("input_network.long_feeder_remedy"),
            np.flatnonzero(long),
        )
    if (beyond := km > most_km).any():
        told = message("input_network.beyond_reach", villages=_farthest(beyond, km, names))
        if beyond.all():
            problems.warn(place, told, message("input_network.beyond_reach_remedy"))
        else:
            problems.note(place, told, np.flatnonzero(beyond))
