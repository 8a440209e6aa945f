"""Sheets in, validated values out."""
