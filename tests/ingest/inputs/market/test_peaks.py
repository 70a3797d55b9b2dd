"""Peak hours: their column, their numbering, their clock and their days."""

import pytest

from ingest.inputs.market.months import peaks_by_month
from schema.errors import TarifnikError
from tests.ingest.inputs.market.samples import peaks, read

IN_THE_URALS = "RU-SVE"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{day};9.0"),
        ("", "{n};{day};9"),
        ("Час;Дата", "9;{day}"),
        ("№;Дата;День недели;Час", "{n};{day};пн;9"),
        ("Дата;Число;Час;Мощность, МВт", "{day};{day.day};9;12"),
        ("Дата;Час (0-23)", "{day};8"),
        ("Нумерация часов с 0\nДата;Час", "{day};8"),
        ("Дата;Час начала", "{day};8:00"),
        ("Дата;Час окончания", "{day};9:00"),
        ("Дата;Интервал", "{day};8:00-9:00"),
        ("Дата;Час;Интервал", "{day};9;8:00-9:00"),
        ("Дата;Начало часа;Конец часа", "{day};8:00;9:00"),
        ("Дата;Час (местное время)", "{day};11"),
        ("Время местное\nДата;Час", "{day};11"),
        ("Дата;Час, МСК+2", "{day};11"),
        ("Дата;Час, UTC", "{day};6"),
        ("Дата;Час местный;Час МСК", "{day};11;9"),
        ("Дата;Час;\n;местный;московский", "{day};11;9"),
        ("Дата;Плановый час;Фактический час", "{day};8;9"),
        ("Дата формирования;10.03.2025\nОтчетный период:;01.03.2025\nДата;Час", "{day};9"),
    ],
)
def test_the_hour_from_eight_to_nine_in_moscow(tmp_path, header, row):
    found, _ = read(peaks_by_month, tmp_path, peaks(header, row), IN_THE_URALS)
    assert (len(found), set(found.values())) == (21, {8})


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (peaks("Дата;Час ГП1;Час ГП2", "{day};9;10"), "«Час ГП1» and the column «Час ГП2»"),
        (peaks("№;Дата;Час", "{n};{day};"), "no column of peak hours"),
        (peaks(row="{day};0"), "row 2: the hour is not one from 1 to 24"),
        (peaks("Дата;Час 0-23", "{day};24"), "row 2: the hour is not one from 0 to 23"),
        (peaks(row="{day};9:00"), "may begin its hour or end it"),
        (peaks("Дата;Час местный", "{day};1"), "falls on another day"),
        (peaks("Время местное или МСК\nДата;Час"), "two clocks"),
        (peaks() + "\n03.03.2025;10", "2025-03-03 has two peak hours"),
        (peaks(without=[27, 28, 31]), "near them: 27, 28, 31"),
        (peaks(without=range(10)) + "\n15.03.2025;9\n16.03.2025;9\n22.03.2025;9", "15, 16, 22"),
        (peaks().replace("12.03.2025", "12 мрата"), "row 9: '12 мрата' is no date"),
        (peaks(without=range(20)), "for 8 days of 2025-03"),
    ],
    ids=lambda each: each[-20:],
)
def test_doubtful_peak_hours_are_refused(tmp_path, text, fault):
    with pytest.raises(TarifnikError, match=fault):
        read(peaks_by_month, tmp_path, text, IN_THE_URALS)


def test_the_account_names_the_column_and_the_odd_days(tmp_path):
    text = peaks("Дата;Час;МВт", "{day};9;7", without=[19]) + "\n18.03.2025;9;7\nИванов;19.03.2025"
    _, account = read(peaks_by_month, tmp_path, text)
    assert account.used[:2] == (
        "2025-03: 20 peak days; weekdays taken as days off: 19",
        "the column «Час», hours counted from 1, Moscow time",
    )
    assert account.left_out == (
        "the column «МВт»: it is not headed as the peak hours",
        "row 22: it repeats 2025-03-18, which is counted once",
    )
