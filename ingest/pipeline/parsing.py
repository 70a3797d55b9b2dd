"""From a document's layout to rows that are ready to store."""

from ingest.pipeline.documents import Document
from ingest.readers.containers.signed import unwrapped
from ingest.readers.formats import Format, sniff
from ingest.store.drafts import Draft, drafted
from ingest.store.unread import may_be_ours
from parsers.act import parse_with_ledger
from parsers.layout import Layout
from parsers.ledger.accounts import Ledger
from parsers.outlines import unread_act_of, with_outlines
from parsers.words.topics import INDIVIDUAL
from schema.codes import ActKind, Origin
from schema.errors import NotOursError, RefusedError
from schema.messages import Message
from schema.places import Place
from schema.records import Act


def draft_of(
    document: Document, layout: Layout, *, cross_check: bool
) -> tuple[Draft, RefusedError | None]:
    """A document that may be ours has a draft even if it is refused: its heading and outlines."""
    try:
        act, ledger = parsed(document, layout, cross_check=cross_check)
    except RefusedError as refusal:
        if not (may_be_ours(refusal) and (unread := unread_act_of(layout, document.hints))):
            raise
        return drafted(unread, corrections=[]), refusal
    draft = drafted(act, corrections=[])
    if draft.has_errors:
        draft = drafted(with_outlines(act, layout, ledger), corrections=[])
    return draft, None


def parsed(document: Document, layout: Layout, *, cross_check: bool) -> tuple[Act, Ledger]:
    """With `cross_check`, a PDF's figures are read a second time."""
    act, ledger = parse_with_ledger(layout, document.hints)
    kinds = {appendix.kind for appendix in act.appendices} - {None}
    if kinds == {ActKind.INDIVIDUAL_TRANSMISSION} and not document.individual:
        raise NotOursError(Message("it is about {topic}", topic=INDIVIDUAL))
    figures = _typeset_figures(act) if cross_check else set()
    if figures and sniff(content := unwrapped(document.content)) is Format.PDF:
        from ingest.readers.paged.pdf.cross_check import cross_check as read_again

        act = read_again(content, layout, act, figures)
    return act, ledger


def _typeset_figures(act: Act) -> set[Place]:
    return {
        value.place
        for appendix in act.appendices
        for value in appendix.values
        if value.amount is not None and value.origin is Origin.TEXT and value.place.page
    }
