"""Nothing in a Word or OpenDocument text is dropped unaccounted, and a sound act stays quiet."""

import pytest

from harness import specimen
from harness.facts import entries, errors, extracted, facts, published
from harness.office import open_text, word_file, word_paragraph
from ingest.readers import read

SIGNER, TITLE, FIGURE = "Председатель И.И. Иванов", "руб./кВт·ч, без НДС", "0,54321"
OPENING, LAST = "(ЯКУТИЯ)", "0,19234"
TEXT = specimen("markup-one").replace("\nПриложение\n", f"\n{SIGNER}\n\nПриложение\n")
TEXT += "\nКонец\n"
RUNNING = "КонсультантПлюс www.consultant.ru Дата сохранения: 01.02.2024 Страница 25 из 31"
ADDRESS = "ул. Кирова, д. 28, Якутск, 677000, тел. (4112) 508000"
STAMP = "ДОКУМЕНТ ПОДПИСАН ЭЛЕКТРОННОЙ ПОДПИСЬЮ Действителен с 01.02.2023 по 01.05.2024"
IN_FRONT = "position:absolute;margin-top:{}pt;z-index:5"
DRAWINGML = 'xmlns:a="urn:a" xmlns:wp="urn:wp"'


def word_picture(width, height, top=None, kind="picture", behind=0):
    inner = f'<wp:extent cx="{width * 12700}" cy="{height * 12700}"/>'
    inner += f'<a:graphicData uri="urn:{kind}"><a:blip/></a:graphicData>'
    if top is None:
        return f"<w:r><w:drawing {DRAWINGML}><wp:inline>{inner}</wp:inline></w:drawing></w:r>"
    offset = f"<wp:posOffset>{top * 12700}</wp:posOffset>"
    inner += f'<wp:positionV relativeFrom="paragraph">{offset}</wp:positionV><wp:wrapNone/>'
    anchor = f'<wp:anchor behindDoc="{behind}">{inner}</wp:anchor>'
    return f"<w:r><w:drawing {DRAWINGML}>{anchor}</w:drawing></w:r>"


def word_box(text, top, height=14, own=""):
    box = f"<v:textbox><w:txbxContent>{word_paragraph(text)}</w:txbxContent></v:textbox>"
    style = f"{IN_FRONT.format(top)};width:60pt;height:{height}pt"
    return f'<w:r><w:pict><v:rect style="{style}" {own}>{box * bool(text)}</v:rect></w:pict></w:r>'


def word_object(program):
    shape = '<v:shape style="width:400pt;height:90pt"/>'
    return f'<w:r><w:object>{shape}<o:OLEObject ProgID="{program}"/></w:object></w:r>'


def word(after=None, **related):
    return lambda: word_file(TEXT, after or {}, **related)


def frame(inner, width=60, height=14, top=None):
    placed = 'text:anchor-type="as-char"' if top is None else 'draw:style-name="front"'
    size = f'svg:width="{width}pt" svg:height="{height}pt" svg:y="{top or 0}pt"'
    return f"<draw:frame {placed} {size}>{inner}</draw:frame>"


def open_box(text, top, height=14):
    return frame(f"<draw:text-box><text:p>{text}</text:p></draw:text-box>", 60, height, top)


def writer(after=None, footer=""):
    front = '<style:graphic-properties style:wrap="run-through"/>'
    styles = f'<style:style style:family="graphic" style:name="front">{front}</style:style>'
    page = f"<style:master-page><style:footer><text:p>{footer}</text:p></style:footer>"
    return lambda: open_text(TEXT, after or {}, styles, f"{page}</style:master-page>")


