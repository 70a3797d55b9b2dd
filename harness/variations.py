"""Other acts made from one: its figures, number, years and region changed."""

import re

from harness import specimen

_FIGURE = re.compile(r"(?<=[\t|])( ?)(\d[\d ]*,\d[\d ]*?)(?= ?(?:[\t|]|$))", re.MULTILINE)


def with_random_figures(text, rng):
    """The text, and what each figure became. Repeats stay alike, and magnitudes plausible."""
    mapping = {}

    def changed(match):
        old = match[2].replace(" ", "")
        if old not in mapping:
            whole, fraction = old.split(",")
            head = (
                whole
                if whole == "0"
                else str(rng.randrange(10 ** (len(whole) - 1), 10 ** len(whole)))
            )
            tail = str(rng.randrange(10 ** (len(fraction) - 1), 10 ** len(fraction)))
            mapping[old] = f"{head},{tail}"
        digits = iter(mapping[old])
        return match[1] + "".join(char if char == " " else next(digits) for char in match[2])

    return _FIGURE.sub(changed, text), mapping


def with_years_shifted(text, years):
    return re.sub(r"(?<![\d,])20(?:1[7-9]|2\d)(?![\d,])", lambda m: str(int(m[0]) + years), text)


def with_number(text, old, new):
    return re.sub(rf"(№ ?){re.escape(old)}(?![\d/])", rf"\g<1>{new}", text)


def changed(name, old, new, count=1):
    text = specimen(name)
    assert old in text
    return text.replace(old, new, count)


def with_random_names(text, rng):
    """The individual specimen's company under a made-up name, which no dictionary can help with."""
    first = rng.choice(("Энерго", "Тепло", "Нефте", "Хим", "Пром", "Жил", "Юг", "Щит", "Лес"))
    second = rng.choice(("сеть", "транзит", "линия", "снаб", "холдинг", "щит", "инвест"))
    initials = "".join(rng.choices("БВГДЗИКЛМНПСТФЦЧШЭЮ", k=rng.randint(3, 4)))
    return text.replace("«Горсеть»", f"«{initials} {first}{second}»")
