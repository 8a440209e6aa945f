"""Tells the values that an input workbook came with from those that its user typed."""

from appraisal.inputs.prefilled.record import Record, read_record
from appraisal.inputs.prefilled.weighing import Weighing

__all__ = ["Record", "Weighing", "read_record"]
