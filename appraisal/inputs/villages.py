"""The villages' own descriptions, and the layers of values that follow from them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.inputs import fields
from appraisal.inputs.layers import ByGroup, Columns
from appraisal.inputs.statements import Statements
from appraisal.model import transformers
from appraisal.parameters.values import Entries
from appraisal.problems import Place, Problems, similar
from appraisal.sheets.table import Table
from appraisal.wording import bare, foremost, message, quoted

Texts = NDArray[np.object_]
# One fault in a long list is told cell by cell only so often.
MOST_CELLS = 50
_MOST_NAMED = 5


@dataclass(frozen=True)
class Villages:
    names: Texts
    regions: Texts
    crop_changes: Texts
    notes: Texts
    # The list's other columns as typed, by heading, and the codes and places among them.
    others: Mapping[str, Texts]
    codes: Mapping[str, Texts]
    # How many faulty rows of the list were left out.
    left_out: int

    def beside(self, taken: Collection[str], *, codes_only: bool = False) -> dict[str, Texts]:
        """The other columns, under headings that differ from those `taken` by a table of results."""
        used, columns = {heading.casefold() for heading in taken}, {}
        for heading, texts in (self.codes if codes_only else self.others).items():
            while heading.casefold() in used:
                heading += " (input)"
            used.add(heading.casefold())
            columns[heading] = texts
        return columns

    def __len__(self) -> int:
        return len(self.names)


def _texts(table: Table, name: str) -> Texts:
    return table.columns[name] if name in table.columns else np.full(table.length, "", dtype=object)


def _spelt_as(texts: Texts, known: Collection[str]) -> Texts:
    """One spelling for names that differ only in case or spacing, so that they are grouped together."""
    member, distinct = pd.factorize(texts)
    spellings = {fields.folded(name): name for name in known}
    spelt = [spellings.setdefault(fields.folded(name), name) for name in distinct]
    return np.array(spelt, dtype=object)[member]


def describe(statements: Statements) -> Villages:
    table, parameters = statements.villages, statements.parameter_set
    return Villages(
        _texts(table, fields.VILLAGE.name),
        _spelt_as(_texts(table, fields.REGION.name), [*statements.regions, *parameters.regions]),
        _spelt_as(_texts(table, fields.CROP_CHANGE.name), [*statements.crops, *parameters.crops]),
        _texts(table, fields.NOTES.name),
        {column.heading: column.texts for column in table.others},
        {column.heading: column.texts for column in table.others if column.identifies},
        len(table.left_out),
    )


def by_group(names: Texts, groups: Mapping[str, Entries]) -> ByGroup:
    member, distinct = pd.factorize(names)
    by_folded = {fields.folded(name): entries for name, entries in groups.items()}
    return ByGroup([by_folded.get(fields.folded(name), {}) for name in distinct], member)


def _unlisted(names: Texts, known: Collection[str]) -> dict[str, NDArray[np.intp]]:
    """The villages under each name that is not known."""
    folded = set(map(fields.folded, known))
    rows = pd.Series(np.arange(len(names))).groupby(names, sort=False).indices
    return {
        str(name): np.asarray(found) for name, found in rows.items() if fields.folded(str(name)) not in folded
    }


def remark_on_regions(statements: Statements, villages: Villages, problems: Problems) -> None:
    table, parameters = statements.villages, statements.parameter_set
    known = [*parameters.regions, *statements.regions]
    _warn_of_near_misses(
        "input_villages.region.unused", villages.regions, statements.regions, parameters.regions, problems
    )
    _warn_of_unused_regions(statements, villages, problems)
    unlisted = _unlisted(villages.regions, known)
    if not unlisted or not any([*parameters.regions.values(), *statements.regions.values()]):
        return
    rows = np.sort(np.concatenate(list(unlisted.values())))
    named = [name for name in unlisted if name]
    lacking = "blank" if not named else "blank_or_unlisted" if "" in unlisted else "unlisted"
    told = message(
        f"input_villages.region.{'of_home' if parameters.home_region else 'general'}.{lacking}",
        regions=foremost(quoted(named), _MOST_NAMED),
        set=parameters.name,
        home=parameters.home_region,
    )
    if (below := _blank_below_a_region(villages.regions, unlisted, parameters.home_region)) is not None:
        problems.warn(
            table.locate(fields.REGION.name, below),
            message("input_villages.region.blank_below", above=villages.regions[below - 1]),
            message("input_villages.region.blank_below_remedy"),
            unlisted[""],
        )
    if not named:
        problems.note(table.place, told, rows)
        return
    slips = [
        match for name in list(unlisted)[:MOST_CELLS] for match in get_close_matches(name, known, 1, 0.75)
    ]
    remedy = (
        message("input_villages.region.is_meant", regions=foremost(list(dict.fromkeys(slips)), 3))
        if slips
        else message("input_villages.region.add_row")
    )
    first = int(next(found for name, found in unlisted.items() if name)[0])
    problems.warn(table.locate(fields.REGION.name, first), told, remedy, rows)


def _blank_below_a_region(regions: Texts, unlisted: Mapping[str, NDArray[np.intp]], home: str) -> int | None:
    """Lists often name a region only at the top of its block."""
    blank = unlisted.get("", np.array([], dtype=np.intp))
    blank = blank[blank > 0]
    below = blank[~pd.Series(regions[blank - 1], dtype=object).isin([*unlisted, home]).to_numpy()]
    return int(below[0]) if len(below) else None


def _warn_of_near_misses(
    key: str, names: Texts, typed: Mapping[str, Entries], of_set: Collection[str], problems: Problems
) -> None:
    """A new row that no village names, while some name one like it and so take the set's values."""
    known = set(map(fields.folded, of_set))
    new = {name: entries for name, entries in typed.items() if entries and fields.folded(name) not in known}
    used = {fields.folded(name): name for name in pd.unique(names)} if new else {}
    from_set = sorted(used.keys() & known - set(map(fields.folded, typed)))
    for name, entries in new.items():
        own = fields.folded(name)
        alike = [each for each in from_set if each in own or own in each]
        if own not in used and (alike := alike or get_close_matches(own, from_set, 1, 0.8)):
            problems.warn(
                next(iter(entries.values())).origin.place,
                message(key, names=quoted([name]), count=1),
                message("input_villages.spell_so", name=used[alike[0]]),
            )


