"""The scan campaign: specimens with random figures, in several fonts, ever worse scanned."""

import argparse
import random
import sys
from collections import Counter
from itertools import product
from multiprocessing import Pool

from schema.errors import RefusedError
from tests.support import specimen
from tests.support.facts import extracted, facts, published
from tests.support.scans import QUALITIES, saved, scan_pages
from tests.support.typeset import FONT_FILES, to_pdf
from tests.support.variations import with_random_figures

SPECIMENS = ("arkhangelsk", "transmission-stacked", "transmission-under-voltage", "markup-one")


def _trial(job):
    seed, (quality, font, name) = job
    text, _ = with_random_figures(specimen(name), random.Random(seed))
    pages = scan_pages(to_pdf(text, font=font), QUALITIES[quality], seed)
    try:
        found = facts(extracted(saved(pages, "PDF", QUALITIES[quality].dpi), threads=1))
    except RefusedError:
        found = set()
    return job, published(text), found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--quick", action="store_true", help="one scan, not 96")
    arguments = parser.parse_args()
    trials = list(product(QUALITIES, FONT_FILES, SPECIMENS))
    jobs = enumerate(trials[2:3] if arguments.quick else trials, arguments.first_seed)
    counts = Counter()
    with Pool() as pool:
        for (seed, (quality, font, name)), truth, found in pool.imap(_trial, jobs):
            for kind in ("value", "formula"):
                counts[quality, kind, "all"] += sum(f": {kind} " in fact for fact in truth)
                counts[quality, kind, "right"] += sum(
                    f": {kind} " in fact for fact in truth & found
                )
            counts[quality, "wrong"] += len(found - truth)
            print(
                seed,
                quality,
                font,
                name,
                f"{len(truth & found)}/{len(truth)}",
                *sorted(found - truth)[:2],
                file=sys.stderr,
            )
    print(
        "| Quality | dpi | Blur | Noise | Skew | Figures published | Formulas published | Wrong |"
    )
    print("| --- |" + " ---: |" * 7)
    for name in QUALITIES:
        q = QUALITIES[name]
        shares = (
            f"{counts[name, k, 'right']} of {counts[name, k, 'all']}" for k in ("value", "formula")
        )
        cells = (
            name + ", black and white" * q.bitonal,
            q.dpi,
            q.blur,
            q.noise,
            f"{q.skew}°",
            *shares,
            counts[name, "wrong"],
        )
        print("| " + " | ".join(map(str, cells)) + " |")
    return int(any(counts[name, "wrong"] for name in QUALITIES))


if __name__ == "__main__":
    sys.exit(main())
