import os

from hypothesis import HealthCheck, settings

# As the command does. Each core already has a worker, and idle threads would spin beside it.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The same examples on every run, however busy the machine.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure():
    from appraisal.output.workers import collect_garbage_seldom

    collect_garbage_seldom()
