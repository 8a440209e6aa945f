"""Result workbooks with live formulas, and the audit of one that comes back."""

from appraisal.workbook.programme import programme_workbook
from appraisal.workbook.village import village_workbook

__all__ = ["programme_workbook", "village_workbook"]
