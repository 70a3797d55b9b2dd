"""A page's pictures, frames and positioned boxes are accounted for, and its site's are excused."""

import base64
import io
import re
from email.message import EmailMessage

import pytest
from PIL import Image

from harness import specimen
from harness.facts import entries, errors, extracted, facts, published, with_fate
from harness.typeset import to_html
from ingest.readers import read
from parsers.layout import printed

TEXT = specimen("markup-one") + "\nПредседатель И.И. Иванов\n"
FIGURE = "0,54321"
PATCH = "position:absolute;background:#fff;width:60px;height:18px"


def page(before="", after="", cell=FIGURE):
    html = to_html(TEXT).replace(FIGURE, cell).replace("<body>", f"<body>{before}")
    return html.replace("</body>", f"{after}</body>")


def png(width, height):
    Image.new("1", (width, height)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def inline(width, height):
    return f'<img src="data:image/png;base64,{base64.b64encode(png(width, height)).decode()}">'


@pytest.mark.parametrize(
    "furniture",
    [
        '<header><img src="top.jpg" width=1200 height=300></header>',
        '<div class="site-footer"><img src="a.png"><iframe src="map"></iframe></div>',
        '<p>Печать<p>Назад<p>Вперёд<p><img src="/img/logo.png">',
        '<svg viewBox="0 0 24 24"><path d="M0 0"/></svg>',
        '<img src="count" width=1 height=1><iframe src="tag" width=0 height=0></iframe>',
        f'<nav><div style="{PATCH};top:0">USD 92</div></nav>',
        "<footer>© 2010–2024<br>677000, Якутск, ул. Кирова, 28<br>8 (4112) 508000<br>7731</footer>",
        inline(160, 60),
    ],
)
def test_a_sites_own_things_are_quiet(furniture):
    act = extracted(page(after=furniture))
    assert (facts(act), errors(act)) == (published(TEXT), set())


@pytest.mark.parametrize(
    ("thing", "reason"),
    [
        (inline(900, 200), "a picture"),
        ('<p>Приложение 2<p><a href="big.jpg"><img src="small.jpg"></a>', "a picture"),
        ('<div style="background:url(t.png);width:700px;height:300px"></div>', "a picture"),
        ('<iframe src="appendix.html"></iframe>', "a frame"),
        ('<object data="appendix.pdf"></object>', "an embedded object"),
        ('<embed src="appendix.pdf">', "an embedded object"),
        ("<svg><text>0,11111</text></svg>", "(SVG)"),
        ("<canvas></canvas>", "a canvas"),
        ("<table><tr><td>а<td>б</td></tr><div>0,11111</div></table>", "outside"),
        ("<footer>Надбавка 0,11111</footer>", "no record has it"),
    ],
)
def test_what_is_not_read_is_unread_with_its_reason(thing, reason):
    document = page("<div class=with-sidebar>", thing)
    (unread,) = (entry for entry in entries(document) if entry.fate == "unread")
    assert reason in unread.reason


@pytest.mark.parametrize(
    "where",
    [
        {"cell": f'{FIGURE}<span style="{PATCH}"></span>'},
        {"after": f'<div style="{PATCH};top:400px;left:500px">0,11111</div>'},
        {"after": f'<div style="{PATCH};top:400px;left:500px"></div>'},
    ],
)
def test_a_figure_under_a_positioned_box_is_held(where):
    assert FIGURE in with_fate("held", page(**where))


def test_a_saved_page_has_its_frames_and_the_sizes_of_its_pictures():
    def saved(frame, picture):
        message = EmailMessage()
        message.set_content(f'<iframe src="{frame}"></iframe>', subtype="html")
        message.add_related(page(after='<img src="cid:p">'), subtype="html", cid="<act>")
        message.add_related(picture, "image", "png", cid="<p>")
        return message.as_bytes()

    assert with_fate("unread", saved("cid:act", png(160, 60))) == []
    assert with_fate("unread", saved("gone.html", png(900, 200))) == [
        "[embedded part]",
        "[picture]",
    ]


def test_a_text_may_have_a_frame_too():
    assert with_fate("unread", f'{TEXT}\n<iframe src="a.html"></iframe>') == ["[embedded part]"]


@pytest.mark.parametrize("prefix", ["", "m:"])
def test_mathml_keeps_its_scripts_and_a_fraction_is_not_flattened(prefix):
    math = "<math><msup><mi>Ц</mi><mi>ПУ</mi></msup><mfrac><mn>1</mn><mn>2</mn></mfrac></math>"
    html = "<html><body><p>" + re.sub("(</?)", rf"\1{prefix}", math)
    (paragraph,) = read(html.encode()).blocks
    assert printed(paragraph.marked) == "Ц^{ПУ}¤12"
