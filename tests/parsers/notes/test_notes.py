"""A note's dates narrow its figures, its conditions hold them, and the usual notes do nothing."""

import re

import pytest

from harness import specimen
from harness.facts import codes, errors, extracted, facts, findings, published

FRONT = """Департамент по тарифам Приморского края
ПОСТАНОВЛЕНИЕ
от 14.11.2025 № 24/4
Об установлении сбытовых надбавок гарантирующих поставщиков на 2026 год
1. Установить надбавки{clause} согласно приложению.
{under_clause}
Приложение
к постановлению от 14.11.2025 № 24/4
Сбытовые надбавки гарантирующих поставщиков электрической энергии на 2026 год{title}
руб./кВт·ч, без НДС"""
ROWS = (
    "№ п/п|Наименование гарантирующего поставщика|Население{homes}|"
    "|менее 670 кВт{group}||не менее 10 МВт|",
    "||I полугодие|II полугодие|I полугодие|II полугодие{half}|I полугодие|II полугодие",
    "1.|АО «Свет»|0,90001|0,90002{theirs}|0,51111|0,52222{figure}|0,13333|0,14444",
    "2.|ООО «Луч»{row}|0,90003|0,90004|0,55555|0,56666|0,17777|0,18888",
)
ALL = "12345678"
CARRIERS = ("tabs", "spaces", "html")
LIMIT = "Только для потребителей, присоединённых к сетям завода."


class Blanks(dict):
    def __missing__(self, key):
        return ""


def document(notes, carrier="tabs", **marks):
    front = FRONT.format_map(Blanks(marks)).splitlines()
    rows = [row.format_map(Blanks(marks)).split("|") for row in ROWS]
    if carrier != "html":
        joint = "\t" if carrier == "tabs" else " "
        lines = (joint.join(row if carrier == "tabs" else filter(None, row)) for row in rows)
        return "\n\n".join((*front, "\n".join(lines), notes, "Руководитель И.И. Петров"))
    top = [f"<td colspan={1 + (n > 1)}>{cell}" for n, cell in enumerate(filter(None, rows[0]))]
    table = "<tr>".join(("<table>", "".join(top), *("<td>" + "<td>".join(r) for r in rows[1:])))
    return f"<html><body><p>{'<p>'.join(front)}</p>{table}</table><p>{notes}</p></body></html>"


def figures(text):
    """Each record by its figure's last digit."""
    values = [value for appendix in extracted(text).appendices for value in appendix.values]
    found = {str(value.amount)[-1]: value for value in values}
    assert sorted(found) == list(ALL)
    return found


def held(text):
    return "".join(sorted(digit for digit, value in figures(text).items() if value.held))


def periods(text):
    plain = figures(document(""))
    return {d: str(v.period) for d, v in figures(text).items() if v.period != plain[d].period}


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize(
    ("where", "expected"),
    [("figure", "2"), ("row", "5678"), ("group", "1256"), ("title", ALL), ("homes", "")],
)
def test_a_condition_holds_what_stands_under_its_mark(carrier, where, expected):
    assert held(document(f"** {LIMIT}", carrier, **{where: "**"})) == expected


@pytest.mark.parametrize(
    ("mark", "opening"),
    [
        ("*", "* "),
        ("*", "*"),
        (" <*>", "<*> "),
        (" <1>", "<1> - "),
        ("¹", "¹ "),
        ("¹", "1 "),
        ("$^{1)}$", "1) "),
        ("$^{2}$", "Примечания:\n\n1. Без НДС.\n\n2. "),
        (" *(3)", "*(3) "),
        ("**", "* Без НДС. ** "),
        (" <1>", "<1> Без НДС.\n\n"),
    ],
)
@pytest.mark.parametrize("carrier", ["tabs", "spaces"])
def test_each_style_of_mark_finds_its_note(mark, opening, carrier):
    assert held(document(opening + LIMIT, carrier, figure=mark)) == "2"


