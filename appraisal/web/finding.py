"""Finds the run that an address names."""

from __future__ import annotations

from flask import abort, current_app

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.web.runs import Run
from appraisal.web.workspace import Workspace


def workspace() -> Workspace:
    found: Workspace = current_app.extensions["workspace"]
    return found


def run_of(token: str) -> Run:
    return workspace().find(token) or abort(410)


def finished(token: str) -> tuple[Run, ProgrammeAppraisal]:
    run = run_of(token)
    return (run, run.results.programme) if run.results else abort(404)
