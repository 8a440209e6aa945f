"""The parts of the programme report: each file builds what one template shows."""
