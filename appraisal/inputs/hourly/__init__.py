"""Hourly files of sun and load, made into one year in local time."""

from appraisal.inputs.hourly.series import read_site

__all__ = ["read_site"]
