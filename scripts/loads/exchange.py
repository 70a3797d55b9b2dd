"""A load as XML 80020: a file for each day."""

from itertools import groupby

from harness.months import exchange_channel, exchange_file
from scripts.loads.page import Page

_ACTIVE_IMPORT = "01"
_CHANNELS = {"01": ("01",), "01 and 03": ("01", "03"), "all four": ("01", "02", "03", "04")}
_TRAPS = {"reactive only": ("03",), "export only": ("02",)}


def as_exchange_files(page: Page) -> dict[str, bytes]:
    habits, consumer, dice = page.habits, page.consumer, page.habits.dice
    drawn = dice.trait("channels", {"01": 2, "01 and 03": 2, "all four": 1})
    codes = list(_TRAPS.get(habits.trap, _CHANNELS[drawn]))
    dice.shuffle(codes)
    page.foreign += [code for code in codes if code != _ACTIVE_IMPORT]
    zone = ' timezone="1"' * dice.has("timezone", 0.5)
    fine = dice.choice(("", ' status="0"'))
    written = [(point, page.written(point)) for point in consumer.points]

    def values(point, figures, code, starts):
        for start in starts:
            is_flagged = point is consumer.points[0] and start in page.spoiled
            figure = figures[start] if code == _ACTIVE_IMPORT else point.figures[start] // int(code)
            if figure is not None:
                yield start, figure, ' status="1"' if is_flagged else fine

    files = {}
    for number, (day, group) in enumerate(groupby(consumer.starts, lambda start: start.date()), 1):
        starts = list(group)
        points = {
            (f"7701{point.serial}101", point.name): "".join(
                exchange_channel(code, values(point, figures, code, starts), consumer.step)
                for code in codes
            )
            for point, figures in written
        }
        encoding, _, undeclared = habits["encoding"].partition(", ")
        name = f"80020_7700000001_{day:%Y%m%d}_{number}.xml"
        files[name] = exchange_file(day, points, encoding, not undeclared, zone)
    return files
