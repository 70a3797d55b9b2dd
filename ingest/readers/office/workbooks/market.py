"""The market's monthly workbooks. They have voltages and units like an act's, and are no acts."""

import re
from collections.abc import Sequence

from ingest.readers.office.workbooks.model import Sheet
from parsers.words.text import flowing, fold
from parsers.words.topics import foreign_act
from schema.messages import Message

_TITLES = {
    Message("the market's monthly prices"): r"(?:составляющие |форма публикации данных о )?"
    r"предельн\w+ уров\w+ нерегулируемых цен",
    Message("the market's peak hours"): r"(?:\w+ )?отчет по часам пиковой нагрузки",
}
_TITLE_CELLS = 5


def refuse_market_data(sheets: Sequence[Sheet]) -> None:
    cells = next((sheet.cells for sheet in sheets if sheet.cells and not sheet.hidden), {})
    for position in sorted(cells)[:_TITLE_CELLS]:
        text = flowing(fold(cells[position].text)).strip()
        for topic, title in _TITLES.items():
            if re.match(title, text):
                raise foreign_act(topic)
