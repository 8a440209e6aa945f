"""The warnings and notes that the input gave rise to, in words for one who reads the report alone."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from appraisal.model.assembly import catalogue_of
from appraisal.model.transformers import price_of, rating_priced_by
from appraisal.problems import Problem
from appraisal.report.blocks import Drawn, Note, Part
from appraisal.report.subject import Subject
from appraisal.wording.messages import topics

MOST_REMARKS = 30
# Page one of either report tells of these.
STALE_PRICES = ("prices.stale.withheld.headline", "prices.stale_price", "prices.left_out")
_CODE_NAME = re.compile(r"\b[a-z][a-z0-9]*(?:_[a-z0-9]+)+\b(?!\.\w)")
# Alone in brackets, it follows its label already.
_GLOSS = re.compile(rf" \({_CODE_NAME.pattern}\)")


@dataclass(frozen=True)
class Remark:
    is_warning: bool
    message: str
    place: str


def for_the_reader(subject: Subject, already_said: Collection[str] = ()) -> list[Problem]:
    """A note on no file and no village tells how the run was set up, which the other parts show.

    `already_said` holds the keys of messages, and the names of checks, that page one has told.
    """
    return [
        each
        for each in subject.remarks
        if each.severity == "warning" or str(each.place) or each.villages
        if topics(each.message).isdisjoint(already_said)
    ]


def warning_count(subject: Subject, already_said: Collection[str] = ()) -> int:
    return sum(each.severity == "warning" for each in for_the_reader(subject, already_said))


def part(subject: Subject, already_said: Collection[str] = ()) -> Part | None:
    """Remedies are left out: they are for whoever runs the program, and the terminal gave them."""
    remarks, say = for_the_reader(subject, already_said), subject.say
    if not remarks:
        return None
    # Warnings about the whole run go first, so that those about single villages cannot crowd them out.
    ordered = sorted(remarks, key=lambda each: (each.severity != "warning", len(each.villages) == 1))
    shown = [
        Remark(
            each.severity == "warning",
            _CODE_NAME.sub(lambda name: _labelled(subject, name[0]), _GLOSS.sub("", each.message)),
            say("sources.for_this_run")
            if each.place.file.startswith("--")
            else subject.words.place(each.place),
        )
        for each in ordered[:MOST_REMARKS]
    ]
    rest = len(ordered) - len(shown)
    return Part(
        "remarks",
        say("report_inputs.remarks.title"),
        [
            Drawn("report/remarks.html", shown),
            Note(say("report_inputs.remarks.more", count=rest) if rest else ""),
        ],
    )


def _labelled(subject: Subject, name: str) -> str:
    """From the whole catalogue, since a remark may be about an input that the run does not use."""
    catalogue = catalogue_of(subject.model.structure)
    offers = {each.key: each for each in catalogue.offers}
    # The catalogue holds only the ratings of transformer that are priced.
    known = (
        price_of(rating)
        if (rating := rating_priced_by(name))
        else catalogue.nodes.get(name, offers.get(name))
    )
    return name if known is None else subject.say("report_inputs.remarks.named", label=known)
