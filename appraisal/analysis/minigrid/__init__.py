"""The hourly simulation of mini-grids, and the search for their sizes."""
