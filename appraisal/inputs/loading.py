"""From a file or a DataFrame to a run's settled inputs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from appraisal.inputs.gathering import gather, words_of_refused
from appraisal.inputs.own_templates import unmatched_labels
from appraisal.inputs.resolving import resolve
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.sheet_names import in_other_number, title_of
from appraisal.inputs.village_list.bad_rows import (
    MOST_ROUNDS,
    faulty_rows,
    tell_of_left_out,
    with_offer_to_skip,
)
from appraisal.inputs.village_list.reading import ListOptions
from appraisal.problems import InputError, Problem, Problems
from appraisal.sheets import Book, open_book
from appraisal.wording import message
from appraisal.wording.messages import refusing_in


def load_inputs(
    source: str | Path | pd.DataFrame,
    parameters: str | Path | None = None,
    overrides: Mapping[str, object] | None = None,
    vet: Callable[[Book], None] = lambda book: None,
    options: ListOptions | None = None,
) -> RunInputs:
    """`vet` may refuse the book before its sheets are read."""
    opening = Problems()
    book = open_book(source if isinstance(source, pd.DataFrame) else Path(source), opening)
    vet(book)
    load = partial(_load, parameters=parameters, overrides=overrides or {}, opening=opening)
    try:
        return load(book, options or ListOptions())
    except InputError as error:
        # A sheet named "Tariff" or "Region" may be for people to read, and not the input that it is like.
        faults = {
            title_of(sheet): fault
            for name, sheet in in_other_number(book).items()
            for fault in error.problems[::-1]
            if name != "Villages" and replace(fault.place, cell="") == sheet.place
        }
        if faults:
            with suppress(InputError):
                inputs = load(book.without(faults), options or ListOptions())
                return replace(
                    inputs, remarks=(*(_unread(*each) for each in faults.items()), *inputs.remarks)
                )
        raise


def _unread(title: str, fault: Problem) -> Problem:
    told = message("input_settings.sheet.faulty", sheet=title, fault=fault.message)
    remedy = message("input_settings.sheet.faulty_remedy")
    if fault.remedy:
        remedy = message("common.joined", first=fault.remedy, then=remedy)
    return Problem("warning", fault.place, told, remedy)


def _load(
    book: Book,
    options: ListOptions,
    parameters: str | Path | None,
    overrides: Mapping[str, object],
    opening: Problems,
) -> RunInputs:
    """Where bad rows are to be skipped, reads the list again without them until none is left."""
    for _ in range(MOST_ROUNDS):
        problems = Problems(lists_every_cell=options.skip_bad_rows)
        try:
            statements = gather(book, parameters, overrides, problems, options)
        except InputError:
            with refusing_in(words_of_refused(book, overrides)):
                raise
        # The files of a folder are decoded only as they are read.
        problems.found[:0] = opening.found
        table = statements.villages
        tell_of_left_out(table, problems)
        faulty = faulty_rows(table, problems.errors) if options.skip_bad_rows else {}
        if not faulty:
            words = statements.setting.words
            try:
                with refusing_in(words):
                    return with_scenarios(resolve(statements, problems))
            except InputError as error:
                if not options.skip_bad_rows:
                    with refusing_in(words):
                        raise with_offer_to_skip(error, table) from None
                if not (faulty := faulty_rows(table, error.problems)):
                    raise
        if len(faulty) == table.length:
            break
        options = replace(options, set_aside={**options.set_aside, **faulty})
    # A fault that every row has is the list's, and is told as such.
    return _load(book, replace(options, skip_bad_rows=False, set_aside={}), parameters, overrides, opening)


def with_scenarios(inputs: RunInputs) -> RunInputs:
    """A scenario's values beat all others. Only what it alone gives rise to is reported under its name."""
    problems, scenarios = Problems(), {}
    for name, entries in inputs.statements.scenarios.items():
        own = Problems()
        with suppress(InputError):
            scenarios[name] = resolve(inputs.statements, own, entries, inputs)
        problems.found += [
            replace(problem, message=message("input_settings.in_scenario", name=name, said=problem.message))
            for problem in dict.fromkeys(own.found)
            if problem not in inputs.remarks
        ]
    problems.raise_errors()
    problems.found += unmatched_labels(inputs.setting.words.phrasebook, inputs.model)
    return replace(inputs, scenarios=scenarios, remarks=(*inputs.remarks, *problems.found))
