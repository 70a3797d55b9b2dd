"""The fuzzer's targets. Each takes any text or bytes, and may refuse it but never crash or hang.

Each returns what it read, so that a test can tell that its seeds get past the first refusal.
"""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from harness import amendments, months, specimen, specimens
from harness.equations import Lettered, Mtef, Stroke, as_comments, as_emf, as_object, as_wmf
from ingest.inputs import spellings
from ingest.inputs.loads.model import LoadFile, WantedLoad
from ingest.inputs.loads.sources import read_series
from ingest.inputs.market.levels import levels_in
from ingest.inputs.rows import tables_in
from ingest.readers.equations.screen import picture_for_screen
from ingest.readers.equations.stored import stored_runs
from ingest.readers.markup.inline import inline_runs
from ingest.readers.text.plain import read_text
from parsers.act import parse_act
from parsers.formulas.grammar import find_equations
from parsers.formulas.normalise import normalise
from parsers.hints import Hints
from parsers.layout import Paragraph
from parsers.words.dates import find_periods
from parsers.words.numbers import read_figure, read_unit
from parsers.words.text import fold
from schema.errors import TarifnikError
from schema.places import Place
from schema.records import Act
from schema.validation import validate

_HEADING = (
    "Приложение № 1 к приказу от 01.12.2023 № 5\nЕдиные (котловые) тарифы на услуги по"
    " передаче на 2024 год\n"
)
_TABLE = (
    "\n№ п/п\tПоказатель\tЕдиница измерения\tВН\tНН\n1.\tОдноставочный тариф\tруб./кВт·ч\t1,5"
    "\t2,5\n"
)


def _document(text):
    with suppress(TarifnikError):
        act = parse_act(read_text(text), Hints(listed_region="RU-PRI"))
        act = validate(Act.model_validate_json(act.model_dump_json()))
        return [value for appendix in act.appendices for value in appendix.values]


def tables(text):
    return _document(_HEADING + text)


def headings(text):
    return _document(text + _TABLE)


def formulas(text):
    with suppress(TarifnikError):
        equations = find_equations(Paragraph(inline_runs(text), Place()).marked)
        return [normalise(equation, None, None) for equation in equations]


def numbers(text):
    figure, unit = read_figure(text), read_unit(text)
    if unit and isinstance(figure, Decimal):
        unit.convert(figure)
    with suppress(TarifnikError):
        spellings.day(text)
    return find_periods(fold(text)) or unit or isinstance(figure, Decimal)


def grids(text):
    """A table that has lost its cells."""
    return _document(_HEADING + text.replace("\t", " "))


def loads(text):
    with suppress(TarifnikError):
        file = LoadFile("load")
        read_series(file, text.encode(), WantedLoad("RU-MOW", (date(2020, 6, 1),)))
        return file.series


def levels(text):
    with suppress(TarifnikError):
        return levels_in(tables_in(text.encode())).rates


def equations(content):
    """An equation object or a metafile. Bare MTEF is put in one, so that its length may change."""
    if content.startswith((b"\3", b"\5")):
        content = as_wmf(*as_comments(content))
    picture_for_screen(content)
    return stored_runs(content)


def _equation_seeds():
    bare = [
        m.equation("Ц", m.scripts("m", m.pile("С", "Н")), "=", m.bars(m.embellished("Т", 5)))
        for m in (Mtef(3), Mtef(5))
    ]
    drawn = (
        Lettered("Ц=Т", 100, 600, advances=(900, 400, 300)),
        Lettered("ПУ", 400, 420, 230),
        Stroke(1350, 200, 1350, 760),
    )
    pictures = [
        write(*drawn, *more)
        for write in (as_wmf, as_emf)
        for more in ([], as_comments(bare[1], 40))
    ]
    return [*bare, as_object(bare[0]), *pictures]


def _load_seeds():
    day = dict(list(months.month_of(2020, 6).items())[:24])
    grid = (
        "Июнь 2020, МВт·ч\nДата;"
        + ";".join(f"{h}-{h + 1}" for h in range(24))
        + "\n1"
        + ";1,5" * 24
    )
    files = (months.as_set4tm(day), months.as_mercury(day), months.as_80020(min(day), [1] * 24))
    return [
        months.as_list(day),
        months.as_timestamps(day),
        grid,
        *(x.decode("cp1251") for x in files),
    ]


_LEVELS = (
    "Предельные уровни (до 670 кВт) в июне 2020 года\nI. Первая ценовая категория\n;ВН;СН I;НН\n"
    "Предельный уровень, рублей/МВт·ч;1500,5;2500,5;3500,5\nIV. Четвертая ценовая категория\n"
    "1. Ставка за электрическую энергию, без стоимости услуг по передаче\nДата;на уровне"
    " напряжения ВН\n"
    + "".join(f";{h}:00-{h + 1}:00" for h in range(24))
    + "\n1" + ";910,5" * 24 + "\n2. Ставка за мощность, руб/кВт в месяц;952,5\n"
)  # fmt: skip


def seeds(target):
    texts = [path.read_text("utf-8") for path in specimens()]
    note = "\nЦ_{менее 670 кВт}^{СН,Э} в 1 полугодии равна 5,10 руб./МВт·ч"
    bodies = [text[text.index("№ п/п") - 2 :][:1800] for text in texts]
    return {
        "grids": [body.replace("\t", mark) for body in bodies for mark in (" ", "\n", " │ ")],
        "loads": _load_seeds(),
        "equations": _equation_seeds(),
        "levels": [_LEVELS],
        "tables": [body + note for body in bodies],
        "headings": [text[: text.index("№ п/п")] for text in (*texts, amendments.restating())]
        + [amendments.editing(), amendments.repealing()],
        "formulas": [line for line in specimen("primorsky").split("\n") if "=" in line][::6],
        "numbers": [
            "1 122 195,45",
            "1120678,0 9",
            "1,756.66 <1>",
            "руб./кВт·ч",
            "с 1 января по 30.06.2024",
            "II полугодие 2024 года",
            "январь-июнь 2024",
            "на 2023-2027 годы",
        ],
    }[target]


TARGETS = {
    target.__name__: target
    for target in (tables, grids, formulas, numbers, headings, loads, levels, equations)
}
