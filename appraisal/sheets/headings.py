"""Matches a heading to a field, and separates the unit written in it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from appraisal.sheets import units
from appraisal.sheets.cells import Misfit, tidy
from appraisal.sheets.languages import halves, is_in_other_script
from appraisal.sheets.listing import Meaning
from appraisal.sheets.table import Field, Trust

Match = tuple[Field, str]
_LONGEST_HEADING = 250
_FILLERS = re.compile(r"\b(?:no|nos|num|number) of\b|\b(?:of|the|length)\b")
_TENSION = re.compile(r"\b(?:(h)igh|(l)ow) tension\b")
_LAST_BRACKET = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]]([^()\[\]]*)")
# Brackets that say nothing about the unit or the meaning.
_GLOSS = re.compile(
    r"\s*\((?:(?:census )?(?:19|20)\d\d(?: census)?|approx\.?|proposed|required|optional|[\d.]+ ?k?v)\)",
    re.IGNORECASE,
)
# Latin accents, and the dot that some writers put under a Devanagari letter.
_ACCENTS = re.compile(r"[\u0300-\u036f\u093c]")
_HECTARES = re.compile(r"\b(?:hectares?|ha)\b", re.IGNORECASE)
_NUMBERING = re.compile(r"^\(?(?:\d{1,2}|[a-z]|[ivx]{1,4})(?:\)\s*|\.\s+)(?=[^\W\d])")


def words_of(text: str) -> list[str]:
    """Lower-case words without punctuation. Vowel signs, % and currency signs are kept."""
    if text.isascii():
        return re.findall(r"[a-z0-9%$]+", text.lower())
    text = unicodedata.normalize("NFKC", text).casefold()
    return "".join(
        letter
        if letter == "%" or unicodedata.category(letter) in ("Sc", "Mn", "Mc") or letter.isalnum()
        else " "
        for letter in text
    ).split()


def plain_words(heading: str) -> str:
    """With "RoadDist" as "road dist"."""
    return " ".join(words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)))


def heading_key(heading: str) -> str:
    """What is left of a heading when case, spacing, punctuation and accents do not count."""
    return _keys(heading)[0] or heading


@lru_cache(maxsize=16384)
def _keys(text: str) -> tuple[str, str]:
    """The text with spacing ignored, and also with fillers and plurals ignored."""
    words = words_of(text if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFD", text)))
    loose = _FILLERS.sub(" ", _TENSION.sub(r"\1\2t", " ".join(words))).split()
    return "".join(words), "".join(word.removesuffix("s") if len(word) > 3 else word for word in loose)


def suffix_splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut the text into a name and an ending that may be a unit, longest name first."""
    cuts = {cut.start() for cut in re.finditer(r"[\s_,:/%₹$-]|(?<=[a-z])(?=[A-Z])", text)}
    for cut in sorted(cuts, reverse=True)[:10]:
        ending = re.sub(r"^in\b", "", text[cut:].replace("_", " ").strip(" ,:-*"), flags=re.IGNORECASE)
        if ending.strip(" ./"):
            yield text[:cut], ending.strip()


@lru_cache(maxsize=4096)
def _splits(heading: str) -> list[tuple[str, str, bool]]:
    """Each name and unit that the heading may be, and whether that unit stands in brackets."""
    splits = []
    if found := _LAST_BRACKET.fullmatch(heading):
        before, inside, after = found.groups()
        inside = re.sub(r"^(?:in|en)\b", "", inside.strip(), flags=re.IGNORECASE).strip()
        splits.append((f"{before} {after}", inside, True))
        for name, ending in suffix_splits(f"{before} {after}".strip()):
            if units.parse_unit(ending):
                splits.append((name, f"{inside} {ending}", False))
    return [*splits, *((name, ending, False) for name, ending in suffix_splits(heading))]


def unit_in(text: str) -> str:
    """The unit that a group heading or a title gives, as in "Length (m)" or "Areas in hectares"."""
    candidates = re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)
    plain = text.strip("()[]. ")
    candidates += [plain, *reversed([ending for _, ending in suffix_splits(plain)])]
    return next((each for each in candidates if units.parse_unit(each) not in (None, units.Unit())), "")


def converts(unit_text: str, field: Field) -> bool:
    unit = units.parse_unit(unit_text, field.unit)
    try:
        return unit is not None and units.factor(unit, field.unit, None) is not None
    except Misfit:
        return False


