"""The parts of the reports on mini-grids, tariffs and blackouts."""