@pytest.mark.parametrize(
    "note",
    [
        "Включает налог.",
        "Применяется с коэффициентом 0,85.",
        "За исключением потребителей г. Артёма.",
        "Не применяется с 01.09.2026.",
        "Утратил силу. - Постановление от 01.03.2026 № 5/1.",
        "Признан недействующим решением краевого суда от 01.03.2026.",
        "В руб./МВт·ч.",
        "Для населения.",
        "Для сельскохозяйственных товаропроизводителей применяется.",
        "Применяется к потребителям, указанным в пункте 5 Основных положений.",
        "Без НДС. Для договоров купли-продажи.",
        "Без НДС, для договоров\nкупли-продажи.",
        "Действует до вступления в силу приказа ФАС России.",
        "Действует со дня присвоения статуса гарантирующего поставщика.",
        "Применяется с 01.09.2026 для новых договоров.",
        "Применяется с 01.03.2026 по 30.04.2026.",
        "Применяется с 01.09.2026 по 31.03.2027.",
        "Применяется с 31.09.2026.",
        "Применяется до 15.09.2026.",
        "Применяется с 01.07.2026 по 31.07.2026 и с 01.10.2026 по 31.12.2026.",
        "Значение - предельное.",
        "Для ООО «Луч».",
        "Льготный тариф - для резидентов.",
        "Исключен. - Приказ от 01.03.2026 № 5.",
        "Для организаций, указанных в приложении 2.",
        "Применяется в Амурской области.",
        "Указано справочно.",
    ],
)
def test_a_note_that_is_not_understood_holds_its_figure_and_is_quoted(note):
    text = document(f"<1> {note}", figure=" <1>")
    assert held(text) == "2"
    (finding,) = [x for x in findings(extracted(text)) if x.code == "figure_conditional"]
    assert " ".join(note.split()) in finding.message


@pytest.mark.parametrize(
    "note",
    [
        "Без учёта НДС.",
        "Надбавки указаны в руб./кВт*ч без налога на добавленную стоимость.",
        "НДС не облагается в связи с применением упрощенной системы налогообложения.",
        "Организация не является плательщиком НДС (глава 26.2 Налогового кодекса РФ).",
        "В соответствии с пунктом 65(1) Основ ценообразования в области регулируемых цен (тарифов)"
        " в электроэнергетике, утвержденных постановлением\nПравительства Российской Федерации"
        " от 29 декабря 2011 г. N 1178.",
        "В ред. постановления департамента по тарифам Приморского края от 01.03.2026 № 5/1.",
        "Рассчитаны согласно приказу ФАС России от 21.11.2017 № 1554/17 «Об утверждении указаний».",
        "ГП – гарантирующий поставщик.",
        "Под максимальной мощностью понимается наибольшая величина, записанная в договоре.",
        "Надбавки для населения приведены в приложении № 2.",
        "За исключением населения и приравненных к нему категорий потребителей.",
        "Для уровня ВН-1 тариф определяется по формуле:\n\nТ = А + Б, если иное не задано.",
        "Первая организация пары является плательщиком, вторая - получателем.",
        "Установлены на 2026 год.",
    ],
)
@pytest.mark.parametrize("opening", ["<1>", "Примечание:"])
def test_the_usual_notes_hold_nothing(note, opening):
    mark = " <1>" if opening == "<1>" else ""
    act = extracted(document(f"{opening} {note}", figure=mark))
    assert facts(act) == published(document("")) and not errors(act)


@pytest.mark.parametrize(
    ("note", "period"),
    [
        ("Применяется с 01.09.2026 по 30.11.2026.", "2026-09-01..2026-11-30"),
        ("Вводится в действие с 1 сентября 2026 г.", "2026-09-01..2026-12-31"),
        ("с 1 октября", "2026-10-01..2026-12-31"),
        ("Действует до 01.10.2026.", "2026-07-01..2026-09-30"),
        ("Без НДС. Действует до 15.10.2026 включительно.", "2026-07-01..2026-10-15"),
        ("Действует с\n01.08.2026 (приказ от 20.07.2026 № 7).", "2026-08-01..2026-12-31"),
    ],
)
@pytest.mark.parametrize("carrier", CARRIERS)
def test_dates_narrow_the_period(note, period, carrier):
    text = document(f"** {note}", carrier, figure="**")
    assert periods(text) == {"2": period} and not held(text)


def test_dates_on_a_row_narrow_only_the_periods_that_they_cut():
    text = document("* С 01.03.2026.", row="*")
    assert periods(text) == dict.fromkeys("57", "2026-03-01..2026-06-30") and not held(text)


def test_dates_on_one_of_two_like_columns_apply_only_where_cells_show_which():
    note = "** С 01.09.2026."
    assert set(periods(document(note, "html", half="**"))) == set("26")
    assert held(document(note, half="**")) == "2468"


