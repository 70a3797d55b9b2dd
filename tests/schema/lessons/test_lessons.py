"""What entered figures close and teach, and which later tables a lesson reads."""

import unicodedata
from decimal import Decimal

import pytest

from harness.facts import drafted_act, errors
from ingest.store.drafts import drafted
from schema.corrections import apply_corrections
from schema.corrections.accounting import accounted
from schema.corrections.model import Correction
from schema.lessons.model import Lesson
from schema.lessons.reading import read_by_lessons
from schema.validation import validate
from tests.support.coded import VOLTAGES, coded_act, figures, halves, printed

SIGNED = {"document": "0" * 64, "reason": "As printed", "who": "analyst", "when": ""}


def typed(values):
    said = [Correction(subject="kind", value="transmission", appendix="1", **SIGNED)]
    for (rate, voltage, since, until), figure in values.items():
        term = {"component": rate, "voltage": voltage, "since": since, "until": until}
        said.append(Correction(subject="value", value=str(figure), appendix="1", **term, **SIGNED))
    return said


def entered(text, said):
    return validate(accounted(apply_corrections(drafted_act(text), said))[0])


def published(act):
    return {
        (v.component, v.voltage, str(v.period.start), str(v.period.end)): v.amount
        for appendix in act.appendices
        for v in appendix.values
        if not v.held
    }


def next_year(text, first=None, first_text=None):
    first = first or figures(2024)
    lessons = drafted(drafted_act(first_text or coded_act(2024, first)), typed(first)).lessons
    assert lessons
    return validate(read_by_lessons(drafted_act(text), lessons))


def test_errors_close_only_when_every_figure_is_accounted_for():
    said = typed(figures(2024))
    assert errors(entered(coded_act(2024), said[:-1]))
    assert errors(entered(coded_act(2024), [*said[:-1], said[-1].but(value="551.71")]))
    act = entered(coded_act(2024), said)
    assert (errors(act), published(act)) == (set(), figures(2024))
    last = act.appendices[0].values[-1]
    assert (last.text, last.place.cell) == ("551,17", 9)


def test_the_next_year_is_read_and_says_which_act_taught_it():
    act = next_year(coded_act(2025))
    assert (errors(act), published(act)) == (set(), figures(2025))
    assert "№ 24/5" in act.appendices[0].values[0].repairs[0]


def test_periods_come_from_the_later_tables_own_dates():
    values = figures(2026, [("2026-01-01", "2026-09-30"), ("2026-10-01", "2026-12-31")])
    assert published(next_year(coded_act(2026, values))) == values


def test_figures_per_kilowatt_hour_are_converted_as_the_person_converted_them():
    def per_kilo(values):
        return {key: figure / 1000 for key, figure in values.items()}

    later = coded_act(2025, per_kilo(figures(2025)))
    act = next_year(later, first_text=coded_act(2024, per_kilo(figures(2024))))
    assert published(act) == figures(2025)


@pytest.mark.parametrize(
    "later",
    [
        coded_act(2025, voltages=[*VOLTAGES][::-1]),
        coded_act(2025, figures(2025, halves(2025)[::-1])),
        coded_act(2025).replace("Позиция Б", "Позиция Г"),
        coded_act(2025).replace("ТВЕРСКОЙ", "ТУЛЬСКОЙ"),
        coded_act(2025).replace("(без НДС)", "(с НДС)"),
        coded_act(2025).replace("\t1906,35", "\t1906,35*"),
        coded_act(2025).replace("\t1906,35", "\t\t1906,35"),
        coded_act(2025, notes="* Тарифы применяются только для потребителей, указанных в перечне."),
    ],
    ids=["columns", "periods", "label", "region", "title", "mark", "empty cell", "note"],
)
def test_a_table_that_differs_is_not_read(later):
    act = next_year(later)
    assert errors(act) and not published(act)


def test_who_signs_may_change():
    first = coded_act(2024, notes="Председатель комитета И.И. Образцов")
    later = coded_act(2025, notes="Врио председателя комитета П.П. Примеров")
    assert published(next_year(later, first_text=first)) == figures(2025)


def test_numbers_that_label_columns_must_not_change_places():
    def numbered(text):
        return text.replace("У-", "10")

    later = numbered(coded_act(2025, voltages=[*VOLTAGES][::-1]))
    assert not published(next_year(later, first_text=numbered(coded_act(2024))))


def test_equal_half_years_are_told_apart_whatever_the_order_of_typing():
    values = figures(2024)
    flat = {key: values[*key[:2], *halves(2024)[0]] for key in reversed(values)}
    text = coded_act(2024, {key: flat[key] for key in values})
    assert published(next_year(coded_act(2025), flat, text)) == figures(2025)


def test_equal_figures_that_cannot_be_told_apart_are_not_read_once_they_differ():
    values = figures(2024)
    same = {key: values[key[0], "MV1", *key[2:]] for key in values if key[1] == "MV2"}
    act = next_year(coded_act(2025), values | same)
    assert published(act) == {k: v for k, v in figures(2025).items() if k[1] in ("HV", "LV")}
    assert errors(act)


def test_a_figure_that_is_pointed_at_needs_no_telling_apart():
    values = figures(2024)
    values |= {key: values[key[0], "MV1", *key[2:]] for key in values if key[1] == "MV2"}
    act = drafted_act(coded_act(2024, values))
    in_print = sorted(values, key=lambda key: ([*values].index(key) // 8, key[2]))
    keys = dict(zip(in_print, (each.key for each in act.outlines[0].amounts), strict=True))
    kind, *said = typed(values)
    pointed = [each.but(entry=keys[key]) for each, key in zip(said, values, strict=True)]
    lessons = drafted(act, [kind, *pointed]).lessons
    later = validate(read_by_lessons(drafted_act(coded_act(2025)), lessons))
    assert published(later) == figures(2025)


def test_a_damaged_figure_is_held_like_any_other():
    figure = figures(2025)["grid_losses", "HV", *halves(2025)[0]]
    for damaged in (printed(figure).replace(",", ""), printed(figure).replace("0", "O")):
        act = next_year(coded_act(2025).replace(printed(figure), damaged))
        assert errors(act) and published(act).items() < figures(2025).items()


def test_a_term_that_a_later_order_has_cut_is_not_taught():
    order = {("grid_losses", "LV", "2024-09-01", "2024-12-31"): Decimal("600.00")}
    act = next_year(coded_act(2025), figures(2024) | order, coded_act(2024))
    assert published(act) == {
        k: v for k, v in figures(2025).items() if k[:2] != ("grid_losses", "LV")
    }


def test_a_lesson_that_an_editor_has_respelt_is_the_same():
    (lesson,) = drafted(drafted_act(coded_act(2024)), typed(figures(2024))).lessons
    respelt = unicodedata.normalize("NFD", lesson.wording).replace(" ", "\N{NO-BREAK SPACE}")
    assert Lesson(**lesson.model_dump() | {"wording": respelt}) == lesson
