"""Reads the user's folder of templates and wording."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

from appraisal.model.assembly import Model, catalogue_of
from appraisal.problems import InputError, Place, Problem, Problems, nearest
from appraisal.resources import TEMPLATES
from appraisal.wording import foremost, message
from appraisal.wording.phrasebook import Phrasebook, is_wording, phrasebook, shipped

_MOST_NAMED = 5


def read_templates(folder: Path, place: Place, problems: Problems) -> dict[str, str]:
    """The files that take effect, by their paths within the folder."""
    found, errors = {}, len(problems.errors)
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        # macOS leaves a "._" file beside each one that it copies to another disk.
        if path.name.startswith(".") or not path.is_file():
            continue
        if path.suffix in (".html", ".css", ".svg") or is_wording(path.as_posix()):
            try:
                found[name] = path.read_text("utf-8-sig")
            except (OSError, UnicodeDecodeError):
                told = message("input_wording.unreadable_template", file=name)
                problems.error(place, told, message("input_wording.unreadable_template_remedy"))
    if not found and len(problems.errors) == errors:
        told = message("input_wording.no_templates", folder=folder.name)
        problems.error(place, told, message("input_wording.no_templates_remedy"))
    try:
        phrasebook(found)
    except InputError as error:
        problems.found += error.problems
        return {}
    used = _in_use(found)
    if unused := [name for name in found if name not in used]:
        files = foremost(unused, _MOST_NAMED)
        problems.note(
            Place(), message("input_wording.unused_files", folder=folder.name, files=files, count=len(unused))
        )
    return {name: text for name, text in found.items() if name in used}


def by_template_name(paths: Iterable[str]) -> dict[str, str]:
    """The user's path for each name. A file in a subfolder of their own also goes by its bare name."""
    exact = {path: path for path in paths}
    return {PurePosixPath(path).name: path for path in exact if not (TEMPLATES / path).is_file()} | exact


def _in_use(found: Mapping[str, str]) -> set[str]:
    """Those that replace a shipped file, and those that they name. The rest may be of an earlier release."""
    paths = by_template_name(found)
    used = [path for name, path in paths.items() if is_wording(name) or (TEMPLATES / name).is_file()]
    for user in used:
        used += {path for name, path in paths.items() if name in found[user]}.difference(used)
    return set(used)


def unmatched_labels(book: Phrasebook, model: Model) -> list[Problem]:
    """A note, not an error: a translation also names figures that only other runs have."""
    own = [name for name in book.labels if name[0] != "texts" and name not in shipped().labels]
    if not own:
        return []
    catalogue = catalogue_of(model.structure)
    nodes = (*catalogue.inputs.values(), *catalogue.figures.values())
    known = {
        "figures": {*catalogue.figures, *(node.key for node in catalogue.inputs.values())},
        "options": {option.key for option in catalogue.supply.options},
        "units": {word for node in nodes for word in node.unit.symbol.split("/")},
    }
    unknown = [(kind, name) for kind, name in own if name not in known[kind]]
    if not unknown:
        return []
    named = [
        message("input_wording.unused_label", name=name, nearest=nearest(name, known[kind]) or "")
        for kind, name in unknown[:_MOST_NAMED]
    ]
    names = foremost([*named, *(name for _, name in unknown[_MOST_NAMED:])], _MOST_NAMED)
    return [Problem("note", Place(), message("input_wording.unused_labels", names=names))]