def _warn_of_unused_regions(statements: Statements, villages: Villages, problems: Problems) -> None:
    """Rows of Regions that no village takes, often because the list has those names in another column."""
    used = set(map(fields.folded, pd.unique(villages.regions)))
    warned = {problem.place for problem in problems.found}
    places = {
        name: place
        for name, entries in statements.regions.items()
        if entries and fields.folded(name) not in used
        if (place := next(iter(entries.values())).origin.place) not in warned
    }
    if not places:
        return
    unused = set(map(fields.folded, places))
    having = (
        heading
        for heading, texts in villages.others.items()
        if not unused.isdisjoint(map(fields.folded, pd.unique(texts)))
    )
    remedy = message("input_villages.region.check_spelling")
    if (heading := next(having, None)) is not None:
        remedy = message("input_villages.region.use_column", heading=heading)
    names = foremost(quoted(places), _MOST_NAMED)
    told = message("input_villages.region.unused", names=names, count=len(places))
    problems.warn(next(iter(places.values())), told, remedy)


def unknown_crop_changes(
    statements: Statements, villages: Villages, lacks_gain: NDArray[np.bool_], problems: Problems
) -> NDArray[np.bool_]:
    """Reports names that are not listed: an error where a village needs the gain. Gives those villages."""
    known = [*statements.parameter_set.crops, *statements.crops]
    _warn_of_near_misses(
        "input_villages.crop.unused",
        villages.crop_changes,
        statements.crops,
        statements.parameter_set.crops,
        problems,
    )
    refused = np.zeros(len(villages), dtype=bool)
    for name, rows in list(_unlisted(villages.crop_changes, [*known, ""]).items())[:MOST_CELLS]:
        remedy = (
            message("input_villages.crop.nearest", name=hint)
            if (hint := similar(name, known))
            else message("input_villages.crop.add_row")
        )
        told = message("input_villages.crop.unlisted", name=name)
        needy = rows[lacks_gain[rows]]
        refused[needy] = True
        for row in needy[: problems.most(MOST_CELLS)]:
            problems.error(statements.villages.locate(fields.CROP_CHANGE.name, int(row)), told, remedy)
        if not len(needy):
            place = statements.villages.locate(fields.CROP_CHANGE.name, int(rows[0]))
            problems.warn(place, message("input_villages.crop.only_a_label", name=name), remedy, rows)
    return refused


def transformer_counts(table: Table, priced: Collection[float], problems: Problems) -> Columns:
    """A column of counts for each rating that is priced."""
    heading = fields.TRANSFORMERS.name
    if heading not in table.columns:
        if priced:
            told = message("input_villages.transformers.no_column")
            problems.warn(
                table.place, told, message("input_villages.transformers.no_column_remedy", name=heading)
            )
        none = {transformers.count_of(rating).name: np.zeros(1) for rating in priced}
        return Columns(none, {}, partial(_whole_sheet, table.place))
    member, distinct = pd.factorize(table.columns[heading])

    def counted(rating: float) -> NDArray[np.float64]:
        return np.array([ratings.count(rating) for ratings in distinct], dtype=np.float64)[member]

    choice = [bare(each) for each in sorted(priced)]
    for rating in sorted({rating for ratings in distinct for rating in ratings} - {0, *priced})[:MOST_CELLS]:
        told = message("input_villages.transformers.unpriced", kva=bare(rating))
        price = transformers.price_of(rating)
        remedy = message(
            "input_villages.transformers.unpriced_remedy", ratings=choice, count=len(choice), name=price.name
        )
        for row in np.flatnonzero(counted(rating))[: problems.most(MOST_CELLS)]:
            problems.error(table.locate(heading, int(row)), told, remedy)
    counts = {transformers.count_of(rating).name: counted(rating) for rating in priced}
    return Columns(counts, {}, table.locate, heading)


def _whole_sheet(place: Place, heading: str, village: int) -> Place:
    return place
