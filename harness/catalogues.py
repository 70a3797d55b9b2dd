"""The messages marked in the source."""

import ast
import re

from babel.messages.extract import extract

from harness import ROOT

PACKAGES = ("schema", "parsers", "ingest", "tarifnik")
# An id such as "{place}: {cause}" has nothing to translate.
_ONLY_JOINS = re.compile(r"(?:\{\w*[^}]*\}|[\s:;,·()«»=+−–/-])*\.?")


def sources():
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*"))
    return sorted(path for path in paths if path.suffix in (".py", ".html"))


def marked_in(path):
    """Each id, or pair of ids for a singular and a plural."""
    if path.suffix == ".py":
        tree = ast.parse(path.read_bytes())
        ids = [*_in_calls(tree), *_help_of_commands(tree)]
    else:
        with path.open("rb") as file:
            ids = [found[1] for found in extract("jinja2.ext:babel_extract", file)]
    return [each for each in ids if isinstance(each, tuple) or not _ONLY_JOINS.fullmatch(each)]


def _in_calls(tree):
    """Babel's own reader of Python loses a message that is an argument of another."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            if ast.unparse(node.func) == "Message":
                yield node.args[0].value
            elif ast.unparse(node.func) == "counted":
                yield node.args[0].value, node.args[1].value


def _help_of_commands(tree):
    """A command's docstring is its help, and is translated a paragraph at a time."""
    for node in tree.body:
        decorators = map(ast.unparse, getattr(node, "decorator_list", ()))
        if any(re.match(r"\w+\.(?:command|group)\(", each) for each in decorators):
            for paragraph in ast.get_docstring(node).split("\n\n"):
                yield " ".join(paragraph.split())
