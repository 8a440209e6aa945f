"""A launcher on the desktop, so that those who use the page need no terminal."""

from __future__ import annotations

import os
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from platformdirs import user_desktop_path

from appraisal.output.files import write_whole
from appraisal.problems import Place, refusal
from appraisal.wording import message

_MARK = "Written by appraisal serve --shortcut"


def write_shortcut(port: int, *, open_browser: bool) -> Path:
    """It starts this very Python, so nothing need be activated or on the path."""
    desktop = user_desktop_path()
    if not desktop.is_dir():
        raise refusal(
            Place(str(desktop)), message("page.serving.no_desktop"), message("page.serving.no_desktop_remedy")
        )
    # -P keeps a folder on the desktop from being taken for the program.
    command = [sys.executable, "-P", "-m", "appraisal", "serve"]
    command += [*(["--port", str(port)] if port else []), *([] if open_browser else ["--no-browser"])]
    name, text = launcher(sys.platform, command)
    path = desktop / name
    if path.exists() and not (path.is_file() and _MARK.encode() in path.read_bytes()):
        raise refusal(
            Place(str(path)),
            message("page.serving.shortcut_taken"),
            message("page.serving.shortcut_taken_remedy"),
        )
    write_whole(path, text.encode(errors="surrogateescape"))
    path.chmod(0o755)
    return path


def launcher(platform: str, command: Sequence[str]) -> tuple[str, str]:
    """The file's name and text. Each runs in a window, and closing that stops the page."""
    if platform == "win32":
        program = command[0].replace("%", "%%")
        # Code page 65001 has the lines after it read as UTF-8, for a user's name in any script.
        lines = ["@echo off", f"rem {_MARK}", "chcp 65001 >nul", "title Appraisal"]
        lines += [" ".join([f'"{program}"', *command[1:]]), "if errorlevel 1 pause", ""]
        return "Appraisal.cmd", "\r\n".join(lines)
    if platform == "darwin":
        libraries = os.environ.get("DYLD_FALLBACK_LIBRARY_PATH")
        pango = [f"export DYLD_FALLBACK_LIBRARY_PATH={shlex.quote(libraries)}"] if libraries else []
        return "Appraisal.command", "\n".join(
            ["#!/bin/sh", f"# {_MARK}", *pango, f"exec {shlex.join(command)}", ""]
        )
    # A desktop entry is unescaped twice: as a value, and then as a command line.
    program = re.sub(r'["`$\\]', r"\\\g<0>", command[0]).replace("\\", "\\\\").replace("%", "%%")
    lines = ["[Desktop Entry]", f"# {_MARK}", "Type=Application", "Name=Appraisal", "Terminal=true"]
    lines += ["Icon=x-office-spreadsheet", " ".join([f'Exec="{program}"', *command[1:]]), ""]
    return "Appraisal.desktop", "\n".join(lines)
