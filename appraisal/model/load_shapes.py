"""How each class of customer spreads its use over the day. Only searches read these."""

from __future__ import annotations

from appraisal.formula import Input, Unit
from appraisal.model.village import CLASSES

HOURS_A_DAY = 24
LOAD_SHAPES = {
    each.key: Input(
        f"load_shape_{each.key}",
        f"Daily shape of {each.key} load",
        Unit("ratio", 2),
        "24 numbers, one for each hour from midnight. Only their proportions count.",
        shape="list",
        scope="run",
    )
    for each in CLASSES
}
