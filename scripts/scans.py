"""The scan campaign: specimens with random figures and names, ever worse scanned, and blemished."""

import argparse
import random
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import product
from multiprocessing import Pool

from harness import specimen
from harness.accounting import unaccounted
from harness.blemishes import signed, stamped, unevenly_lit, with_faulty_layer
from harness.facts import extracted, facts
from harness.scans import QUALITIES, saved, scan_pages
from harness.typeset import FONT_FILES, to_pdf
from harness.variations import with_random_figures, with_random_names
from parsers.words.text import letters
from schema.errors import NotOursError, RefusedError

SPECIMENS = (
    "arkhangelsk",
    "transmission-stacked",
    "transmission-under-voltage",
    "markup-one",
    "individual-pairs",
)
BLEMISHES = {"stamp": stamped, "signature": signed, "uneven light": unevenly_lit}
LAYER = "faulty text layer"
# The qualities at which nearly everything is read, so that a blemish has something to spoil.
LEGIBLE = ("clean", "office", "worn")
# The share of their figures that must be published. One doubtful header holds a whole table.
LEAST_READ = 0.5
CONDITIONS = (*QUALITIES, *BLEMISHES, LAYER)


def _scanned(text, condition, seed):
    rng = random.Random(seed)
    pdf = to_pdf(text, font=rng.choice(list(FONT_FILES)))
    quality = QUALITIES.get(condition) or QUALITIES[rng.choice(LEGIBLE)]
    if condition == "uneven light":  # One threshold for a whole page would turn its shade black.
        quality = replace(quality, bitonal=False)
    pages = scan_pages(pdf, quality, seed, blemish=BLEMISHES.get(condition))
    if condition == LAYER:
        return with_faulty_layer(pages, pdf, under=rng.random() < 0.5)
    return saved(pages, "PDF", quality.dpi)


def _trial(job):
    seed, (_, condition, name) = job
    rng = random.Random(seed)
    text, _ = with_random_figures(with_random_names(specimen(name), rng), rng)
    return job, *examine(text, _scanned(text, condition, seed))


def examine(text, scan):
    """The text's facts, those published from its scan, and those missing with nothing said."""
    truth = extracted(text)
    try:
        act = extracted(scan, threads=1)
    except NotOursError:  # Dismissed as another's act: nobody will look at it again.
        return facts(truth), set(), facts(truth)
    except RefusedError:
        return facts(truth), set(), set()
    found = set(map(_compared, facts(act)))
    missing = {fact for fact in facts(truth) if _compared(fact) not in found}
    return facts(truth), facts(act), unaccounted(missing, truth, act)


def passed(counts):
    """A reader that refused every scan would publish nothing wrong, so that is not enough."""
    legible = (counts[name] for name in LEGIBLE if name in counts)
    reads = all(count["value", "right"] >= LEAST_READ * count["value", "all"] for count in legible)
    return bool(counts) and reads and not any(count["wrong"] for count in counts.values())


def _compared(fact):
    """A company is known by its letters and digits, whatever the marks between them."""
    subject, equals, figure = fact.partition(" = ")
    return (letters(subject), figure) if "individual" in subject and equals else fact


def _print_table(counts):
    print("| Scan | dpi | Blur | Noise | Skew | Figures published | Formulas published |", end="")
    print(" Absent | Wrong |\n| --- |" + " ---: |" * 8)
    for name, count in counts.items():
        label, settings = name, ("",) * 4
        if q := QUALITIES.get(name):
            label += ", black and white" * q.bitonal
            settings = (q.dpi, q.blur, q.noise, f"{q.skew}°")
        shares = (f"{count[k, 'right']} of {count[k, 'all']}" for k in ("value", "formula"))
        cells = (label, *settings, *shares, count["absent"], count["wrong"])
        print("| " + " | ".join(map(str, cells)) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--rounds", type=int, default=1, help="of 50 scans each")
    parser.add_argument("--quick", action="store_true", help="one scan")
    arguments = parser.parse_args()
    trials = list(product(range(arguments.rounds), CONDITIONS, SPECIMENS))
    jobs = enumerate(trials[2:3] if arguments.quick else trials, arguments.first_seed)
    counts = defaultdict(Counter)
    with Pool() as pool:
        for (seed, (_, condition, name)), truth, found, absent in pool.imap(_trial, jobs):
            true = set(map(_compared, truth))
            wrong = {fact for fact in found if _compared(fact) not in true}
            right, count = found - wrong, counts[condition]
            for kind in ("value", "formula"):
                count[kind, "all"] += sum(f": {kind} " in fact for fact in truth)
                count[kind, "right"] += sum(f": {kind} " in fact for fact in right)
            count["absent"] += len(absent)
            count["wrong"] += len(wrong)
            share = f"{len(right)}/{len(truth)}"
            print(seed, condition, name, share, *sorted(wrong)[:2], file=sys.stderr)
    _print_table(counts)
    return int(not passed(counts))


if __name__ == "__main__":
    sys.exit(main())
