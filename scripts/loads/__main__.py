"""The load campaign: invented loads, which are counted read right, refused or wrong."""

import argparse
import sys
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from ingest.inputs.accounts import alike
from scripts.loads.campaign import LoadCampaign
from scripts.loads.cases import Case, invent
from scripts.loads.scoring import REFUSED, RIGHT, Outcome, examine, save

_FIRST_ROWS, _LAST_ROWS, _CELLS_SHOWN = 14, 5, 12
_QUICK_COUNT = 30


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.loads", description=__doc__)
    parser.add_argument("--count", type=int, default=1000, help="how many loads (1000)")
    parser.add_argument("--first-seed", type=int, default=0, help="the first load's seed (0)")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one load and its reading")
    parser.add_argument(
        "--keep",
        type=Path,
        metavar="FOLDER",
        help="save there, by seed, the files of the load shown or of each one that failed",
    )
    parser.add_argument("--quick", action="store_true", help="only the first few")
    arguments = parser.parse_args()
    if arguments.show is not None:
        case = invent(arguments.show)
        if arguments.keep:
            save(case, arguments.keep / str(arguments.show))
        return _show(case, examine(case))
    if arguments.count < 1:
        parser.error("--count must be at least 1")
    count = _QUICK_COUNT if arguments.quick else arguments.count
    campaign, seeds = LoadCampaign(), range(arguments.first_seed, arguments.first_seed + count)
    with Pool() as pool:
        for trial in pool.imap(partial(_trial, arguments.keep), seeds, chunksize=10):
            campaign.add(*trial)
    print(*campaign.report(), sep="\n")
    return 0 if campaign.passed else 1


def _trial(keep: Path | None, seed: int) -> tuple[int, dict[str, str], Outcome]:
    case = invent(seed)
    outcome = examine(case)
    if keep and not _is_good(case, outcome):
        save(case, keep / str(seed))
    return seed, case.traits, Outcome(outcome.verdict, outcome.detail)


def _is_good(case: Case, outcome: Outcome) -> bool:
    return outcome.verdict == RIGHT or (outcome.verdict == REFUSED and bool(case.trap))


def _show(case: Case, outcome: Outcome) -> int:
    for name, rows in case.sheets:
        print(f"[{name}]")
        for row in (*rows[:_FIRST_ROWS], ["…"], *rows[-_LAST_ROWS:]):
            cells = row if len(row) <= _CELLS_SHOWN + 4 else [*row[:_CELLS_SHOWN], "…", *row[-3:]]
            print(*("" if cell is None else cell for cell in cells), sep=" | ")
    traits = (f"{name}: {option}" for name, option in case.traits.items() if option != "no")
    print("", "; ".join(traits), sep="\n")
    clock = f" --load-time {case.load_time}" if case.load_time else ""
    print(f"--region {case.region} --month {case.month:%Y-%m} --ratio {case.ratio}{clock}\n")
    for account, files in alike(outcome.accounts):
        print(files, *(f"  used: {line}" for line in account.used), sep="\n")
        for line in account.left_out:
            print(f"  left out: {line}")
    print(outcome.verdict, outcome.detail)
    return 0 if _is_good(case, outcome) else 1


if __name__ == "__main__":
    sys.exit(main())
