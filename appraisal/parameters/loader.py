"""Reads a parameter set from TOML, and checks every entry against the model."""

from __future__ import annotations

import math
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from appraisal.formula import Input, NameTakenError
from appraisal.model.conversion import FACTORS, exchange_rate, price_index
from appraisal.model.crops import CROP_INPUTS
from appraisal.model.options.plant_unit import plant_inputs
from appraisal.model.structure import PlantKind
from appraisal.parameters.catalogue import Catalogue, objection
from appraisal.parameters.currency import currency_code, in_currency, is_known_locale, is_money, restated
from appraisal.parameters.set_tables import SetTables, not_known
from appraisal.parameters.values import AUTO, Entries, Entry, Origin, ParameterSet, PlantRow, Value
from appraisal.problems import Place, Problems, Remedy, nearest, refusal
from appraisal.version import FILE_FORMAT
from appraisal.wording import Message, message

DEFAULT_SET = "india-1980"
# Those to recommend for a decision today.
CURRENT_SETS = ("generic-2025", "india-2025")
_FOLDER = Path(__file__).parent / "sets"
# Neutral values, on which every other set builds.
_COMMON, COMMON_VALUES = "common", "the values common to all sets"
_TEXTS = ("name", "title", "currency", "currency_symbol", "locale", "price_year", "home_region")
_TABLES = ("parameters", "regions", "crops", "plants", "customers", "items")
_ENTRY_KEYS = ("value", "basis", "source", "caveat", "plausible", "range")
_BASES = ("printed", "inferred", "benchmark", "assumption")
# The settings that `asked_first` may name beside inputs.
_ASKED_SETTINGS = ("currency", "price_year")
_LARGEST_FILE = 5_000_000
_GroupKind = Literal["regions", "crops", "plants"]
# As `Origin.where` has them, which workbooks store.
_STORED_NOUNS = {"regions": "region", "crops": "crop change", "plants": "plant"}


class _Group(NamedTuple):
    kind: _GroupKind
    name: str

    @property
    def where(self) -> str:
        return f"{_STORED_NOUNS[self.kind]} {self.name}"

    def title_of(self, entry: str) -> Message:
        return message(f"input_sets.entry_of.{self.kind}", name=entry, group=self.name)


def shipped_sets() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml") if path.stem != _COMMON)


def locate_set(reference: str | Path, beside: Path | None = None, place: Place | None = None) -> Path:
    """A shipped set by name, or a file; a relative path is taken from `beside`."""
    if (name := str(reference).strip().casefold()) in shipped_sets():
        return _FOLDER / f"{name}.toml"
    path = (beside or Path()) / reference
    if not path.is_file():
        raise refusal(
            place or Place("--parameters"),
            message("input_sets.no_such_set", name=str(reference)),
            message("input_sets.no_such_set_remedy", sets=shipped_sets()),
        )
    return path


def load_set(path: Path, _extended_by: tuple[Path, ...] = ()) -> ParameterSet:
    document = parse_set(path)
    base = None
    if path != _FOLDER / f"{_COMMON}.toml":
        parent = _FOLDER / f"{_COMMON}.toml"
        if "extends" in document:
            parent = locate_set(str(document["extends"]), path.parent, Place(path.name)).resolve()
        if parent in (*_extended_by, path.resolve()):
            raise refusal(Place(path.name), message("input_sets.circle"), message("input_sets.circle_remedy"))
        base = load_set(parent, (*_extended_by, path.resolve()))
    return _SetReader(path, document).read(base)


def parse_set(path: Path) -> dict[str, Any]:
    place = Place(path.name)
    try:
        if path.stat().st_size > _LARGEST_FILE:
            raise refusal(place, message("input_sets.too_large"), message("input_sets.too_large_remedy"))
        content = path.read_bytes()
        # Notepad writes a byte-order mark, and may write UTF-16.
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except OSError as error:
        raise refusal(place, message("input_sets.unreadable", reason=str(error.strerror))) from None
    except UnicodeDecodeError:
        raise refusal(place, message("input_sets.not_utf8"), message("input_sets.not_utf8_remedy")) from None
    except tomllib.TOMLDecodeError as error:
        told = message("input_sets.not_toml", reason=str(error))
        raise refusal(place, told, message("input_sets.not_toml_remedy")) from None


