"""The pages: the start, a run's problems or results, and refusals."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from flask import Blueprint, Flask, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from jinja2 import FileSystemLoader, StrictUndefined
from werkzeug.exceptions import HTTPException

from appraisal.inputs.village_list.reading import ListOptions
from appraisal.model.units import KM
from appraisal.output.choosing import MOST_UNASKED
from appraisal.parameters.loader import CURRENT_SETS, DEFAULT_SET, load_set, locate_set, shipped_sets
from appraisal.problems import InputError, Place, Problem
from appraisal.resources import TEMPLATES
from appraisal.version import VERSION
from appraisal.web.downloads import downloads, report_suffix
from appraisal.web.finding import finished, run_of, workspace
from appraisal.web.guards import guard
from appraisal.web.listing import lines_of, listing
from appraisal.web.remarks import Remarker
from appraisal.web.results import Results
from appraisal.web.runs import Run
from appraisal.web.saying import STANDARD_WORDS, offer_words, speak
from appraisal.web.uploads import LARGEST_UPLOAD
from appraisal.web.workspace import Workspace
from appraisal.wording import Message, Text, joined, message
from appraisal.workbook.input import has_example

pages = Blueprint("pages", __name__)
# Most files are read within this, and so never show the waiting page.
SECONDS_TO_WAIT = 2.0
_REFUSALS = {
    404: ("page.refused.no_page", "page.refused.no_page_remedy"),
    410: ("page.refused.gone", "page.refused.gone_remedy"),
    413: ("page.refused.too_large", "page.refused.too_large_remedy"),
    500: ("page.refused.failed", "page.refused.fault_remedy"),
}


def _refusal(code: int) -> tuple[Message, Message]:
    what, remedy = _REFUSALS.get(code, _REFUSALS[404])
    return message(what, megabytes=LARGEST_UPLOAD // 2**20), message(remedy)


def create_app(space: Workspace) -> Flask:
    app = Flask(__name__)
    app.extensions["workspace"] = space
    # The reports' templates draw the charts.
    app.jinja_loader = FileSystemLoader([Path(__file__).with_name("templates"), TEMPLATES])
    app.jinja_env.undefined = StrictUndefined
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        version=VERSION, largest=LARGEST_UPLOAD, too_large=lambda: joined(*_refusal(413))
    )
    app.jinja_env.globals.update(km=KM, sets=_sets, current_sets=CURRENT_SETS, default_set=DEFAULT_SET)
    offer_words(app)
    guard(app)
    app.register_blueprint(pages)
    app.register_blueprint(downloads)
    return app


@dataclass(frozen=True)
class OfferedSet:
    name: str
    title: Message
    has_example: bool
    is_current: bool


@cache
def _sets() -> list[OfferedSet]:
    """Those for a decision today come first."""
    sets = (load_set(locate_set(name)) for name in dict.fromkeys([*CURRENT_SETS, *shipped_sets()]))
    return [
        OfferedSet(
            each.name,
            message("page.sets.entry", name=each.name, title=Text(each.title), currency=each.currency),
            has_example(each.name),
            each.name in CURRENT_SETS,
        )
        for each in sets
    ]


def _start_page(*problems: Problem) -> str:
    # From a failed download or upload, the results are still there to go back to.
    token = (request.view_args or {}).get("token") or request.args.get("replaces", "")
    remarks = Remarker(STANDARD_WORDS).by_severity(problems)
    return render_template("start.html", remarks=remarks, run=workspace().find(token))


@pages.get("/")
def start() -> str:
    return _start_page()


@pages.app_errorhandler(InputError)
def refuse_input(error: InputError) -> ResponseReturnValue:
    return _start_page(*error.problems), 422


@pages.app_errorhandler(HTTPException)
def refuse_request(error: HTTPException) -> ResponseReturnValue:
    code = error.code or 400
    return _start_page(Problem("error", Place(), *_refusal(code))), code


def _go_to(run: Run) -> ResponseReturnValue:
    run.reading.thread.join(SECONDS_TO_WAIT)
    return redirect(url_for("pages.show", token=run.token), 303)


@pages.post("/runs")
def upload() -> ResponseReturnValue:
    replaces = workspace().find(request.args.get("replaces", ""))
    options = ListOptions(skip_bad_rows="skip_bad_rows" in request.form)
    parameters = request.form.get("set") or None
    if parameters is not None and parameters not in shipped_sets():
        abort(404)
    return _go_to(workspace().upload(request.files.getlist("files"), replaces, parameters, options))


@pages.post("/runs/<token>/assumptions")
def vary(token: str) -> ResponseReturnValue:
    run = run_of(token)
    # Only these, since other settings name files.
    typed = {each.key: request.form.get(each.key, "").strip() for each in run.offered}
    overrides = {} if "reset" in request.form else {key: text for key, text in typed.items() if text}
    return _go_to(workspace().vary(run, overrides, run.options))


@pages.post("/runs/<token>/columns")
def explain_columns(token: str) -> ResponseReturnValue:
    run = run_of(token)
    changes = (run.mapping or abort(404)).changes(request.form)
    options = ListOptions({**run.options.columns, **changes}, "skip_bad_rows" in request.form)
    return _go_to(workspace().vary(run, run.overrides, options))


@pages.post("/runs/<token>/packing")
def pack(token: str) -> ResponseReturnValue:
    finished(token)[0].pack()
    return redirect(url_for("pages.show", token=token, _anchor="downloads"), 303)


@pages.get("/runs/<token>/<any(reading, packing):task>")
def progress(token: str, task: str) -> ResponseReturnValue:
    run = run_of(token)
    found = (run.reading if task == "reading" else run.packing) or abort(404)
    return {"over": found.is_over, "step": found.step, "done": found.done, "total": found.total}


@pages.get("/runs/<token>")
def show(token: str) -> str:
    run = run_of(token)
    if not run.reading.is_over:
        return render_template("waiting.html", run=run)
    if run.results is not None:
        return _results_page(run, run.results)
    remarks = Remarker(STANDARD_WORDS, run.offered).by_severity(run.reading.problems)
    return render_template("problems.html", run=run, remarks=remarks)


def _results_page(run: Run, results: Results) -> str:
    inputs, wanted = results.programme.inputs, request.args.get("find", "").strip()
    speak(results.subject.words)
    remarker = Remarker(inputs.setting.words, run.offered, inputs.statements.catalogue)
    above: list[Problem] = []
    below: list[Problem] = []
    for problem in run.reading.problems:
        # A warning doubts an input, while a note only tells what was done. A withheld answer cannot change.
        (above if problem.severity == "warning" and not results.is_withheld else below).append(problem)
    return render_template(
        "results.html",
        run=run,
        warning_count=len(above),
        warnings=remarker.by_kind(above),
        remarks=remarker.by_severity(below),
        results=results,
        setting=inputs.setting,
        is_historical=any(each.name == inputs.setting.set_name and not each.is_current for each in _sets()),
        wanted=wanted,
        listing=listing(results.programme, wanted, request.args.get("page", 1, int)),
        packing_remarks=remarker.by_severity(run.packing.problems if run.packing else ()),
        report_suffix=report_suffix(),
        most_in_zip=MOST_UNASKED,
    )


@pages.get("/runs/<token>/map.json")
def map_data(token: str) -> ResponseReturnValue:
    results = run_of(token).results or abort(404)
    return (results.map or abort(404)).as_data()


@pages.get("/runs/<token>/villages/<int:row>")
def village(token: str, row: int) -> str:
    """The card that the map shows."""
    run, programme = finished(token)
    if row >= len(programme):
        abort(404)
    speak(programme.inputs.setting.words)
    return render_template(
        "village.html",
        run=run,
        symbol=programme.inputs.setting.words.symbol,
        line=lines_of(programme, [row])[0],
        report_suffix=report_suffix(),
    )
