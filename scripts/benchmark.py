"""Speed and memory, as whole processes, side by side with the bare libraries. Linux or macOS."""

import argparse
import gc
import os
import random
import re
import statistics
import sys
import tempfile
import time
from datetime import date
from functools import partial
from pathlib import Path
from unittest import mock

import httpx
import pypdfium2 as pdfium

from harness.archive import write_archive
from harness.cli import Desk
from harness.facts import extracted
from harness.measuring import measure, medians, row
from harness.months import as_list, month_of, peak_hours
from harness.variations import with_number, with_random_figures, with_years_shifted
from harness.year import write_months
from ingest.pipeline.workers import OBJECTS_BETWEEN_COLLECTIONS
from parsers.ledger.accounts import Ledger
from parsers.regions.names import NAMES

TARIFNIK = (sys.executable, "-m", "tarifnik")
PLUMBER = (
    "import sys, pdfplumber\nfor page in pdfplumber.open(sys.argv[1]).pages: page.extract_tables()"
)
CAMELOT = "import sys, camelot\ncamelot.read_pdf(sys.argv[1], pages='all', flavor='lattice')"
# Rendering is counted on both sides. Tesseract's own threads would only slow it down.
TESSERACT = """
import os, subprocess, sys, tempfile, pypdfium2
with tempfile.TemporaryDirectory() as folder:
    pages = pypdfium2.PdfDocument(sys.argv[1])
    first, *rest = [page.render(300 / 72, grayscale=True).to_pil() for page in pages]
    first.save(f"{folder}/pages.tif", save_all=True, append_images=rest, dpi=(300, 300))
    env = os.environ | {"OMP_THREAD_LIMIT": "1"}
    subprocess.run(["tesseract", f"{folder}/pages.tif", "-", "-l", "rus"], env=env, check=True)
"""
IDLE_THREAD = """
import threading
threading.Thread(target=threading.Event().wait, daemon=True).start()
"""


def ingest(folder, *arguments, program=TARIFNIK, **options):
    (db := folder / "scratch.db").unlink(missing_ok=True)
    return measure(*program, "ingest", *arguments, "--db", db, **options)


def release_program(release, folder):
    """A release spawns its workers only beside another thread, so it is started with one."""
    (site := folder / "site").mkdir(exist_ok=True)
    if os.environ["TARIFNIK_WORKERS"] == "spawn":
        (site / "sitecustomize.py").write_text(IDLE_THREAD, "utf-8")
    return ("env", f"PYTHONPATH={release}:{site}", sys.executable, "-P", *TARIFNIK[1:])


def beside_release(name, folder, arguments, release, rounds):
    """`release` is a checkout of it, which is run by this Python; or None, to measure this one."""
    programs = {"now": TARIFNIK}
    if release:
        programs["then"] = release_program(release, folder)
    run = partial(ingest, folder, *arguments, allowed=(0, 1))
    found = medians(rounds, **{key: partial(run, program=each) for key, each in programs.items()})
    if release:
        row(f"{name}, the release", found["then"])
    row(name, found["now"], f"{found['now'][0] / found['then'][0]:.2f} of it" if release else "")
    return found["now"]


def foreign(folder, path, quick, release):
    beside_release("refusing it", folder, [path], release, 1 if quick else 3)


def pdf(folder, path, quick):
    found = medians(
        1 if quick else 5,
        plumber=lambda: measure(sys.executable, "-c", PLUMBER, path),
        camelot=lambda: measure(sys.executable, "-c", CAMELOT, path),
        alone=lambda: ingest(folder, path, "--no-cross-check"),
        checked=lambda: ingest(folder, path),
    )
    row("bare pdfplumber", found["plumber"])
    row(
        "ingest --no-cross-check",
        found["alone"],
        f"{found['alone'][0] / found['plumber'][0]:.2f} of it",
    )
    row("bare camelot", found["camelot"])
    row("ingest", found["checked"], f"{found['checked'][0] / found['camelot'][0]:.2f} of it")


