"""The warnings and notes that the input gave rise to."""

from __future__ import annotations

from appraisal.report.subject import Context, Subject

MOST_REMARKS = 30


def warning_count(subject: Subject) -> int:
    return sum(remark.severity == "warning" for remark in subject.remarks)


def build(subject: Subject) -> Context | None:
    if not subject.remarks:
        return None
    # Warnings about the whole run go first, so that those about single villages cannot crowd them out.
    ordered = sorted(subject.remarks, key=lambda each: (each.severity != "warning", len(each.villages) == 1))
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
