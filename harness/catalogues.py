"""The Russian catalogue, kept in step with the messages that the source marks."""

import ast
import io
import re

from babel.messages import Catalog, extract, mofile, pofile

from harness import PACKAGES, ROOT

PO = ROOT / "tarifnik" / "language" / "ru" / "LC_MESSAGES" / "tarifnik.po"
MO = PO.with_suffix(".mo")
# An id such as "{place}: {cause}" has nothing to translate.
_ONLY_JOINS = re.compile(r"(?:\{\w+(?::f|:%Y-%m)?\}|[\s:;,·()«»=+−–/-])*\.?")


def sources():
    paths = (path for package in PACKAGES for path in (ROOT / package).rglob("*"))
    return sorted((path for path in paths if path.suffix in (".py", ".html")), key=str)


def marked_in(path):
    """Each id, or pair of ids for a singular and a plural."""
    if path.suffix == ".py":
        tree = ast.parse(path.read_bytes())
        ids = [*_in_calls(tree), *_help_of_commands(tree)]
    else:
        with path.open("rb") as file:
            ids = [found[1] for found in extract.extract("jinja2.ext:babel_extract", file)]
    return [each for each in ids if isinstance(each, tuple) or not _ONLY_JOINS.fullmatch(each)]


def _in_calls(tree):
    """Babel's own extractor warns of each f-string, even one that is only an argument."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            name = getattr(node.func, "id", None)
            if name == "Message":
                yield node.args[0].value
            elif name == "counted":
                yield node.args[0].value, node.args[1].value


def _help_of_commands(tree):
    """A command's docstring is its help, and is translated a paragraph at a time."""
    for node in tree.body:
        decorators = map(ast.unparse, getattr(node, "decorator_list", ()))
        if any(re.match(r"\w+\.(?:command|group)\(", each) for each in decorators):
            for paragraph in ast.get_docstring(node).split("\n\n"):
                yield " ".join(paragraph.split())


def updated():
    """The catalogue with each new id added, untranslated, and each that is gone removed."""
    template = Catalog()
    for path in sources():
        for each in marked_in(path):
            template.add(each, locations=[(path.relative_to(ROOT).as_posix(), None)])
    with PO.open("rb") as file:
        catalogue = pofile.read_po(file)
    catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
    return catalogue


def files_of(catalogue):
    """The bytes of the file that people edit, and of the one that gettext reads."""
    po, mo = io.BytesIO(), io.BytesIO()
    pofile.write_po(po, catalogue, width=100, ignore_obsolete=True, sort_by_file=True)
    mofile.write_mo(mo, catalogue)
    return {PO: po.getvalue(), MO: mo.getvalue()}
