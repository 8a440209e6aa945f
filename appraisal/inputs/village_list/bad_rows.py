"""Tells the errors of single rows from those of the whole input, so that the rows can be left out."""

from __future__ import annotations

from collections.abc import Iterable

from appraisal.inputs import fields
from appraisal.problems import InputError, Place, Problem, Problems, everything_found
from appraisal.sheets.places import JoinedLocator, Locator
from appraisal.sheets.table import Table
from appraisal.wording import Message, joined, message

LEFT_OUT = "left-out.csv"
# Leaving rows out may bring the faults of others to light, but only a few times over.
MOST_ROUNDS = 20


def faulty_rows(table: Table, errors: Iterable[Problem]) -> dict[Place, Message]:
    """The reason against each row in which an error lies, by the cell of its name."""
    if not isinstance(table.locate, Locator | JoinedLocator):
        return {}
    reasons: dict[int, list[Message]] = {}
    for error in errors:
        if (record := table.locate.record_at(error.place)) is not None:
            reasons.setdefault(record, []).append(
                message("input_list.fault_at", cell=error.place.cell, fault=error.message)
            )
    return {table.locate(fields.VILLAGE.name, record): joined(*each) for record, each in reasons.items()}


def with_offer_to_skip(error: InputError, table: Table) -> InputError:
    """Where a few rows are all that keeps a list from running."""
    only_rows = all(faulty_rows(table, [each]) for each in error.problems)
    if not only_rows or len(faulty_rows(table, error.problems)) > table.length / 2:
        return error
    offer = message("input_list.offer_to_skip")
    remarks = everything_found(error)[len(error.problems) :]
    return InputError(error.problems, (Problem("note", table.place, offer), *remarks))


def tell_of_left_out(table: Table, problems: Problems) -> None:
    if rows := table.left_out:
        told = message("input_list.left_out", count=len(rows), appraised=table.length, fault=rows[0].reason)
        remedy = message("input_list.left_out_remedy", file=LEFT_OUT)
        problems.found.insert(0, Problem("warning", rows[0].place, told, remedy))
