"""Help, and click's own messages, in the person's language."""

from collections.abc import Iterable
from typing import Any

import click

from tarifnik.language import LANGUAGES, translated


def _paragraphs(text: str) -> str:
    """One that begins with a backspace is set as it is written: an example."""
    return "\n\n".join(
        part.replace("Example:", translated("Example:"))
        if "\b" in part
        else translated(" ".join(part.split()))
        for part in text.split("\n\n")
    )


class _Formatter(click.HelpFormatter):
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, args, translated("Usage: "))

    def write_heading(self, heading: str) -> None:
        super().write_heading(translated(heading))

    def write_text(self, text: str) -> None:
        super().write_text(_paragraphs(text))

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2
    ) -> None:
        told = [(name, "  ".join(map(translated, text.split("  ")))) for name, text in rows]
        super().write_dl(told, col_max, col_spacing)


class _Context(click.Context):
    formatter_class = _Formatter


class Command(click.Command):
    context_class = _Context

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        # `main` has acted on it already, since help and faults of usage need it too.
        text = "The language for people. Else TARIFNIK_LANG, else the system's on a terminal."
        choice = click.Choice(LANGUAGES, case_sensitive=False)
        self.params.append(click.Option(["--lang"], type=choice, expose_value=False, help=text))

    def get_short_help_str(self, limit: int = 45) -> str:
        first = _paragraphs((self.help or "").split("\n\n")[0])
        return first.partition(". ")[0].removesuffix(".") + "."


class Group(Command, click.Group):
    pass


def asked_language(arguments: list[str]) -> str | None:
    flags = zip(arguments, [*arguments[1:], ""], strict=False)
    asked = [b if a == "--lang" else a[7:] for a, b in flags if a.partition("=")[0] == "--lang"]
    return asked[-1] if asked else None
