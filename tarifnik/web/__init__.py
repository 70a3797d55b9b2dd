"""The workbench: a thin front in the browser, over the same functions as the commands."""

import socket
from collections.abc import Callable

from flask import Flask
from waitress.server import create_server

from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.web import (
    bill,
    coverage,
    guards,
    inbox,
    lessons,
    price,
    register,
    review,
    sources,
    tariffs,
    wording,
)
from tarifnik.web.bench import Bench


def create_app(bench: Bench) -> Flask:
    app = Flask(__name__)
    app.extensions["bench"] = bench
    # First, so that a guard refuses in the reader's language.
    wording.install(app)
    guards.protect(app)
    for room in (inbox, register, review, sources, price, tariffs, coverage, lessons, bill):
        app.register_blueprint(room.pages)
    return app


def serve(bench: Bench, port: int, ready: Callable[[str], None]) -> None:
    bench.open()
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        fault = Message("port {port} cannot be used ({cause}); choose another with --port")
        raise TarifnikError(Message(fault, port=port, cause=str(error.strerror))) from None
    with listener:
        # Over the application's own limit, so that it is the one to refuse, and in words.
        limit = 2 * guards.MOST_UPLOADED
        server = create_server(
            create_app(bench), sockets=[listener], threads=8, max_request_body_size=limit
        )
        ready(f"http://127.0.0.1:{listener.getsockname()[1]}/")
        server.run()
