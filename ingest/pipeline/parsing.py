"""From a document's layout to rows that are ready to store."""

from ingest.pipeline.documents import Document
from ingest.store.drafts import Draft, drafted
from parsers.act import parse_act
from parsers.layout import Layout
from parsers.words.topics import INDIVIDUAL
from schema.codes import ActKind, Origin
from schema.errors import NotOursError
from schema.messages import Message
from schema.places import Place
from schema.records import Act


def draft_of(document: Document, layout: Layout, pdf: bytes | None) -> Draft:
    """`pdf` is the file, if its figures are to be read a second time."""
    act = parse_act(layout, document.hints)
    kinds = {appendix.kind for appendix in act.appendices} - {None}
    if kinds == {ActKind.INDIVIDUAL_TRANSMISSION} and not document.individual:
        raise NotOursError(Message("it is about {topic}", topic=INDIVIDUAL))
    if pdf and (figures := _typeset_figures(act)):
        from ingest.readers.paged.pdf.cross_check import cross_check

        act = cross_check(pdf, act, figures)
    return drafted(act, corrections=[])


def _typeset_figures(act: Act) -> set[Place]:
    return {
        value.place
        for appendix in act.appendices
        for value in appendix.values
        if value.amount is not None and value.origin is Origin.TEXT
    }
