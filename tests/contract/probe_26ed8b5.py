"""What the second release added to what `probe.py` sees: bills, coverage, marks and routes.

To pin it, run this in an empty folder with that release's checkout on PYTHONPATH:

    python probe_26ed8b5.py --make CHECKOUT

It writes the three files of the folder `26ed8b5`.
"""

import gzip
import json
import shutil
import sys
from pathlib import Path

import probe

import tarifnik
from tarifnik.web import create_app

HERE = Path(__file__).parent
FILES = {"load": "load.csv", "peak_hours": "peak-hours.csv", "terms_file": "terms.csv"}
BILL = (
    "bill --month 2026-02 --region RU-PRI --voltage СН-2 --power-kw 250 --load load.csv"
    " --load-time moscow --peak-hours peak-hours.csv --planned-hours 8-16 --terms terms.csv"
)
LINES = (
    "ingest markup.txt individual-pairs.txt --format json",
    "query --kind individual_transmission --format json",
    "query --kind individual_transmission --format csv",
    "coverage --on 2024-08-01 --format json",
    "coverage --on 2024-08-01 --format csv",
    f"{BILL} --format json",
    f"{BILL} --format csv",
    f"{BILL} --category 9",
    "mark RU-PRI:65/23 --compared --by analyst",
    "enter RU-PRI:65/23 --template rows.xlsx",
)


def routes():
    app = create_app(bench=None)
    return {
        rule.rule + " " + method: True
        for rule in app.url_map.iter_rules()
        for method in rule.methods
    }


def additions():
    checkout = HERE.parents[1]
    for name in (*FILES.values(), "markup.txt"):
        shutil.copy(checkout / "examples" / name, name)
    shutil.copy(checkout / "corpus" / "individual-pairs.txt", ".")
    answers = {line: probe.run(line) for line in LINES}
    consumer = {"month": "2026-02", "region": "RU-PRI", "voltage": "СН-2", "power_kw": 250}
    bill = tarifnik.bill(**consumer, **FILES, load_time="moscow", planned_hours="8-16")
    return {"answers": answers, "bill": probe.plain(bill), "routes": routes()}


def pin(checkout):
    from harness import amendments

    sys.modules["tests.support.amendments"] = amendments  # Where the first release had it.
    probe.make(checkout)
    files = {"answers.json": json.dumps(probe.probe(), ensure_ascii=False).encode()}
    files["tariffs.db"] = Path("tariffs.db").read_bytes()
    files["additions.json"] = json.dumps(additions(), ensure_ascii=False).encode()
    for name, content in files.items():
        (HERE / "26ed8b5" / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--make"]:
        pin(Path(sys.argv[2]))
    else:
        json.dump(additions(), sys.stdout, ensure_ascii=False)
