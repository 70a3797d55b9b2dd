"""Annotations and form fields. Those that a viewer shows become part of their page."""

import ctypes
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest.readers.markup.unseen import has_figure
from ingest.readers.paged.pages.model import holds
from ingest.readers.paged.pages.words import Word
from ingest.readers.paged.pdf.glyphs import Frame
from schema.messages import Message
from schema.places import Box

_MAY_BE_OFF = Message("an annotation that may be switched off lies over the figure")
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# A link draws nothing of its own, and a sticky note's words are not on the page.
_NOT_DRAWN = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT)


class TypedNote(NamedTuple):
    """Typed text that the file leaves to the viewer to draw. Its box is in PDF space."""

    text: str
    box: Box

    def words(self, frame: Frame) -> Iterator[Word]:
        left, top, right, bottom = frame.box(*self.box)
        lines = self.text.splitlines()
        size = min(10, (bottom - top) / len(lines))
        for number, line in enumerate(lines):
            baseline = (top + bottom) / 2 + (number - len(lines) / 2 + 0.8) * size
            step, x = min(size / 2, (right - left) / (len(line) or 1)), left
            for text in line.split():
                end = x + step * len(text)
                stops = [x + step * index for index in range(len(text))]
                yield Word(text, x, end, baseline, size, spaced=True, stops=stops)
                x = end + step


def draw_annotations(page: pdfium.PdfPage, number: int) -> list[TypedNote]:
    """Put their drawings on the loaded page, as a form. The file's own objects stay as they are."""
    if all(raw.FPDFAnnot_GetSubtype(each) in _NOT_DRAWN for each in _annotations(page)):
        return []
    page.render(scale=0.01)  # pdfium makes the drawings of strike-outs and the like on first use.
    shown = [_is_shown(each) for each in _annotations(page)]
    notes = [_note(each) for each, seen in zip(_annotations(page), shown, strict=True) if seen]
    # Flattening loses what a page inherits, so it is done on a copy that has nothing else.
    with closing(pdfium.PdfDocument.new()) as copy:
        copy.import_pages(page.pdf, [number - 1])
        sheet = copy[0]
        for index in reversed(range(len(shown))):
            if not shown[index]:
                raw.FPDFPage_RemoveAnnot(sheet, index)
        for item in list(sheet.get_objects(max_depth=1)):
            sheet.remove_obj(item)
            item.close()
        sheet.set_rotation(0)
        sheet.gen_content()
        flattened = raw.FPDFPage_Flatten(sheet, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS
        sheet.close()
        if flattened:
            with closing(copy.page_as_xobject(0, page.pdf)) as drawings:
                form = drawings.as_pageobject()
                # A page made into a form counts from the corner of its crop box.
                form.transform(pdfium.PdfMatrix().translate(*page.get_bbox()[:2]))
                page.insert_obj(form)
    return [note for note in notes if note]


def _annotations(page: pdfium.PdfPage) -> Iterator[raw.FPDF_ANNOTATION]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        try:
            yield annotation
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def pinned_files(page: pdfium.PdfPage) -> Iterator[str]:
    """The names of the files that are attached to the page itself."""
    for each in _annotations(page):
        if file := raw.FPDFAnnot_GetFileAttachment(each):
            yield pdfium.PdfAttachment(file, page.pdf).get_name()


def _is_shown(annotation: raw.FPDF_ANNOTATION) -> bool:
    hidden = raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN
    return not hidden and raw.FPDFAnnot_GetSubtype(annotation) not in _NOT_DRAWN


def _rect(annotation: raw.FPDF_ANNOTATION) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    return (rect.left, rect.bottom, rect.right, rect.top)


def doubt_layered(page: pdfium.PdfPage, frame: Frame, words: list[Word]) -> None:
    """An annotation may be in a layer that is switched off, and pdfium does not say if it is."""
    for each in _annotations(page):
        watermark = raw.FPDFAnnot_GetSubtype(each) == raw.FPDF_ANNOT_WATERMARK
        if _is_shown(each) and raw.FPDFAnnot_HasKey(each, b"OC") and not watermark:
            box = frame.box(*_rect(each))
            for word in words:
                if has_figure(word.text) and holds(box, word.point):
                    word.doubt = _MAY_BE_OFF


def _note(annotation: raw.FPDF_ANNOTATION) -> TypedNote | None:
    if raw.FPDFAnnot_HasKey(annotation, b"AP"):
        return None
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    key = {raw.FPDF_ANNOT_FREETEXT: b"Contents", raw.FPDF_ANNOT_WIDGET: b"V"}.get(kind)
    if not key or raw.FPDFAnnot_GetValueType(annotation, key) != raw.FPDF_OBJECT_STRING:
        return None
    length = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, length)
    text = bytes(buffer)[:-2].decode("utf-16-le", "replace").strip()
    left, bottom, right, top = box = _rect(annotation)
    return TypedNote(text, box) if text and left != right and top != bottom else None
