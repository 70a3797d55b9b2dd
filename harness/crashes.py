"""Killing a command at a random moment, and checking what it leaves."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager

from harness import ROOT, specimen, specimens
from harness.site import Site

OPERATIONS = ("ingest", "scrape", "accept", "migration")
_ACTS = """
    select region, resolution_number, count(*), total(value),
        (select count(*) from tariff_formulas f where f.resolution_number = v.resolution_number)
    from tariff_values v group by 1, 2"""


@contextmanager
def scenario(desk, operation):
    """The command to kill, with the database that it starts from left on the desk."""
    texts = specimens()
    if operation == "migration":
        shutil.copy(ROOT / "tests" / "fixtures" / "format-1.db", desk.db)
        yield ("ingest", texts[2])
        return
    desk.run("ingest", texts[0])
    if operation == "ingest":
        yield ("ingest", *texts[1:])
    elif operation == "accept":
        desk.run("ingest", *texts[1:])
        for name, old, new in (("primorsky", "72,33", "72,34"), ("jewish", "27,78", "27,79")):
            desk.ingest(specimen(name).replace(old, new))
        yield ("accept", "--all")
    else:
        with Site() as site:
            for path in texts[1:]:
                site.publish("Об установлении тарифов", "1", "2024-01-01", path.read_bytes())
            yield ("scrape", "--sources", desk.save("sources.toml", site.sources()), "--pause", "0")


def _published(desk):
    if not desk.db.exists() or not desk.sql("select 1 from sqlite_master"):
        return set()
    assert desk.sql("pragma integrity_check") == [("ok",)]
    assert desk.sql("pragma foreign_key_check") == []
    assert not desk.sql("select sha256 from documents except select document from extractions")
    return set(desk.sql(_ACTS))


def kill_trials(desk, operation, count, rng):
    """How many kills there were, and how many of them caught a transaction under way."""
    journal, start = desk.db.with_name("tariffs.db-journal"), desk.folder / "start.db"
    with scenario(desk, operation) as command:
        before = _published(desk)
        if desk.db.exists():
            shutil.copy(desk.db, start)
        began = time.monotonic()
        # In a new Python, like the runs that are killed, so that it takes as long as they do.
        desk.run(*command, start_new_session=True)
        length, after = time.monotonic() - began, _published(desk)
        extractions = desk.sql("select count(*) from extractions")
        assert after != before
        kills = caught = 0
        while kills < count:
            desk.db.unlink()
            if start.exists():
                shutil.copy(start, desk.db)
            process = desk.start(
                *command,
                start_new_session=True,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            # Writing is a small part of a run, so every other kill waits for it to begin.
            time.sleep(0 if kills % 2 else rng.uniform(0, length))
            while kills % 2 and not journal.exists() and process.poll() is None:
                time.sleep(0.0002)
            time.sleep(rng.uniform(0, 0.003))
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                kills += 1
            process.wait()
            caught += journal.exists()
            assert _published(desk) <= before | after, "an act is stored in part"
            desk.run(*command)
            assert _published(desk) == after
            assert desk.sql("select count(*) from extractions") == extractions
    return kills, caught