class _SetReader:
    def __init__(self, path: Path, document: Mapping[str, Any]) -> None:
        self.place = Place(path.name)
        self.document = document
        self.name = str(document.get("name", path.stem))
        self.is_shipped = path.parent == _FOLDER
        self.problems = Problems()
        self.plausible: dict[str, tuple[float, float]] = {}
        self.bounded_prices: list[str] = []
        self.price_year = ""

    def read(self, base: ParameterSet | None) -> ParameterSet:
        texts = self._texts(base)
        self.price_year = texts["price_year"]
        if base is not None and base.currency:
            base = self._in_own_money(base, texts["currency"])
        plants = self._plants(base.plants if base else {})
        kinds = [PlantKind(key, row.label, bool(row.pumping_only)) for key, row in plants.items()]
        tables = SetTables(self.document, base, self.place, self.problems)
        try:
            classes = tables.classes()
            items = tables.items(lambda: Catalogue(kinds).options)
            catalogue = Catalogue(kinds, (), classes, items)
        except NameTakenError as error:
            told = message("input_sets.name_taken", name=error.name)
            raise refusal(self.place, told, message("input_sets.name_taken_remedy")) from None
        by_region = {key: node for key, node in catalogue.inputs.items() if node.scope != "run"}
        by_crop = {node.key: node for node in CROP_INPUTS}

        def regional(key: str) -> Input | None:
            return by_region.get(key) if key in catalogue.inputs else catalogue.find(key)

        stated = self._table(self.document, "parameters")
        for key in sorted(stated.keys() & tables.stated.keys()):
            self._error(message("input_sets.twice", name=key), message("input_sets.twice_remedy"))
        entries = self._entries(stated | tables.stated, None, catalogue.find, catalogue.inputs)
        entries = tables.inherited(base.entries if base else {}, entries)
        regions = self._groups("regions", regional, by_region, base.regions if base else {})
        crops = self._groups("crops", by_crop.get, by_crop, base.crops if base else {})
        references = self.document.get("references", [])
        asked_first = self._asked_first(base, catalogue)
        self.problems.raise_errors()
        # They have done their work on the set that this one extends.
        entries = {key: entry for key, entry in entries.items() if key not in {node.key for node in FACTORS}}
        return ParameterSet(
            **texts,
            references=(
                *(base.references if base else ()),
                *map(str, references if isinstance(references, list) else [references]),
            ),
            entries=entries,
            plausible=(base.plausible if base else {}) | self.plausible,
            regions=regions,
            crops=crops,
            plants=plants,
            classes=classes,
            items=items,
            asked_first=asked_first,
            carried_by=None,
            bounded_prices=tuple(
                dict.fromkeys([*(base.bounded_prices if base else ()), *self.bounded_prices])
            ),
        )

    def _in_own_money(self, base: ParameterSet, currency: str) -> ParameterSet:
        """The prices of the set that this one extends: converted if it says how, else dropped if foreign."""
        nodes, table = {node.key: node for node in FACTORS}, self.document.get("parameters")
        stated = {key: table[key] for key in nodes if isinstance(table, dict) and key in table}
        entries = self._entries(stated, None, nodes.get, nodes)
        factors = {key: entry.value for key, entry in entries.items() if isinstance(entry.value, float)}
        if exchange_rate.key not in factors:
            base = in_currency(base, currency)
        elif currency == base.currency and factors[exchange_rate.key] != 1:
            told = message("input_sets.needless_rate", currency=currency, base=base.name)
            self._error(told, message("input_sets.lacks_remedy", name="currency"))
        year = self.price_year if price_index.key in factors else base.price_year
        return restated(base, math.prod(factors.values()), year) if factors else base

    def _asked_first(self, base: ParameterSet | None, catalogue: Catalogue) -> tuple[str, ...]:
        stated = self.document.get("asked_first", list(base.asked_first) if base else [])
        names = tuple(map(str, stated if isinstance(stated, list) else [stated]))
        for name in names:
            if name not in _ASKED_SETTINGS and catalogue.find(name) is None:
                remedy = message(
                    "input_sets.asked_first_remedy", nearest=str(nearest(name, catalogue.inputs))
                )
                self._error(message("input_sets.asked_first", name=name), remedy)
        return names

    def _texts(self, base: ParameterSet | None) -> dict[str, str]:
        known = (*_TEXTS, *_TABLES, "format", "extends", "references", "asked_first")
        for key in sorted(self.document.keys() - set(known)):
            remedy = message("input_sets.no_part_remedy", nearest=str(nearest(key, known)))
            self._error(message("input_sets.no_part", name=key), remedy)
        stated = self.document.get("format", FILE_FORMAT)
        if not isinstance(stated, int | float) or stated < 1:
            remedy = message("input_sets.no_format_remedy", format=FILE_FORMAT)
            raise refusal(self.place, message("input_sets.no_format", value=repr(stated)), remedy)
        if stated not in range(1, FILE_FORMAT + 1):
            raise refusal(self.place, message("input_sets.newer"), message("input_sets.newer_remedy"))
        texts = {key: str(self.document.get(key, getattr(base, key, ""))) for key in _TEXTS}
        texts |= {"name": self.name, "title": str(self.document.get("title", self.name))}
        texts["currency"] = currency_code(texts["currency"])
        if base is None:
            return texts
        if texts["currency"] != base.currency:
            texts["currency_symbol"] = str(self.document.get("currency_symbol", texts["currency"]))
            texts["locale"] = str(
                self.document.get("locale", "en_IN" if texts["currency"] == "INR" else "en")
            )
            texts["price_year"] = str(self.document.get("price_year", ""))
        for key in ("currency", "price_year"):
            if not texts[key]:
                self._error(
                    message("input_sets.lacks", name=key), message("input_sets.lacks_remedy", name=key)
                )
        if texts["locale"] and not is_known_locale(texts["locale"]):
            told = message("input_sets.locale", locale=texts["locale"])
            self._error(told, message("input_sets.locale_remedy"))
        return texts

    def _error(self, told: Message, remedy: Remedy = "") -> None:
        self.problems.error(self.place, told, remedy)

    def _table(self, parent: Mapping[str, Any], key: str) -> dict[str, Any]:
        table = parent.get(key, {})
        if isinstance(table, dict):
            return table
        self._error(message("input_sets.no_table", name=key), message("input_sets.no_table_remedy"))
        return {}

    def _groups(
        self,
        key: _GroupKind,
        find: Callable[[str], Input | None],
        known: Iterable[str],
        inherited: Mapping[str, Entries],
    ) -> dict[str, Entries]:
        table, groups = self._table(self.document, key), dict(inherited)
        for name in table:
            own = self._entries(self._table(table, name), _Group(key, name), find, known)
            groups[name] = groups.get(name, {}) | own
        return groups

    def _plants(self, inherited: Mapping[str, PlantRow]) -> dict[str, PlantRow]:
        table, plants, columns = self._table(self.document, "plants"), dict(inherited), plant_inputs("", "")
        for key in table:
            if not re.fullmatch(r"[a-z][a-z0-9_]*", key):
                self._error(
                    message("input_sets.plant_name", name=key), message("input_sets.plant_name_remedy")
                )
                continue
            row = dict(self._table(table, key))
            before = plants.get(key, PlantRow(key.replace("_", " ").capitalize(), False, {}))
            label, pumping_only = (
                str(row.pop("label", before.label)),
                row.pop("pumping_only", before.pumping_only),
            )
            if not isinstance(pumping_only, bool):
                self._error(message("input_sets.pumping_only", plant=key))
            entries = self._entries(row, _Group("plants", key), columns.get, columns)
            plants[key] = PlantRow(label, bool(pumping_only), before.entries | entries)
        return plants

    def _entries(
        self,
        table: Mapping[str, Any],
        group: _Group | None,
        find: Callable[[str], Input | None],
        known: Iterable[str],
    ) -> Entries:
        entries: Entries = {}
        for key, stated in table.items():
            name = group.title_of(key) if group else key
            if (node := find(key)) is None:
                self._error(*not_known(name, key, known))
                continue
            key = node.key if key in node.aliases else key
            details = stated if isinstance(stated, dict) else {"value": stated}
            if (fault := _fault_in_entry(name, details)) is not None:
                self._error(fault)
                continue
            if "plausible" in details:
                self.plausible[key] = (float(details["plausible"][0]), float(details["plausible"][1]))
                self.bounded_prices += [key] if is_money(node) else []
            if "value" not in details:
                continue
            value = _as_value(node, details["value"])
            if value is None:
                self._error(_wrong_kind(name, node, details["value"]), message("input_sets.correct"))
                continue
            if fault := objection(node, value, name):
                self._error(fault, message("input_sets.correct"))
                continue
            likely = (float(details["range"][0]), float(details["range"][1])) if "range" in details else None
            if likely and (fault := _fault_in_range(name, node, value, likely)):
                self._error(fault, message("input_sets.correct"))
                continue
            basis = details.get("basis", "assumption" if self.is_shipped else "given")
            where = COMMON_VALUES if self.name == _COMMON else self.name
            where += f", {group.where}" if group else ""
            source, caveat = str(details.get("source", "")), str(details.get("caveat", ""))
            year = self.price_year if is_money(node) else ""
            entries[key] = Entry(value, Origin(basis, where, source, caveat, self.place, likely, year))
        return entries


