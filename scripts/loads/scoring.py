"""A case read through the product, and compared with the truth hour by hour."""

import re
import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from ingest.inputs.accounts import FileAccount
from ingest.inputs.loads import WantedLoad, read_meters
from schema.errors import TarifnikError
from scripts.loads.cases import Case
from tarifnik.pricing.bills.usage import load_of

VERDICTS = RIGHT, REFUSED, UNACCOUNTED, WRONG, CRASHED = (
    "right",
    "refused",
    "unaccounted",
    "wrong",
    "crashed",
)
# In kWh: a workbook keeps its figures as floats.
_TOLERANCE = Decimal("0.000001")


@dataclass(frozen=True)
class Outcome:
    verdict: str
    detail: str = ""
    accounts: tuple[FileAccount, ...] = ()


def examine(case: Case) -> Outcome:
    with TemporaryDirectory() as folder:
        paths = save(case, Path(folder))
        wanted = WantedLoad(region=case.region, months=(case.month,), load_time=case.load_time)
        try:
            metering = read_meters([(path, case.ratio) for path in paths], wanted)
            hours = load_of(metering, case.month).hours
        except TarifnikError as error:
            return Outcome(REFUSED, str(error).replace(f"{folder}/", ""))
        except Exception:
            return Outcome(CRASHED, traceback.format_exc())
    return judge(case, hours, metering.accounts)


def save(case: Case, folder: Path) -> list[Path]:
    """Writes the files, and gives what the user would name after --load."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in case.files.items():
        (folder / name).write_bytes(data)
    return [folder] if case.traits["file"] == "folder" else [folder / name for name in case.files]


def judge(case: Case, hours: dict[datetime, Decimal], accounts: Iterable[FileAccount]) -> Outcome:
    """The verdict on a reading that was not refused."""
    accounts, truth = tuple(accounts), case.hours
    if not truth:
        return Outcome(WRONG, "the files have no such load, yet one was read", accounts)
    untrue = [
        hour
        for hour in sorted(hours.keys() | truth.keys())
        if hour not in hours or hour not in truth or abs(hours[hour] - truth[hour]) > _TOLERANCE
    ]
    if untrue:
        first = untrue[0]
        example = f"{first:%Y-%m-%d %H:%M} is {truth.get(first)}, read as {hours.get(first)}"
        return Outcome(WRONG, f"{len(untrue)} untrue hours; {example}", accounts)
    left_out = "\n".join(line for account in accounts for line in account.left_out)
    if unnamed := [name for name in case.foreign if not _is_named(name, left_out)]:
        return Outcome(UNACCOUNTED, f"not named as left out: {'; '.join(unnamed)}", accounts)
    return Outcome(RIGHT, "", accounts)


def _is_named(name: str, text: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text))