def test_vat_in_a_note_publishes_nothing():
    assert not published(document("* С учетом НДС.", figure="*"))


def test_a_note_on_the_clause_is_on_all_its_figures():
    assert held(document("", clause=" <1>", under_clause=f"<1> {LIMIT}")) == ALL


@pytest.mark.parametrize("carrier", CARRIERS)
def test_a_note_on_the_figure_of_households_holds_none_of_ours(carrier):
    assert not held(document(f"** {LIMIT}", carrier, theirs="**"))


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        (f"Примечание. {LIMIT}", ALL),
        (f"<3> {LIMIT}", ALL),
        ("<3> С 01.10.2026.", ALL),
        ("Примечание: надбавки ООО «Луч» применяются только в г. Артёме.", "5678"),
        ("Примечания:\n1. Без НДС.\n2. Для группы менее 670 кВт надбавки не применяются.", "1256"),
        ("Примечание: надбавки применяются только для ООО «Луч».", ALL),
        ("Примечание: для населения надбавки применяются только в пределах нормы.", ""),
        ("Указанные надбавки не применяются в г. Артёме.", ALL),
        ("Примечание: без НДС.\n\n2. Признать утратившим силу приказ № 5.", ""),
    ],
)
def test_a_note_with_no_mark_holds_the_figures_that_it_names_or_all(note, expected):
    assert held(document(note)) == expected


def test_a_note_with_no_mark_dates_the_figures_that_it_names():
    text = document("Примечание: для ООО «Луч» надбавки действуют по 30.11.2026.")
    assert periods(text) == dict.fromkeys("68", "2026-07-01..2026-11-30") and not held(text)


def test_a_figure_whose_note_is_lost_is_published_with_a_warning():
    act = extracted(document("", figure=" <1>"))
    assert facts(act) == published(document("")) and "note_missing" in codes(act)
    assert "note_missing" not in codes(extracted(document("<1> Без НДС.", figure=" <1>")))


def test_a_mark_on_a_section_reaches_to_its_end():
    text = specimen("transmission-stacked")
    marked = text.replace("Двухставочный тариф", "Двухставочный тариф <7>", 1)
    lost = published(text) - published(f"{marked}\n<7> {LIMIT}\n")
    assert len(lost) == 8 and not any("single" in line for line in lost)


def test_a_footnote_on_households_does_not_make_the_title_theirs():
    text = specimen("transmission-stacked")
    note = " <1>\n<1> Тарифы для населения приведены в приложении 2."
    marked, count = re.subn(r"(?m)^Единые.*", lambda title: title[0] + note, text, count=1)
    assert count and published(marked) == published(text) != set()


def test_a_mark_on_a_final_price_figure_holds_only_that():
    text = specimen("ark").replace("2 851,51", "2 851,51 <9>", 1)
    act = extracted(f"{text}\n<9> {LIMIT}\n")
    assert len(published(text) - facts(act)) == 1 and errors(act) == {"figure_conditional"}


def test_a_final_price_for_some_consumers_is_held():
    note = "\nПримечание. Цены применяются для потребителей г. Мирного."
    assert errors(extracted(specimen("ark") + note)) == {"figure_conditional"}


def test_a_word_footnote_dates_its_figure(shared):
    act = extracted((shared / "field/silent/docx-footnote-period.docx").read_bytes())
    (dated,) = [line for line in facts(act) if "2026-09-01..2026-12-31" in line]
    assert "541.45" in dated and not errors(act)


def test_bold_text_stays_plain_beside_a_note_of_two_stars():
    text = document(f"**{LIMIT}", figure="**").replace("0,14444", "**0,14444**")
    assert held(text) == "2" and figures(text)["4"].text == "0,14444"


@pytest.mark.slow
def test_a_person_can_finish_a_held_figure(desk):
    desk.ingest(document(f"* {LIMIT}", figure="*"), status=1)
    subject = ("--supplier", "АО «Свет»", "--power-group", "under_670kw", "--on", "2026-07-01")
    stated = ("--component", "guaranteeing_markup", "--value", "522,22", "--reason", "It applies")
    desk.run("correct", "act.txt", *subject, *stated)
    assert len(desk.sql("select * from tariff_values")) == len(ALL)
