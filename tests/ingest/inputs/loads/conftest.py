from datetime import date
from decimal import Decimal

import pytest

from ingest.inputs.loads import WantedLoad, read_meters


class Reading:
    """A metering as the tests look at it: each meter's hours in order, and the accounts' lines."""

    def __init__(self, metering):
        self.metering = metering
        self.used = "\n".join(line for each in metering.accounts for line in each.used)
        self.left_out = "\n".join(line for each in metering.accounts for line in each.left_out)

    @property
    def meters(self):
        return [m.energies(sorted(m.hours.keys() | m.faults.keys())) for m in self.metering.meters]

    @property
    def first_hour(self):
        return min(self.metering.meters[0].hours)


@pytest.fixture
def read(tmp_path):
    """Reads one file's content, or a folder of them by name, for March 2025 in Moscow."""

    def read(content, ratio=1, region="RU-MOW", months=(date(2025, 3, 1),), **wanted):
        folder = tmp_path / "loads" / chr(ord("a") + len(list(tmp_path.glob("loads/*"))))
        folder.mkdir(parents=True)
        files = content if isinstance(content, dict) else {"load.csv": content}
        for name, data in files.items():
            (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
        path = folder if files is content else folder / "load.csv"
        return Reading(read_meters([(path, Decimal(ratio))], WantedLoad(region, months, **wanted)))

    return read
