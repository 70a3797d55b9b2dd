"""Many loads' outcomes, added up overall, by trait and by the cause of refusal."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from scripts.loads.scoring import CRASHED, REFUSED, RIGHT, UNACCOUNTED, VERDICTS, WRONG, Outcome

LEAST_READ = 0.95
_FAULTS = (UNACCOUNTED, WRONG, CRASHED)
_SEEDS_SHOWN, _CAUSE_WIDTH = 12, 140
# What differs between two refusals for one cause: files, quotations, places and figures.
_PARTICULARS = re.compile(r"load[^:,]*\.\w+|80020\S*|«[^»]*»|'[^']*'|\b[A-Z]?\d[\d:.,\- ]*\d|\d")


class LoadCampaign:
    def __init__(self) -> None:
        self.ordinary: Counter[str] = Counter()
        self._by_trait: dict[str, Counter[str]] = defaultdict(Counter)
        self._by_trap: dict[str, Counter[str]] = defaultdict(Counter)
        self._causes: dict[str, list[int]] = defaultdict(list)
        self._faults: dict[str, list[int]] = defaultdict(list)

    def add(self, seed: int, traits: dict[str, str], outcome: Outcome) -> None:
        verdict = outcome.verdict
        if verdict in _FAULTS:
            self._faults[verdict].append(seed)
        if "trap" in traits:
            self._by_trap[traits["trap"]][verdict] += 1
            return
        self.ordinary[verdict] += 1
        for name, option in traits.items():
            if option != "no":
                self._by_trait[f"{name}: {option}"][verdict] += 1
        if verdict == REFUSED:
            self._causes[_PARTICULARS.sub("…", outcome.detail)[:_CAUSE_WIDTH]].append(seed)

    @property
    def passed(self) -> bool:
        return not self._faults and self.ordinary[RIGHT] >= LEAST_READ * self.ordinary.total()

    def report(self) -> Iterator[str]:
        yield from _table("Trait", [*sorted(self._by_trait.items()), ("all", self.ordinary)])
        traps = sum(self._by_trap.values(), Counter())
        yield from _table("Trap", [*sorted(self._by_trap.items()), ("all traps", traps)])
        for cause, seeds in sorted(self._causes.items(), key=lambda pair: -len(pair[1])):
            yield f"{len(seeds)} refused, {cause}: {_shown(seeds)}"
        for verdict, seeds in sorted(self._faults.items()):
            yield f"{len(seeds)} {verdict.upper()}: {_shown(seeds)}"


def _table(subject: str, rows: list[tuple[str, Counter[str]]]) -> Iterator[str]:
    yield f"| {subject} | Loads | {' | '.join(map(str.title, VERDICTS))} | Read |"
    yield "| --- |" + " ---: |" * (len(VERDICTS) + 2)
    for name, counts in rows:
        if total := counts.total():
            figures = " | ".join(str(counts[verdict]) for verdict in VERDICTS)
            yield f"| {name} | {total} | {figures} | {counts[RIGHT] / total:.1%} |"
    yield ""


def _shown(seeds: list[int]) -> str:
    return " ".join(map(str, seeds[:_SEEDS_SHOWN])) + " …" * (len(seeds) > _SEEDS_SHOWN)
