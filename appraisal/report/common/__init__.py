"""The parts that both reports have."""
