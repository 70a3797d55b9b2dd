"""The command in a fork of a process that has already imported the product.

A new Python spends two seconds on imports and a tenth of one on the work, and the tests run the
command thousands of times. A fork is still a process of its own, with its folder, environment,
streams and exit status. What it cannot show, such as a missing import or a locale, needs a new one.
"""

import multiprocessing
import os
import sys
import tempfile
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

AVAILABLE = "forkserver" in multiprocessing.get_all_start_methods()


def run_forked(arguments, folder, env, timeout):
    """The exit status, the standard output and the standard error."""
    with tempfile.TemporaryDirectory() as scratch:
        streams = Path(scratch, "out"), Path(scratch, "err")
        process = _fork(_into_files, streams, arguments, folder, env)
        process.join(timeout)
        if process.is_alive():
            process.kill()
            raise TimeoutError(arguments)
        return process.exitcode, *(stream.read_text("utf-8") for stream in streams)


@contextmanager
def running(arguments, folder, env):
    """The standard output of a command that runs until the block ends, and is then killed."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    with theirs:
        process = _fork(_into_pipe, theirs, arguments, folder, env)
    try:
        with ours, open(ours.fileno(), encoding="utf-8", closefd=False) as output:
            yield output
    finally:
        process.kill()
        process.join()


def _fork(target, *arguments):
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["harness.everything"])
    process = context.Process(target=target, args=arguments)
    process.start()
    return process


def _into_files(paths, *command):
    for own, path in zip((sys.stdout, sys.stderr), paths, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), own.fileno())
    _command(*command)


def _into_pipe(pipe, *command):
    with open(pipe.fileno(), "w", closefd=False) as output, redirect_stdout(output):
        _command(*command)


def _command(arguments, folder, env):
    from tarifnik.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    sys.argv = ["tarifnik", *arguments]
    main()
