"""One village's inputs as statements of their own, so that its workbook needs no other file."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from appraisal.analysis.village import VillageAppraisal
from appraisal.inputs import fields
from appraisal.inputs.recorded import Places, ratings_of
from appraisal.inputs.site import as_shape
from appraisal.inputs.statements import Statements, Uncertainty
from appraisal.inputs.yearly_sun import without_months
from appraisal.model.transformers import count_of
from appraisal.parameters.values import Entries, Entry, ParameterSet, PlantRow, typed_at
from appraisal.problems import Place
from appraisal.sheets.table import Table


def village_statements(appraisal: VillageAppraisal) -> Statements:
    setting, structure = appraisal.setting, appraisal.model.structure
    entries, months_over_yearly_sun = without_months(_entries(appraisal))
    is_estimated = appraisal.model.grid_option.transformers.is_estimated
    ratings = () if is_estimated else structure.transformer_ratings
    counts = {rating: entries.pop(count_of(rating).key) for rating in ratings}
    texts = {
        fields.VILLAGE.name: appraisal.name,
        fields.REGION.name: appraisal.region,
        fields.CROP_CHANGE.name: appraisal.crop_change,
        fields.NOTES.name: appraisal.notes,
        fields.TRANSFORMERS.name: ratings_of(
            {rating: appraisal.evaluation.number(count_of(rating)) for rating in counts}
        ),
    }
    if is_estimated:
        del texts[fields.TRANSFORMERS.name]
    place = Place(setting.input_name)
    typed_in = next((each.origin.place for each in counts.values()), place)
    columns = {name: np.fromiter([text], object) for name, text in texts.items()}
    of_run = appraisal.parameter_set
    # The prices of a user's own set count as given, and are converted all the same.
    typed = {
        key: entry for key, entry in entries.items() if entry.origin.by_user and not entry.origin.price_year
    }
    parameter_set = ParameterSet(
        name=setting.set_name,
        title=setting.set_title,
        currency=setting.currency,
        currency_symbol=setting.display.symbol,
        locale=setting.display.locale,
        price_year=of_run.price_year,
        home_region="",
        references=setting.references,
        entries={key: entry for key, entry in entries.items() if key not in typed},
        plausible=of_run.plausible,
        regions={},
        crops={appraisal.crop_change: {}},
        plants={kind.key: PlantRow(kind.label, kind.pumping_only, {}) for kind in structure.plants},
        classes=structure.classes,
        items=structure.items,
        asked_first=of_run.asked_first,
        bounded_prices=of_run.bounded_prices,
        quoted_in=of_run.quoted_in,
        carried_by=of_run.carried_by,
    )
    in_scenarios = typed_at(replace(place, sheet="Scenarios"))
    return Statements(
        setting,
        parameter_set,
        Table(place, 1, columns, {}, {}, Places(place, {fields.TRANSFORMERS.name: (typed_in, typed_in)})),
        (),
        parameters=typed,
        overrides=months_over_yearly_sun,
        tariffs=structure.tariffs,
        classes=structure.classes,
        items=structure.items,
        site=as_shape(appraisal.site),
        scenarios={
            each.name: {node.key: Entry(value, in_scenarios) for node, value in each.changes}
            for each in appraisal.scenarios[1:]
        },
        uncertainties={
            key: _around(spread, value)
            for key, spread in appraisal.uncertainties.items()
            if not spread.from_set and not math.isnan(value := appraisal.evaluation.number(key))
        },
    )


def _entries(appraisal: VillageAppraisal) -> Entries:
    evaluation, entries = appraisal.evaluation, {}
    for name, origin in appraisal.origins.items():
        node = appraisal.model.inputs[name]
        numbers = evaluation.inputs[name].ravel().tolist()
        if node.scope != "search" and not all(map(math.isnan, numbers)):
            entries[node.key] = Entry(numbers[0] if node.shape == "single" else tuple(numbers), origin)
    return entries


def _around(spread: Uncertainty, value: float) -> Uncertainty:
    """A village with a value of its own takes the range in proportion, as its draws do."""
    if spread.low is None or spread.high is None or spread.around in (None, value):
        return spread
    ends = sorted(
        end * value / spread.around if spread.around else end + value for end in (spread.low, spread.high)
    )
    return replace(spread, low=ends[0], high=ends[1], around=value)
