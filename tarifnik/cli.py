"""The `tarifnik` command: its subcommands, and how failures become exit statuses."""

import errno
import io
import logging
import os
import sys
from collections import UserDict
from importlib import import_module
from typing import Any

import click

from ingest import __version__
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, verbatim
from tarifnik.commands.output import tell
from tarifnik.commands.speech import Group, asked_language, speak
from tarifnik.language import chosen_language, terminals_language

_log = logging.getLogger(__name__)

# Each command, in the order of the manual, and the module of `tarifnik.commands` that has it.
_MODULES = {
    "ingest": "intake",
    "scrape": "scrape",
    "reparse": "intake",
    "inspect": "inspect",
    "status": "reports",
    "findings": "reports",
    "coverage": "reports",
    "diff": "decisions",
    "review": "outlets",
    "accept": "decisions",
    "reject": "decisions",
    "correct": "corrections",
    "enter": "entry",
    "mark": "entry",
    "query": "query",
    "price": "price",
    "bill": "bill",
    "audit": "audit",
    "sql": "sql",
    "export": "export",
    "ui": "outlets",
    "serve": "outlets",
    "completion": "outlets",
}
_INTERRUPTED = Message(
    "Interrupted. Each act is stored whole or not at all; run the command again to go on."
)
_UNEXPECTED = Message(
    "Error: an unexpected fault in tarifnik ({fault}). Add --verbose to see where it arose."
)


class _Commands(UserDict[str, Any]):
    """A command is imported when it is asked for, so that it does not pay for the others."""

    def __getitem__(self, name: str) -> Any:
        return getattr(import_module(f"tarifnik.commands.{self.data[name]}"), name)


@click.group(
    cls=Group,
    commands=_Commands(_MODULES),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="tarifnik")
def cli() -> None:
    """Russian electricity tariff resolutions, as a database that you can trust.

    Exit status: 0 done, warnings included; 1 something was refused, held or failed; 2 wrong usage.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Whatever the locale, Cyrillic must come out whole, and JSON must be UTF-8.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        chosen = chosen_language(asked_language(sys.argv[1:]))
        speak(chosen or terminals_language())
        exit_status = cli.main(prog_name="tarifnik", standalone_mode=False, obj=chosen)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show(text := io.StringIO())
        for line in text.getvalue().splitlines():
            tell(verbatim(line))
        exit_status = error.exit_code
    except (click.Abort, KeyboardInterrupt):
        tell(_INTERRUPTED)
        exit_status = 1
    except TarifnikError as error:
        if error.details:
            _log.debug("details of the failure:\n%s", error.details)
        tell(Message("Error: {message}", message=error))
        exit_status = 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        if not _reader_has_gone(error):
            _log.debug("the system's error", exc_info=True)
            tell(Message("Error: {message}", message=str(error)))
        # Python flushes the output as it exits, and would report the same failure again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        exit_status = 1
    except Exception as error:
        _log.exception("the command failed")
        tell(Message(_UNEXPECTED, fault=f"{type(error).__name__}: {error}"))
        exit_status = 1
    sys.exit(exit_status)


def _reader_has_gone(error: OSError) -> bool:
    """As in `tarifnik query | head`. Windows reports that as EINVAL, which has other causes too,
    so one more write finds out."""
    if error.errno == errno.EINVAL:
        try:
            print(flush=True)
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)
