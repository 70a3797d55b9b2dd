"""The `tarifnik` command: its subcommands, and how failures become exit statuses."""

import io
import os
import sys

import click

from ingest import __version__
from schema.errors import TarifnikError, UsageError
from tarifnik.commands import answers, corrections, decisions, intake, outlets, reports
from tarifnik.output import tell


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="tarifnik")
def cli() -> None:
    """Russian electricity tariff resolutions, as a database that you can trust.

    Exit status: 0 done, warnings included; 1 something was refused, held or failed; 2 wrong usage.
    """


for _command in (
    *(intake.ingest, intake.scrape, intake.reparse, reports.status, reports.findings),
    *(decisions.diff, outlets.review, decisions.accept, decisions.reject, corrections.correct),
    *(answers.query, answers.price, answers.sql, outlets.export, outlets.serve, outlets.completion),
):
    cli.add_command(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Whatever the locale, Cyrillic must come out whole, and JSON must be UTF-8.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        status = cli.main(prog_name="tarifnik", standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        status = error.exit_code
    except (click.Abort, KeyboardInterrupt):
        tell("Interrupted. Each act is stored whole or not at all; run the command again to go on.")
        status = 1
    except TarifnikError as error:
        tell(f"Error: {error}")
        status = 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            tell(f"Error: {error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    sys.exit(status)
