"""A figure's days, as edits and later acts cut them."""

from dataclasses import dataclass, replace
from decimal import Decimal
from sqlite3 import Connection, Row

from schema.messages import Message
from schema.periods import Period, period_of


@dataclass(frozen=True)
class Span:
    figure: Row
    period: Period
    # None for a dash or a blank.
    amount: Decimal | None
    # The row of `edited` that set it, or -1 while that row is not stored yet.
    edited: int | None = None

    @property
    def shown(self) -> Decimal | Message:
        """The amount; or else «dash» or «blank», neither of which is zero."""
        if self.amount is not None:
            return self.amount
        is_dash = self.edited or self.figure["status"] == "dash"
        return Message("dash") if is_dash else Message("blank")


def amount_of(row: Row) -> Decimal | None:
    return Decimal(row["value_exact"]) if row["value_exact"] else None


def days_of(row: Row) -> Period:
    return period_of(row["valid_from"], row["valid_to"])


def printed_spans(connection: Connection, reading: int) -> list[Span]:
    rows = connection.execute("select * from figures where reading_id = ?", [reading])
    return [Span(row, days_of(row), amount_of(row)) for row in rows]


def with_changed(spans: list[Span], new: Span) -> list[Span]:
    """The spans, with one figure changed for some of its days."""
    kept = (
        replace(span, period=rest)
        for span in spans
        for rest in (
            span.period.without(new.period)
            if span.figure["id"] == new.figure["id"]
            else [span.period]
        )
    )
    return [*kept, new]


def own_spans(connection: Connection, reading: int) -> list[Span]:
    """Its dated figures with its accepted amendments counted, and before any other act is."""
    spans = [span for span in printed_spans(connection, reading) if span.period.start]
    figures = {span.figure["id"]: span.figure for span in spans}
    for edit in connection.execute(
        """select z.* from edited z join figures f on f.id = z.figure_id
        where f.reading_id = ? and z.applied order by z.id""",
        [reading],
    ):
        new = Span(figures[edit["figure_id"]], days_of(edit), amount_of(edit), edit["id"])
        spans = with_changed(spans, new)
    sql = "select in_force_from, in_force_to from states where reading_id = ?"
    in_force = period_of(*connection.execute(sql, [reading]).fetchone() or (None, None))
    return [replace(s, period=days) for s in spans if (days := s.period.overlap(in_force))]
