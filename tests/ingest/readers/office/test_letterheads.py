"""The first page's header is the letterhead of an act whose text has none."""

import io
import re

import docx
import pytest

from harness import specimen
from harness.facts import extracted
from harness.office import open_text
from harness.typeset import to_docx

pytestmark = pytest.mark.slow

TEXT = specimen("markup-one")
TITLE = re.search(r"(?mi)^об установлении", TEXT).start()
# Neither its titles nor its appendix's label tell whose act it is.
BODY = re.sub(r"(?m)^(?:от|к) .*\n|Республики Саха \(Якутия\)", "", TEXT[TITLE:])
OWN = "ДЕПАРТАМЕНТ ПО ТАРИФАМ ТОМСКОЙ ОБЛАСТИ\nПРИКАЗ\nот 12.11.2023 № 32/5"
STALE = "СЛУЖБА ПО ТАРИФАМ ОМСКОЙ ОБЛАСТИ\nПРИКАЗ\nот 01.02.2019 № 7"
IDENTITY = "RU-TOM", "32/5", "2023-11-12"


def word(text, usual, first="", *, has_title_page=False):
    document = docx.Document(io.BytesIO(to_docx(text)))
    section = document.sections[0]
    for header, lines in ((section.header, usual), (section.first_page_header, first)):
        for line in lines.splitlines():
            header.add_paragraph(line)
    section.different_first_page_header_footer = has_title_page
    document.save(file := io.BytesIO())
    return file.getvalue()


def writer(text, **headers):
    def page(name, lines):
        header = "".join(f"<text:p>{line}</text:p>" for line in lines.splitlines())
        inner = f"<style:header>{header}</style:header>"
        return f'<style:master-page style:name="{name}">{inner}</style:master-page>'

    return open_text(text, {}, "", "".join(map(page, headers, headers.values())))


def identity(document):
    act = extracted(document)
    return act.region, act.number, str(act.date)


@pytest.mark.parametrize(
    "document",
    [
        lambda: word(BODY, OWN, first=STALE),
        lambda: word(BODY, STALE, first=OWN, has_title_page=True),
        lambda: word(BODY, f"{OWN}\nО внесении изменений в приказ от 01.02.2019 № 7"),
        lambda: writer(BODY, Landscape=STALE, Standard=OWN),
    ],
)
def test_only_the_header_that_the_first_page_shows_is_believed(document):
    assert identity(document()) == IDENTITY


def test_a_letterhead_in_the_text_comes_before_a_header():
    assert identity(word(TEXT, STALE)) == identity(TEXT)


def test_a_header_that_is_not_shown_names_no_act():
    assert identity(word(BODY, "", first=OWN))[1:] == (None, "None")
