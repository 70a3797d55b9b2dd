"""The layout campaign: invented acts, whose figures are counted right, held, absent or wrong."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from multiprocessing import Pool

from harness.carriers import CARRIERS
from scripts.layouts.acts import Invented, invent
from scripts.layouts.campaign import LEAST_BY_LESSONS, LEAST_PUBLISHED, Campaign
from scripts.layouts.lessons import score_next_year
from scripts.layouts.scoring import VERDICTS, Score, fits_inside, score_reading


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.layouts", description=__doc__)
    parser.add_argument("--count", type=int, default=2000, help="how many acts (2000)")
    parser.add_argument("--quick", dest="count", action="store_const", const=20, help="--count 20")
    parser.add_argument("--first-seed", type=int, default=0, metavar="SEED")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one act and its reading")
    parser.add_argument("--inside", choices=CARRIERS, help="put each text into such a file")
    parser.add_argument("--damaged", action="store_true", help="spoil one table of each act")
    parser.add_argument(
        "--lessons",
        action="store_true",
        help="replace labels by codes, enter each act, and score the next year's",
    )
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="TRAIT",
        help="of those acts, only the ones with this trait, as in 'style: tabs'; may be repeated",
    )
    arguments = parser.parse_args()
    attempt = partial(_attempt, arguments.inside, arguments.damaged)
    attempt = score_next_year if arguments.lessons else attempt
    if arguments.show is not None:
        return _show(*attempt(arguments.show))
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    least = LEAST_BY_LESSONS if arguments.lessons else LEAST_PUBLISHED
    campaign = Campaign(least_published=0 if arguments.damaged else least)
    try_seed = partial(_trial, attempt, set(arguments.only), arguments.inside, arguments.damaged)
    with Pool() as pool:
        for trial in pool.imap(try_seed, seeds, chunksize=10):
            if trial:
                campaign.add(*trial)
    if not campaign.total:
        parser.error("no act fits --count and --only")
    print(*campaign.report(), sep="\n")
    return 0 if campaign.passed else 1


def _attempt(inside: str | None, damaged: bool, seed: int) -> tuple[Invented, Score]:
    invented = invent(seed, damaged)
    return invented, score_reading(invented, inside)


def _trial(
    attempt: Callable[[int], tuple[Invented, Score]],
    wanted: set[str],
    inside: str | None,
    damaged: bool,
    seed: int,
) -> tuple[int, dict[str, str], Score] | None:
    invented = invent(seed, damaged)
    if not wanted <= {f"{name}: {option}" for name, option in invented.traits.items()}:
        return None
    if inside and not fits_inside(invented):
        return None
    return seed, invented.traits, attempt(seed)[1]


def _show(invented: Invented, score: Score) -> int:
    print(invented.text)
    print("; ".join(f"{name}: {option}" for name, option in invented.traits.items()), end="\n\n")
    for verdict in VERDICTS:
        for line in sorted(map(str, getattr(score, verdict))):
            print(f"{verdict:7}{line}")
    print("", *score.messages, sep="\n")
    print(", ".join(f"{count} {verdict}" for verdict, count in score.counts().items()))
    return 0 if score.is_perfect else 1


if __name__ == "__main__":
    sys.exit(main())
