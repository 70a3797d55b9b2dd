"""What every command has: --lang and --verbose, and help in the person's language."""

import gettext
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from schema.messages import Message, counted
from tarifnik.commands.output import start_log
from tarifnik.language import LANGUAGES, language, translated
from tarifnik.language.catalogue import DOMAIN, FOLDER

if TYPE_CHECKING:  # Never run: click asks gettext for these, so the catalogue must have them.
    Message("Usage:")
    Message("Options")
    Message("Commands")
    Message("default: {default}")
    Message("Show this message and exit.")
    Message("Show the version and exit.")
    Message("Try '{command} {option}' for help.")
    Message("Missing command.")
    Message("Missing argument")
    Message("No such command {name!r}.")
    Message("No such option {name!r}.")
    Message("Option {name!r} does not take a value.")
    Message("Invalid value for {param_hint}: {message}")
    Message("{value!r} is not a valid {number_type}.")
    Message("{value} is not in the range {range}.")
    Message("{name} {filename!r} is a directory.")
    Message("{name} {filename!r} is not readable.")
    Message("file")
    counted("Did you mean {possibility}?", "(Did you mean one of: {possibilities}?)", 1)
    counted("Got unexpected extra argument ({args})", "Got unexpected extra arguments ({args})", 1)
    counted("{value!r} is not {choice}.", "{value!r} is not one of {choices}.", 1)
    counted(
        "Option {name!r} requires an argument.", "Option {name!r} requires {nargs} arguments.", 1
    )


def speak(name: str) -> None:
    """Choose the language of this process: ours, and click's."""
    language.set(name)
    if name != "en":
        gettext.bindtextdomain(DOMAIN, FOLDER)
        gettext.textdomain(DOMAIN)
        os.environ["LANGUAGE"] = name


def asked_language(arguments: list[str]) -> str | None:
    """The last --lang. Help and faults of usage need it before click has parsed anything."""
    asked = None
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=False):
        flag, equals, value = argument.partition("=")
        if flag == "--lang":
            asked = value if equals else following
    return asked


def _help(text: str) -> str:
    """click keeps only the English of a piece of help, which is its id."""
    return translated(Message(" ".join(text.split())))


class _Formatter(click.HelpFormatter):
    def write_text(self, text: str) -> None:
        if text.startswith("\b"):  # click's mark for what is set as it is written: the examples.
            super().write_text(text.replace("Example:", translated(Message("Example:"))))
        else:
            super().write_text("\n\n".join(map(_help, text.split("\n\n"))))

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2
    ) -> None:
        # Two spaces part an option's help from click's own "[default: 30]".
        told = [(name, "  ".join(map(_help, text.split("  ")))) for name, text in rows]
        super().write_dl(told, col_max, col_spacing)


class _Context(click.Context):
    formatter_class = _Formatter


class Command(click.Command):
    context_class = _Context

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        click.option(
            "--lang",
            type=click.Choice(LANGUAGES, case_sensitive=False),
            expose_value=False,
            help=Message(
                "The language for people. Else TARIFNIK_LANG, else the system's on a terminal."
            ),
        )(self)
        click.option(
            "--verbose",
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=lambda context, parameter, given: start_log() if given else None,
            help=Message("Log each decision, and the details of a failure, to standard error."),
        )(self)

    def get_short_help_str(self, limit: int = 45) -> str:
        first_paragraph = _help((self.help or "").split("\n\n")[0])
        return first_paragraph.partition(". ")[0].removesuffix(".") + "."


class Group(Command, click.Group):
    pass
