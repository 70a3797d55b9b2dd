"""Scrape a loopback portal with all regions, 50,000 acts and a request in ten dropped."""

import argparse
import sys
import tempfile
import time
from pathlib import Path
from subprocess import DEVNULL

from harness.cli import Desk
from harness.country import stock
from harness.site import Site


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="three regions and 3,000 acts")
    quick = parser.parse_args().quick
    print("| Run | Regions with their act | Requests | Downloads | Wall time |")
    print("| --- |" + " ---: |" * 4)
    with tempfile.TemporaryDirectory() as folder, Site() as site:
        desk, sources = Desk(Path(folder)), stock(site, *((3000, 3) if quick else (50_000,)))
        wanted = sources.count("[[source]]")
        command = ("scrape", "--sources", desk.save("sources.toml", sources), "--pause", "0")
        for name in ("killed halfway", "run again", "with nothing new"):
            site.log, began = [], time.monotonic()
            with desk.start(*command, stdout=DEVNULL, stderr=DEVNULL) as process:
                while name.startswith("killed") and process.poll() is None:
                    process.kill() if 2 * len(site.downloads()) > wanted else time.sleep(0.02)
            ((found,),) = desk.sql("select count(distinct region) from tariff_values")
            cells = (name, f"{found} of {wanted}", len(site.log), len(site.downloads()))
            print("| " + " | ".join(map(str, cells)) + f" | {time.monotonic() - began:.0f} s |")
        return int(found < wanted or bool(site.downloads()))


if __name__ == "__main__":
    sys.exit(main())
