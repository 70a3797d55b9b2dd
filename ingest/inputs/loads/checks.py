"""What a file says of its clock, its transformers and its region, against what was asked."""

from datetime import date
from decimal import Decimal

from ingest.inputs.files import faults_at, located
from ingest.inputs.loads.model import HOUR, LoadFile, Series, WantedLoad
from parsers.regions.names import serves
from schema import zones
from schema.errors import RefusedError, UsageError
from schema.messages import Message, Named, listed


def check_statements(file: LoadFile, wanted: WantedLoad) -> None:
    for series in file.billed():
        with faults_at(file.name):
            _check_region(series, wanted.region)
            _apply_ratio(series, file.ratio)


def _check_region(series: Series, region: str) -> None:
    if series.stated.regions and not serves(series.stated.regions, region):
        raise RefusedError(
            Message(
                "its title names {stated}, and the bill is for {region}",
                stated=listed(map(Named, sorted(series.stated.regions))),
                region=Named(region),
            )
        )


def _apply_ratio(series: Series, ratio: Decimal) -> None:
    """A ratio that is only stated is told, not applied: most reports have it in their figures."""
    stated, applied = series.stated.ratio, series.stated.ratio_applied
    shown = f"{ratio.normalize():f}"
    if applied and ratio != 1:
        cause = Message(
            "it says that its figures have the transformers' ratio in them, and --ratio is {ratio}",
            ratio=shown,
        )
        raise RefusedError(series.said(cause))
    if stated and stated.readings != {1} and ratio not in stated.readings and not applied:
        if ratio != 1 or applied is False:
            cause = Message(
                "it states «{stated}», and --ratio is {ratio}", stated=stated.said, ratio=shown
            )
            raise RefusedError(series.said(cause))
        series.told.append(
            Message(
                "it states «{stated}»: add --ratio if the figures are without it",
                stated=stated.said,
            )
        )
    elif stated:
        series.told.append(Message("it states «{stated}»", stated=stated.said))
    elif applied is False and ratio == 1:
        series.told.append(
            Message("it says that its figures are without the transformers' ratio: add --ratio")
        )
    if ratio != 1:
        series.told.append(Message("multiplied by {ratio}", ratio=shown))
        series.hours = {hour: energy * ratio for hour, energy in series.hours.items()}
        series.rounding *= ratio


def settle_clock(files: list[LoadFile], wanted: WantedLoad) -> dict[date, int]:
    """How far the load's clock is ahead of Moscow's, in each month. Series that state different
    clocks, or one that is neither Moscow's nor the region's, are moved to Moscow's."""
    local = {month: zones.hours_ahead(wanted.region, month) for month in wanted.months}
    moscow = dict.fromkeys(local, 0)
    clocks = [
        (each, _clock_of(file, each, wanted, local)) for file in files for each in file.billed()
    ]
    if all(clock == local for _, clock in clocks):
        return local
    for series, clock in clocks:
        if shift := clock[wanted.months[0]] * HOUR:
            series.hours = {hour - shift: energy for hour, energy in series.hours.items()}
            series.faults = {hour - shift: fault for hour, fault in series.faults.items()}
    return moscow


def _clock_of(
    file: LoadFile, series: Series, wanted: WantedLoad, local: dict[date, int]
) -> dict[date, int]:
    stated = series.stated.clock
    asked = local if wanted.load_time == "local" else dict.fromkeys(local, 0)
    if series.stated.strange_clock and not wanted.load_time:
        add = Message("add {option}", option="--load-time")
        raise UsageError(located(file.name, listed([series.stated.strange_clock, add], "; ")))
    if not stated:
        if not wanted.load_time and (ahead := max(local.values(), key=abs)):
            raise UsageError(
                Message(
                    "local time in {region} is Moscow's {ahead:+}: add --load-time moscow or"
                    " --load-time local",
                    region=Named(wanted.region),
                    ahead=ahead,
                )
            )
        series.told.append(_in_words(asked))
        return asked
    clock = local if stated.ahead is None else dict.fromkeys(local, stated.ahead)
    said = Message("{clock}, by {source}", clock=_in_words(clock), source=stated.said)
    if wanted.load_time and clock != asked:
        cause = Message(
            "it keeps {clock}, which --load-time {asked} contradicts; leave that option out",
            clock=said,
            asked=wanted.load_time,
        )
        raise RefusedError(located(file.name, cause))
    series.told.append(said)
    return clock


def _in_words(clock: dict[date, int]) -> Message:
    ahead = max(clock.values(), key=abs)
    return Message("Moscow time {ahead:+} h", ahead=ahead) if ahead else Message("Moscow time")
