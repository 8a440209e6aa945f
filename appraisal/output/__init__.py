"""Writes the files of a run, here or through workers."""
