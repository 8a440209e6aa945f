"""Which villages to serve, and by what means: the least-subsidy plan, and the best use of a budget."""
