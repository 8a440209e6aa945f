import copy
import gc
import hashlib
import os
import pickle

import pytest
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


def pytest_sessionfinish():
    """Spares pytest's last search for garbage the millions of objects that the caches hold."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def sizes_searched_once():
    """Hundreds of tests size the same mini-grid, and the search depends on its arguments alone."""
    from appraisal.analysis.minigrid import search

    designs, found = search.designs, {}

    def remembered(*arguments):
        key = hashlib.sha256(pickle.dumps(arguments)).digest()
        if key not in found:
            found[key] = designs(*arguments)
        return copy.deepcopy(found[key])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "designs", remembered)
        yield
