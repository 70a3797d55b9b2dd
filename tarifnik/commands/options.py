"""Options that several commands share."""

import getpass
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from ingest import limits
from ingest.inputs.spellings import refuse_placeholder
from ingest.readers.encoding import from_system
from ingest.sources.settings import Settings
from ingest.store.connection import database_path
from parsers.regions.names import NAMES
from schema.codes import ActKind, Contract, PowerGroup, Voltage
from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.commands.speech import Command

F = TypeVar("F", bound=Callable[..., Any])
FILE = click.Path(dir_okay=False, path_type=Path)


class Text(click.ParamType[str]):
    name = "text"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return from_system(str(value))


TEXT = Text()


def command(*examples: str) -> Callable[[Callable[..., Any]], click.Command]:
    return click.command(
        cls=Command, epilog="\b\nExample:\n" + "\n".join(f"  {each}" for each in examples)
    )


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def coded(name: str, codes: Iterable[str], text: Message, **settings: Any) -> Callable[[F], F]:
    """An option that completes to codes, and also takes what `spellings` knows."""

    def complete(context: click.Context, parameter: click.Parameter, typed: str) -> list[str]:
        return [str(code) for code in codes if code.lower().startswith(typed.lower())]

    return click.option(name, type=TEXT, shell_complete=complete, help=text, **settings)


def flag(*names: str, help: Message) -> Callable[[F], F]:
    return click.option(*names, is_flag=True, help=help)


def region(text: Message | None = None, **settings: Any) -> Callable[[F], F]:
    text = text or Message("A code or a name: RU-PRI, Приморский.")
    return coded("--region", NAMES, text, **settings)


def terms_file(**settings: Any) -> Callable[[F], F]:
    text = Message(
        "The market operator's file, or a spreadsheet of monthly, zonal or hourly terms."
    )
    return click.option("--terms", "terms_file", help=text, **settings)


def require(given: dict[str, Any], *names: str) -> None:
    for name in names:
        if not given[name]:
            raise UsageError(Message("add {option}", option=f"--{name.replace('_', '-')}"))


def _who(context: click.Context, parameter: click.Parameter, given: str | None) -> str:
    try:
        return given or getpass.getuser()
    except (OSError, KeyError):
        raise UsageError(Message("the system does not say who you are; add --by")) from None


def _reason(context: click.Context, parameter: click.Parameter, given: str | None) -> str | None:
    refuse_placeholder(given)
    return given


def _terms(
    context: click.Context, parameter: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    pairs = [term.partition("=") for term in given]
    if len({name for name, equals, _ in pairs if equals}) < len(pairs):
        raise UsageError(Message("write each term once, as --set wholesale_average=2500,10"))
    return {name: value for name, _, value in pairs}


db = click.option(
    "--db",
    type=FILE,
    callback=lambda context, parameter, given: database_path(given),
    help=Message("The database. Else TARIFNIK_DB, else tariffs.db."),
)
form = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json", "csv"], case_sensitive=False),
    default="table",
    help=Message("How to print the records."),
)
by = click.option(
    "--by", "who", type=TEXT, callback=_who, help=Message("Who decides. Else the system's user.")
)
reason = click.option(
    "--reason", type=TEXT, callback=_reason, help=Message("Why; it is kept with the decision.")
)
on = click.option(
    "--on", type=TEXT, metavar="DATE", help=Message("A day: 2024-07-01 or 01.07.2024.")
)
voltage = coded("--voltage", Voltage, Message("HV, MV1, MV2, LV, or ВН, СН-1, СН-2, НН."))
power_group = coded(
    "--power-group", PowerGroup, Message("A code such as under_670kw, or «менее 670 кВт».")
)
consumer_group = click.option(
    "--consumer-group",
    type=click.IntRange(1, 99),
    help=Message("The item of the levelling criteria."),
)
contract = coded("--contract", Contract, Message("supply, purchase or supply_federal_grid."))
category = click.option(
    "--category", type=click.IntRange(1, 6), help=Message("The price category.")
)
sources = click.option(
    "--sources", type=FILE, help=Message("A TOML file that replaces the default sources.")
)
supplier = click.option("--supplier", type=TEXT, help=Message("Any unambiguous part of the name."))
typed_terms = click.option(
    "--set",
    "terms",
    type=TEXT,
    multiple=True,
    callback=_terms,
    metavar="TERM=VALUE",
    help=Message("A monthly term."),
)
terms = together(typed_terms, terms_file(type=FILE))
filters = together(
    region(multiple=True),
    click.option(
        "--supplier",
        type=TEXT,
        multiple=True,
        help=Message("Any part of a supplier's or a grid company's name."),
    ),
    on,
    coded(
        "--component", Component, Message("A code such as grid_single_rate, or СЕТ."), multiple=True
    ),
    voltage,
    power_group,
    consumer_group,
    contract,
    coded(
        "--kind",
        ActKind,
        Message("One of final_price, transmission, sales_markup, individual_transmission."),
    ),
    category,
)


no_cross_check = flag(
    "--no-cross-check", help=Message("Do not let camelot read PDF figures again.")
)
readers = together(
    no_cross_check,
    click.option(
        "--jobs",
        type=click.IntRange(1, limits.MOST_JOBS),
        help=Message("Documents at a time. Else one per core."),
    ),
)
network = together(
    click.option(
        "--proxy", metavar="URL", help=Message("An HTTP proxy. Else HTTP_PROXY and HTTPS_PROXY.")
    ),
    click.option(
        "--ca-bundle",
        type=FILE,
        envvar="TARIFNIK_CA_BUNDLE",
        help=Message("More root certificates to trust. Else TARIFNIK_CA_BUNDLE."),
    ),
    click.option(
        "--timeout",
        type=click.FloatRange(0.1),
        default=Settings.timeout,
        show_default=True,
        help=Message("Seconds to wait for a server."),
    ),
    click.option(
        "--pause",
        type=click.FloatRange(0),
        default=Settings.pause,
        show_default=True,
        help=Message("Seconds between requests, and before the first retry."),
    ),
)


trial = flag("--dry-run", help=Message("Check it against the source and the rules; store nothing."))
NOTHING_STORED = Message("This was a dry run: nothing was stored.")
