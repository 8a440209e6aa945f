"""Keeps other web sites from using the page, and the page from using anything but its own files."""

from __future__ import annotations

import mimetypes

from flask import Flask, Response, abort, request

from appraisal.web.uploads import LARGEST_UPLOAD
from appraisal.wording import message

LOOPBACK = "127.0.0.1"
# Windows' registry may call a script plain text, and with "nosniff" a browser then refuses to run it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # With no-referrer, browsers would withhold the Origin of the page's own forms.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask) -> None:
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_UPLOAD
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)

    @app.before_request
    def refuse_other_sites() -> None:
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        is_reading = request.method in ("GET", "HEAD")
        is_own = origin == f"http://{host}" or (origin is None and is_reading)
        if host.partition(":")[0] not in (LOOPBACK, "localhost") or not is_own:
            abort(Response(message("page.refused.other_site"), 403, mimetype="text/plain"))

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
