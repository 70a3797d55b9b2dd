"""What must not grow with the archive or the machine. Times are in the benchmark."""

import shutil

import pytest

from harness import specimen
from harness.variations import with_number
from ingest.pipeline.batch import Pipeline, threads_for
from ingest.pipeline.documents import Document


def sqlite_steps(db, text):
    steps = []
    with Pipeline(db, jobs=1) as pipeline:
        pipeline.db.conn.set_progress_handler(lambda: steps.append(None), 1)
        (outcome,) = pipeline.ingest([Document("act.txt", text.encode())])
    assert outcome.status == "published"
    return len(steps)


@pytest.mark.parametrize("name", ["primorsky", "transmission-stacked"])
def test_storing_an_act_takes_no_longer_beside_other_regions_acts(desk, name):
    def others(numbers):
        for n in numbers:
            yield desk.save(f"a{n}.txt", with_number(specimen("ark"), "94-э/11", n))
            yield desk.save(
                f"t{n}.txt", with_number(specimen("transmission-stacked"), "0/2", n + 100)
            )

    desk.run("ingest", "--region", "RU-KO", *others(range(1, 3)))
    small = shutil.copy(desk.db, desk.folder / "small.db")
    desk.run("ingest", "--region", "RU-KO", *others(range(3, 30)))
    assert sqlite_steps(desk.db, specimen(name)) < sqlite_steps(small, specimen(name)) + 50


@pytest.mark.parametrize(
    ("cores", "scans", "threads"), [(16, 1, 16), (16, 4, 4), (16, 40, 2), (2, 8, 2), (1, 1, 1)]
)
def test_scans_read_at_once_share_the_cores(cores, scans, threads):
    assert threads_for(cores, scans) == threads
