"""It writes to the database, so no other site, and no document, may drive it."""

import logging
import secrets
from pathlib import Path

from flask import Flask, Response, abort, render_template, request
from werkzeug.exceptions import HTTPException

from ingest import limits
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.web.bench import bench

_log = logging.getLogger(__name__)
MOST_UPLOADED = limits.FILE_BYTES.most
_HEADERS = {
    "Content-Security-Policy": "; ".join(
        (
            *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
            *(f"{kind} 'none'" for kind in ("default-src", "base-uri", "frame-ancestors")),
            "form-action 'self'",
        )
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
# Flask would ask the system. Windows often calls a script text/plain, which `nosniff` then blocks.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_CAUSES = {
    403: Message("This page is from an earlier run of the workbench. Open it again."),
    404: Message("There is no such page."),
    413: Message("The files are too large. Add them in smaller batches."),
}


def protect(app: Flask) -> None:
    app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOADED)
    # Over Flask's defaults: the review page sends a field for each figure of an act.
    app.config.update(MAX_FORM_PARTS=20_000, MAX_FORM_MEMORY_SIZE=5_000_000)
    app.before_request(_check)
    app.after_request(_harden)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(TarifnikError, _failed)


def _check() -> None:
    # Another site's name may be made to lead here, and its scripts could then read our pages.
    if request.host.rsplit(":", 1)[0] not in ("127.0.0.1", "localhost"):
        abort(Response(status=400))
    if request.method not in ("GET", "HEAD"):
        own_origin = request.headers.get("Origin") in (None, f"http://{request.host}")
        token = request.form.get("token", "").encode()
        if not (own_origin and secrets.compare_digest(token, bench().token.encode())):
            abort(403)


def _harden(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    if request.endpoint == "static" and response.status_code in (200, 206):
        response.mimetype = _STATIC_TYPES[Path(request.path).suffix.lower()]
    return response


def _refused(error: HTTPException) -> tuple[str, int]:
    """A crash comes here too, as status 500, once Flask has logged its traceback."""
    status = error.code or 400
    cause = _CAUSES.get(status, Message("The request could not be carried out."))
    return render_template("fault.html", cause=cause), status


def _failed(error: TarifnikError) -> tuple[str, int]:
    _log.info("%s %s failed", request.method, request.path, exc_info=error)
    return render_template("fault.html", cause=error.message), 422
