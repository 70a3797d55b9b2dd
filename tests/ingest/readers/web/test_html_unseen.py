"""A web page says what a browser shows of it."""

import pytest

from harness import specimen
from harness.facts import codes, errors, extracted, facts, findings, published
from harness.typeset import to_html
from ingest.readers.web.html import read_html
from ingest.readers.web.things import Saved

TEXT = specimen("markup-one")
FIGURE = "0,54321"
OLD_ROW = "<td>3.<td>ООО «Прежнее»" + "<td>0,11111" * 10


def page(css="", cell=FIGURE, row=""):
    html = to_html(TEXT).replace(FIGURE, cell).replace("</table>", f"{row}</table>")
    return html.replace("<body>", f"<head><style>{css}</style></head><body>")


@pytest.mark.parametrize(
    ("css", "old"),
    [
        (".x{display:none}", "<span class=x>"),
        ("td > .x { visibility: hidden }", "<span class=x>"),
        ("#x{text-decoration-line:line-through}", "<span id=x>"),
        ("@media screen and (min-width:700px){.x{opacity:0}}", "<span class=x>"),
        (".x{display:none!important}", "<span class=x style='display:inline'>"),
        ("span{font-size:0}", "<span>"),
        ("", "<span style='color:#FFF'>"),
        ("", "<span style='color:transparent'>"),
        ("", "<span style='position:absolute;left:-9999px'>"),
        ("", "<span style='display:block;height:0;overflow:hidden'>"),
        ("", "<span hidden>"),
    ],
)
def test_an_unseen_figure_is_left_out_with_a_warning(css, old):
    act = extracted(page(css, f"{old}0,1<b>11</b>11</span>{FIGURE}"))
    assert facts(act) == published(TEXT)
    (warning,) = findings(act)
    assert (warning.code, warning.place.row, warning.place.cell) == ("figures_left_out", 7, 7)
    assert "«0,11111»" in warning.message


@pytest.mark.parametrize(
    ("css", "cell"),
    [
        ("@media print{span{display:none}}", "<span>{}</span>"),
        ("@media (max-width:600px){span{display:none}}", "<span>{}</span>"),
        ("span{display:none} td span{display:inline}", "<span>{}</span>"),
        ("span{visibility:hidden} b{visibility:visible}", "<span><b>{}</b></span>"),
        ("s{text-decoration:none}", "<s>{}</s>"),
        ("span{color:red} :nonsense(, p{display:none}", "<span>{}</span>"),
        ("span{color:white;background:#036}", "<span>{}</span>"),
        ("body{display:none}", "{}"),
        (f'i::after{{content:"{FIGURE}"}}', "<i></i>"),
        ("", "<table><tr><td>{}</table>"),
    ],
)
def test_a_figure_that_is_seen_is_read(css, cell):
    act = extracted(page(css, cell.format(FIGURE)))
    assert (facts(act), codes(act)) == (published(TEXT), set())


@pytest.mark.parametrize(
    ("css", "opening"),
    [
        ("", "<tr style='display: none'>"),
        ("table > tbody > tr:last-child{display:none}", "<tr>"),
        (".old td{text-decoration:line-through}", "<tr class=old>"),
        ("", "<tr style='visibility:collapse'>"),
        ("", "<tbody hidden><tr>"),
    ],
)
def test_an_unseen_row_is_no_row(css, opening):
    act = extracted(page(css, row=opening + OLD_ROW))
    assert (facts(act), codes(act)) == (published(TEXT), {"figures_left_out"})


@pytest.mark.parametrize("cell", [f"<s>{FIGURE}</s>", "0,543<s>9</s>21", "<s>1</s>0,54321"])
def test_it_is_held_where_nothing_clearly_stands_in_a_struck_figures_place(cell):
    act = extracted(page(cell=cell))
    assert errors(act) == {"figure_unreadable"}
    assert facts(act) == {fact for fact in published(TEXT) if "543.21" not in fact}


def test_figures_beside_a_struck_name_are_not_the_last_companys():
    act = extracted(page().replace("ООО «Образец»", "<del>ООО «Образец»</del>"))
    assert errors(act) and not any("543.21" in fact for fact in facts(act))


def test_a_linked_sheet_applies_if_it_was_saved_and_white_text_stays_if_not():
    html = "<link rel=stylesheet href=a.css><p class=x>один<p style='color:white'>два"
    assert [p.marked for p in read_html(html).blocks] == ["один", "два"]
    assert [p.marked for p in read_html(html, Saved({"a.css": ".x{display:none}"})).blocks] == []


def test_inner_tables_become_rows_beside_their_outer_cells():
    inner = "<table><tr><td>I<td>1,10<tr><td>II<td>2,20</table>"
    html = f"<table><tr><td>Кто<td>Когда<td>Сколько<tr><td>АО<td colspan=2>{inner}</table>"
    (table,) = read_html(html).blocks
    assert [[cell.marked for cell in row] for row in table.rows[1:]] == [
        ["АО", "I", "1,10"],
        ["АО", "II", "2,20"],
    ]


def test_a_table_made_of_styled_blocks():
    html = page(".t{display:table} .r{display:table-row} .c{display:table-cell}")
    html = html[: html.index("<body>")] + "<div class=t><div class=r><p class=c>а<p class=c>б"
    assert [cell.marked for cell in read_html(html).blocks[0].rows[0]] == ["а", "б"]


def test_a_table_drawn_in_preformatted_text():
    rows = [line.replace("\t", " ") for line in specimen("transmission-stacked").split("\n")]
    html = "<html><body><pre>" + "\n".join(rows) + "</pre></body></html>"
    assert published(html) == published(specimen("transmission-stacked"))


@pytest.mark.parametrize(
    ("css", "order"),
    [
        ("", "head body foot"),
        ("tfoot{display:table-row-group}", "head foot body"),
        ("tfoot{display:table-header-group}", "foot body head"),
    ],
)
def test_rows_are_read_in_the_order_in_which_they_are_shown(css, order):
    parts = (f"<t{x}><tr><td>{x}<td>1</tr></t{x}>" for x in ("foot", "body", "head"))
    (table,) = read_html(f"<style>{css}</style><table>{''.join(parts)}</table>").blocks
    assert " ".join(row[0].marked for row in table.rows) == order
