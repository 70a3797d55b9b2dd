"""Series made into meters: a meter's months and days are joined, and none is counted twice."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from pathlib import PurePath

from ingest.inputs.files import located
from ingest.inputs.loads.model import HOUR, LoadFile, Series, moment_in_words, named_hours
from ingest.inputs.loads.words import name_in, plain
from schema.errors import RefusedError
from schema.messages import Message, listed

# Two series that agree in this share of their hours are copies, one of them edited.
_NEARLY_ALL = 0.9
# A file may run over into the next month by this many hours, for the sake of Moscow's month.
_OVERRUN = 24
# Of transformers: 50/5.
_LEAST_RATIO = 10


@dataclass
class Meter:
    # Its first series, and the file that has it.
    first: Series
    file: LoadFile
    name: Message
    hours: dict[datetime, Decimal] = field(default_factory=dict)
    faults: dict[datetime, Message] = field(default_factory=dict)
    # The series last joined to it, and its file.
    latest: tuple[LoadFile, Series] = field(init=False)

    def lacks(self, hour: datetime) -> bool:
        return hour not in self.hours and hour not in self.faults

    def energies(self, hours: list[datetime]) -> list[Decimal]:
        if missing := [hour for hour in hours if self.lacks(hour)]:
            cause = Message("it has no load for {hours}", hours=named_hours(missing))
            if self.hours and len(missing) == len(hours):
                others = Message("it has only {hours}", hours=named_hours(sorted(self.hours)))
                cause = listed([cause, others], "; ")
            raise RefusedError(located(self.name, cause))
        # An hour with no figure to bill is told before a total that disagrees because of it.
        if faulty := [hour for hour in hours if hour in self.faults]:
            raise RefusedError(self.faults[min(faulty, key=self.hours.__contains__)])
        return [self.hours[hour] for hour in hours]

    def take(self, file: LoadFile, series: Series) -> None:
        for hour, energy in series.hours.items():
            self.hours.setdefault(hour, energy)
        self.faults |= {hour: located(file.name, fault) for hour, fault in series.faults.items()}
        self.latest = (file, series)


def meters_of(files: list[LoadFile]) -> list[Meter]:
    meters: list[Meter] = []
    by_serial: dict[str, Meter] = {}
    for file in files:
        for series in file.billed():
            meter = by_serial.get(series.traits.serial)
            if meter and not _are_chosen_apart(meter, file, series):
                _require_agreement(meter, file, series)
            else:
                meter = _meter_for(file, series, meters)
            if not meter:
                meters.append(meter := Meter(series, file, _name(file, series)))
            elif series.hours and all(hour in meter.hours for hour in series.span()):
                series.left_out = Message(
                    "it repeats {other}, and is counted once", other=_whose(meter, file)
                )
                continue
            meter.take(file, series)
            if series.traits.serial:
                by_serial[series.traits.serial] = meter
    _require_independent(meters)
    return meters


def _require_independent(meters: list[Meter]) -> None:
    """Among the meters' own files may lie their total, or a copy from before the ratio."""
    live = [meter for meter in meters if any(meter.hours.values())]
    for meter in live:
        if meter.first.traits.serial or meter.first.chosen or len(set(meter.hours.values())) < 2:
            continue
        others = [each for each in live if each is not meter]
        if len(others) > 1 and _is_sum(meter, others, Decimal(1)):
            cause = Message("it equals the sum of the other meters; give it or them, not both")
            raise RefusedError(located(meter.name, cause))
        for other in others:
            times = round(max(meter.hours.values()) / max(other.hours.values()))
            if times >= _LEAST_RATIO and _is_sum(meter, [other], Decimal(times)):
                cause = Message(
                    "it is {times} times {other} in every hour, so they are one meter; keep one",
                    times=times,
                    other=other.name,
                )
                raise RefusedError(located(meter.name, cause))


def _is_sum(meter: Meter, parts: list[Meter], times: Decimal) -> bool:
    """In every hour, to within rounding; but not rounding so coarse that any load would fit."""
    rounding = meter.first.rounding + times * sum(each.first.rounding for each in parts)
    allowed = min(rounding, max(meter.hours.values()) / 100)
    return all(
        abs(energy - times * sum(each.hours.get(hour, 0) for each in parts)) <= allowed
        for hour, energy in meter.hours.items()
    )


def _name(file: LoadFile, series: Series) -> Message:
    if series.traits.serial:
        return Message("{file}, meter {meter}", file=file.name, meter=series.traits.serial)
    return listed([file.name, series.place] if len(file.billed()) > 1 else [file.name])


