"""The warnings and notes that the input gave rise to, in words for one who reads the report alone."""

from __future__ import annotations

import re

from appraisal.model.assembly import build_model
from appraisal.model.transformers import price_of, rating_priced_by
from appraisal.problems import Problem
from appraisal.report.subject import Context, Subject
from appraisal.report.wording import lower

MOST_REMARKS = 30
_CODE_NAME = re.compile(r"\b[a-z][a-z0-9]*(?:_[a-z0-9]+)+\b(?!\.\w)")


def warning_count(subject: Subject) -> int:
    return sum(remark.severity == "warning" for remark in subject.remarks)


def build(subject: Subject) -> Context | None:
    """Remedies are left out: they are for whoever runs the program, and the terminal gave them."""
    remarks = list(filter(_is_for_the_reader, subject.remarks))
    if not remarks:
        return None
    # Warnings about the whole run go first, so that those about single villages cannot crowd them out.
    ordered = sorted(remarks, key=lambda each: (each.severity != "warning", len(each.villages) == 1))
    labels, left_out = _labels(subject), len(ordered) - MOST_REMARKS
    return {
        "remarks": [
            {
                "kind": each.severity,
                "message": _CODE_NAME.sub(lambda name: _labelled(name[0], labels), each.message),
                "place": "given for this run" if each.place.file.startswith("--") else str(each.place),
            }
            for each in ordered[:MOST_REMARKS]
        ],
        "left_out": subject.words.count(left_out, "further remark is", "further remarks are")
        if left_out > 0
        else "",
    }


def _is_for_the_reader(remark: Problem) -> bool:
    """A note on no file and no village tells how the run was set up, which the other parts show."""
    return remark.severity == "warning" or bool(str(remark.place) or remark.villages)


def _labels(subject: Subject) -> dict[str, str]:
    """From the whole catalogue, since a remark may be about an input that the run does not use."""
    catalogue = build_model(subject.model.structure)
    labels = {option.key: option.label for option in catalogue.supply.options}
    nodes = (*catalogue.inputs.values(), *catalogue.figures.values())
    return labels | {node.name: subject.label(node) for node in nodes}


def _labelled(name: str, labels: dict[str, str]) -> str:
    # The catalogue holds only the ratings of transformer that are priced.
    label = price_of(rating).label if (rating := rating_priced_by(name)) else labels.get(name)
    return f"“{lower(label)}”" if label else name
