"""Comparing readings by what they mean: not by order, place, spelling or format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Connection, Row

from parsers.words.text import letters
from schema.codes import PowerGroup, power_groups
from schema.components import Component
from schema.messages import Message, Named, listed
from schema.places import place_message
from schema.terms import parse_formula
from tarifnik.answers.gaps import term_of
from tarifnik.answers.rows import act_name, percent, period_text, stored_day

COLUMNS = (
    *("extraction", "region", "resolution_number", "resolution_date", "appendix"),
    *("change", "record", "subject", "component", "voltage", "power_group", "consumer_group"),
    *("price_category", "rate", "valid_from", "valid_to"),
    *("old", "new", "percent", "terms", "source_place"),
)
_FOREVER = "9999-12-31"


@dataclass(frozen=True)
class Assertion:
    """One thing that a reading says."""

    reading: Row
    record: str
    subject: str
    text: str
    # What is compared: two assertions with one meaning are no change, however they are spelt.
    meaning: object = None
    row: Row | None = None
    period: tuple[str | None, str | None] = (None, None)
    held: bool = False
    power_group: str | None = None

    @property
    def is_amount(self) -> bool:
        return self.record == "value" and bool(re.fullmatch(r"-?\d+(\.\d+)?", self.text))


@dataclass(frozen=True)
class Change:
    old: Assertion | None
    new: Assertion | None
    # The reading that would make the change.
    reading: Row
    # What happens, where that is not a plain addition, change or removal.
    outcome: str | None = None

    @property
    def fact(self) -> Assertion:
        fact = self.new or self.old
        assert fact
        return fact

    @property
    def kind(self) -> str:
        if self.outcome:
            return self.outcome
        if self.new and self.new.held:
            return Named("held")
        return Named("changed" if self.old and self.new else "added" if self.new else "removed")

    @property
    def only_loses(self) -> bool:
        """A worse copy holds a record or cannot read it, and says nothing new."""
        return self.kind == "held" or (self.new is not None and self.new.text == "unreadable")

    def as_row(self) -> dict[str, object]:
        fact, old, new = self.fact, self.old, self.new
        figures = [f.text if f and f.is_amount else None for f in (old, new)]
        stored = dict(fact.row) if fact.row else {}
        said = {
            "extraction": self.reading["extraction_id"],
            "change": self.kind,
            "record": fact.record,
            "subject": fact.subject,
            "power_group": fact.power_group or stored.get("power_group"),
            "valid_from": fact.period[0],
            "valid_to": fact.period[1],
            "old": old and old.text,
            "new": new and new.text,
            "percent": percent(*figures),
            "terms": self._terms(),
            "source_place": stored.get("source_place") and place_message(stored["source_place"]),
        }
        known = stored | dict(self.reading) | said
        return {name: known.get(name) for name in COLUMNS}

    def _terms(self) -> str | None:
        old, new = (f.meaning if f else None for f in (self.old, self.new))
        if not (isinstance(old, frozenset) and isinstance(new, frozenset)):
            return None
        removed = [Message("removed {term}", term=_in_words(each)) for each in sorted(old - new)]
        added = [Message("added {term}", term=_in_words(each)) for each in sorted(new - old)]
        return listed(removed + added, "; ") or None


def amount_or_status(value_exact: str | None, status: str) -> str:
    return Message("{value:f}", value=Decimal(value_exact)) if value_exact else Named(status)


def _in_words(codes: str) -> Message:
    """A formula or a list of regions, in which each code is shown by its name."""
    return listed(map(Named, re.split(r"([ *()])", codes)), "")


def _formula_subject(row: Row) -> Message:
    category = Message("category {number}", number=row["price_category"])
    group = row["consumer_group"] and Message("group {number}", number=row["consumer_group"])
    rate, power_group = Named(row["rate"]), Named(row["power_group"] or "")
    return listed(filter(None, (category, rate, power_group, group)), " ")


def _link(reading: Row, row: Row) -> Assertion:
    verb = {
        "restates": Message("restates {act}"),
        "repeals": Message("repeals {act}"),
        "edits": Message("edits {act}"),
    }[row["relation"]]
    subject = Message(verb, act=act_name(row["number"], row["date"] or "?"))
    if row["appendix"]:
        subject = Message("{act}, appendix {appendix}", act=subject, appendix=row["appendix"])
    text = Message("from {day}", day=stored_day(row["effective"] or "?"))
    return Assertion(reading, "amendment", subject, text, row["effective"], row)


def _facts(connection: Connection, reading: Row) -> Iterator[Assertion]:
    def rows(table: str) -> list[Row]:
        sql = f"select * from {table} where reading_id = ?"
        return connection.execute(sql, [reading["id"]]).fetchall()

    for row in rows("figures"):
        meaning = row["status"], row["value_exact"] and Decimal(row["value_exact"])
        text = amount_or_status(row["value_exact"], row["status"])
        text = row["source_text"] if row["held"] and not row["value_exact"] else text
        period = row["valid_from"], row["valid_to"]
        fact = Assertion(reading, "value", term_of(dict(row)), text, meaning, row, period)
        yield replace(fact, held=row["held"], power_group=row["power_group"])
    for row in rows("formulas"):
        terms = frozenset(map(str, parse_formula(row["formula"]))) if row["formula"] else None
        text = _in_words(row["formula"]) if terms else Named(row["status"])
        subject = _formula_subject(row)
        yield Assertion(reading, "formula", subject, text, terms, row, held=row["held"])
    for row in rows("suppliers"):
        yield Assertion(reading, "supplier", row["supplier"], row["supplier"], row["name_key"])
    yield from (_link(reading, row) for row in rows("links"))
    if reading["act_kind"]:
        heading = {
            Message("period"): period_text(reading["valid_from"], reading["valid_to"]),
            Message("contract"): _in_words(reading["contract"] or reading["act_kind"]),
        }
        if reading["regions"] != reading["region"]:
            heading[Message("regions")] = _in_words(reading["regions"])
        for name, text in heading.items():
            yield Assertion(reading, "heading", name, text, text)


def _in_groups_of(others: list[Assertion], facts: list[Assertion]) -> list[Assertion]:
    """A markup for all power groups stands for each, where the other side has it by group."""
    groups: dict[str, set[PowerGroup | None]] = {}
    for other in others:
        if other.power_group:
            groups.setdefault(_markup_owner(other), set()).add(PowerGroup(other.power_group))

    def spread(fact: Assertion) -> list[Assertion]:
        row = fact.row if fact.record == "value" and not fact.power_group else None
        for_all = row and row["component"] == Component.GUARANTEEING_MARKUP
        if not (row and for_all and _markup_owner(fact) in groups):
            return [fact]
        return [
            replace(fact, subject=term_of(dict(row, power_group=group)), power_group=group)
            for group in power_groups(groups[_markup_owner(fact)])
        ]

    return [each for fact in facts for each in spread(fact)]


def _markup_owner(fact: Assertion) -> str:
    return letters(fact.row["supplier"] or "") if fact.row else ""


def _shifted(fact: Assertion, years: int) -> Assertion:
    start, end = (day and f"{int(day[:4]) + years:04}{day[4:]}" for day in fact.period)
    return replace(fact, period=(start, end))


def _overlap(one: Assertion, other: Assertion) -> bool:
    starts, ends = zip(one.period, other.period, strict=True)
    return max(day or "" for day in starts) <= min(day or _FOREVER for day in ends)


def compare(
    connection: Connection, old: list[Row], new: list[Row], *, restated: bool = False
) -> list[Change]:
    """Readings of one act are matched exactly. Those of two acts are matched by contract, and by
    periods that overlap once the years are aligned."""
    one_act = len({reading["act_id"] for reading in (*old, *new)}) < 2
    before = [fact for reading in old for fact in _facts(connection, reading)]
    after = [fact for reading in new for fact in _facts(connection, reading)]
    before, after = _in_groups_of(after, before), _in_groups_of(before, after)
    if not (one_act or restated):
        before, after = ([f for f in side if f.record != "heading"] for side in (before, after))
    years = 0 if one_act or restated else _last_year(new) - _last_year(old)
    share_a_contract = bool({r["contract"] for r in old} & {r["contract"] for r in new})

    def key(fact: Assertion) -> tuple[object, ...]:
        if one_act:
            return fact.reading["appendix"], fact.record, letters(fact.subject), fact.period
        contract = share_a_contract and fact.record != "supplier" and fact.reading["contract"]
        return contract, fact.record, letters(fact.subject)

    partners: dict[object, list[Assertion]] = {}
    for fact in before:
        partners.setdefault(key(fact), []).append(fact)
    changes: dict[object, Change] = {}
    matched: set[int] = set()
    for fact in after:
        found = [
            each for each in partners.get(key(fact), []) if _overlap(_shifted(each, years), fact)
        ]
        matched |= set(map(id, found))
        same_appendix = [f for f in found if f.reading["appendix"] == fact.reading["appendix"]]
        for each in same_appendix or found or (None,):
            if each and each.held == fact.held and (fact.held or each.meaning == fact.meaning):
                continue
            was = None if each is None or each.held else each
            change = Change(was, fact, fact.reading)
            changes.setdefault((key(fact), fact.period, was and was.text, fact.text), change)
    for fact in before:
        if id(fact) not in matched and not fact.held:
            heir = next((r for r in new if r["appendix"] == fact.reading["appendix"]), None)
            change = Change(fact, None, heir or (new[0] if restated else fact.reading))
            changes.setdefault((key(fact), fact.period, fact.text, None), change)
    return list(changes.values())


def _last_year(readings: list[Row]) -> int:
    days = (r["valid_to"] or r["valid_from"] or r["resolution_date"] for r in readings)
    return max(0 if day == "?" else date.fromisoformat(day).year for day in days)
