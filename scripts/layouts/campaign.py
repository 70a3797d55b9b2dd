"""Many acts' scores, added up overall and by trait."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from scripts.layouts.scoring import VERDICTS, Score

LEAST_PUBLISHED, LEAST_BY_LESSONS = 0.98, 0.95
_SEEDS_SHOWN = 40


class Campaign:
    def __init__(self, least_published: float = LEAST_PUBLISHED) -> None:
        self._least_published = least_published
        self.total: Counter[str] = Counter()
        self.by_trait: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.seeds: dict[str, list[int]] = defaultdict(list)

    def add(self, seed: int, traits: dict[str, str], score: Score) -> None:
        for counts in (self.total, *(self.by_trait[trait] for trait in traits.items())):
            counts.update(score.counts(), acts=1)
        faults = {
            "a crash": score.crashed,
            "wrong figures": score.wrong,
            "absent figures": score.absent,
            "held figures": score.held,
            "a false alarm": score.is_perfect and score.has_errors,
        }
        for fault in filter(faults.__getitem__, faults):
            self.seeds[fault].append(seed)

    @property
    def passed(self) -> bool:
        is_harmless = not (self.total["wrong"] or self.total["absent"] or "a crash" in self.seeds)
        return is_harmless and _published(self.total) >= self._least_published

    def report(self) -> Iterator[str]:
        yield "| Trait | Acts | Right | Held | Absent | Wrong | Published |"
        yield "| --- |" + " ---: |" * 6
        for (name, option), counts in sorted(self.by_trait.items()):
            yield _line(f"{name}: {option}", counts)
        yield _line("all", self.total)
        for fault, seeds in sorted(self.seeds.items()):
            shown = " ".join(map(str, seeds[:_SEEDS_SHOWN])) + " …" * (len(seeds) > _SEEDS_SHOWN)
            yield f"{len(seeds)} with {fault}: {shown}"


def _published(counts: Counter[str]) -> float:
    return counts["right"] / (counts["right"] + counts["held"] + counts["absent"])


def _line(name: str, counts: Counter[str]) -> str:
    figures = " | ".join(f"{counts[column]:,}" for column in ("acts", *VERDICTS))
    return f"| {name} | {figures} | {_published(counts):.1%} |"
