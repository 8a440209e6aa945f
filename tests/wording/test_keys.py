"""The code and the wording files must agree, also on sentences that no example reaches."""

import ast
import re
from dataclasses import fields
from fnmatch import fnmatchcase
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import get_args, get_type_hints

import appraisal
from appraisal.resources import TEMPLATES
from appraisal.wording import Finding
from appraisal.wording.phrasebook import shipped
from appraisal.wording.sentences import needs

PACKAGE = Path(appraisal.__file__).parent
SENTENCES = shipped().sentences
THEMES = {key.partition(".")[0] for key in SENTENCES}
FILE_NAME = re.compile(r"\.(html|css|svg|csv|xlsx|pdf|toml|js|geojson|py|\*)$")


@cache
def sources():
    texts = {path: path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}
    return {path: list(ast.walk(ast.parse(text))) for path, text in texts.items()}


def pattern(node):
    """A string as it is written, with * for each field of an f-string."""
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "*" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def calls():
    for nodes in sources().values():
        for node in nodes:
            called = getattr(node, "func", None)
            name = getattr(called, "attr", getattr(called, "id", ""))
            if (
                name in ("say", "message", "pieces")
                and node.args
                and re.fullmatch(r"\w+\.[\w.*]+", pattern(node.args[0]))
            ):
                yield name, pattern(node.args[0]), {keyword.arg for keyword in node.keywords}
            if name == "Misfit":
                # The keys of its message and its remedy, either of which may be one of two.
                for key in (pattern(each) for argument in node.args[1:] for each in ast.walk(argument)):
                    if key in SENTENCES:
                        yield name, key, {keyword.arg for keyword in node.keywords}


@cache
def findings():
    for path, nodes in sources().items():
        if any(isinstance(node, ast.Name) and node.id == "Finding" for node in nodes):
            import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    found = [Finding]
    for each in found:
        found += each.__subclasses__()
    return [each for each in found if hasattr(each, "key") and each.__module__.startswith("appraisal.")]


def stems(finding):
    case = getattr(finding, "case", None)
    hint = get_type_hints(case.fget)["return"] if isinstance(case, property) else None
    cases = get_args(hint or get_type_hints(finding).get("case"))
    return [f"{finding.key}.{each}" for each in cases] or [finding.key]


def under(stem):
    return [key for key in SENTENCES if f"{key}.".startswith(f"{stem}.")]


@cache
def keys_in_code():
    texts = set()
    for nodes in sources().values():
        inner = {id(part) for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values}
        texts |= {pattern(node) for node in nodes if id(node) not in inner}
    keys = {
        text
        for text in texts - {finding.key for finding in findings()}
        if re.fullmatch(r"\w+\.[\w.*]+", text) and text.partition(".")[0] in THEMES
        if text.count(".") > 1 or text in SENTENCES or not FILE_NAME.search(text)
    }
    for path in (*TEMPLATES.rglob("*.*"), *(PACKAGE / "web").rglob("*.html")):
        for key, joined in re.findall(r"""\bsay\(\s*["']([\w.]+)["']\s*(~?)""", path.read_text("utf-8")):
            keys.add(f"{key}*" if joined else key)
    return keys | {key for _, key, _ in calls()}


def matching(key):
    return [each for each in SENTENCES if fnmatchcase(each, key)]


def test_every_key_in_the_code_has_a_sentence():
    assert "common.more" in keys_in_code()
    assert [key for key in keys_in_code() if not matching(key)] == []
    assert [stem for finding in findings() for stem in stems(finding) if not under(stem)] == []


def test_every_sentence_is_used():
    used = {each for key in keys_in_code() for each in matching(key)}
    used |= {key for finding in findings() for stem in stems(finding) for key in under(stem)}
    assert sorted(set(SENTENCES) - used) == []


def test_every_placeholder_is_given_its_value():
    for name, key, given in calls():
        if name != "pieces" and None not in given and key in SENTENCES:
            assert needs(SENTENCES[key]) <= given, key
    for finding in findings():
        given = {field.name for field in fields(finding)} | set(dir(finding))
        for key in (key for stem in stems(finding) for key in under(stem)):
            assert needs(SENTENCES[key]) <= given, key