@lru_cache(maxsize=4096)
def _stems_of(field: Field, spelling: str) -> list[tuple[str, str]]:
    """Each way to cut the spelling into a key and the field's own unit."""
    stems, unknown = [], 0
    for stem, ending in suffix_splits(spelling.replace("(", " ").replace(")", " ")) if field.unit else ():
        unit = units.parse_unit(ending)
        # One word may be the tail of a unit, as in "per cent". Two are part of the name.
        if (unknown := 0 if unit else unknown + 1) == 2:
            break
        # "Total connections" are not "total households" in another unit.
        if unit and (unit.top or unit.per) and converts(ending, field) and words_of(stem) != ["total"]:
            stems.append((_keys(stem)[1], ending))
    return stems


def meant(meaning: Meaning, heading: str) -> Match | None:
    """The match that a meaning gives its heading, in the heading's own unit if the meaning names none."""
    field = meaning.target
    if not isinstance(field, Field):
        return None
    unit = "" if field.kind in ("text", "choice") or field.trust != Trust.TOLD else unit_in(heading)
    is_stated = bool(unit) and (converts(unit, field) or bool(re.search(r"[(\[]", heading)))
    return field, meaning.unit or unit * is_stated


def _is_one_unit(one: str, other: str) -> bool:
    unit = units.parse_unit(one)
    return unit is not None and units.factor(unit, other, None) == 1


class Matcher:
    """Tries what a heading is said to mean, then names from the surest down, then each of two languages."""

    def __init__(
        self,
        fields: Sequence[Field],
        invent: Callable[[str], Field | None] | None = None,
        meanings: Sequence[Meaning] = (),
    ) -> None:
        self.fields = fields
        self._meanings = {heading_key(meaning.heading): meaning for meaning in meanings}
        self._names = [
            _Names(
                [field for field in fields if field.trust == trust],
                invent if trust == Trust.OWN_NAME else None,
            )
            for trust in sorted({field.trust for field in fields})
        ]
        self.match = lru_cache(maxsize=16384)(self._match)

    def _match(self, text: str) -> Match | None:
        if text.startswith("#") or len(text) > _LONGEST_HEADING:
            return None
        if meaning := self._meanings.get(heading_key(text)):
            return meant(meaning, text)
        found = self._in_one_language(text)
        # What stands in brackets may be a translation, and no unit.
        if found is None or (found[0].kind != "text" and units.parse_unit(found[1], found[0].unit) is None):
            return self._in_two_languages(text) or found
        return found

    def _in_one_language(self, text: str) -> Match | None:
        return next(filter(None, (names.match(text) for names in self._names)), None)

    def _in_two_languages(self, text: str) -> Match | None:
        """Both halves name one field, or one does and the other is in a script that is not known."""
        found: list[tuple[bool, Match]] = []
        for pair in halves(tidy(text)):
            one, other = map(self._in_one_language, pair)
            unknown = pair[bool(one)]
            if one and other and one[0].name == other[0].name:
                stated = [one[1], other[1]]
            elif bool(one) != bool(other) and is_in_other_script(unknown):
                stated = [(one or other or ("", ""))[1], unit_in(unknown)]
            else:
                continue
            field = min((each[0] for each in (one, other) if each), key=lambda field: field.trust)
            stated = list(filter(None, stated))
            if len(stated) < 2 or _is_one_unit(*stated):
                field = replace(field, trust=max(field.trust, Trust.OTHER_NAME))
                found.append((bool(one and other), (field, "".join(stated[-1:]))))
        return max(found, key=lambda each: (each[0], bool(each[1][1])))[1] if found else None


