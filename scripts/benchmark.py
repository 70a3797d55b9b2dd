"""Speed and memory, as whole processes, side by side with the bare libraries. Linux or macOS."""

import argparse
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2 as pdfium

from harness.facts import extracted
from harness.months import as_list, month_of, peak_hours
from harness.variations import with_number, with_random_figures, with_years_shifted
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
# A child inherits its parent's peak memory, so a small process starts and measures it.
METER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


def measure(*command, allowed=(0,)):
    """Seconds, and the megabytes of the largest process."""
    # An installed program has its bytecode cached.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    reply = subprocess.check_output([sys.executable, "-c", METER, *map(str, command)], env=env)
    seconds, peak, status = map(float, reply.split())
    if status not in allowed:
        sys.exit(f"exit status {status:.0f}: {command}")
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def ingest(folder, *arguments, **options):
    return measure(
        *TARIFNIK, "ingest", *arguments, "--db", folder / f"{time.time_ns()}.db", **options
    )


def medians(rounds, **runs):
    """Median seconds, peak memory and the slowest run's seconds.

    The runs take turns, so that a busy moment of the machine falls on all of them.
    """
    results = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    columns = {name: zip(*(each[name] for each in results), strict=True) for name in runs}
    return {
        name: (statistics.median(seconds), max(peaks), max(seconds))
        for name, (seconds, peaks) in columns.items()
    }


def row(name, result, remark=""):
    print(f"| {name} | {result[0]:.2f} s | {result[1]:.0f} MB | {remark} |", flush=True)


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


def scan(folder, path, quick):
    if quick:
        short = pdfium.PdfDocument.new()
        short.import_pages(pdfium.PdfDocument(path), [0, 1, 2])
        short.save(path := folder / "short.pdf")
    plain = measure(sys.executable, "-c", TESSERACT, path)
    ours = measure(*TARIFNIK, "ingest", path, "--db", folder / "scan.db")
    row("plain Tesseract", plain, f"{plain[0] / len(pdfium.PdfDocument(path)):.2f} s a page")
    row("ingest", ours, f"{ours[0] / plain[0]:.2f} of it")
    row("reparse, from the cache", measure(*TARIFNIK, "reparse", "--db", folder / "scan.db"))


def write_acts(folder, texts, step):
    """Distinct acts, spread over every region and ten years, in folders of 1, 9 and 20 steps."""
    rng, regions = random.Random(1), sorted(NAMES, key=lambda code: code != "RU-PRI")
    originals = [(text, extracted(text).number) for text in (p.read_text("utf-8") for p in texts)]
    own = re.compile(
        r"(?i)приморского края|архангельской области|еврейской автономной области|республики саха"
    )
    for index in range(30 * step):
        text, number = originals[index % len(originals)]
        text = own.sub(
            NAMES[regions[index // len(originals) % len(regions)]][1],
            with_number(text, number, 10_000 + index),
        )
        text = with_years_shifted(text, index // (len(regions) * len(originals)) % 10)
        part = folder / f"{(index >= step) + (index >= 10 * step)}"
        part.mkdir(exist_ok=True)
        (part / f"{index}.txt").write_text(with_random_figures(text, rng)[0], "utf-8")


def scale(folder, texts, quick):
    step, rounds = (4, 1) if quick else (100, 9)
    row(f"the {len(texts)} texts", medians(rounds, run=lambda: ingest(folder, *texts))["run"])
    write_acts(folder, texts, step)
    stored = folder / "all.db"
    db = ("--db", stored)

    def afresh(*parts):
        stored.unlink(missing_ok=True)
        return measure(*TARIFNIK, "ingest", *(folder / p for p in parts), *db, allowed=(0, 1))

    hundred, thousand = medians(
        1 if quick else 5, hundred=lambda: afresh("0"), thousand=lambda: afresh("0", "1")
    ).values()
    row(f"{step} acts", hundred)
    row(
        f"{10 * step:,} acts",
        thousand,
        f"{10 * step / thousand[0]:.1f} acts a second, and {10 * step / thousand[2]:.1f} in the"
        f" slowest run; {thousand[0] / hundred[0]:.1f} times",
    )
    rest = measure(*TARIFNIK, "ingest", folder / "2", *db, allowed=(0, 1))
    row(
        f"{20 * step:,} more",
        rest,
        f"{20 * step / rest[0]:.1f} acts a second; {stored.stat().st_size / 1e6:.0f} MB stored",
    )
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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pdf", type=Path, help="a text PDF, beside pdfplumber and camelot")
    parser.add_argument("--pages", type=Path, help="a text PDF, beside itself ten times over")
    parser.add_argument("--scan", type=Path, help="a scanned PDF, beside plain Tesseract")
    parser.add_argument("--scale", type=Path, nargs="+", help="texts, to make 3,000 acts of")
    parser.add_argument("--bill", type=Path, help="price levels for June 2020")
    parser.add_argument("--quick", action="store_true", help="only enough to see that it runs")
    arguments = parser.parse_args()
    print("| Run | Wall time | Largest process | |\n| --- | ---: | ---: | --- |")
    for part in (pdf, pages, scan, scale, bill):
        if given := getattr(arguments, part.__name__):
            with tempfile.TemporaryDirectory() as folder:
                part(Path(folder), given, arguments.quick)


if __name__ == "__main__":
    main()
