"""The parts of the village report: each file builds what one template shows."""
