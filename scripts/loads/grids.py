"""A load as a grid of days by hours, or of hours by days, as in a supplier's интервальный акт."""

from harness.months import by_day
from harness.sheets import Merged
from scripts.loads.notation import Notation
from scripts.loads.page import Page


def as_grid(page: Page) -> list[list]:
    habits, words, (point,) = page.habits, page.habits.words, page.consumer.points
    notation = Notation(habits, page.consumer.step)
    days, totalled = by_day(page.written(point)), by_day(page.totalled(point))
    per_day = len(next(iter(days.values())))
    hours = [notation.hour(start) for start in page.consumer.starts[:per_day]]
    rows = [[words["date"], *hours], *([notation.day(day), *used] for day, used in days.items())]
    has_daily, has_maximum = "daily" in habits["totals"], habits.has("maximum") and not habits.trap
    if has_daily:
        _add_column(rows, words["total"], map(page.total, totalled.values()))
    if has_maximum:
        _add_column(rows, words["highest"], map(max, days.values()))
    if "whole" in habits["totals"]:
        by_hour = [page.total(figures) for figures in zip(*totalled.values(), strict=True)]
        whole = page.total(page.totalled(point).values())
        rows.append([words["whole total"], *by_hour, *[whole] * has_daily, *[None] * has_maximum])
    if habits.layout == "turned grid":
        rows[0][0] = words["range"]
        return _headed(page, [list(row) for row in zip(*rows, strict=True)], 1, len(days))
    beside = habits["beside the date"] or habits.dice.trait(
        "beside the date", {"nothing": 6, "weekday": 1, "level": 1}
    )
    if beside == "nothing":
        return _headed(page, rows, 1, per_day)
    page.foreign.append(words[beside])
    labels = [words.nth("weekdays", d.weekday()) if beside == "weekday" else "СН-2" for d in days]
    for row, label in zip(rows, [words[beside], *labels, None], strict=False):
        row.insert(1, label)
    return _headed(page, rows, 2, per_day)


def _add_column(rows: list[list], heading: str, cells) -> None:
    for row, cell in zip(rows, [heading, *cells], strict=True):
        row.append(cell)


def _headed(page: Page, rows: list[list], first: int, count: int) -> list[list]:
    """Says what the figures are, over the `count` columns that begin at `first`."""
    habits, (labels, *body) = page.habits, rows
    has_unit = habits["unit's place"] == "heading"
    caption = f"{page.quantity}, {page.unit}" if has_unit else page.quantity
    if habits["heading"] == "one row":
        return rows if habits["unit's place"] == "title" else [[caption], *rows]
    before, own, after = labels[:first], labels[first : first + count], labels[first + count :]
    if habits["heading"] == "merged":
        before, after = ([Merged(text, down=2) for text in side] for side in (before, after))
        caption = Merged(caption, across=count)
    upper = [*before, caption, *[None] * (count - 1), *after]
    return [upper, [*[None] * first, *own, *[None] * len(after)], *body]
