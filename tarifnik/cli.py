"""The `tarifnik` command: its subcommands, and how failures become exit statuses."""

import io
import os
import sys

import click

from ingest import __version__
from schema.errors import TarifnikError, UsageError
from tarifnik.commands.corrections import correct
from tarifnik.commands.decisions import accept, diff, reject
from tarifnik.commands.entry import enter, mark
from tarifnik.commands.export import export
from tarifnik.commands.intake import ingest, reparse
from tarifnik.commands.outlets import completion, review, serve
from tarifnik.commands.output import tell
from tarifnik.commands.price import price
from tarifnik.commands.query import query
from tarifnik.commands.reports import findings, status
from tarifnik.commands.scrape import scrape
from tarifnik.commands.sql import sql


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="tarifnik")
def cli() -> None:
    """Russian electricity tariff resolutions, as a database that you can trust.

    Exit status: 0 done, warnings included; 1 something was refused, held or failed; 2 wrong usage.
    """


for _command in (
    *(ingest, scrape, reparse, status, findings),
    *(diff, review, accept, reject, correct, enter, mark),
    *(query, price, sql, export, serve, completion),
):
    cli.add_command(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Whatever the locale, Cyrillic must come out whole, and JSON must be UTF-8.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        exit_status = cli.main(prog_name="tarifnik", standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        exit_status = error.exit_code
    except (click.Abort, KeyboardInterrupt):
        tell("Interrupted. Each act is stored whole or not at all; run the command again to go on.")
        exit_status = 1
    except TarifnikError as error:
        tell(f"Error: {error}")
        exit_status = 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            tell(f"Error: {error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        exit_status = 1
    sys.exit(exit_status)
