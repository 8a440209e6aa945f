"""What a mini-grid's hourly simulation rests on. No formula reads these inputs, so they are listed apart."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import Input
from appraisal.inputs.site import Site
from appraisal.model.feeders import latitude
from appraisal.model.options.minigrid import option, physics, service
from appraisal.report.common.assumptions import columns, stated_value
from appraisal.report.common.provenance import provenance
from appraisal.report.subject import Subject
from appraisal.report.tables import Row, Table, quiet, row
from appraisal.report.wording import paragraph


def table(subject: Subject, site: Site, among: int, *, in_full: bool) -> Table | None:
    """`among` is the number of villages in the run.

    Unless `in_full`, only the site's sun and load are given.
    """
    model, words, say = subject.model, subject.words, subject.say
    if not model.has_minigrid:
        return None

    def line(label: str, value: str, nodes: Sequence[Input], values: str = "") -> Row:
        source = provenance(subject, [each for node in nodes for each in subject.origins(node)])
        return row(
            label,
            value,
            quiet(say("report_inputs.simulation.listed", values=values, source=source) if values else source),
        )

    rows = []
    is_monthly = model.structure.sun == "monthly"
    is_spread = is_monthly and bool(subject.origins(physics.yearly_sun))
    if is_spread:
        rows += [
            line(words.label(each), stated_value(subject, each), [each])
            for each in (physics.yearly_sun, latitude)
        ]
    if is_monthly:
        means = "; ".join(subject.span(node, with_unit=False) for node in physics.MONTHLY_SUN)
        label = say("report_inputs.simulation.monthly_sun", unit=words.unit(physics.DAILY_SUN))
        rows.append(line(label, say("report_inputs.simulation.by_month"), physics.MONTHLY_SUN, means))
    for key, series in (
        ("report_inputs.simulation.sun", site.sun),
        ("report_inputs.simulation.load", site.load),
    ):
        if series:
            source = say("sources.at", basis=say("sources.basis.given"), place=series.place)
            rows.append(row(say(key), say("report_inputs.simulation.by_hour"), quiet(source)))
    shapes = {each.load_shape.name: each.load_shape for each in model.customers.segments}
    present = {
        each.load_shape.name for each in model.customers.segments if subject.extent(each.count).high > 0
    }
    for name, node in () if model.structure.hourly_load or not in_full else shapes.items():
        if name in present:
            hours = "; ".join(
                words.number(hour, node.unit, exact=True) for hour in subject.evaluation.series(node)
            )
            rows.append(line(words.label(node), say("report_inputs.simulation.from_midnight"), [node], hours))
    passed = {*shapes, *(node.name for node in (physics.yearly_sun, *physics.MONTHLY_SUN, service.mix_step))}
    if among <= subject.extent(service.exact_mix_villages).low or not subject.extent(service.mix_step).low:
        passed.add(service.exact_mix_villages.name)
    for read in option.simulated(model.run) if in_full else ():
        for node in [read] if isinstance(read, Input) else model.inputs_behind(read):
            if node.name not in passed and node not in subject.in_use and subject.origins(node):
                passed.add(node.name)
                rows.append(line(words.label(node), stated_value(subject, node), [node]))
    yields = subject.extent(physics.panel_yield)
    low, high = words.digits(yields.low), words.digits(yields.high)
    note = paragraph(
        say(
            "report_inputs.simulation.yield",
            kwh=low if low == high else say("report.range", low=low, high=high),
        ),
        say("report_inputs.simulation.drawn") if is_monthly else "",
        say("report_inputs.simulation.spread") if is_spread else "",
        "" if in_full else say("report_inputs.simulation.in_brief"),
    )
    return Table(say("report_inputs.simulation.title"), columns(subject), rows, note, is_dense=True)
