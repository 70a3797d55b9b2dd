"""The acts of the whole country over ten years, in the proportions that a real store has."""

import random
import re
from itertools import count, islice

from harness import specimen
from harness.facts import extracted
from harness.variations import (
    with_number,
    with_random_figures,
    with_random_names,
    with_years_shifted,
)
from parsers.regions.names import NAMES

YEARS = range(2026, 2016, -1)
_NON_PRICE_ZONES = ("RU-PRI", "RU-AMU", "RU-ARK", "RU-KGD", "RU-KHA", "RU-KO", "RU-SA", "RU-YEV")
_OWN_REGION = re.compile(r"(?i)приморского края|тверской области|республики саха(?:\s\(якутия\))?")
# Each specimen, and the year that it is for.
_YEARS = {
    "primorsky-2023": 2024,
    "transmission-stacked": 2026,
    "markup-one": 2024,
    "individual": 2025,
}
# One act in this many is cut off before its table, and so is not read.
_CUT_OFF = 100


def _plan():
    """A region has one act of each main kind a year. All the rest set individual tariffs."""
    regions = sorted(NAMES, key=lambda code: code != "RU-PRI")
    for region in regions:
        for year in YEARS:
            yield from ((name, region, year) for name in ("transmission-stacked", "markup-one"))
            if region in _NON_PRICE_ZONES:
                yield "primorsky-2023", region, year
    for _ in count():
        yield from (("individual", region, year) for year in YEARS for region in regions)


def write_archive(folder, size):
    rng = random.Random(1)
    originals = {name: (text := specimen(name), extracted(text).number) for name in _YEARS}
    for index, (name, region, year) in enumerate(islice(_plan(), size), 1):
        text, number = originals[name]
        text = with_years_shifted(with_number(text, number, f"{index}/1"), year - _YEARS[name])
        text = with_random_names(_OWN_REGION.sub(NAMES[region][1], text), rng)
        text = text.replace("«Завод № 4»", f"«Завод № {index}»")
        if name == "individual" and not index % _CUT_OFF:
            text = text[: text.index("№ п/п")]
        (folder / f"{region}-{year}-{index}.txt").write_text(
            with_random_figures(text, rng)[0], "utf-8"
        )
