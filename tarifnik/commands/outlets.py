"""Other ways to look at the database: the workbench, review and serve; and shell completion."""

import webbrowser
from pathlib import Path
from threading import Thread

import click
from click.shell_completion import get_completion_class

from ingest.inputs import spellings
from ingest.store.snapshot import reading
from schema.messages import Message, counted
from tarifnik.commands import options
from tarifnik.commands.output import say, tell
from tarifnik.exports.saving import replacing
from tarifnik.language import system_language, translated


@options.command("tarifnik review --output review.html")
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    default="review.html",
    show_default=True,
    help=Message("The page to write."),
)
@options.region()
@click.option(
    "--acts",
    type=click.IntRange(0),
    default=30,
    show_default=True,
    help=Message(
        "How many of the latest acts to show in full. All that needs a decision is always shown."
    ),
)
@options.db
def review(output: Path, region: str | None, acts: int, db: Path) -> None:
    """Write one offline HTML page: what needs a decision, then each act's tariffs."""
    from tarifnik.review.page import render

    with reading(db) as connection, replacing(output) as draft:
        page, waiting = render(connection, db, region and spellings.region(region), acts)
        draft.write_text(page, "utf-8")
    items = counted("{count:,} item to decide", "{count:,} items to decide", waiting)
    say(Message("Wrote {file}: {items}.", file=str(output), items=items))


@options.command("tarifnik ui --no-browser")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, help=Message("Else any free one.")
)
@options.flag("--no-browser", help=Message("Only print the address."))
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
        tell(Message("The workbench runs until Ctrl-C."))
        if not no_browser:
            Thread(target=webbrowser.open, args=[url], daemon=True).start()

    web.serve(Bench(db, who, context.obj or system_language(), sources), port, ready)


@options.command("tarifnik serve --port 8001")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8001,
    show_default=True,
    help=Message("0 takes any free one."),
)
@options.db
def serve(port: int, db: Path) -> None:
    """Browse the database in Datasette, read-only and on this machine alone."""
    from tarifnik.exports import datasette

    def ready(url: str) -> None:
        click.echo(translated(Message("Serving {url} until Ctrl-C.", url=url)))

    datasette.serve(db, port, ready)


@options.command("tarifnik completion bash")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that makes a shell complete commands, options and codes."""
    completer = get_completion_class(shell)
    assert completer
    click.echo(
        completer(context.find_root().command, {}, "tarifnik", "_TARIFNIK_COMPLETE").source()
    )
