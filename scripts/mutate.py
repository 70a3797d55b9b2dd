"""The mutation campaign: seeded damage to texts, counted as right, held or silently wrong."""

import argparse
import random
import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path

from harness.mutations import DETECTABLE, UNDETECTABLE, damaged, verdict

KINDS = DETECTABLE | UNDETECTABLE
COLUMNS = {
    "right": "Right",
    "held": "Held",
    "unprinted": "Optional row gone",
    "lost": "Lost in silence",
    "warned": "Wrong, with a warning",
    "wrong": "Wrong in silence",
    "unchanged": "No damage done",
}
FAULTS = ("lost", "warned", "wrong")


def _trial(job):
    seed, path, kind = job
    text = path.read_text("utf-8")
    copy = damaged(text, KINDS[kind], random.Random(seed))
    # Some damage finds nothing to act on, and such a trial must not count as read rightly.
    return *job, *(("unchanged", set()) if copy == text else verdict(copy, text))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path, help="tab-separated texts that read cleanly")
    parser.add_argument("--count", type=int, default=5100)
    parser.add_argument("--quick", dest="count", action="store_const", const=34, help="--count 34")
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    kinds, texts = list(KINDS), arguments.texts
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    jobs = [(n, texts[n // len(kinds) % len(texts)], kinds[n % len(kinds)]) for n in seeds]
    counts = Counter()
    with Pool() as pool:
        for seed, path, kind, outcome, records in pool.imap(_trial, jobs, 20):
            counts[kind, outcome] += 1
            if records and kind in DETECTABLE:
                print(
                    f"{outcome}: seed {seed}, {kind}, {path.name}: {min(records)}", file=sys.stderr
                )
    print("| Damage |", " | ".join(COLUMNS.values()), "|")
    print("| --- |" + " ---: |" * len(COLUMNS))
    for kind in kinds:
        print(f"| {kind} |", " | ".join(str(counts[kind, each]) for each in COLUMNS), "|")
    return int(any(counts[kind, fault] for kind in DETECTABLE for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
