"""What a meter notes beside a figure."""

import re
from collections.abc import Container, Iterable
from functools import lru_cache

from ingest.inputs.loads.hourly import figure
from ingest.inputs.loads.words import plain, words
from schema.messages import Message, listed

_UNTRUSTED = words(
    "нет данных|нет связи|нет значени*|данных нет|н/д|не ?достовер*|не ?коммерч*|отсутств*",
    "(?<!без )(?<!нет )ошибк[аи]|сбой|не ?полн*|пропус*|не опрошен*|не ?действит*|брак",
    "no data|missing|invalid|error|bad|n/a|fail*|incomplete",
)
_SOUND = re.compile(r"[-0 ]*|ok|ок|норм\w*|достоверн\w*|коммерч\w*|да|valid|good")
_NOTE = words("примеч*|коммент*|notes?|comments?|remarks?")
_SHOWN = 3


@lru_cache(maxsize=1024)
def _is_untrusted(heading: str, mark: str) -> bool:
    heading, mark = plain(heading), plain(mark)
    if heading.startswith("достоверн"):
        return mark in ("0", "нет") or bool(_UNTRUSTED.search(mark))
    # As in form 80020, from which such tables are made.
    return (mark == "1" and heading in ("статус", "status")) or bool(_UNTRUSTED.search(mark))


def marks_of_gaps(heading: str, marked: list[tuple[str, str]]) -> set[str]:
    """A status that only zeros have, in whatever code: quality 0 where the rest have 192.

    `marked` is each row's mark and figure. A person's note is no status: «выходной».
    """
    of_zeros = {mark for mark, text in marked if mark and figure(text) == 0}
    of_loads = {mark for mark, text in marked if figure(text)}
    return of_zeros - of_loads if of_loads and not _NOTE.search(plain(heading)) else set()


def flag_in(
    marks: Iterable[tuple[str, str]], of_gaps: Container[tuple[str, str]] = ()
) -> Message | None:
    """Of a row's marks, each with its heading, one that says not to bill its figures."""
    bad = (each[1] for each in marks if each[1] and (each in of_gaps or _is_untrusted(*each)))
    found = next(bad, None)
    return Message("«{text}»", text=found) if found else None


def other_marks(heading: str, marks: list[str]) -> Message:
    """How a column of marks was used. One that we do not know is told, and its figure billed."""
    unknown = [
        x
        for x in dict.fromkeys(marks)
        if not _SOUND.fullmatch(plain(x)) and not _is_untrusted(heading, x)
    ]
    if not unknown:
        return Message("column «{name}» is checked for flags", name=heading)
    return Message(
        "figures marked {marks} in column «{name}» are taken as they are",
        marks=listed(f"«{mark}»" for mark in unknown[:_SHOWN]),
        name=heading,
    )
