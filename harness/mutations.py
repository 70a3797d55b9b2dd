"""Seeded damage to a text, and the verdict on what is then published."""

import re
from functools import cache

from harness.accounting import REPORTED, Damage, unaccounted
from harness.facts import codes, errors, facts, findings, records, with_ledger
from parsers.words.text import letters
from schema.errors import NotOursError, RefusedError
from schema.records import Value

_FIGURE = re.compile(r"\d[\d ]*,\d+")
_IN_CELL = rf"(?<=\t){_FIGURE.pattern}"
_MARK, _CONDITION = "<17>", "Только для потребителей, получающих энергию с шин электростанций."
_TWINS = str.maketrans("АВСЕНКМОРТХасеорх", "ABCEHKMOPTXaceopx")


def _row(lines, rng):
    """A table row, most often one that money depends on."""
    rows = [i for i, line in enumerate(lines) if "\t" in line.strip()]
    vital = [i for i in rows if re.search(r"\tруб|олугодие\t|\tВН|01\.0\d\.20|\d,\d", lines[i])]
    return rng.choice(vital if rng.random() < 0.8 else rows)


def _on_cell(change):
    def mutate(lines, rng):
        index = _row(lines, rng)
        cells = lines[index].split("\t")
        at = rng.choice([i for i, cell in enumerate(cells) if cell])
        cells[at : at + 1] = change(cells[at], rng)
        lines[index] = "\t".join(cells)

    return mutate


def _on_match(pattern, change):
    def mutate(lines, rng):
        found = [(i, m) for i, line in enumerate(lines) for m in re.finditer(pattern, line)]
        if found:
            index, match = rng.choice(found)
            line = lines[index]
            lines[index] = line[: match.start()] + change(match[0], rng) + line[match.end() :]

    return mutate


def _split(cell, rng):
    at = rng.randrange(1, len(cell)) if len(cell) > 1 else 1
    return [cell[:at], cell[at:]]


def _drop_row(lines, rng):
    del lines[_row(lines, rng)]


def _double_row(lines, rng):
    index = _row(lines, rng)
    lines.insert(index, lines[index])


def _flatten_row(lines, rng):
    index = _row(lines, rng)
    lines[index] = re.sub(r"\t+", rng.choice([" ", "\n\n"]), lines[index].strip())


def _lose_page(lines, rng):
    start = rng.randrange(len(lines))
    stop, lost = start, 0
    while stop < len(lines) and lost < 6000:  # A page of these acts has some 3,500 characters.
        lost, stop = lost + len(lines[stop]) + 60, stop + 1
        if lost > 2000 and not lines[stop - 1].strip():
            break
    del lines[start:stop]


def _row_of_figures(lines, rng):
    return rng.choice([i for i, line in enumerate(lines) if re.search(_IN_CELL, line)])


def _table_to_picture(lines, rng):
    start = stop = _row_of_figures(lines, rng)
    while start and "\t" in lines[start - 1]:
        start -= 1
    while stop < len(lines) and "\t" in lines[stop]:
        stop += 1
    lines[start:stop] = ["![](table.png)"]


def _wrap_digits(lines, rng):
    """The end of one figure, or of each in its row, drops into a row of its own."""
    index, length = _row_of_figures(lines, rng), rng.randint(1, 4)
    cells = lines[index].split("\t")
    figures = [at for at, cell in enumerate(cells) if _FIGURE.fullmatch(cell.strip())]
    below = [""] * len(cells)
    for at in rng.sample(figures, rng.choice([min(1, len(figures)), len(figures)])):
        figure = cells[at].strip()
        cut = max(1, len(figure) - length)
        cells[at], below[at] = figure[:cut], figure[cut:]
    lines[index : index + 1] = ["\t".join(cells), "\t".join(below)]


def _break_page_in_row(lines, rng):
    """Between two words or two cells. The rest of the row may keep its columns."""
    index = _row_of_figures(lines, rng)
    line = lines[index]
    cut = rng.choice([gap.start() for gap in re.finditer(r"\s", line)])
    indent = "\t" * line[:cut].count("\t") * rng.randint(0, 1)
    number = rng.choice([[], [str(rng.randint(2, 40)), ""]])
    lines[index : index + 1] = [line[:cut], "", *number, indent + line[cut:].lstrip(" ")]


def _add_note(note):
    """Mark a figure that its row has once, and put the note under the table."""

    def mutate(lines, rng):
        index = _row_of_figures(lines, rng)
        cells = lines[index].split("\t")
        if single := [c for c in cells if _FIGURE.fullmatch(c) and cells.count(c) == 1]:
            cells[cells.index(rng.choice(single))] += f" {_MARK}"
            lines[index] = "\t".join(cells)
            while index < len(lines) and "\t" in lines[index]:
                index += 1
            lines[index:index] = ["", f"{_MARK} {note}", ""]

    return mutate


def _limited(text, truth):
    """The facts that a condition bars from being published."""
    marked = _CONDITION in text and re.search(rf"\t([^\t]+) {_MARK}", text)
    if not marked:
        return set()
    printed = marked[1], text.count("\n", 0, marked.start()) + 1
    values = {fact: each for fact, (_, each) in records(truth).items() if isinstance(each, Value)}
    return {
        fact
        for fact, value in values.items()
        if printed in ((each.text, each.place.line) for each in (value, *value.repeats))
    }


