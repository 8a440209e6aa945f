"""Figures that may be adopted: derived, adopted and used, side by side."""

from __future__ import annotations

from appraisal.formula import Adoptable
from appraisal.model import energy, national
from appraisal.report.common.provenance import with_coverage
from appraisal.report.subject import Context, Subject
from appraisal.report.tables import Cell, Column, Row, Table, numbers, quiet, row

# Shown whole, since each figure in them leads to the next.
_CHAINS = (national.SECTION.key, energy.SECTION.key)
_IDLE = "\u00a0†"


def build(subject: Subject) -> Context | None:
    rows: list[Row] = []
    others: list[Row] = []
    for section in subject.model.sections:
        nodes = [node for node in section.nodes() if isinstance(node, Adoptable)]
        if section.key in _CHAINS:
            found = [_row(subject, node) for node in nodes if subject.span(node)]
            rows += [row(section.title, kind="heading"), *found] if found else []
        else:
            others += [
                _row(subject, node)
                for node in nodes
                if node in subject.reliance and subject.span(node.adopted)
            ]
    rows += [row("Other adopted figures", kind="heading"), *others] if others else []
    columns = [
        Column("Figure", 30),
        numbers("Derived", 9.5),
        numbers("Adopted", 9.5),
        numbers("Used", 15),
        Column("Basis and source of the adopted value"),
    ]
    has_idle = any(each.cells[0].text.endswith(_IDLE) for each in rows)
    note = "† Shown for reference: it does not enter the formulas in use." * has_idle
    return {"table": Table("Derived, adopted and used values", columns, rows, note)} if rows else None


def _row(subject: Subject, node: Adoptable) -> Row:
    unit = "" if node.unit.is_share else subject.words.unit(node.unit)
    derived, adopted, used = (
        "" if each is None else subject.span(each, with_unit=False)
        for each in (node.derived, node.adopted, node)
    )
    label = f"{node.label}, {unit}" if unit else node.label
    return row(
        label + _IDLE * (bool(derived) and node not in subject.reliance),
        derived or quiet("–"),
        adopted or quiet("–"),
        Cell(adopted if subject.extent(node) == subject.extent(node.adopted) else used, subject.tag(node)),
        quiet(with_coverage(subject, node.adopted) if adopted else ""),
    )
