"""Words beside a company's name, where no cell shows whether they are part of it.

ПАО «Магистраль» – ООО «Луч»
г. Заозерск                     is the name's end
Д-1                             may as well be a label of the rows below
"""

import re
from collections.abc import Iterator

from parsers.tables.labels.companies import stops_inside_name
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.tables.labels.vocabulary import as_pattern
from parsers.words.text import fold

# What is printed with a name: a place, a part of the company, a person, or its role.
_OF_A_NAME = re.compile(
    as_pattern(
        r"\b(?:(?:г|гор|п|пос|с|ст|обл|им)\.|(?:пгт|зато|мо|р-н|имени|город[ае]?|кра[йяе])\b"
        r"|област|республик|район|округ|посел[ке]|муниципальн|филиал|дирекци|подразделени|отделени"
        r"|в лице|железн~ дорог|[а-я]+(?:ович|евич|овна|евна)\b|[а-я]\. ?[а-я]\."
        r"|плательщик|получател|организаци|между)"
    )
)
# Enclosed words and numbers of registration go with the name, whatever they are.
_ENCLOSED = re.compile(r'\([^()]*\)?|[«"].*[»"]|\b(?:инн|огрн(?:ип)?|кпп)\b[\d :/]*|[№n] ?\d+')
_JOINT = r"(?:[-/,]|\b(?:и|с|для)\b)"
_WORD_DANGLES = re.compile(
    rf"(?:{_JOINT}|№|\b(?:по|в|на|г\.|им\.|имени|лице|инн|огрн|кпп|подразделени[ея]))$"
)
_ADJECTIVE_DANGLES = re.compile(r"[а-я]{3}(?:[иыо]й|ая|[иыо]е|ого|[иы]х)$")
# No name begins so.
_ONLY_AN_END = re.compile(r"\(?(?:(?:инн|огрн(?:ип)?|кпп)\b|г\. ?[а-я]|в лице )")


def only_ends_a_name(text: str) -> bool:
    return bool(_ONLY_AN_END.match(fold(text)))


def stray_words(marked: str) -> str | None:
    """The first words that would be stored with a name, and that nothing shows to be its own."""
    name = read_labels(marked).meaning.company or ""
    pieces = (piece for line in _unwrapped(marked) for piece in _loose_pieces(line))
    return next((piece for piece in pieces if piece in name and not _is_of_a_name(piece)), None)


def _unwrapped(marked: str) -> list[str]:
    """Its lines, each with those that it cannot end without."""
    lines: list[str] = []
    for line in marked.split("\n"):
        if lines and _runs_on(lines[-1], line):
            lines[-1] += f"\n{line}"
        else:
            lines.append(line)
    return lines


def _runs_on(above: str, below: str) -> bool:
    if stops_inside_name(above) or above.rfind("(") > above.rfind(")"):
        return True
    # «Заозерского⏎района», or a name or a label that is known whole: «Акционерное⏎общество».
    joint = len(read_labels(above).text)
    phrases = read_labels(f"{above}\n{below}").phrases
    qualifies = _ADJECTIVE_DANGLES.search(fold(above)) and not re.search(r"\d", below)
    spans = any(phrase.start < joint < phrase.stop for phrase in phrases)
    return bool(_WORD_DANGLES.search(fold(above)) or qualifies or spans)


def _loose_pieces(line: str) -> Iterator[str]:
    """Its words before and after the names, unless a dash or its like joins them to one."""
    said = read_labels(line)
    name = said.meaning.company
    if not name:
        yield said.text[: said.labels[0].start if said.labels else None].strip(" ,:;(")
        return
    first, *_, last = said.along(Axis.COMPANY) * 2
    start = said.text.find(name)
    before = said.text[start : first.start].strip()
    after = said.text[last.stop : start + len(name)].strip()
    is_branch = fold(said.text[first.start :]).startswith("филиал")  # «Северный филиал ООО "Луч"»
    if not (is_branch or re.search(rf"{_JOINT}$|^[\d.)]+$", fold(before))):
        yield before
    is_unquoted = not re.search('[»")]$', str(last.answer))  # «ООО Десна-Сеть»
    if not (is_unquoted or re.match(_JOINT, fold(after))):
        yield after


def _is_of_a_name(piece: str) -> bool:
    rest = _ENCLOSED.sub(" ", fold(piece))
    if re.search(r"\d", rest):
        return False
    is_quoted = re.search('[«»"]', piece)  # «ФКП "Завод"», or the end of «"ЭСК "Луч" Плюс"»
    return bool(is_quoted or _OF_A_NAME.search(rest) or not re.search(r"\w", rest))
