"""What every form of load is read into, and what is asked of it."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from ingest.inputs.files import located
from ingest.inputs.loads.titles import Statements
from ingest.inputs.loads.words import Traits
from schema.messages import Message, first_few, listed

HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class WantedLoad:
    """What was asked for, against which the files' own words are checked."""

    region: str
    months: tuple[date, ...]
    # moscow or local, if the person said which.
    load_time: str | None = None
    # The columns, sheets or measuring points that the person chose.
    columns: tuple[str, ...] = ()
    plan: bool = False


class Interval(NamedTuple):
    start: datetime
    minutes: int
    # Its figure, as the file has it.
    text: str
    place: Message
    # Why the file itself does not trust the figure.
    flag: Message | None = None


@dataclass
class Series:
    """One column, grid or channel of a file, whatever it measures."""

    place: Message
    # What `--column` may call it.
    labels: tuple[str, ...]
    traits: Traits = field(default_factory=Traits)
    stated: Statements = field(default_factory=Statements)
    # In kWh, by the hour's start on the file's clock. Only whole and sound hours.
    hours: dict[datetime, Decimal] = field(default_factory=dict)
    # Why an hour cannot be billed. It is told only if that hour is needed.
    faults: dict[datetime, Message] = field(default_factory=dict)
    # The most kWh by which the rounding of its figures may have changed an hour.
    rounding: Decimal = Decimal(0)
    # How it was read: the unit, the step, the totals checked.
    told: list[Message] = field(default_factory=list)
    # Which of the file's tables it is in.
    table: int = 0
    hidden: bool = False
    # Why none of it can be read. It is told only if the series is not left out.
    unread: Message | None = None
    # `--column` names it.
    chosen: bool = False
    # Why it is not billed.
    left_out: Message | None = None

    def span(self) -> set[datetime]:
        return self.hours.keys() | self.faults.keys()

    def said(self, text: Message) -> Message:
        """The text, with the series' place before it unless it has that already."""
        return located(self.place, text) if not text.startswith(self.place) else text


@dataclass
class LoadFile:
    name: str
    ratio: Decimal = Decimal(1)
    # It was found in a folder or an archive, so it may be something else.
    found: bool = False
    series: list[Series] = field(default_factory=list)
    # The sheets, rows and columns that are no series, each with its reason.
    left_out: list[Message] = field(default_factory=list)

    def billed(self) -> list[Series]:
        return [each for each in self.series if not each.left_out]


def moment_in_words(moment: datetime) -> Message:
    return listed([moment.date(), f"{moment:%H:%M}"], " ")


def named_hours(hours: list[datetime]) -> Message:
    runs: list[list[datetime]] = []
    for hour in hours:
        if runs and runs[-1][1] == hour:
            runs[-1][1] += HOUR
        else:
            runs.append([hour, hour + HOUR])
    return first_few([listed(map(moment_in_words, run), "..") for run in runs])
