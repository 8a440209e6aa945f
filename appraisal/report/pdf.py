"""HTML to PDF, through WeasyPrint."""

from __future__ import annotations

import io
import threading
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module

NO_PANGO = """PDFs cannot be made, because the Pango library is missing. To install it:
  Debian or Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-noto-core
  macOS: brew install pango
  Windows: install MSYS2, run "pacman -S mingw-w64-x86_64-pango" in its shell, and set
    WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder"""

# Pango is not safe across threads, and both the page and a cluster's workers have several.
_ONE_AT_A_TIME = threading.Lock()


@cache
def pdf_obstacle() -> str | None:
    """Why no PDF can be made on this machine, and the remedy; None if one can."""
    try:
        # WeasyPrint prints advice of its own before it fails.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import_module("weasyprint")
    except OSError:
        return NO_PANGO
    return None


def to_pdf(html: str) -> bytes:
    """Opens no file and no address: whatever the page shows must be inside it."""
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    fetcher = URLFetcher(allowed_protocols={"data"}, allow_redirects=False)
    with _ONE_AT_A_TIME:
        pdf: bytes = HTML(string=html, url_fetcher=fetcher).write_pdf()
    return pdf
