"""How a writer spells dates, hours and figures."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from scripts.loads.habits import Habits

_DATES = {
    "01.03.2025": "{0.day:02}.{0.month:02}.{0.year}",
    "01.03.25": "{0:%d.%m.%y}",
    "2025-03-01": "{0.year}-{0.month:02}-{0.day:02}",
    "1.3.2025": "{0.day}.{0.month}.{0.year}",
    "01/03/2025": "{0.day:02}/{0.month:02}/{0.year}",
    "1 марта 2025": "{0.day} {1} {0.year}",
}
_THOUSANDS = {"none": "", "space": " ", "no-break space": "\xa0", "comma": ","}
_MINUTES_A_DAY = 24 * 60
# In a heading of ranges, a spreadsheet has turned these into their ends: 2-3, 4, 5:00, 5-6.
_TURNED_TO_NUMBER, _TURNED_TO_TIME = 3, 4


class Notation:
    def __init__(self, habits: Habits, step: timedelta) -> None:
        self._habits, self._step = habits, step
        self._hours, self._dates = habits["hours"], habits["dates"]
        self._is_real = self._dates == "real dates"
        self._seconds = ":00" * habits.has("seconds")

    def day(self, day: date) -> date | int | str:
        if self._dates == "day numbers":
            return day.day
        if self._is_real:
            return day
        return _DATES[self._dates].format(day, self._habits.words.nth("of months", day.month - 1))

    def day_of(self, start: datetime) -> date:
        """The day that an interval is written under."""
        return (start + self._step if self._hours == "ends to the next day" else start).date()

    def moment(self, moment: datetime) -> datetime | str:
        if self._is_real:
            return moment
        between = "T" if self._dates == "2025-03-01" and self._seconds else " "
        return f"{self.day(moment.date())}{between}{self.clock(_minutes(moment))}"

    def stamp(self, start: datetime) -> datetime | str:
        """An interval's date and time in one cell."""
        if self._hours == "ends to 24:00" and not self._is_real:
            return f"{self.day(start.date())} {self.hour(start)}"
        return self.moment(start if self._hours == "starts" else start + self._step)

    def clock(self, minutes: int) -> time | str:
        if self._is_real and minutes < _MINUTES_A_DAY:
            return time(*divmod(minutes, 60))
        return _hhmm(minutes) + self._seconds

    def bounds(self, start: datetime) -> tuple[int, int]:
        """An interval's start and end, in minutes of its day."""
        return _minutes(start), _minutes(start) + self._step.seconds // 60

    def hour(self, start: datetime) -> time | int | str:
        """An interval's label within its day."""
        (first, last), hour = self.bounds(start), start.hour
        if self._hours == "starts":
            return self.clock(first)
        if self._hours.startswith("ends"):
            return self.clock(last if self._hours == "ends to 24:00" else last % _MINUTES_A_DAY)
        turned = {_TURNED_TO_NUMBER: hour + 1, _TURNED_TO_TIME: f"{hour + 1}:00"}
        return {
            "0-23": hour,
            "1-24": hour + 1,
            "0.0": f"{hour}.0",
            "0-1": f"{hour}-{hour + 1}",
            "mixed": turned.get(hour, f"{hour}-{hour + 1}"),
            "00:00-01:00": f"{_hhmm(first)}-{_hhmm(last)}",
            "23:00-00:00": f"{_hhmm(first)} - {_hhmm(last % _MINUTES_A_DAY)}",
            "00:00-00:59": f"{_hhmm(first)}-{_hhmm(last - 1)}",
            "0.00-1.00": f"{first // 60}.{first % 60:02}–{last // 60}.{last % 60:02}",
            "с 0:00 до 1:00": f"с {first // 60}:{first % 60:02} до {last // 60}:{last % 60:02}",
        }[self._hours]


def figure_speller(habits: Habits):
    """A function that gives a figure's text."""
    mark = "," if habits["decimal mark"] == "comma" else "."
    marks = str.maketrans({",": _THOUSANDS[habits["thousands"]], ".": mark})
    zeros, padded = habits["zeros"], 4 + int(habits["decimals"])

    def spell(figure: Decimal) -> str:
        text = f"{figure.normalize() if zeros == 'trimmed' else figure:,f}".translate(marks)
        return text.zfill(padded) if zeros == "also in front" else text

    return spell


def _minutes(moment: datetime) -> int:
    return moment.hour * 60 + moment.minute


def _hhmm(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