def pages(folder, path, quick):
    source, longer = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    for _ in range(2 if quick else 10):
        longer.import_pages(source)
    longer.save(folder / "longer.pdf")
    found = medians(
        1,
        once=lambda: ingest(folder, path),
        tenfold=lambda: ingest(folder, folder / "longer.pdf", allowed=(0, 1)),
    )
    row(f"{len(source)} pages", found["once"])
    row(
        f"{len(longer)} pages",
        found["tenfold"],
        f"{found['tenfold'][0] / found['once'][0]:.1f} times",
    )


def scan(folder, path, quick, rounds=3):
    if quick:
        short = pdfium.PdfDocument.new()
        short.import_pages(pdfium.PdfDocument(path), [0, 1, 2])
        short.save(path := folder / "short.pdf")
    plain, ours = medians(
        1 if quick else rounds,
        plain=lambda: measure(sys.executable, "-c", TESSERACT, path),
        ours=lambda: ingest(folder, path),
    ).values()
    row("plain Tesseract", plain, f"{plain[0] / len(pdfium.PdfDocument(path)):.2f} s a page")
    row("ingest", ours, f"{ours[0] / plain[0]:.2f} of it")
    row("reparse, from the cache", measure(*TARIFNIK, "reparse", "--db", folder / "scratch.db"))


