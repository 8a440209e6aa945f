"""Small networks under india-1980, whose costs can be worked by hand."""

import pandas as pd

from appraisal.output.opening import open_programme
from tests.helpers import BUILD, DEMAND, OPERATING, VILLAGES, folder

EXAMPLE = VILLAGES / "kenya-2015"
# The net cost of 1 spent on building, with its upkeep; of a km of line; and the margin on one home.
BUILT = BUILD + 0.03 * OPERATING
KM = 21_900 * BUILT
HOME = 240 * (0.48 - 0.38) * DEMAND

FORK = "from,to,km\nS,A,2\nA,B,3\nA,C,1\n"


def homes(name, domestic, **columns):
    none = dict.fromkeys(("lt_km", "agricultural", "industrial", "commercial", "acres"), 0)
    return {"village": name, "domestic": domestic, "transformers_kva": "", **none, **columns}


def three(**by_column):
    """A, B and C, with 10, 30 and 20 customers. Each keyword gives one value a village."""
    columns = {"domestic": (10, 30, 20), "connection_year": (2010, 2012, 2012), **by_column}
    return [homes(name, **{key: each[at] for key, each in columns.items()}) for at, name in enumerate("ABC")]


def run(path, villages, overrides=None, **sheets):
    return open_programme(folder(path / "input", villages, **sheets), None, overrides)


def results(programme):
    return pd.concat(programme.result_blocks())


def remarks(programme):
    return "\n".join(map(str, programme.inputs.remarks))
