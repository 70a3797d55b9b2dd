"""Other ways to look at the database: the workbench, review and serve; and shell completion."""

import webbrowser
from pathlib import Path
from threading import Thread

import click

from ingest.inputs import spellings
from ingest.store.snapshot import reading
from tarifnik.commands import options
from tarifnik.commands.output import count, say, tell
from tarifnik.exports.saving import replacing
from tarifnik.language import system_language, translated


@options.command("tarifnik review --output review.html")
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    default="review.html",
    show_default=True,
    help="The page to write.",
)
@options.region()
@click.option(
    "--acts",
    type=click.IntRange(0),
    default=30,
    show_default=True,
    help="How many of the latest acts to show in full. All that needs a decision is always shown.",
)
@options.db
def review(output: Path, region: str | None, acts: int, db: Path) -> None:
    """Write one offline HTML page: what needs a decision, then each act's tariffs."""
    from tarifnik.review.page import render

    with reading(db) as connection, replacing(output) as draft:
        page, waiting = render(connection, db, region and spellings.region(region), acts)
        draft.write_text(page, "utf-8")
    say(f"Wrote {output}: {count(waiting, 'item')} to decide.")


@options.command("tarifnik ui --no-browser")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Else any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.together(options.sources, options.by, options.db)
@click.pass_context
def ui(
    context: click.Context, port: int, no_browser: bool, sources: Path | None, who: str, db: Path
) -> None:
    """Open the workbench in a browser, on this machine alone."""
    from tarifnik import web
    from tarifnik.web.bench import Bench

    def ready(url: str) -> None:
        click.echo(url)
        tell("The workbench runs until Ctrl-C.")
        if not no_browser:
            Thread(target=webbrowser.open, args=[url], daemon=True).start()

    web.serve(Bench(db, who, context.obj or system_language(), sources), port, ready)


@options.command("tarifnik serve --port 8001")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8001,
    show_default=True,
    help="0 takes any free one.",
)
@options.db
def serve(port: int, db: Path) -> None:
    """Browse the database in Datasette, read-only and on this machine alone."""
    from tarifnik.exports import datasette

    datasette.serve(db, port, lambda url: click.echo(translated(f"Serving {url} until Ctrl-C.")))


@options.command("tarifnik completion bash")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that makes a shell complete commands, options and codes."""
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer
    click.echo(
        completer(context.find_root().command, {}, "tarifnik", "_TARIFNIK_COMPLETE").source()
    )
