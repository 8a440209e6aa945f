"""Fills the templates: the user's own where there is one of that name, and otherwise the shipped one."""

from __future__ import annotations

import re
import traceback
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from appraisal.inputs.own_templates import by_template_name
from appraisal.problems import InputError, Place, refusal
from appraisal.resources import TEMPLATES
from appraisal.wording import message

if TYPE_CHECKING:
    from jinja2 import Environment

# Marks a user's template in a traceback.
_OWN = "own template: "


def render(name: str, context: Mapping[str, object], own: Mapping[str, str] | None = None) -> str:
    """`own` holds the user's templates by file name."""
    try:
        return _environment(tuple((own or {}).items())).get_template(name).render(context)
    except Exception as error:
        if not own:
            raise
        raise _refusal(error, own) from None


@lru_cache(maxsize=4)
def _environment(own: tuple[tuple[str, str], ...]) -> Environment:
    from jinja2 import ChoiceLoader, FileSystemLoader, FunctionLoader, StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    sources = dict(own)
    paths = by_template_name(sources)

    def load_own(name: str) -> tuple[str, str, None] | None:
        return (sources[paths[name]], _OWN + paths[name], None) if name in paths else None

    environment = ImmutableSandboxedEnvironment(
        loader=ChoiceLoader([FunctionLoader(load_own), FileSystemLoader(TEMPLATES)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["css"] = _css
    return environment


def _css(text: str) -> str:
    """For a string in a style sheet, where HTML's escapes mean nothing."""
    return re.sub(r"[\x00-\x1f\"'&<>\\]", lambda found: f"\\{ord(found[0]):06x}", text)


def _refusal(error: Exception, own: Mapping[str, str]) -> InputError:
    from jinja2 import TemplateNotFound

    fault: str = str(error).splitlines()[0].rstrip(".") if str(error) else type(error).__name__
    if isinstance(error, TemplateNotFound):
        fault = message("output.template.missing", name=str(error.name))
    remedy = message("output.template.remedy")
    # Jinja puts each template's file and line into the traceback.
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename.startswith(_OWN):
            file, line = frame.filename.removeprefix(_OWN), str(frame.lineno)
            place = Place(message("output.template.line", file=file, line=line))
            return refusal(place, message("output.template.unusable", fault=fault), remedy)
    return refusal(Place(", ".join(own)), message("output.template.lacking", fault=fault), remedy)
