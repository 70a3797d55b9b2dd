"""Every message that a person may read, found in the source, as the catalogues must have it."""

import ast
import re

from harness import ROOT

PACKAGES = ("schema", "parsers", "ingest", "tarifnik")
# What is written here is for programs or for the reference manual, or is the translator itself.
_NOT_FOR_PEOPLE = (
    "tarifnik/language/names.py",
    "tarifnik/exports/dictionary.py",
    "parsers/regions/names.py",
    "ingest/readers/web/css.py",
    "ingest/readers/markup/latex.py",
)
_SQL = re.compile(
    r"(?i)^[\s(]*(?:select|insert|update|replace|delete|create|pragma|begin|exists)\b"
    r"|\bjoin \w+ \w+ |= [?:]|\b(?:coalesce|sum)\(| (?:is|not) null| in \(|order by"
    r"|\w_\w+, \w+_|^s\.\w"
)
# Words that are only compared with, or that go to other programs.
_INTERNAL = re.compile(
    r"PowerPoint Document|\w+ (?:Number|Currency|Date)$|XML Spreadsheet|other: |tarifnik/|module '"
    r"|Value error|Period \||not authorized|is a view|# Corr|private, |{} at {}|the act's {} $"
    r"|the correction {} {}"
)
# A form's fault begins with its field's name, which is taken off before it is shown.
_FIELD = re.compile(r"^(?:reason|since|company|from-{}|{}): (?=[A-Z].*\.$)")
_WORDS = re.compile(r"(?:^|(?<=[\s(]))[A-Za-z][a-z]+(?=[\s,.:;)?]|$)")
_IN_TEMPLATES = re.compile(r"""\b_\((?:"([^"]*)"|'([^']*)')""")


def _template(node):
    if isinstance(node, ast.Constant):
        return node.value
    return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)


def _is_command(node):
    return any(re.search(r"command|group", ast.unparse(each)[:20]) for each in node.decorator_list)


def _strings(node, source):
    """Docstrings are left out, but for those of commands, which are their help."""
    if (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)) or isinstance(
        node, ast.Assert
    ):
        return
    if isinstance(node, ast.FunctionDef) and _is_command(node):
        yield from (
            " ".join(part.split()) for part in (ast.get_docstring(node) or "").split("\n\n")
        )
    is_text = isinstance(node, ast.JoinedStr) or (
        isinstance(node, ast.Constant) and isinstance(node.value, str)
    )
    if is_text and not re.match(rb"r|fr", source[node.lineno - 1][node.col_offset :]):
        yield _template(node)
    children = ast.iter_child_nodes(node)
    if isinstance(node, ast.JoinedStr):
        children = (part.value for part in node.values if isinstance(part, ast.FormattedValue))
    for child in children:
        yield from _strings(child, source)


def _is_prose(text):
    plain = re.sub(r"`[^`]*`", "", text)
    is_example = text.startswith("tarifnik ") and not text.startswith("tarifnik does")
    spaced = " " in plain.strip() and "\n" not in plain
    return bool(
        spaced
        and _WORDS.search(plain)
        and not (is_example or _SQL.search(text) or _INTERNAL.match(text))
    )


def messages():
    """Each English template, with a file that has it."""
    found = {}
    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*")):
        name = path.relative_to(ROOT).as_posix()
        if path.suffix == ".py" and name not in _NOT_FOR_PEOPLE:
            source = path.read_bytes()
            texts = filter(_is_prose, _strings(ast.parse(source), source.splitlines()))
        elif path.suffix == ".html":
            texts = (a or b for a, b in _IN_TEMPLATES.findall(path.read_text("utf-8")))
        else:
            continue
        for text in texts:
            found.setdefault(_FIELD.sub("", text.strip()), name)
    return found