def write_acts(folder, texts, step, steps=30):
    """Distinct acts, spread over every region and ten years, in folders of 1, 9 and 20 steps."""
    rng, regions = random.Random(1), sorted(NAMES, key=lambda code: code != "RU-PRI")
    originals = [(text, extracted(text).number) for text in (p.read_text("utf-8") for p in texts)]
    own = re.compile(
        r"(?i)приморского края|архангельской области|еврейской автономной области"
        r"|республики саха(?:\s\(якутия\))?"
    )
    for index in range(steps * step):
        text, number = originals[index % len(originals)]
        text = own.sub(
            NAMES[regions[index // len(originals) % len(regions)]][1],
            with_number(text, number, 10_000 + index),
        )
        text = with_years_shifted(text, index // (len(regions) * len(originals)) % 10)
        part = folder / f"{(index >= step) + (index >= 10 * step)}"
        part.mkdir(exist_ok=True)
        (part / f"{index}.txt").write_text(with_random_figures(text, rng)[0], "utf-8")


def scale(folder, texts, quick, release):
    step, rounds = (4, 1) if quick else (100, 9)
    row(f"the {len(texts)} texts", medians(rounds, run=lambda: ingest(folder, *texts))["run"])
    write_acts(folder, texts, step)
    hundred = beside_release(f"{step} acts", folder, [folder / "0"], None, min(rounds, 3))
    thousand = beside_release(
        f"{10 * step:,} acts", folder, [folder / "0", folder / "1"], release, min(rounds, 3)
    )
    print(f"| ten times the acts | | | {thousand[0] / hundred[0]:.1f} times the time |")
    desk = Desk(folder)
    db = ("--db", desk.db)
    whole = measure(*TARIFNIK, "ingest", *(folder / part for part in "012"), *db, allowed=(0, 1))
    megabytes = desk.db.stat().st_size / 1e6
    row(f"{30 * step:,} acts", whole, f"{30 * step / whole[0]:.1f} a second; {megabytes:.0f} MB")
    consumer = ("--region", "Приморский", "--on", "01.08.2024", "--voltage", "ВН", *db)
    priced = ("--category", "4", "--contract", "supply", "--supplier", "РТ-Энерго")
    row(
        f"query, {30 * step:,} acts",
        medians(rounds, run=lambda: measure(*TARIFNIK, "query", *consumer))["run"],
    )
    row(
        f"price, {30 * step:,} acts",
        medians(rounds, run=lambda: measure(*TARIFNIK, "price", *consumer, *priced))["run"],
    )
    workbench(desk, rounds)


def targets(folder, shared, quick, release):
    """Only the three ratios that have a target, each from few runs."""
    rounds, count = (1, 10) if quick else (3, 300)
    write_acts(folder, sorted((shared / "resolutions").glob("*.txt")), count, steps=1)
    beside_release(f"{count} acts (target 1.15)", folder, [folder / "0"], release, rounds)
    path = shared / "typeset" / "primorsky-2023-65-23.writer.pdf"
    plumber, ours = medians(
        rounds,
        plumber=lambda: measure(sys.executable, "-c", PLUMBER, path),
        ours=lambda: ingest(folder, path, "--no-cross-check"),
    ).values()
    row("bare pdfplumber", plumber)
    row("ingest --no-cross-check (target 0.5)", ours, f"{ours[0] / plumber[0]:.2f} of it")
    scan(folder, shared / "typeset" / "primorsky-2023-65-23.scan300.pdf", quick, rounds=1)


def formulas(folder, shared, quick):
    """Acts whose formulas are objects or metafiles, each beside its twin with Word's own."""
    for path in sorted((shared / "field" / "formulas").iterdir()):
        if path.suffix not in (".docx", ".odt", ".xml"):
            continue
        twin = shared / "typeset" / f"{path.name.partition('.')[0]}.docx"
        omml, stored = medians(
            1 if quick else 5,
            omml=partial(ingest, folder, twin),
            stored=partial(ingest, folder, path),
        ).values()
        row(f"{twin.name}, OMML", omml)
        row(f"{path.name} (target 2)", stored, f"{stored[0] / omml[0]:.2f} of it")


def ledger_seconds(contents):
    """What the ledger alone takes of parsing these documents, in this process."""
    seconds = 0.0
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # As in a worker.

    def timed(step):
        def run(*arguments):
            nonlocal seconds
            start = time.perf_counter()
            result = step(*arguments)
            seconds += time.perf_counter() - start
            return result

        return run

    with mock.patch.multiple(
        Ledger, __init__=timed(Ledger.__init__), flagged=timed(Ledger.flagged)
    ):
        for content in contents:
            extracted(content)
    return seconds


def ledger(folder, texts, quick):
    count, longer = (5, 2) if quick else (100, 10)
    write_acts(folder, texts, count, steps=1)
    whole = ingest(folder, folder / "0", "--jobs", "1", allowed=(0, 1))
    row(f"{count} acts, one worker", whole)
    own = ledger_seconds(path.read_bytes() for path in (folder / "0").iterdir())
    print(f"| their ledgers | {own:.2f} s | | {own / whole[0]:.2f} of it |")
    text = max((path.read_text("utf-8") for path in texts), key=len)
    once, manifold = (
        statistics.median(ledger_seconds([text * times]) for _ in range(3)) for times in (1, longer)
    )
    print(f"| the longest one's ledger | {once:.3f} s | | |")
    print(f"| of {longer} times that text | {manifold:.3f} s | | {manifold / once:.1f} times |")


def workbench(desk, rounds):
    ((document,),) = desk.sql("select sha256 from documents order by rowid desc limit 1")
    where = "region=RU-PRI&on=2024-08-01"
    addresses = {
        "inbox": "",
        "review": f"review/{document}",
        "tariffs": f"tariffs?{where}",
        "history": f"tariffs/term?{where}&component=grid_losses&voltage=HV",
        "regions": "coverage?on=2024-08-01",
        "bill": "bill",
    }
    time_pages(desk, addresses, rounds)


def register(folder, db, quick):
    """The pages that must answer in 0.3 s with 5,000 acts. A database that exists is used again."""
    desk = Desk(folder)
    desk.db = db = desk.db if quick else db.resolve()
    if not db.exists():
        size = 9 if quick else 5000
        (acts := folder / "acts").mkdir()
        write_archive(acts, size)
        row(f"{size:,} acts", measure(*TARIFNIK, "ingest", acts, "--db", db, allowed=(0, 1)))
    consumer = "region=RU-PRI&month=2024-08&voltage=HV&power_kw=700&category=4&supplier=РТ-Энерго"
    addresses = {
        "register (target 0.3)": "acts",
        "search (target 0.3)": "acts?q=приморский+рт-энерго+2024",
        "widest search (target 0.3)": "acts?q=на+год",
        "price (target 0.3)": f"price?{consumer}",
        "inbox": "",
        "regions": "coverage?on=2026-08-01",
    }
    time_pages(desk, addresses, 1 if quick else 9)


def time_pages(desk, addresses, rounds):
    with (
        desk.workbench("--db", desk.db, new_python=True) as url,
        httpx.Client(trust_env=False, timeout=120) as client,
    ):
        for name, address in addresses.items():
            replies = [client.get(url + address).raise_for_status() for _ in range(rounds)]
            seconds = [reply.elapsed.total_seconds() for reply in replies]
            first, usual = seconds[0], statistics.median(seconds)
            print(f"| page: {name} | {usual:.2f} s | | {first:.2f} s the first time |")


def bill(folder, levels, quick):
    load = month_of(2020, 6)
    (folder / "load.csv").write_text(as_list(load), "utf-8")
    (folder / "peaks.csv").write_text(peak_hours(load), "utf-8")
    command = (
        *(*TARIFNIK, "bill", "--month", "2020-06", "--region", "RU-BA", "--voltage", "MV2"),
        *("--power-kw", "200", "--load", folder / "load.csv", "--plan", folder / "load.csv"),
        *("--load-time", "moscow", "--peak-hours", folder / "peaks.csv", "--night", "23-7"),
        *("--planned-hours", "8-16,20-21", "--levels", levels),
    )
    row("bill, six categories", medians(1 if quick else 9, run=lambda: measure(*command))["run"])
    year_beside_month(folder, quick)


def year_beside_month(folder, quick):
    """Each is given only its own files, so the month does not pay for reading the year's."""

    def command(name, last):
        files = write_months(folder / name, [date(2025, n, 1) for n in range(1, last + 1)])
        return (
            *(*TARIFNIK, "bill", "--month", f"2025-01..2025-{last:02}", "--region", "RU-MOW"),
            *("--voltage", "MV2", "--power-kw", "200", "--night", "23-7"),
            *(
                word
                for role, path in files.items()
                for word in (f"--{role.replace('_', '-')}", path)
            ),
        )

    month, year = command("month", 1), command("year", 2 if quick else 12)
    for name, more in (("", ()), (", with the workbook", ("--output", folder / "bill.xlsx"))):
        runs = {"month": partial(measure, *month, *more), "year": partial(measure, *year, *more)}
        found = medians(1 if quick else 5, **runs)
        row(f"bill, an invented month{name}", found["month"])
        times = found["year"][0] / found["month"][0]
        row(f"bill, its year{name}", found["year"], f"{times:.1f} times the month")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pdf", type=Path, help="a text PDF, beside pdfplumber and camelot")
    parser.add_argument("--pages", type=Path, help="a text PDF, beside itself ten times over")
    parser.add_argument("--scan", type=Path, help="a scanned PDF, beside plain Tesseract")
    parser.add_argument("--scale", type=Path, nargs="+", help="texts, to make 3,000 acts of")
    parser.add_argument("--register", type=Path, help="a database of 5,000 acts, made if absent")
    parser.add_argument("--ledger", type=Path, nargs="+", help="texts, for the ledger's share")
    parser.add_argument("--foreign", type=Path, help="a scan of an act that is not ours")
    parser.add_argument("--targets", type=Path, help="the reference documents, for three ratios")
    parser.add_argument("--formulas", type=Path, help="the same, for formulas that are objects")
    parser.add_argument("--release", type=Path, help="a checkout of it, to run beside this one")
    parser.add_argument("--fork", action="store_true", help="start workers as on Linux")
    parser.add_argument("--bill", type=Path, help="price levels for June 2020")
    parser.add_argument("--quick", action="store_true", help="only enough to see that it runs")
    arguments = parser.parse_args()
    # Most users are on Windows, where workers are spawned.
    os.environ["TARIFNIK_WORKERS"] = "fork" if arguments.fork else "spawn"
    print("| Run | Wall time | Largest process | |\n| --- | ---: | ---: | --- |")
    for part in (targets, formulas, pdf, pages, scan, foreign, scale, register, ledger, bill):
        if given := getattr(arguments, part.__name__):
            baseline = (arguments.release,) if part in (targets, foreign, scale) else ()
            with tempfile.TemporaryDirectory() as folder:
                part(Path(folder), given, arguments.quick, *baseline)


if __name__ == "__main__":
    main()
