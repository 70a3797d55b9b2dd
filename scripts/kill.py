"""The kill campaign: each act must be whole or absent, and a rerun must complete. POSIX only."""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from harness.cli import Desk
from harness.crashes import OPERATIONS, kill_trials


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two kills each, not fifty")
    quick = parser.parse_args().quick
    count, untried = 2 if quick else 50, []
    print("| Killed during | Kills | Inside a transaction |\n| --- | ---: | ---: |")
    for operation in OPERATIONS:
        with tempfile.TemporaryDirectory() as folder:
            kills, caught = kill_trials(Desk(Path(folder)), operation, count, random.Random(1))
        print(f"| {operation} | {kills} | {caught} |", flush=True)
        if not caught and not quick:
            untried.append(operation)
    if untried:
        sys.exit(f"no kill fell inside a transaction, so nothing is shown of: {', '.join(untried)}")


if __name__ == "__main__":
    main()
