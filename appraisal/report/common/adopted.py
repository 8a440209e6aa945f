"""Figures that may be adopted: derived, adopted and used, side by side."""

from __future__ import annotations

from appraisal.formula import Adoptable
from appraisal.model import energy, national
from appraisal.report.common.provenance import provenance
from appraisal.report.subject import Context, Subject
from appraisal.report.tables import Cell, Column, Row, Table, numbers, quiet, row

# Shown whole, since each figure in them leads to the next.
_CHAINS = (national.SECTION.key, energy.SECTION.key)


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
    return {"table": Table("Derived, adopted and used values", columns, rows)} if rows else None


def _row(subject: Subject, node: Adoptable) -> Row:
    unit = "" if node.unit.is_share else subject.words.unit(node.unit)
    derived, adopted, used = (
        "" if each is None else subject.span(each, with_unit=False)
        for each in (node.derived, node.adopted, node)
    )
    origins = subject.origins(node.adopted) if adopted else []
    return row(
        f"{node.label}, {unit}" if unit else node.label,
        derived or quiet("–"),
        adopted or quiet("–"),
        Cell(adopted if subject.extent(node) == subject.extent(node.adopted) else used, subject.tag(node)),
        quiet(provenance(subject, origins)),
    )
