"""Puts a report together from its parts."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Sequence
from typing import TypeVar

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.village import VillageAppraisal
from appraisal.model.sources import REFERENCES
from appraisal.report.contents import PROGRAMME_PARTS, VILLAGE_PARTS, Part
from appraisal.report.subject import Programme, Subject, Village
from appraisal.report.templating import render
from appraisal.report.wording import shortened
from appraisal.version import VERSION

About = TypeVar("About", bound=Subject)

_RUNNING_HEAD = 70
_PLAIN_PARAGRAPH = re.compile(r"<p\b[^>]*>(?:<b>[^<]*</b>)?[^<]*</p>")
_RATE = re.compile(r"(?<=\d)(?:\u00a0[A-Za-z³]{1,6})?(?:/[A-Za-z³]{1,12}){1,2}\b(?![^<]*>)")


def village_html(appraisal: VillageAppraisal) -> str:
    series = appraisal.setting.title or "Rural electrification"
    return _html(
        Village(appraisal), VILLAGE_PARTS, "Village appraisal", appraisal.name, series, appraisal.region
    )


def programme_html(programme: ProgrammeAppraisal) -> str:
    subject = Programme(programme)
    title = subject.setting.title or f"Electrification of {subject.villages(len(programme))}"
    return _html(subject, PROGRAMME_PARTS, "Programme appraisal", title, "Rural electrification", "")


def _html(
    subject: About, parts: Sequence[Part[About]], kind: str, title: str, series: str, place: str
) -> str:
    setting = subject.setting
    logo = f"data:{setting.logo[1]};base64,{b64encode(setting.logo[0]).decode()}" if setting.logo else ""
    shown = [
        {
            "template": part.template,
            "anchor": part.template.removesuffix(".html"),
            "title": part.title,
            **context,
        }
        for part in parts
        if (context := part.build(subject)) is not None
    ]
    report = {
        "kind": kind,
        "title": title,
        "short_title": shortened(title, _RUNNING_HEAD),
        "series": series,
        "place": place,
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
    return _with_rates_unbroken(render("report.html", {"report": report, "parts": shown}, setting.templates))


def _with_rates_unbroken(page: str) -> str:
    """A line may end at any slash. A word joiner would stop that too, but would spoil a search of the PDF."""
    return _PLAIN_PARAGRAPH.sub(
        lambda found: _RATE.sub(r'<span class="unbroken">\g<0></span>', found[0]), page
    )
