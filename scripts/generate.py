"""Write again what is generated: docs, the catalogue, and with --corpus the extractions."""

import argparse
import inspect
import json
import tempfile
from pathlib import Path

import click

from harness import CORPUS, ROOT, specimen, specimens
from harness.catalogues import files_of, updated
from harness.facts import published
from harness.typeset import to_pdf
from ingest import limits
from ingest.store.database import writing
from schema.components import SPECS
from schema.families import all_choices
from schema.findings import Code
from schema.terms import formula_text
from tarifnik.cli import cli
from tarifnik.exports.dictionary import VIEWS, columns_of, describe
from tarifnik.pricing.rules import Rule

START, END = "<!-- generated -->\n", "<!-- end of generated -->\n"


def table(header, rows):
    lines = (header, ["---"] * len(header), *rows)
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def commands():
    root = click.Context(cli, info_name="tarifnik", terminal_width=96)
    helps = {name: c.get_help(click.Context(c, root, name)) for name, c in cli.commands.items()}
    return "\n".join(f"## {name}\n\n```text\n{text}\n```\n" for name, text in helps.items())


def dictionary():
    with tempfile.TemporaryDirectory() as folder, writing(Path(folder) / "empty.db") as db:
        columns = {view: columns_of(db.conn, view) for view in VIEWS}
    views = "\n".join(
        f"## {view}\n\n{text}\n\n"
        + table(("Column", "Meaning"), ((f"`{c}`", describe(view, c)) for c in columns[view]))
        for view, text in VIEWS.items()
    )
    rows = (
        (
            f"`{code}`",
            s.base + f"<sup>{s.name}</sup>" * bool(s.name),
            s.meaning,
            s.unit,
            "{:,} to {:,}".format(*s.plausible) if s.plausible else "",
        )
        for code, s in SPECS.items()
    )
    return f"{views}\n## Components\n\n" + table(
        ("Code", "Symbol", "Meaning", "Unit", "Plausible figure"), rows
    )


def families():
    named = {choice.family.name: choice.family.terms for choice in all_choices()}
    rows = (
        (f"`{name}`", f"`{formula_text(terms)}`")
        for name, terms in named.items()
        if "levelled" not in name
    )
    return table(("Family", "Formula"), sorted(rows))


def findings():
    errors = ((f"`{c}`", c.meaning, c.holds.value, c.remedy) for c in Code if c.severity == "error")
    warnings = ((f"`{c}`", c.meaning, c.remedy) for c in Code if c.severity == "warning")
    return (
        "## Errors\n\n" + table(("Code", "Meaning", "Holds", "What to do"), errors)
        + "\n## Warnings\n\n" + table(("Code", "Meaning", "What to do"), warnings)
    )  # fmt: skip


def rules():
    return table(("Rule", "How sure"), ((rule.text, rule.mark) for rule in Rule))


def limit_table():
    found = inspect.getmembers(limits, lambda member: isinstance(member, limits.Limit))
    return table(("At most", "Of"), ((f"{limit.most:,}", limit.of) for _, limit in found))


SECTIONS = {
    "commands": commands,
    "data": dictionary,
    "formulas": families,
    "findings": findings,
    "bills": rules,
    "limits": limit_table,
}


def page(name):
    """A doc's path, and its text with the generated part up to date."""
    path = ROOT / "docs" / f"{name}.md"
    before, _, rest = path.read_text("utf-8").partition(START)
    return path, f"{before}{START}\n{SECTIONS[name]()}\n{END}{rest.partition(END)[2]}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", action="store_true", help="then read the diff: it is the test")
    files = dict(map(page, SECTIONS))
    if parser.parse_args().corpus:
        for path in specimens():
            lines = json.dumps(sorted(published(path.read_bytes())), ensure_ascii=False, indent=0)
            files[path.with_suffix(".expected.json")] = lines + "\n"
        if not (pdf := CORPUS / "primorsky-2023-65-23.pdf").exists():
            pdf.write_bytes(to_pdf(specimen("primorsky")))
    contents = {path: text.encode() for path, text in files.items()} | files_of(updated())
    for path, content in contents.items():
        if not path.exists() or path.read_bytes() != content:
            path.write_bytes(content)
            print("wrote", path.relative_to(ROOT))


if __name__ == "__main__":
    main()
