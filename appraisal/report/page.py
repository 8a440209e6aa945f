"""Puts a report together: its cover, its first page and its parts."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass, replace

from appraisal.model.sources import REFERENCES
from appraisal.report.blocks import FirstPage, Part
from appraisal.report.fitting import with_ending
from appraisal.report.subject import Subject
from appraisal.report.templating import render
from appraisal.report.wording import shortened
from appraisal.version import VERSION
from appraisal.wording.unbroken import with_amounts_unbroken

_RUNNING_HEAD = 70


@dataclass(frozen=True)
class Cover:
    # Such as "Village appraisal".
    kind: str
    title: str
    place: str = ""


def html(
    subject: Subject,
    cover: Cover,
    first: FirstPage,
    parts: Iterable[Part | None],
) -> str:
    """A part that has nothing to show is left out."""
    setting = subject.setting
    logo = f"data:{setting.logo[1]};base64,{b64encode(setting.logo[0]).decode()}" if setting.logo else ""
    project = "" if setting.title == cover.title else setting.title
    report = {
        "kind": cover.kind,
        "title": cover.title,
        "short_title": shortened(cover.title, _RUNNING_HEAD),
        "series": project or subject.say("report.series"),
        "place": cover.place,
        "author": setting.author,
        "logo": logo,
        "set_name": setting.set_name,
        "set_title": setting.set_title,
        "price_year": setting.price_year,
        "currency": setting.currency,
        "symbol": setting.display.symbol,
        "rate": subject.rate,
        "input_name": setting.input_name,
        "input_digest": setting.input_digest,
        "version": VERSION,
        "works": REFERENCES,
        "set_references": [each for each in setting.references if each not in REFERENCES.values()],
    }
    shown = [part for part in parts if part and any(part.blocks)]
    # The works that are listed are known only once the text is. Paragraphs and the last part cite nearly all.
    text = str([*(each for part in shown for each in part.blocks if isinstance(each, str)), shown[-1]])
    cited = [reference for name, reference in REFERENCES.items() if name in text]
    ending = with_ending(shown[-1].blocks, {*cited, *setting.references})
    page = {
        "report": report,
        "first": first,
        "parts": [*shown[:-1], replace(shown[-1], blocks=ending)],
        "words": subject.words,
        "say": subject.say,
    }
    return with_amounts_unbroken(render("report/page.html", page, setting.templates))