def _latin_line(lines, rng):
    index = rng.choice([i for i, line in enumerate(lines) if line.strip()])
    lines[index] = "".join(c.translate(_TWINS) if rng.random() < 0.5 else c for c in lines[index])


def _letter_for_digit(figure, rng):
    at = rng.choice([i for i, char in enumerate(figure) if char.isdigit()])
    return figure[:at] + "ОlZЗЧSбTВg"[int(figure[at])] + figure[at + 1 :]


def _other_digit(figure, rng):
    at = rng.choice([i for i, char in enumerate(figure) if char.isdigit()])
    return figure[:at] + str((int(figure[at]) + rng.randrange(1, 10)) % 10) + figure[at + 1 :]


# Damage that the document's own redundancy can reveal. None of it may publish a wrong record.
DETECTABLE = {
    "cell dropped": _on_cell(lambda cell, rng: []),
    "cell emptied": _on_cell(lambda cell, rng: [""]),
    "cells shifted": _on_cell(lambda cell, rng: [""] * rng.randint(1, 3) + [cell]),
    "cell split": _on_cell(_split),
    "cell doubled": _on_cell(lambda cell, rng: [cell, cell]),
    "row dropped": _drop_row,
    "row doubled": _double_row,
    "row turned into paragraphs": _flatten_row,
    "page lost": _lose_page,
    "page break inside a row": _break_page_in_row,
    "table turned into a picture": _table_to_picture,
    "digits wrapped": _wrap_digits,
    "note with a condition": _add_note(_CONDITION),
    "note that cites the law": _add_note("В соответствии с пунктом 81 Основ ценообразования."),
    "Latin look-alikes": _latin_line,
    "letter for a digit": _on_match(_IN_CELL, _letter_for_digit),
    "sign flipped in a formula": _on_match(
        r"(?<= )[-+](?= \\| Ц)|(?<=ЦЭ)[-+]", lambda s, rng: "+-"[s == "+"]
    ),
    "minus before a figure": _on_match(_IN_CELL, lambda figure, rng: "-" + figure),
    "decimal comma lost": _on_match(_IN_CELL, lambda figure, rng: figure.replace(",", "")),
    "letter lost from a symbol": _on_match(
        r"(?<=[{,])[А-Я]{2,6}(?=[},])", lambda s, rng: s.replace(rng.choice(s), "", 1)
    ),
}
# Damage that leaves a well-formed document, unless the figure happens to be repeated.
UNDETECTABLE = {
    "digit changed": _on_match(_IN_CELL, _other_digit),
    "neighbours swapped": _on_match(
        rf"{_IN_CELL}\t{_FIGURE.pattern}", lambda s, rng: "\t".join(s.split("\t")[::-1])
    ),
}


def damaged(text, mutate, rng):
    lines = text.split("\n")
    mutate(lines, rng)
    return "\n".join(lines)


def _comparable(fact):
    return re.sub(r"«.*»", lambda name: letters(name[0]), fact)


def _undated(fact):
    return re.sub(r" \d{4}-\d\d-\d\d\.\.\S+", "", fact)


def verdict(text, original):
    """What the damaged text publishes, with the facts that the verdict is about.

    right; held (less, and each loss is reported); unprinted (less, and the copy is a sound act
    without those optional rows); lost (less, in silence); warned (something wrong, with a new
    warning); or wrong.
    """
    truth, old_entries = _reading(original)
    assert facts(truth), "the undamaged text publishes nothing, so no damage to it would show"
    try:
        act, entries = with_ledger(text)
    except NotOursError:  # Dismissed as another's act: nobody will look at it again.
        figures = (e.text for e in old_entries if e.fate == "read" and "," in e.text)
        return "lost" if any(each in text for each in figures) else "unprinted", facts(truth)
    except RefusedError:
        return "held", set()
    found, expected = ({_comparable(fact) for fact in side} for side in (facts(act), facts(truth)))
    # A record that has lost only its period says nothing false, and is flagged.
    undated = set(map(_undated, expected))
    before, after = ({(f.code, f.message) for f in findings(each)} for each in (truth, act))
    allowed = expected | (undated if "period_unstated" in codes(act) else set())
    if wrong := (found - allowed) | (facts(act) & _limited(text, truth)):
        return "warned" if len(after) > len(before) else "wrong", wrong
    if found == expected:
        return "right", set()
    missing = {fact for fact in facts(truth) if _comparable(fact) not in found}
    if "period_unstated" in codes(act):
        missing = {fact for fact in missing if _undated(_comparable(fact)) not in found}
    damage, originals = Damage(original, text, old_entries, entries), records(truth)
    missing = {fact for fact in missing if _is_judged(originals[fact][1], missing)}
    own = {fact: damage.entries_of(originals[fact][1]) for fact in missing}
    silent = {fact for fact, mine in own.items() if mine and not _is_reported(mine, act)}
    untold = unaccounted({fact for fact, mine in own.items() if not mine}, truth, act)
    unprinted = {fact for fact in untold if damage.removed_optional(originals[fact][1])}
    if lost := silent | (untold - unprinted):
        return "lost", lost
    return "unprinted" if unprinted else "held", unprinted


def _is_judged(record, missing):
    """An empty cell has nothing to lose, and a supplier goes with its figures."""
    if isinstance(record, str):
        return not any(record in fact for fact in missing if ": value " in fact)
    return record.status != "blank"


def _is_reported(entries, act):
    return errors(act) and any(entry.fate in REPORTED for entry in entries)


_reading = cache(with_ledger)
