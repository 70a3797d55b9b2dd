"""Which of a file's series are the load. Each of the others is left out with its reason."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal

from ingest.inputs.files import faults_at, located
from ingest.inputs.loads.model import LoadFile, Series, WantedLoad, moment_in_words
from ingest.inputs.loads.words import CHANNEL, NO_ADDEND, Traits, name_in, plain
from schema.errors import RefusedError, UsageError
from schema.messages import Message, first_few

_NOT_CHOSEN = Message("--column does not name it")


def choose(files: list[LoadFile], wanted: WantedLoad) -> None:
    for file in files if wanted.plan else ():
        if any(each.traits.is_plan and not each.traits.other for each in file.series):
            _leave(
                file.series,
                Message("it is not the plan"),
                lambda x: not x.traits.is_plan and not x.traits.other,
            )
    everything = [each for file in files for each in file.billed()]
    for name in wanted.columns:
        for each in _named(name, everything, wanted):
            each.chosen = True
    for file in files:
        with faults_at(file.name):
            _choose_in(file, wanted, any(each.chosen for each in everything))
    for file in files:
        if file.series and not file.billed() and not file.found:
            raise _no_load(file)
    if not any(file.billed() for file in files):
        raise _no_load(max(files, key=lambda file: bool(file.series)))


def _no_load(file: LoadFile) -> RefusedError:
    reasons = [each.said(each.left_out) for each in file.series if each.left_out] or file.left_out
    cause = Message("it has no load to bill: {reasons}", reasons=first_few(reasons, "; "))
    if any(
        x.traits.other.may_be_chosen if x.traits.other else x.traits.is_plan for x in file.series
    ):
        cause = Message("{cause}; if it is the load after all, name it with --column", cause=cause)
    return RefusedError(located(file.name, cause))


def _leave(series: Sequence[Series], reason: Message, test: Callable[[Series], object]) -> None:
    for each in series:
        if not each.left_out and test(each):
            each.left_out = reason


def _labelled(name: str, series: list[Series]) -> list[tuple[Series, str]]:
    """Each series that has the name, with its shortest label that does. A whole label outweighs
    whole words of one, and those a part of a word: «Ввод 1» is not «Ввод 12»."""
    typed = re.escape(plain(name))
    for pattern in (rf"^{typed}$", rf"(?<!\w){typed}(?!\w)", typed) if typed else ():
        fitting = ((x, [y for y in x.labels if re.search(pattern, plain(y))]) for x in series)
        if found := [(each, min(labels, key=len)) for each, labels in fitting if labels]:
            return found
    return []


def _named(name: str, series: list[Series], wanted: WantedLoad) -> list[Series]:
    """A load outweighs what stands beside it: «Ввод 1» is not that meter's export too."""
    found = _labelled(name, series)
    if not found and not wanted.plan:
        places = first_few(list(dict.fromkeys(each.place for each in series)), "; ")
        raise UsageError(
            Message("--column {name!r} names none of: {places}", name=name, places=places)
        )
    barred = [x.said(y.value) for x, _ in found if (y := x.traits.other) and not y.may_be_chosen]
    if found and len(barred) == len(found):
        raise RefusedError(
            Message("--column {name!r} cannot be billed: {cause}", name=name, cause=barred[0])
        )
    found = [(x, label) for x, label in found if not x.traits.other] or found
    found = [(x, label) for x, label in found if x.traits.is_plan == wanted.plan] or found
    meant = {name_in(plain(label)): label for _, label in found}
    if len(meant) > 1:
        labels = first_few([Message("«{text}»", text=label) for label in sorted(meant.values())])
        raise UsageError(
            Message("--column {name!r} may be any of {labels}", name=name, labels=labels)
        )
    return [each for each, _ in found]


