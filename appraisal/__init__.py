"""Social cost-benefit appraisal of rural electrification."""
