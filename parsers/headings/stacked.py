"""Periods that are stacked under one title, each over its own figures."""

from parsers.tables.grid.captions import ends_a_phrase, is_subcaption
from parsers.tables.grid.lines import Line
from parsers.tables.labels.reading import LabelledText, read_labels
from parsers.words.dates import PeriodLabel


def first_period_start(heading: list[Line], body: list[Line]) -> int:
    """Where the heading stops being about all the figures.

    A period over the first figures is theirs alone, if the next period heads the next figures.
    """
    end = start = len(heading)
    while start and is_subcaption(heading[start - 1]):
        start -= 1
        if first := _lone_period(heading[start]):
            break
    else:
        return end
    dated = (i for i, line in enumerate(body) if any(map(_period_in, line.readings)))
    index = next(dated, 0)
    second = _lone_period(body[index]) if index else None
    stacked = all(any(x.has_figures for x in run) for run in (body[:index], body[index:]))
    if not (second and stacked) or ends_a_phrase(heading, start):
        return end
    return start if _comes_after(second, first) else end


def _period_in(words: LabelledText) -> PeriodLabel | None:
    return words.meaning.period or words.meaning.year


def _lone_period(line: Line) -> PeriodLabel | None:
    """The period of a line that has no figures, and no words but labels."""
    words = read_labels(line.text)
    return None if line.has_figures or line.opens or words.other_words else _period_in(words)


def _comes_after(second: PeriodLabel, first: PeriodLabel) -> bool:
    if not (first.period and second.period):
        return (first.half, second.half) == (1, 2)
    return second.period.bounds[0] > (first.period.end or first.period.bounds[0])
