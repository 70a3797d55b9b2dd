"""A formula from where a metafile draws its letters. Whatever else it may be gives nothing."""

import re
from itertools import pairwise

from ingest.readers.equations.fonts import width_of
from ingest.readers.equations.metafiles.canvas import WHITE, DrawnShape, DrawnText, Metafile
from ingest.readers.paged.pages.scripts import WordLine, find_lines, runs_of
from ingest.readers.paged.pages.words import MIDDLE, SMALLER, Ink, Word, ink_of
from parsers.layout import Run, Script

# The picture is scaled so that its largest letter has this size, as on a page.
_SIZE = 12
# The longest formula of the families has about 150.
_MOST_LETTERS = 600
# In font sizes: the error of `width_of`, a gap that parts columns, and the shape of a bar.
_WIDTH_ERROR, _COLUMN_GAP = 0.2, 2.5
_THICKEST_BAR, _SHORTEST_BAR, _TALLEST_BAR = 0.15, 0.7, 2.5
_FENCES = frozenset("()[]{}|∣")
# Signs with parts above and below them, and the pieces of tall brackets.
_STOREYED = re.compile("[∑∏∫√⌠⌡⎛-⎳]")
_OPERATORS = (*"=+-–×·*",)
_BARE_SYMBOL = re.compile(r"[^\W\d_]{1,4}")


class _NoFormulaError(Exception):
    pass


def drawn_runs(metafile: Metafile) -> tuple[Run, ...]:
    letters = sum(len(text.text) for text in metafile.texts)
    if metafile.has_more or metafile.bitmaps or not 0 < letters <= _MOST_LETTERS:
        return ()
    try:
        lines = [_line_runs(line) for line in _lines(metafile)]
    except _NoFormulaError:
        return ()
    texts = ["".join(run.text for run in line) for line in lines]
    runs = tuple(run for line in lines for run in (Run("\n"), *line))[1:]
    # A formula is broken only at a sign. Other lines are a table's, or prose.
    is_one = all(a.endswith(_OPERATORS) or b.startswith(_OPERATORS) for a, b in pairwise(texts))
    has_script = any(run.script is not Script.PLAIN for run in runs)
    is_formula = "=" in texts[0] or (
        len(lines) == 1 and (has_script or _BARE_SYMBOL.fullmatch(texts[0]))
    )
    return runs if is_one and is_formula else ()


def _lines(metafile: Metafile) -> list[WordLine]:
    sizes = [text.size for text in metafile.texts if not _FENCES.issuperset(text.text.strip())]
    if not sizes:
        raise _NoFormulaError
    scale = _SIZE / max(sizes)
    letters: list[Word] = []
    fences: list[Word] = []
    for drawn in metafile.drawn:
        if isinstance(drawn, DrawnText):
            _check_seen(drawn, metafile)
            for letter in _letters(drawn, scale):
                is_stretched = letter.text in _FENCES and letter.size > _SIZE * 1.01
                (fences if is_stretched else letters).append(letter)
        elif letters or not {drawn.pen.colour, drawn.fill} <= {None, WHITE}:  # Not the paper.
            fences.append(_bar(drawn, scale))
    lines = find_lines(letters)
    for fence in fences:
        _put_on_its_line(fence, lines)
    return lines


def _check_seen(text: DrawnText, metafile: Metafile) -> None:
    red, green, blue = text.colour.to_bytes(3, "little")
    if text.font.struck or ink_of(red, green, blue, 255) is Ink.NONE or _STOREYED.search(text.text):
        raise _NoFormulaError
    if metafile.frame:
        left, top, right, bottom = metafile.frame
        middle = text.baseline - MIDDLE * text.size
        places = (x for char, x in zip(text.text, text.lefts, strict=True) if char != " ")
        if not (top < middle < bottom and all(left - text.size / 2 < x < right for x in places)):
            raise _NoFormulaError


def _letters(text: DrawnText, scale: float) -> list[Word]:
    """Each is a word of its own: one record draws all the bases, and skips their scripts."""
    size, baseline, letters = text.size * scale, text.baseline * scale, []
    lefts = [left * scale for left in text.lefts]
    for char, left, following in zip(text.text, lefts, [*lefts[1:], None], strict=True):
        right = left + width_of(char) * size
        if following is not None and left < following < right + _WIDTH_ERROR * size:
            right = following
        if not char.isspace():
            letters.append(Word(char, left, right, baseline, size))
    return letters


def _bar(shape: DrawnShape, scale: float) -> Word:
    """The bar of an absolute value. Any other line is a fraction's, a table's, or a strike."""
    xs, ys = ([point[axis] * scale for point in shape.points] for axis in (0, 1))
    width, height = (max(xs) - min(xs)) / _SIZE, (max(ys) - min(ys)) / _SIZE
    if width > _THICKEST_BAR or not _SHORTEST_BAR < height < _TALLEST_BAR:
        raise _NoFormulaError
    return Word("|", min(xs), max(xs), (min(ys) + max(ys)) / 2 + MIDDLE * _SIZE, _SIZE)


def _put_on_its_line(fence: Word, lines: list[WordLine]) -> None:
    line = min(lines, key=lambda line: abs(line.baseline - fence.baseline))
    if abs(line.baseline - fence.baseline) > line.size / 2:
        raise _NoFormulaError
    fence.baseline, fence.size = line.baseline, line.size
    line.words.append(fence)


def _line_runs(line: WordLine) -> tuple[Run, ...]:
    _level_inner_scripts(line.scripts)
    lowered = [script for script in line.scripts if script.baseline > line.baseline]
    raised = [script for script in line.scripts if script.baseline <= line.baseline]
    for storey in (line.words, lowered, raised):
        for one, other in pairwise(sorted(storey, key=lambda word: word.left)):
            if other.left < one.left + (one.right - one.left) / 4:  # Two lines would be shuffled.
                raise _NoFormulaError
    across = sorted([*line.words, *line.scripts], key=lambda word: word.left)
    has_columns = any(b.left - a.right > _COLUMN_GAP * _SIZE for a, b in pairwise(across))
    # A script before its base, or too far from it to be known as one.
    is_adrift = across[0] in line.scripts or any(
        word.size < SMALLER * line.size and abs(word.baseline - line.baseline) > 0.1 * word.size
        for word in line.words
    )
    if has_columns or is_adrift:
        raise _NoFormulaError
    return runs_of(line.words, line.scripts)


def _level_inner_scripts(scripts: list[Word]) -> None:
    """A script's own script is a part of its name: СН₁ is СН1."""
    largest = max((script.size for script in scripts), default=0)
    outer = [script for script in scripts if script.size >= SMALLER * largest]
    for inner in sorted(scripts, key=lambda script: script.left):
        if inner.size < SMALLER * largest:
            _, baseline = min(
                (abs(inner.left - each.right) + abs(inner.baseline - each.baseline), each.baseline)
                for each in outer
            )
            if abs(inner.baseline - baseline) < largest / 2:
                inner.baseline = baseline
                outer.append(inner)