def _choose_in(file: LoadFile, wanted: WantedLoad, any_chosen: bool) -> None:
    series = file.billed()
    for each in series:
        if (other := each.traits.other) and not (each.chosen and other.may_be_chosen):
            each.left_out = other.value
    # A file that is one nameless load has nothing that --column could call it by.
    is_nameless = len(file.billed()) == 1 and not file.billed()[0].traits.name
    if any(each.chosen for each in series) or (any_chosen and not is_nameless):
        _leave(series, _NOT_CHOSEN, lambda each: not each.chosen)
    _leave(series, Message("the sheet is hidden"), lambda each: each.hidden and not each.chosen)
    if not wanted.plan:
        _leave(series, Message("it is a plan"), lambda x: x.traits.is_plan and not x.chosen)
    if any(each.span() for each in file.billed()):
        _leave(
            series,
            Message("it is empty"),
            lambda x: not (x.span() or x.unread or x.traits.is_meter),
        )
    for each in file.billed():
        if each.unread:
            raise RefusedError(each.said(each.unread))
    tables = defaultdict(list)
    for each in file.billed():
        tables[each.table].append(each)
    for columns in tables.values():
        if len(columns) > 1:
            _leave_totals(columns)
            _require_meters([each for each in columns if not each.left_out])
    _require_addends(file.billed())


def _require_addends(series: list[Series]) -> None:
    """«Расчётный счётчик | Контрольный счётчик», or «Ввод 1 | Транзит»."""
    odd = [x for x in series if not x.chosen and NO_ADDEND.search(x.traits.name)]
    if odd and len(odd) < len(series):
        raise RefusedError(
            Message(
                "by its name, {place} may repeat {others} or be a part to take off; choose what"
                " to sum with --column",
                place=odd[0].place,
                others=first_few([each.place for each in series if each not in odd]),
            )
        )


def _first_difference(total: Series, parts: list[Series]) -> Message | None:
    allowed = total.rounding + sum(part.rounding for part in parts)
    for hour, stated in total.hours.items():
        if all(hour in part.hours for part in parts):
            found = sum((part.hours[hour] for part in parts), Decimal(0))
            if abs(stated - found) > allowed + stated * Decimal("1e-9"):
                return Message(
                    "at {time} it has {stated} kWh, and they have {found}",
                    time=moment_in_words(hour),
                    stated=f"{stated:f}",
                    found=f"{found:f}",
                )
    return None


def _leave_totals(columns: list[Series]) -> None:
    """A total is never summed with its parts."""
    totals = [each for each in columns if each.traits.is_total]
    parts = [each for each in columns if not each.traits.is_total]
    if not totals and sum(each.traits.is_meter for each in parts) == len(parts) - 1 > 1:
        # «Завод | Цех 1 | Цех 2»
        unlike = next(each for each in parts if not each.traits.is_meter)
        others = [each for each in parts if each is not unlike]
        if not _first_difference(unlike, others):
            totals, parts = [unlike], others
    if not totals or not parts:
        return
    differences = [_first_difference(total, parts) for total in totals]
    if all(differences):
        raise RefusedError(
            Message(
                "{total} is not the sum of {parts}: {difference}; choose with --column",
                total=totals[-1].place,
                parts=first_few([each.place for each in parts]),
                difference=differences[-1] or "",
            )
        )
    _leave(totals, Message("it is the sum of other columns, and agrees with them"), bool)


def _may_be_anything(traits: Traits) -> bool:
    """«Канал 2»; or «Было | Стало», with no unit anywhere and no word or code of a meter."""
    if traits.is_meter:
        return False
    is_bare = not (traits.unit or traits.is_measured or traits.is_power is not None)
    has_code = bool(re.search(r"\d", traits.name))
    return traits.is_doubtful or bool(CHANNEL.search(traits.name)) or (is_bare and not has_code)


def _require_meters(columns: list[Series]) -> None:
    """Columns are summed only if they are clearly different meters, or were chosen."""
    if len(columns) < 2 or all(each.chosen for each in columns):
        return
    named = [each for each in columns if each.traits.name or each.traits.serial]
    # «Потребление, кВт·ч | Выпуск»: the second may be anything.
    is_vague = any(x.traits.is_measured for x in columns) and not all(
        x.traits.is_measured or x.traits.is_meter for x in columns
    )
    is_vague |= any(_may_be_anything(each.traits) for each in columns)
    if is_vague or 0 < len(named) < len(columns):
        raise RefusedError(
            Message(
                "{places} may be meters to be summed, or not; choose with --column",
                places=first_few([each.place for each in columns]),
            )
        )
    live = [each for each in columns if any(each.hours.values())]
    for each in live if len(live) > 2 else ():
        others = [other for other in live if other is not each]
        if (
            not each.traits.serial
            and not _first_difference(each, others)
            and len(set(each.hours.values())) > 1
        ):
            raise RefusedError(
                Message(
                    "{place} equals the sum of the other columns, so it may be their total; choose"
                    " with --column",
                    place=each.place,
                )
            )
