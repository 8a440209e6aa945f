"""The warnings and notes that the input gave rise to."""

from __future__ import annotations

from appraisal.report.subject import Context, Subject

MOST_REMARKS = 30
# The foot of each page names the set, so the note about the default one adds nothing.
_ON_EVERY_PAGE = "No parameter set is named"


def warning_count(subject: Subject) -> int:
    return sum(remark.severity == "warning" for remark in subject.remarks)


def build(subject: Subject) -> Context | None:
    remarks = [each for each in subject.remarks if not each.message.startswith(_ON_EVERY_PAGE)]
    if not remarks:
        return None
    # Warnings about the whole run go first, so that those about single villages cannot crowd them out.
    ordered = sorted(remarks, key=lambda each: (each.severity != "warning", len(each.villages) == 1))
    left_out = len(ordered) - MOST_REMARKS
    return {
        "remarks": [
            {"kind": each.severity, "message": each.message, "remedy": each.remedy, "place": str(each.place)}
            for each in ordered[:MOST_REMARKS]
        ],
        "left_out": subject.words.count(left_out, "further remark is", "further remarks are")
        if left_out > 0
        else "",
    }