IMAGE = "<draw:image/>"
SOUND = {
    "emblem": word({OPENING: word_picture(50, 60, top=-10)}),
    "letterhead's box": word({OPENING: word_box("г. Якутск", 200)}),
    "signature": word({SIGNER: word_picture(120, 40)}),
    "seal in front": word({SIGNER: word_picture(115, 115, top=-20)}),
    "stamp": word({SIGNER: word_box(STAMP, 0, 100)}),
    "appendix's label": word({SIGNER: word_box("Приложение", 30, 90)}),
    "rule": word({TITLE: word_box("", 20, 1)}),
    "outline": word({TITLE: word_box("", 20, 60, 'filled="f"')}),
    "running lines": word(header=word_paragraph(RUNNING), footer=word_paragraph(ADDRESS)),
    "logo": word(header=f"<w:p>{word_picture(480, 90)}</w:p>"),
    "comment": word(comments=f"<w:comment>{word_paragraph('было 0,11111')}</w:comment>"),
    "ODT seal": writer({SIGNER: frame(IMAGE, 115, 115, top=-20)}),
    "ODT stamp": writer({SIGNER: open_box(STAMP, 0, 100)}),
    "ODT footer": writer(footer=f"{RUNNING} {ADDRESS}"),
    "ODT comment": writer({LAST: "<office:annotation><text:p>0,111</text:p></office:annotation>"}),
}
UNREAD = {
    "a picture": word({"Конец": word_picture(220, 165)}),
    "a picture,": word({SIGNER: word_picture(500, 120)}),
    "a chart": word({OPENING: word_picture(60, 60, kind="chart")}),
    "a diagram": word({"Конец": word_picture(60, 60, kind="diagram")}),
    "embedded workbook": word({"Конец": word_object("Excel.Sheet.12")}),
    "embedded object": word({"Конец": word_object("AcroExch.Document")}),
    "embedded document": word({"Конец": "</w:p><w:altChunk/><w:p>"}),
    "page's header": word(header=word_paragraph("С 1 июля надбавка 0,11111")),
    "may hold figures": word(footer=f"<w:p>{word_picture(500, 120)}</w:p>"),
    "outside the paragraphs": word({"Конец": "</w:p><w:r><w:t>0,11111</w:t></w:r><w:p>"}),
    "picture, which": writer({"Конец": frame(IMAGE, 500, 120)}),
    "an embedded object": writer({"Конец": frame("<draw:object-ole/>" + IMAGE)}),
    "a page's footer": writer(footer="С 1 июля надбавка 0,11111"),
    "it is outside": writer(
        {"Конец": "</text:p><office:forms><text:p>0,111</text:p></office:forms><text:p>"}
    ),
}
COVERS = {
    "figure": word({TITLE: word_box("0,11111", 90)}),
    "figure with no fill": word({FIGURE: word_box("0,11111", 0, own='filled="f"')}),
    "blank": word({FIGURE: word_box("", 0)}),
    "label": word({TITLE: word_box("II полугодие", 30)}),
    "picture": word({FIGURE: word_picture(50, 12, top=0)}),
    "from below": word({"Конец": word_box("", -20)}),
    "ODT figure": writer({TITLE: open_box("0,11111", 90)}),
    "ODT shape": writer({FIGURE: '<draw:rect svg:width="2cm" svg:height="0.5cm"/>'}),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_act_is_quiet(name):
    act = extracted(SOUND[name]())
    assert (facts(act), errors(act)) == (published(TEXT), set())


@pytest.mark.parametrize("reason", UNREAD)
def test_what_is_not_read_is_unread_with_its_reason(reason):
    document = UNREAD[reason]()
    (unread,) = (entry for entry in entries(document) if entry.fate == "unread")
    assert reason in unread.reason
    assert published(document) == published(TEXT)


@pytest.mark.parametrize("name", COVERS)
def test_a_figure_that_may_be_covered_is_held(name):
    document = COVERS[name]()
    assert not any("543.21" in fact or "111.11" in fact for fact in published(document))
    (entry,) = (entry for entry in entries(document) if entry.text == FIGURE)
    assert entry.fate in ("held", "unread")


def test_a_cover_reaches_neither_the_rows_above_it_nor_the_next_page():
    over_last_row = extracted(word({FIGURE: word_box("", 0)})())
    assert facts(over_last_row) == {fact for fact in published(TEXT) if "Образец» " not in fact}
    ends_page = word_box("", 0, 400) + '<w:r><w:br w:type="page"/></w:r>'
    assert published(word({SIGNER: ends_page})()) == published(TEXT)


def test_an_amount_in_a_sentence_may_be_covered_too():
    text = TEXT.replace("Конец", "Плата составляет 12,34 руб./МВт·ч")
    layout = read(word_file(text, {"руб./МВт·ч": word_box("", 0)}))
    assert layout.blocks[-2].marked == "Плата составляет \ufffd\ufffd,\ufffd\ufffd руб./МВт·ч"
    assert [each.paragraph.marked for each in layout.left_out if not each.excused] == ["12,34"]


def test_hidden_text_and_comments_are_in_the_ledger():
    hidden = "<w:r><w:rPr><w:vanish/></w:rPr><w:t>0,22222</w:t></w:r>"
    comments = f"<w:comment>{word_paragraph('было 0,11111')}</w:comment>"
    *_, first, second = entries(word({FIGURE: hidden}, comments=comments)())
    assert [(each.text, each.fate, each.reason) for each in (first, second)] == [
        ("0,22222", "not_ours", "it is hidden"),
        ("0,11111", "not_ours", "it is in a comment"),
    ]
