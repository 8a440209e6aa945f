"""Which documents a run gets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from appraisal.analysis.planning.supplies import UNSERVED
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.output.names import file_names, find_villages
from appraisal.output.request import Request
from appraisal.problems import Place, Problems
from appraisal.wording import Message, message

if TYPE_CHECKING:
    from appraisal.report.pdf import Route

# Of a longer list, only the few that are ranked first get their own files unasked.
MOST_UNASKED, FIRST_FEW = 50, 5


@dataclass(frozen=True)
class Documents:
    # By path, the village that each is about; None for the programme.
    subjects: dict[str, int | None]
    # Missing fonts, and a second choice of typesetter. Once these change, the PDFs must be made again.
    handicaps: tuple[str, ...] = ()


def with_own_files(programme: ProgrammeAppraisal, request: Request) -> Sequence[int]:
    named = (
        find_villages(programme.inputs.villages.names.tolist(), request.villages) if request.villages else ()
    )
    if request.all_villages or (not named and len(programme) <= MOST_UNASKED):
        return range(len(programme))
    if named or set(request.only) == {"csv"}:
        return named
    first = programme.order[:FIRST_FEW].tolist()
    return sorted(row for row in first if programme.recommendation.option[row] not in (UNSERVED, ""))


def choose_documents(
    programme: ProgrammeAppraisal,
    request: Request,
    rows: Sequence[int],
    pdf_route: Callable[[], Route],
    remarks: Problems,
) -> Documents:
    suffixes, handicaps = [kind for kind in ("pdf", "xlsx") if kind in request.only], list[str]()
    if not suffixes:
        return Documents({})
    if not request.villages and len(rows) < len(programme):
        remarks.note(Place(), message("terminal.own_files", count=len(rows), most=MOST_UNASKED))
    if "pdf" in suffixes and (obstacle := pdf_route().obstacle):
        remarks.warn(Place(), message("output.pdf.as_html"), obstacle)
        suffixes[0] = "html"
    elif "pdf" in suffixes:
        for warning in _missing_fonts(programme):
            remarks.warn(Place(), warning)
            handicaps.append(warning)
        if detour := pdf_route().detour:
            remarks.note(Place(), detour)
            handicaps.append(pdf_route().engine)
    names = file_names(programme.inputs.villages.names) if rows else []
    subjects: dict[str, int | None] = {
        f"programme.{suffix}": None for suffix in suffixes if len(programme) > 1
    }
    subjects |= {f"villages/{names[row]}.{suffix}": row for row in rows for suffix in suffixes}
    return Documents(subjects, tuple(handicaps))


def _missing_fonts(programme: ProgrammeAppraisal) -> list[Message]:
    from appraisal.report import font_warnings

    inputs = programme.inputs
    villages, setting = inputs.villages, inputs.setting
    texts = [*villages.names, *villages.regions, *villages.crop_changes, *villages.notes, *inputs.scenarios]
    texts += [option.label for option in inputs.model.supply.options]
    return font_warnings(dict.fromkeys([*texts, setting.title, setting.author, setting.display.symbol]))
