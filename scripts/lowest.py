"""Install the lowest version of each dependency into a fresh environment, and use them all.

It starts with nothing but Python, so each check imports the libraries that it needs.
"""

import argparse
import io
import json
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from importlib import import_module
from pathlib import Path

from harness import CORPUS, ROOT, specimen
from harness.cli import Desk
from harness.site import Site

PDF = CORPUS / "primorsky-2023-65-23.pdf"


def requirements():
    """All that a user may install, which leaves out the `dev` extra."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["serve"]]


def lowest(requirement):
    """`httpx>=0.28,<1` gives `httpx==0.28`."""
    found = re.fullmatch(r"(?P<name>[\w.-]+)>=(?P<version>[\w.]+)(?:,<[\w.]+)?", requirement)
    if not found:
        raise ValueError(f"{requirement} has no lower bound")
    return f"{found['name']}=={found['version']}"


def stated_figures(path):
    facts = json.loads(path.with_suffix(".expected.json").read_text("utf-8"))
    found = (re.search(r": value .* = ([\d.]+) ", fact) for fact in facts)
    return sorted(match[1] for match in found if match)


def check_figures(desk, path):
    found, expected = sorted(desk.figures("status = 'stated'")), stated_figures(path)
    assert found == expected != [], (found, expected)


def a_pdf_with_the_cross_check(desk):
    desk.run("ingest", PDF)
    check_figures(desk, PDF)
    assert desk.figures("status = 'stated' and cross_checked is not 1") == []


def _rows():
    return [line.split("\t") for line in specimen("markup-one").split("\n")]


def a_workbook(desk):
    from openpyxl import Workbook, load_workbook

    book = Workbook()
    for row in _rows():
        book.active.append(row)
    book.save(file := io.BytesIO())
    desk.ingest(file.getvalue(), "act.xlsx")
    check_figures(desk, CORPUS / "markup-one-table.txt")
    desk.run("export", "tariffs.xlsx")
    assert load_workbook(desk.folder / "tariffs.xlsx").sheetnames


def a_web_page_from_a_server(desk):
    lines = (
        f"<table><tr><td>{'<td>'.join(row)}</table>" if row[1:] else f"<p>{row[0]}</p>"
        for row in _rows()
    )
    hidden = "<style>.old { display: none }</style><p class=old>0,11111 0,22222</p>"
    page = f"<html><body>{hidden}{''.join(lines).replace('</table><table>', '')}</body></html>"
    with Site() as site:
        site.pages["/robots.txt"] = "User-agent: *\nDisallow: /private"
        path = site.publish("Об установлении сбытовых надбавок", "1", "2024-01-01", page.encode())
        site.faults[path].append("drop")
        desk.run("scrape", "--sources", desk.save("sources.toml", site.sources()), "--pause", "0")
    check_figures(desk, CORPUS / "markup-one-table.txt")


def the_workbench(desk):
    import httpx

    desk.run("ingest", PDF.with_suffix(".txt"))
    with desk.workbench(new_python=True) as address:
        page = httpx.get(
            f"{address}tariffs?region=RU-PRI&on=2024-07-01", trust_env=False, timeout=60
        )
    assert "65/23" in page.text, page.text


def every_module(desk):
    """It reaches the libraries that only a rare kind of file needs."""
    for package in ("schema", "parsers", "ingest", "tarifnik"):
        for path in sorted((ROOT / package).rglob("[!_]*.py")):
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    for library in ("asn1crypto.cms", "datasette.app", "olefile", "tomli_w", "xlrd"):
        import_module(library)


CHECKS = (
    a_pdf_with_the_cross_check,
    a_workbook,
    a_web_page_from_a_server,
    the_workbench,
    every_module,
)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--here", action="store_true", help="check what is installed already")
    if parser.parse_args().here:
        for check in CHECKS:
            with tempfile.TemporaryDirectory() as folder:
                check(Desk(Path(folder)))
            print(f"works: {check.__name__.replace('_', ' ')}", flush=True)
        return 0
    pins = [lowest(requirement) for requirement in requirements()]
    print("Installing", *pins, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        builder = venv.EnvBuilder(with_pip=True)
        builder.create(folder)
        python = builder.ensure_directories(folder).env_exe
        install = [python, "-m", "pip", "install", "--quiet", "--only-binary", ":all:", *pins]
        checks = [python, "-m", "scripts.lowest", "--here"]
        return subprocess.call(install) or subprocess.call(checks, cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
