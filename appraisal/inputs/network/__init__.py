"""Shared feeders: the Network sheet, its trees, their layout from coordinates, and each village's share."""
