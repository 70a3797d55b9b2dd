"""A row of a view, and how one is named, grouped and ordered."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from schema.codes import PowerGroup, Rate, Voltage
from schema.messages import Message, Named, listed, verbatim
from schema.periods import period_of

Row = dict[str, Any]


def appendix_key(row: Any) -> tuple[str, int]:
    """An appendix for several regions is one reading, which the views give under each."""
    return row["region"], row["reading"]


def stored_day(text: str) -> date | str:
    """The date of an act that states none is stored as "?"."""
    return date.fromisoformat(text) if text[:1].isdigit() else text


def act_name(number: str, day: str) -> Message:
    return Message("№ {number} of {date}", number=number, date=stored_day(day))


def amendment_name(amended_by: str) -> Message:
    """The views' `amended_by`, such as "№ 12/3 of 2024-06-20", as a message again."""
    found = re.fullmatch(r"№ (.*) of (\S+)", amended_by)
    return act_name(*found.groups()) if found else verbatim(amended_by)


def cite(row: Any) -> Message:
    name = act_name(row["resolution_number"], row["resolution_date"])
    act = listed([Named(row["region"]), name], " ")
    if not row["appendix"]:
        return act
    return Message("{act}, appendix {appendix}", act=act, appendix=row["appendix"])


K = TypeVar("K")


def grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def shown(row: Row) -> Message:
    """The figure, or else "dash" or "blank"."""
    if row["value_exact"]:
        return Message("{value:f}", value=Decimal(row["value_exact"]))
    return Message("{status}", status=Named(row["status"]))


def percent(old: str | None, new: str | None) -> str | None:
    if old is None or new is None or not Decimal(old):
        return None
    return f"{(Decimal(new) - Decimal(old)) / Decimal(old) * 100:+.2f}"


def whose(row: Row) -> str | None:
    """The supplier of a markup, or the companies of an individual tariff."""
    return row.get("guaranteeing_supplier") or row.get("companies")


def period_text(start: str | None, end: str | None) -> Message:
    return period_of(start, end).message if start or end else Message("unstated")


def caption(row: Row) -> Message:
    """The appendix that a record is from. Where each row names its own company, it names none."""
    suppliers = None if whose(row) else row["suppliers"]
    parts = (cite(row), Named(row["contract"] or row["act_kind"]), suppliers)
    return listed(filter(None, parts), " · ")


_RANKS: dict[str, int] = {
    code: rank for codes in (Voltage, PowerGroup, Rate) for rank, code in enumerate(codes, 1)
}


def rank(code: str | None) -> int:
    """The order in which the forms list voltages, power groups and rates."""
    return _RANKS.get(code or "", 0)
