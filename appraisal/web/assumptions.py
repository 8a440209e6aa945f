"""The values that can be changed on the page."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, replace

from appraisal.formula import Input
from appraisal.model.conversion import price_index
from appraisal.parameters.catalogue import Catalogue
from appraisal.parameters.values import ParameterSet
from appraisal.report.programme.subject import Programme
from appraisal.web.saying import without_currency
from appraisal.wording import Wording
from appraisal.workbook.input.parameters import main_keys

_NO_AND_YES = (("0", "no"), ("1", "yes"))
_SETTINGS = ("currency", "price_year")


@dataclass(frozen=True)
class Assumption:
    key: str
    label: str
    # With its unit; a range where villages differ. Empty where it is not given, or not known.
    in_file: str
    # What is sent, and what is shown, for each choice.
    choices: tuple[tuple[str, str], ...] = ()
    # One of the few that a planner must look at.
    comes_first: bool = False
    # For when there is no value to show it.
    unit: str = ""


def assumptions_of(subject: Programme, typed: Container[str]) -> list[Assumption]:
    """First any prices that hold the verdict back, then the numbers that the set asks for."""
    statements, stale = subject.appraisal.inputs.statements, subject.appraisal.inputs.stale
    in_use, say = {node.key: node for node in subject.model.inputs.values()}, subject.say
    outdated = [price_index.key, *(each.node.key for each in stale.prices)] if stale and stale.prices else []
    first, catalogue = (*outdated, *statements.parameter_set.asked_first), statements.catalogue
    found = []
    for key in dict.fromkeys([*first, *main_keys()]):
        if key in _SETTINGS:
            found.append(_setting(subject.words, key, getattr(subject.setting, key)))
        elif (node := in_use.get(key)) is not None:
            in_file = subject.span(node) or ("auto" if node.adopts else "")
            if node.unit.symbol == "flag":
                in_file = subject.words.text(dict(_NO_AND_YES).get(in_file, "")) or say(
                    "page.assumptions.differs"
                )
            found.append(_input(subject.words, node, in_file, comes_first=key in first))
        elif key in first and (node := catalogue.find(key)) is not None:
            found.append(_input(subject.words, node, "", comes_first=True))
    # What was typed on the page hides what the file gives.
    return [replace(each, in_file="") if each.key in typed else each for each in found]


def asked_by(parameters: ParameterSet, words: Wording) -> list[Assumption]:
    """For a list that cannot be appraised until some of them are given."""
    inputs = Catalogue.of_set(parameters).inputs
    return [
        _setting(words, key, "") if key in _SETTINGS else _input(words, inputs[key], "", comes_first=True)
        for key in parameters.asked_first
    ]


def _setting(words: Wording, key: str, in_file: str) -> Assumption:
    return Assumption(key, words.say(f"page.assumptions.setting.{key}"), in_file, comes_first=True)


def _input(words: Wording, node: Input, in_file: str, *, comes_first: bool) -> Assumption:
    choices = _NO_AND_YES if node.unit.symbol == "flag" else tuple((each, each) for each in node.choices)
    shown = tuple((sent, words.text(text)) for sent, text in choices)
    unit = without_currency(words).unit(node.unit)
    return Assumption(node.key, words.label(node), in_file, shown, comes_first, unit)
