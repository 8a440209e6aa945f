"""Serves the page on this computer alone, until it is stopped."""

from __future__ import annotations

import errno
import logging
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import closing

from waitress import create_server

from appraisal.output.workers import collect_garbage_seldom, usable_processors
from appraisal.problems import Place, refusal
from appraisal.web.guards import LOOPBACK
from appraisal.web.pages import create_app
from appraisal.web.uploads import LARGEST_UPLOAD
from appraisal.web.workspace import Workspace
from appraisal.wording import message

_THREADS = 8


def serve(port: int, *, open_browser: bool) -> None:
    """Port 0 takes any that is free."""
    _stop_on_signals()
    collect_garbage_seldom()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with _listen(port) as listener, closing(Workspace(usable_processors())) as workspace:
        # Waitress refuses with a bare page, so the application's own cap comes first.
        server = create_server(
            create_app(workspace),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=2 * LARGEST_UPLOAD,
        )
        address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        print(
            message("page.serving.address", address=address),
            message("page.serving.keep_open"),
            sep="\n",
            flush=True,
        )
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        is_taken = getattr(error, "errno", None) == errno.EADDRINUSE
        raise refusal(
            Place("--port"),
            message("page.serving.port_taken" if is_taken else "page.serving.bad_port", port=str(port)),
            message("page.serving.port_remedy"),
        ) from None


def _stop_on_signals() -> None:
    """As an ordinary exit, which removes the temporary files. SIGHUP comes when the window is closed."""
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: sys.exit())
