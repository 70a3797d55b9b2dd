"""A load as a list: a row for each interval."""

from dataclasses import replace
from itertools import groupby

from harness.sheets import Merged
from scripts.loads.columns import Column, figure_columns
from scripts.loads.notation import Notation
from scripts.loads.page import Page

_MINUTES_A_DAY = 24 * 60


def as_list(page: Page, order: int) -> list[list]:
    """`order` seeds the order of the columns."""
    if page.habits["meters"] != "a meter column":
        columns = _columns(page, order)
        return [*_heading(page, columns), *_body(page, columns)]
    bodies = []
    for point in page.consumer.points:
        own = replace(page, consumer=page.consumer.only(point))
        columns = _columns(own, order)
        names = Column(page.habits.words["meter"], [point.name] * len(point.figures))
        columns.insert(0 if order % 3 else len(columns), names)
        bodies.append(_body(own, columns))
    takes_turns = order % 2 and page.habits["totals"] == "none" and not page.habits.has("maximum")
    groups = zip(*bodies, strict=True) if takes_turns else bodies
    return [*_heading(page, columns), *(row for group in groups for row in group)]


def _columns(page: Page, order: int) -> list[Column]:
    times, figures = _time_columns(page), figure_columns(page, order)
    if page.habits["clock stated"] == "heading":
        times[-1].name += f" ({page.clock_mark})"
    # A Меркурий's profile has its figures first, then the time, then the date.
    columns = [*figures, *reversed(times)] if order % 11 == 0 else [*times, *figures]
    return sorted(columns, key=lambda column: column.name != page.habits.words["row number"])


def _time_columns(page: Page) -> list[Column]:
    habits, words, starts = page.habits, page.habits.words, page.consumer.starts
    step, hours = page.consumer.step, habits["hours"]
    notation = Notation(habits, step)
    days = [notation.day_of(start) for start in starts]
    spelt = {day: notation.day(day) for day in set(days)}
    dates = Column(
        words["day" if habits.layout == "day number" else "date"], [*map(spelt.get, days)]
    )
    if hours == "two timestamps":
        ends = (("start", starts), ("end", [start + step for start in starts]))
        return [Column(words[end], [*map(notation.moment, moments)]) for end, moments in ends]
    if hours == "two times":
        firsts, lasts = zip(*map(notation.bounds, starts), strict=True)
        wraps = habits.has("seconds")
        ends = (("start", firsts), ("end", [x % _MINUTES_A_DAY if wraps else x for x in lasts]))
        return [dates, *(Column(words[end], [*map(notation.clock, times)]) for end, times in ends)]
    if habits.layout == "timestamp":
        return [Column(_time_heading(page, "stamp"), [*map(notation.stamp, starts)])]
    if habits.layout == "date and timestamp":
        dates.cells = [notation.day(start.date()) for start in starts]
        return [dates, Column(_time_heading(page, "time"), [*map(notation.stamp, starts)])]
    if habits.layout == "date at a day's first hour":
        dates.cells = [
            None if n and day == days[n - 1] else spelt[day] for n, day in enumerate(days)
        ]
    labels = {start.time(): start for start in starts}
    labels = {time: notation.hour(start) for time, start in labels.items()}
    is_moment = hours == "starts" or hours.startswith("ends")
    kind = "hour" if hours in ("0-23", "1-24", "0.0") else "time" if is_moment else "range"
    return [dates, Column(_time_heading(page, kind), [labels[start.time()] for start in starts])]


def _time_heading(page: Page, kind: str) -> str:
    if page.habits.has("the heading says start or end"):
        kind = "start" if page.habits["hours"] == "starts" else "end"
    return page.habits.words[kind]


def _heading(page: Page, columns: list[Column]) -> list[list]:
    habits, place = page.habits, page.habits["unit's place"]
    pattern = "{} ({})" if habits.words.is_english else "{}, {}"

    def name(column: Column) -> str:
        has_unit = column.unit and place != "a row" and (place == "heading" or not column.is_load)
        return pattern.format(column.name, column.unit) if has_unit else column.name

    units = [[column.unit for column in columns]] if place == "a row" else []
    if habits["heading"] == "one row":
        return [[f"{column.over} {name(column)}".strip() for column in columns], *units]
    is_merged, upper, lower = habits["heading"] == "merged", [], []
    points = page.consumer.points
    is_named = len(points) == 1 and not units

    def over(column: Column) -> str:
        return column.over or (points[0].name if is_named and column.is_load else "")

    for text, group in groupby(columns, over):
        names = [name(column) for column in group]
        if text:
            upper += [Merged(text, across=len(names)), *[None] * (len(names) - 1)] * is_merged
            upper += [text] * len(names) * (not is_merged)
            lower += names
        else:
            upper += [Merged(each, down=2) if is_merged else None for each in names]
            lower += [None] * len(names) if is_merged else names
    return [upper, lower, *units]


def _body(page: Page, columns: list[Column]) -> list[list]:
    habits, words, starts = page.habits, page.habits.words, page.consumer.starts
    rows = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
    lacks_rows = habits.trap == "a missing hour" and len(page.consumer.points) == 1

    def summary(label: str, sum_up, span: slice) -> list:
        row = [sum_up(each.totalled[span]) if each.totalled else None for each in columns]
        row[row.index(None)] = label
        return row

    body = []
    for _, day in groupby(range(len(starts)), lambda n: starts[n].date()):
        numbers = list(day)
        body += [rows[n] for n in numbers if not (lacks_rows and starts[n] in page.spoiled)]
        if "daily" in habits["totals"]:
            body.append(summary(words["day total"], page.total, slice(numbers[0], numbers[-1] + 1)))
            body += [[]] * habits.has("blank rows")
    if habits.has("newest first"):
        body.reverse()
    if "whole" in habits["totals"]:
        body.append(summary(words["whole total"], page.total, slice(None)))
    if habits.has("maximum") and not habits.trap:
        body.append(summary(words["highest"], max, slice(None)))
    return body
