"""Text that keeps its pages, with a form feed between them, as pdftotext writes it."""

from parsers.layout import LeftOut, Paragraph, Run
from schema.messages import Message
from schema.places import Place

_PAGE_NUMBER = Message("a page's number")
# On one page alone, such a number may be the last digit of a wrapped figure.
_FEWEST_NUMBERED = 2


def without_page_numbers(lines: list[str]) -> tuple[list[str], list[LeftOut]]:
    """The lines, less their form feeds, and with a blank for each page's own number."""
    pages: list[list[int]] = [[]]
    for index, line in enumerate(lines):
        if "\f" in line:
            pages.append([])
        if line.strip():
            pages[-1].append(index)
    at_top, at_bottom = (
        [page[edge] for n, page in enumerate(pages, 1) if page and _is(lines[page[edge]], n)]
        for edge in (0, -1)
    )
    numbered = max(at_top, at_bottom, key=len)
    kept = [line.replace("\f", "") for line in lines]
    left_out = []
    for index in numbered if len(numbered) >= _FEWEST_NUMBERED else ():
        number = Paragraph((Run(kept[index]),), Place(line=index + 1))
        left_out.append(LeftOut(number, _PAGE_NUMBER, excused=True))
        kept[index] = ""
    return kept, left_out


def _is(line: str, number: int) -> bool:
    return line.strip() in (str(number), f"- {number} -")
