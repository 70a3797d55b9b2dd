"""Words to lines of runs. A script is smaller than its line and stands off its baseline."""

import re
from dataclasses import dataclass, field, replace

from ingest.readers.paged.pages.model import around, rounded
from ingest.readers.paged.pages.words import SMALLER, WORD_GAP, Word
from parsers.layout import PICTURE, Paragraph, Run, Script
from schema.places import Place

# In font sizes from a line's baseline: a word on it, and the farthest that the line above may be.
_SAME_LINE, _LINE_ABOVE = 0.4, 2.5
# A superscript stands between these heights above the baseline, and a subscript below it.
_RAISED, _HIGHEST = 0.12, 0.85
_LOWERED, _LOWEST = 0.04, 0.62
_BASE = re.compile(r"(?<!\w)[A-ZА-Я]$")


@dataclass
class WordLine:
    baseline: float
    size: float
    words: list[Word] = field(default_factory=list)
    scripts: list[Word] = field(default_factory=list)


def find_lines(words: list[Word]) -> list[WordLine]:
    lines: list[WordLine] = []
    # Large text first, so that a script finds its line already there.
    for word in sorted(words, key=lambda w: (w.text == PICTURE, -round(w.size), w.left)):
        near = [line for line in lines if abs(word.baseline - line.baseline) < line.size]
        if len(near) == 1 and (word.baseline, word.size) == (near[0].baseline, near[0].size):
            near[0].words.append(word)  # As nearly every word does.
            continue
        if _carry_back(word, near, lines):
            continue
        if host := _host(word, near):
            host.scripts.append(word)
            continue
        level = [x for x in near if abs(word.baseline - x.baseline) < _SAME_LINE * x.size]
        line = min(level, key=lambda line: abs(word.baseline - line.baseline), default=None)
        if line is None:
            line = WordLine(word.baseline, word.size)
            lines.append(line)
        line.words.append(word)
    return sorted(lines, key=lambda line: line.baseline)


def _carry_back(word: Word, near: list[WordLine], lines: list[WordLine]) -> bool:
    """A browser may end a line with «= Ц», and open the next with that symbol's scripts."""
    for line in near:
        drop = (word.baseline - line.baseline) / line.size
        shifted = -_HIGHEST < drop < -_RAISED or _LOWERED < drop < _LOWEST
        if word.size >= SMALLER * line.size or not shifted or word.left > line.words[0].left:
            continue
        higher = (x for x in lines if 0.9 < (line.baseline - x.baseline) / line.size < _LINE_ABOVE)
        above = max(higher, key=lambda other: other.baseline, default=None)
        base = max(above.words, key=lambda each: each.right) if above else None
        if above and base and _BASE.search(base.text):
            shift = max(0, base.right - above.words[0].left)
            baseline = base.baseline + word.baseline - line.baseline
            left, right = word.left + shift, word.right + shift
            moved = replace(word, left=left, right=right, baseline=baseline, original=word)
            above.scripts.append(moved)
            return True
    return False


def _host(word: Word, lines: list[WordLine]) -> WordLine | None:
    """The line of which this word is a script: the one with a word that ends just before it."""
    hosts = []
    for line in lines:
        drop = (word.baseline - line.baseline) / line.size
        if word.size < SMALLER * line.size and -_HIGHEST < drop < _LOWEST and word.text != PICTURE:
            level = [s for s in line.scripts if abs(s.baseline - word.baseline) < 0.2]
            gaps = [abs(word.left - other.right) for other in (*line.words, *level)]
            if min(gaps) < 1.2 * line.size:
                hosts.append((min(gaps) + abs(drop + 0.1) * line.size, line))
    return min(hosts, key=lambda host: host[0])[1] if hosts else None


def runs_of(words: list[Word], scripts: list[Word]) -> tuple[Run, ...]:
    runs: list[Run] = []
    waiting = sorted(scripts, key=lambda word: -word.left)
    ordered = sorted(words, key=lambda word: word.left)
    right = None
    for word, following in zip(ordered, [*ordered[1:], None], strict=False):
        apart = right is not None and (word.spaced or word.left - right > WORD_GAP * word.size)
        runs.append(Run(" " * apart + word.text, embedded=word.embedded))
        own = []
        while waiting and (following is None or waiting[-1].left < following.left):
            own.append(waiting.pop())
        right = word.right
        if own:
            runs += _script_runs(own, word)
            right = max(right, *(each.right for each in own))
    return tuple(runs)


def _script_runs(words: list[Word], base: Word) -> list[Run]:
    texts: dict[Script, str] = {}
    ends: dict[Script, float] = {}
    for word in words:
        drop = (word.baseline - base.baseline) / base.size
        lowered = Script.SUBSCRIPT if drop > _LOWERED else Script.PLAIN
        script = Script.SUPERSCRIPT if drop < -_RAISED else lowered
        apart = word.left - ends.get(script, base.right) > WORD_GAP * word.size
        texts[script] = texts.get(script, "") + " " * apart + word.text
        ends[script] = word.right
    order = (Script.SUBSCRIPT, Script.SUPERSCRIPT, Script.PLAIN)
    return [Run(texts[script], script) for script in order if script in texts]


def paragraph_of(words: list[Word], scripts: list[Word], within: Place) -> Paragraph:
    """Every word that is read passes through here, and is marked as placed."""
    for word in (*words, *scripts):
        (word.original or word).placed = True
    box = rounded(around([word.box for word in (*words, *scripts)]))
    return Paragraph(runs_of(words, scripts), replace(within, box=box))
