"""The inputs that may be given, by their public names, and what each accepts."""

from __future__ import annotations

import math
from collections.abc import Iterable

from appraisal.formula import Input, Node
from appraisal.model import demand_curve, transformers
from appraisal.model.assembly import Structure, catalogue_of
from appraisal.model.customers.classes import HOURS_A_DAY
from appraisal.model.structure import ClassKind, ItemForm, PlantKind, TariffForm
from appraisal.parameters.values import AUTO, ParameterSet, Value
from appraisal.wording import Message, message

# Beyond this a float no longer holds whole units of money.
LARGEST = 1e15
MOST_YEARS = 150


class Catalogue:
    def __init__(
        self,
        plants: Iterable[PlantKind] = (),
        tariffs: Iterable[TariffForm] = (),
        classes: Iterable[ClassKind] = (),
        items: Iterable[ItemForm] = (),
    ) -> None:
        model = catalogue_of(
            Structure(
                plants=tuple(plants), tariffs=tuple(tariffs), classes=tuple(classes), items=tuple(items)
            )
        )
        self.inputs = {node.key: node for node in model.inputs.values() if node.scope != "search"}
        # Giving these brings the curves into the model.
        self.inputs |= demand_curve.INPUTS
        # The label of each option that may be priced, by key.
        self.options = {key: each.label for key, each in model.appraisals.items()}
        self._other_names = {
            alias: node for node in self.inputs.values() for alias in node.aliases if "_" in alias
        }

    @classmethod
    def of_set(cls, parameters: ParameterSet) -> Catalogue:
        plants = (PlantKind(key, row.label, bool(row.pumping_only)) for key, row in parameters.plants.items())
        return cls(plants, (), parameters.classes, parameters.items)

    def find(self, key: str) -> Input | None:
        """A transformer of any rating may be priced."""
        rating = transformers.rating_priced_by(key)
        return transformers.price_of(rating) if rating else self.inputs.get(key, self._other_names.get(key))


def objection(node: Input, value: Value, name: str | Node | None = None) -> Message | None:
    """Why the input cannot take this value. It goes by its public name, unless another `name` is given."""
    name = node.key if name is None else name
    if value == AUTO:
        return None if node.adopts else message("input_bounds.auto", name=name)
    if isinstance(value, tuple) != (node.shape != "single"):
        return message("input_bounds.single" if node.shape == "single" else "input_bounds.list", name=name)
    numbers = value if isinstance(value, tuple) else (value,)
    if node.shape == "years" and not 0 < len(numbers) <= MOST_YEARS + 1:
        return message("input_bounds.years", name=name, most=MOST_YEARS)
    is_day = node.shape == "list" and node.name.startswith("load_shape_")
    if is_day and (len(numbers) != HOURS_A_DAY or not any(numbers)):
        return message("input_bounds.hours", name=name, hours=HOURS_A_DAY)
    return next(filter(None, (_out_of_bounds(node, float(number), name) for number in numbers)), None)


def _out_of_bounds(node: Input, number: float, name: str | Node) -> Message | None:
    def typed(value: float) -> str:
        return f"{value * 100:g}%" if node.unit.is_share else f"{value:g}"

    low, high = node.minimum, node.maximum
    if not math.isfinite(number) or abs(number) > LARGEST:
        return message("input_bounds.too_large", name=name, value=f"{number:g}")
    if low is not None and (number < low or (node.above_minimum and number == low)):
        key = "input_bounds.above" if node.above_minimum else "input_bounds.at_least"
        return message(key, name=name, limit=typed(low), value=typed(number))
    if high is not None and (number > high or (node.below_maximum and number == high)):
        key = "input_bounds.below" if node.below_maximum else "input_bounds.at_most"
        return message(key, name=name, limit=typed(high), value=typed(number))
    if node.whole and number != round(number):
        return message("input_bounds.whole", name=name, value=f"{number:g}")
    return None