class _Names:
    """The names, labels and aliases of some fields."""

    def __init__(self, fields: Sequence[Field], invent: Callable[[str], Field | None] | None) -> None:
        self._invent = invent
        # In order of trust: names, labels, aliases; then the same loosely; then without their own unit.
        self._tiers: list[dict[str, list[Field]]] = [{} for _ in range(6)]
        self._stems: dict[str, list[tuple[Field, str]]] = {}
        for field in fields:
            for rank, spellings in enumerate(((field.name,), (field.label,), field.aliases)):
                for spelling in spellings:
                    for tier, key in zip(self._tiers[rank::3], _keys(spelling), strict=True):
                        if key and field not in tier.setdefault(key, []):
                            tier[key].append(field)
                    for stem, ending in _stems_of(field, spelling):
                        self._stems.setdefault(stem, []).append((field, ending))

    def match(self, text: str) -> Match | None:
        heading = tidy(text).strip("*: ")
        usable = 0 < len(heading) <= _LONGEST_HEADING and not heading.startswith("#")
        plainer = _GLOSS.sub("", _NUMBERING.sub("", heading))
        found = self._search(heading) if usable else None
        if usable and plainer != heading and (not found or found[1]):
            found = self._search(plainer) or found
        return found

    def _search(self, heading: str) -> Match | None:
        if field := self._named(heading, ""):
            return field, self._own_unit(heading, field)
        splits = _splits(heading)
        for name, unit, bracketed in splits:
            field = self._named(name, unit) or self._stemmed(name, unit)
            if field and (bracketed or self._can_end(unit, field)):
                return field, unit
        # "Name of State" and "State name" are the state.
        field = self._named(" ".join(word for word in words_of(heading) if word != "name"), "")
        if field and field.kind in ("text", "choice"):
            return field, ""
        if found := self._in_other_area(heading):
            return found
        if self._invent:
            for name, unit, bracketed in [(heading, "", True), *splits]:
                field = self._invent(name.strip()) or self._invent("_".join(words_of(name)))
                if field and (bracketed or self._can_end(unit, field)):
                    return field, unit
        return None

    def _in_other_area(self, heading: str) -> Match | None:
        """Areas are often named by their unit, so "Hectares irrigated" is "Acres irrigated" converted."""
        unit = _HECTARES.search(heading)
        field = unit and self._named(_HECTARES.sub("acres", heading), "")
        return (field, unit[0]) if unit and field and field.unit == "acre" else None

    @staticmethod
    def _can_end(unit: str, field: Field) -> bool:
        """Whether an unbracketed ending is a unit: "Village No." is not the village's name."""
        if field.kind in ("text", "choice"):
            return False
        parsed = units.parse_unit(unit, field.unit)
        return parsed is not None and (parsed != units.Unit())

    @staticmethod
    def _own_unit(heading: str, field: Field) -> str:
        """The unit that a heading implies: "No. of transformers" is a count, and no rating."""
        counts = re.match(r"(?:no|nos|num|number) of (.*)", " ".join(words_of(heading)))
        spellings = {_keys(spelling)[0] for spelling in (field.name, field.label, *field.aliases)}
        if counts and _keys(heading)[0] not in spellings:
            is_measured = field.kind == "ratings" or (field.kind == "number" and not converts("Nos.", field))
            if is_measured and not any(converts(word, field) for word in counts[1].split()):
                return "Nos."
        # An alias may itself name a unit, as "hectares" would for a field in acres.
        if field.kind == "number" and _keys(heading)[1] not in (_keys(field.name)[1], _keys(field.label)[1]):
            unit = unit_in(heading)
            return unit if unit and converts(unit, field) else ""
        return ""

    def _named(self, name: str, unit: str) -> Field | None:
        exact, loose = _keys(name)
        for rank, tier in enumerate(self._tiers):
            fields = tier.get(exact if rank < 3 else loose, [])
            if len(fields) > 1:
                fields = [field for field in fields if unit and converts(unit, field)]
                return fields[0] if len(fields) == 1 else None
            if fields:
                return fields[0]
        return None

    def _stemmed(self, name: str, unit: str) -> Field | None:
        """ht_km as "HT (m)": the unit written must stand in for the one in the name."""
        fields = {
            field
            for field, ending in self._stems.get(_keys(name)[1], [])
            if (given := units.parse_unit(unit))
            and (own := units.parse_unit(ending))
            and (given.top or not own.top)
            and len(given.per) >= len(own.per)
            and converts(unit, field)
        }
        return fields.pop() if len(fields) == 1 else None


@lru_cache(maxsize=64)
def matcher_of(
    fields: tuple[Field, ...],
    invent: Callable[[str], Field | None] | None = None,
    meanings: tuple[Meaning, ...] = (),
) -> Matcher:
    """Kept, since the page reads a file again for each change of assumptions."""
    return Matcher(fields, invent, meanings)


def match_field(text: str, fields: Sequence[Field]) -> tuple[Field, str] | None:
    """The field that a heading names, and the text of any unit in it."""
    return matcher_of(tuple(fields)).match(text)
