"""Which words make one phrase or number, and leaving out a number whose digits are gone."""

import re
from collections.abc import Callable, Iterable

from ingest.readers.markup.unseen import STRUCK
from ingest.readers.paged.pages.words import Word
from parsers.layout import ILLEGIBLE
from schema.messages import Message

# The glyphs that make a number what it is: its digits, and a comma or a point between them.
_NUMERAL = re.compile(r"\d|(?<=\d)[.,](?=\d)")
_THOUSANDS, _NEXT_THREE = re.compile(r"(?<![\d,.])\d{1,3}$"), re.compile(r"\d{3}(?!\d)")
_PARTLY_STRUCK = Message("the figure is partly struck out")
_PARTLY_HIDDEN = Message("the figure is partly hidden")


def numerals(word: Word) -> list[int]:
    return [] if word.text.isalpha() else [match.start() for match in _NUMERAL.finditer(word.text)]


def follows(word: Word, before: Word) -> bool:
    """It is the next word on the line, a space away at most."""
    return (
        abs(word.baseline - before.baseline) < 0.1 * word.size
        and -0.2 * word.size < word.left - before.right < 0.6 * word.size
    )


def phrases(words: Iterable[Word], goes_on: Callable[[Word, Word], bool]) -> list[list[Word]]:
    """The words in runs: each joins the one before it if `goes_on(word, before)`."""
    runs: list[list[Word]] = []
    for word in words:
        if not (runs and goes_on(word, runs[-1][-1])):
            runs.append([])
        runs[-1].append(word)
    return runs


def _same_number(word: Word, before: Word) -> bool:
    """«2 107,18» is two words and one number. So is a figure whose colour changes midway."""
    touching = not word.spaced and word.left - before.right < 0.1 * word.size
    grouped = _THOUSANDS.search(before.text) and _NEXT_THREE.match(word.text)
    return follows(word, before) and bool(touching or grouped)


def leave_out(words: list[Word], lost: dict[Word, dict[int, float]], how: Message) -> None:
    """Leave out a number that is wholly gone, and doubt one that is partly gone.

    `lost` has, for each digit or comma of a word, the share of it that is covered or struck.
    """
    for number in phrases(filter(numerals, words), _same_number) if lost else ():
        shares = [lost.get(word, {}).get(index, 0) for word in number for index in numerals(word)]
        for word in number if any(shares) else ():
            if min(shares) == 1:
                word.unseen = how
                continue
            word.doubt = _PARTLY_STRUCK if how == STRUCK else _PARTLY_HIDDEN
            # Prose has no place for a doubt, and half a date must not pass for a whole one.
            gone = lost.get(word, {})
            word.text = "".join(ILLEGIBLE if gone.get(i) else c for i, c in enumerate(word.text))
