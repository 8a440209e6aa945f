"""A column of the villages that names the parameter set, so that a lone CSV file needs nothing else."""

from __future__ import annotations

from appraisal.inputs import fields
from appraisal.inputs.village_list.other_names import with_other_names
from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Sheet, read_table
from appraisal.sheets.headings import words_of
from appraisal.sheets.table import Field
from appraisal.wording import message

SET_COLUMN = Field("parameter_set", "Parameter set", "text")


def set_named_in(sheet: Sheet, stated: tuple[str, Place] | None) -> dict[str, tuple[str, Place]]:
    """The setting, where the sheet has such a column. `stated` is what the Parameters sheet names."""
    # A long list is not read twice unless its top holds the heading.
    texts = (
        cell for cell in sheet.grid.top[:200].ravel() if isinstance(cell, str) and "set" in cell.casefold()
    )
    if not any("parameterset" in "".join(words_of(text)) for text in texts):
        return {}
    known = with_other_names((*fields.DESCRIPTIONS, SET_COLUMN))
    table = read_table(sheet, known, Problems(), key=fields.VILLAGE.name, unknown="skip")
    if not table.columns:
        # The column of names is known only from what the user says of it.
        table = read_table(sheet, known, Problems(), key=SET_COLUMN.name, unknown="skip")
    named = stated
    for record, name in enumerate(table.columns.get(SET_COLUMN.name, ())):
        if name and named is None:
            named = (name, table.locate(SET_COLUMN.name, record))
        elif name and named and name.casefold() != named[0].casefold():
            told = message("input_settings.two_sets", name=name, place=named[1], other=named[0])
            place = table.locate(SET_COLUMN.name, record)
            raise refusal(place, told, message("input_settings.two_sets_remedy"))
    return {SET_COLUMN.name: named} if named else {}