def _fault_in_entry(name: str, details: Mapping[str, Any]) -> Message | None:
    if unknown := sorted(details.keys() - set(_ENTRY_KEYS)):
        return message("input_sets.entry_part", name=name, part=unknown[0], allowed=_ENTRY_KEYS)
    if details.get("basis", _BASES[0]) not in _BASES:
        return message("input_sets.basis", name=name, allowed=_BASES)
    for part, key in (("plausible", "input_sets.plausible_form"), ("range", "input_sets.range_form")):
        bounds = details.get(part, [0, 0])
        if not (isinstance(bounds, list) and len(bounds) == 2 and all(map(_is_number, bounds))):
            return message(key, name=name)
    return None if details.keys() & {"value", "plausible"} else message("input_sets.no_value", name=name)


def _wrong_kind(name: str, node: Input, stated: object) -> Message:
    if node.choices:
        return message("input_sets.no_choice", name=name, choices=node.choices, value=repr(stated))
    return message("input_sets.no_number", name=name, value=repr(stated))


def _fault_in_range(name: str, node: Input, value: Value, likely: tuple[float, float]) -> Message | None:
    if not isinstance(value, float) or node.choices or node.unit.symbol == "flag":
        return message("input_sets.range_meaningless", name=name)
    if not likely[0] <= value <= likely[1] or likely[0] == likely[1]:
        return message("input_sets.range_order", name=name, value=f"{value:g}")
    if value == 0 and is_money(node):
        return message("input_sets.range_of_zero", name=name)
    title = message("input_sets.range_of", name=name)
    return next(filter(None, (objection(node, end, title) for end in likely)), None)


def _is_number(stated: object) -> bool:
    return isinstance(stated, int | float) and not isinstance(stated, bool)


def _as_value(node: Input, stated: Any) -> Value | None:
    if node.choices:
        return float(node.choices.index(stated)) if stated in node.choices else None
    if stated == AUTO:
        return "auto"
    if isinstance(stated, list):
        return tuple(map(float, stated)) if all(map(_is_number, stated)) else None
    return float(stated) if _is_number(stated) else None