def _whose(meter: Meter, asking: LoadFile) -> Message:
    """Where the meter's latest series is, for one who is in the given file."""
    file, series = meter.latest
    return series.place if file is asking else listed([file.name, series.place])


def _are_chosen_apart(meter: Meter, file: LoadFile, series: Series) -> bool:
    """`--column` named each of two series of one file, by labels that differ."""
    other_file, other = meter.latest
    names = {name_in(plain(" ".join(each.labels))) for each in (series, other)}
    return other_file is file and series.chosen and other.chosen and len(names) > 1


def _differing(meter: Meter, series: Series) -> tuple[list[datetime], list[datetime]]:
    """The hours that both have, and those of them in which they differ."""
    shared = [hour for hour in series.hours if hour in meter.hours]
    other = meter.latest[1]
    # Figures that are rounded alike are equal, if they are the same meter's.
    alike = series.told[:1] == other.told[:1] and series.rounding == other.rounding
    allowed = 0 if alike else series.rounding + other.rounding
    return shared, [h for h in shared if abs(series.hours[h] - meter.hours[h]) > allowed]


def _require_agreement(meter: Meter, file: LoadFile, series: Series) -> None:
    _, differing = _differing(meter, series)
    if differing:
        cause = Message(
            "{place} and {other} seem to be one meter, but at {time} they have {one} and {another}"
            " kWh; keep one, or choose with --column",
            place=series.place,
            other=_whose(meter, file),
            time=moment_in_words(differing[0]),
            one=f"{series.hours[differing[0]]:f}",
            another=f"{meter.hours[differing[0]]:f}",
        )
        raise RefusedError(located(file.name, cause))


def _meter_for(file: LoadFile, series: Series, meters: list[Meter]) -> Meter | None:
    """The meter that a series repeats or continues, where no serial number tells."""
    span, free = series.span(), []
    for meter in meters:
        overlap = sum(not meter.lacks(hour) for hour in span)
        if overlap and _is_same(meter, file, series):
            _require_agreement(meter, file, series)
            return meter
        if not overlap and span and _may_continue(meter, file, series):
            free.append(meter)
    return max(free, key=lambda meter: _likeness(meter, file, series), default=None)


def _is_same(meter: Meter, file: LoadFile, series: Series) -> bool:
    """Whether a series that shares hours with a meter is that meter. Refuses if it may be."""
    own, other = series.traits, meter.first.traits
    if (own.serial and other.serial) or _are_chosen_apart(meter, file, series):
        return False
    shared, differing = _differing(meter, series)
    named_apart = bool(own.name and other.name and own.name != other.name)
    latest_file, latest = meter.latest
    in_one_file = latest_file is file
    if len(shared) <= _OVERRUN < len(series.hours):
        return not differing and not named_apart
    # Two steady loads may well be equal.
    varies = len({series.hours[hour] for hour in shared}) > 1
    is_copy = varies and len(differing) <= (1 - _NEARLY_ALL) * len(shared)
    if in_one_file and own.name == other.name and (latest.table == series.table or not differing):
        return True
    if is_copy and not named_apart:
        return True
    is_clear = named_apart and (latest.table == series.table or (own.is_meter and other.is_meter))
    if is_copy or (in_one_file and not is_clear and not (own.serial or other.serial)):
        cause = Message(
            "{place} and {other} may be two meters, or one twice; choose with --column",
            place=series.place,
            other=_whose(meter, file),
        )
        raise RefusedError(located(file.name, cause))
    return False


def _may_continue(meter: Meter, file: LoadFile, series: Series) -> bool:
    own, other = series.traits, meter.first.traits
    if own.serial and other.serial:
        # A meter that was replaced. At a month's turn, it is likelier that a file is missing.
        start, stop = min(series.span()), max(series.span()) + HOUR
        seams = [
            x for x, next_to in ((start, start - HOUR), (stop, stop)) if not meter.lacks(next_to)
        ]
        is_replaced = len(file.billed()) == 1 and any((x.day, x.hour) != (1, 0) for x in seams)
        if is_replaced:
            series.told.append(Message("it takes turns with meter {meter}", meter=other.serial))
        return is_replaced
    return own.name == other.name or not (own.is_meter and other.is_meter)


def _likeness(meter: Meter, file: LoadFile, series: Series) -> tuple[bool, int]:
    """«2-апрель.csv» continues «2-март.csv» rather than «1-март.csv»."""
    one, other = (
        set(enumerate(re.findall(r"[^\W_]+", " ".join(PurePath(each.name).parts[-2:]))))
        for each in (file, meter.file)
    )
    return series.traits.name == meter.first.traits.name, len(one & other)
