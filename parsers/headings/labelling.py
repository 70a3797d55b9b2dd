"""Giving each part its appendix number, also where the label is lost."""

from itertools import groupby

from parsers.headings.clauses import Front
from parsers.headings.parts import Part
from parsers.layout import ILLEGIBLE
from parsers.words.contracts import read_contract

_LAST = "999"  # After any appendix's number.


def _rank(label: str) -> tuple[int, ...]:
    return tuple(map(int, label.split(".")))


def printed_label(part: Part) -> str | None:
    numbers = [label.number for label in part.labels if label.number]
    return numbers[0] if numbers and ILLEGIBLE not in numbers[0] else None


def restore_labels(front: Front, parts: list[Part]) -> list[str | None]:
    """Each part's number, printed or settled by the clauses; None where they do not settle it."""
    labels = [printed_label(part) for part in parts]
    named = sorted((label for label in front.appendices if label), key=_rank)
    spare = [label for label in named if label not in labels]
    if spare:  # A number that no clause names, while a named one is absent, is misread.
        labels = [label if label in named else None for label in labels]
    for lost, run in groupby(range(len(parts)), lambda index: labels[index] is None):
        indexes = list(run)
        if lost:
            before = next(filter(None, reversed(labels[: indexes[0]])), "0")
            after = next(filter(None, labels[indexes[-1] :]), _LAST)
            between = [label for label in spare if _rank(before) < _rank(label) < _rank(after)]
            for index, label in zip(
                indexes, _settled(front, [parts[i] for i in indexes], between), strict=True
            ):
                labels[index] = label
    if labels == [None] and not named and not any(label.number for label in parts[0].labels):
        return ["1"]
    return labels


def _settled(front: Front, parts: list[Part], labels: list[str]) -> list[str | None]:
    if len(labels) == len(parts):
        return list(labels)
    settled: list[str | None] = []
    for part in parts:
        contract = read_contract(part.title)
        fitting = [
            each for each in labels if read_contract(front.appendices[each].words) is contract
        ]
        settled.append(fitting[0] if contract and len(fitting) == 1 else None)
    return settled
