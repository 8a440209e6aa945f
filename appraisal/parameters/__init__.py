"""Parameter sets: the prices and rates of one place and year, each with its source."""
