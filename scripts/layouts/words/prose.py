"""An act's sentences."""

PREAMBLE = (
    "На основании Федерального закона от 26.03.2003 № 35-ФЗ «Об электроэнергетике» и по итогам"
    " заседания правления {verb}:"
)
CLAUSE = "Установить {subject} согласно приложению{label}."
BRIEF_CLAUSE = "Установить их согласно приложению."
BRIEF_CLAUSE_FOR_SEVERAL = "Установить их согласно приложениям."
IN_FORCE = (
    "Настоящий акт вступает в силу в установленном порядке.",
    "Настоящий акт вступает в силу с {first_day} {start.year} года.",
    "Опубликовать настоящий акт в установленном порядке.",
)
SIGNATURE = "Руководитель"
# The paragraphs under an appendix's last table.
NOTES = (
    (),
    ("Ставки указаны без НДС.",),
    ("Примечание: все величины приведены без учета НДС.",),
    ("Примечания:", "1. Величины указаны без НДС.", "2. Знак «-» означает, что ставки нет."),
    ("-" * 32, "<*> Без учета налога на добавленную стоимость."),
)

_ACCUSATIVES = {
    "Сбытовая надбавка": "сбытовую надбавку",
    "Необходимая валовая выручка": "необходимую валовую выручку",
    "НВВ": "НВВ",
}


def as_object(title: str) -> str:
    """A title as it stands after «Установить»."""
    for nominative, accusative in _ACCUSATIVES.items():
        if title.startswith(nominative):
            return accusative + title.removeprefix(nominative)
    return title[0].lower() + title[1:]
