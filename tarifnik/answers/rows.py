"""A row of a view, and how one is named, grouped and ordered."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeVar

from schema.codes import PowerGroup, Rate, Voltage

Row = dict[str, Any]


def appendix_key(row: Any) -> tuple[str, int]:
    """An appendix for several regions is one reading, which the views give under each."""
    return row["region"], row["reading"]


def cite(row: Any) -> str:
    act = f"{row['region']} № {row['resolution_number']} of {row['resolution_date']}"
    return f"{act}, appendix {row['appendix']}" if row["appendix"] else act


K = TypeVar("K")


def grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def shown(row: Row) -> str:
    return str(row["value_exact"] or row["status"])


def percent(old: str | None, new: str | None) -> str | None:
    if old is None or new is None or not Decimal(old):
        return None
    return f"{(Decimal(new) - Decimal(old)) / Decimal(old) * 100:+.2f}"


def whose(row: Row) -> str | None:
    """The supplier of a markup, or the companies of an individual tariff."""
    return row.get("guaranteeing_supplier") or row.get("companies")


def period_text(start: str | None, end: str | None) -> str:
    return f"{start or ''}..{end or ''}" if start or end else "unstated"


def caption(row: Row) -> str:
    """The appendix that a record is from. Where each row names its own company, it names none."""
    suppliers = None if whose(row) else row["suppliers"]
    return " · ".join(filter(None, (cite(row), row["contract"] or row["act_kind"], suppliers)))


_RANKS: dict[str, int] = {
    code: rank for codes in (Voltage, PowerGroup, Rate) for rank, code in enumerate(codes, 1)
}


def rank(code: str | None) -> int:
    """The order in which the forms list voltages, power groups and rates."""
    return _RANKS.get(code or "", 0)
