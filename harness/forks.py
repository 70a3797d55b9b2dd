"""The command in a fork of a process that has already imported the product.

A new Python spends two seconds on imports and a tenth of one on the work, and the tests run the
command thousands of times. A fork is still a process of its own, with its folder, environment,
streams and exit status. What it cannot show, such as a missing import or a locale, needs a new one.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

AVAILABLE = "forkserver" in multiprocessing.get_all_start_methods()


def run_forked(arguments, folder, env, timeout):
    """The exit status, the standard output and the standard error."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["harness.everything"])
    with tempfile.TemporaryDirectory() as scratch:
        streams = Path(scratch, "out"), Path(scratch, "err")
        process = context.Process(target=_command, args=(arguments, folder, env, streams))
        process.start()
        process.join(timeout)
        if process.is_alive():
            process.kill()
            raise TimeoutError(arguments)
        return process.exitcode, *(stream.read_text("utf-8") for stream in streams)


def _command(arguments, folder, env, streams):
    from tarifnik.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    for own, path in zip((sys.stdout, sys.stderr), streams, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), own.fileno())
    sys.argv = ["tarifnik", *arguments]
    main()
