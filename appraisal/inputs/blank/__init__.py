"""The input workbook that planners fill in, made from the model's declarations and a parameter set."""

from appraisal.inputs.blank.building import blank_workbook, write_shipped_workbooks
from appraisal.inputs.blank.examples import has_example

__all__ = ["blank_workbook", "has_example", "write_shipped_workbooks"]
