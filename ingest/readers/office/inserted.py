"""Files that Word shows as part of its own text (altChunk), read in their places."""

import logging
from collections.abc import Callable
from dataclasses import replace

from ingest import limits
from ingest.readers.formats import Format, sniff
from ingest.readers.markup.asides import picture
from ingest.readers.markup.splicing import moved, spliced
from parsers.layout import Embedded, Layout, Paragraph
from schema.errors import RefusedError
from schema.messages import Message
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")

_SHOWN_BY_WORD = {Format.DOCX, Format.WORD_XML, Format.RTF, Format.HTML, Format.MHTML, Format.TEXT}


class InsertedFiles:
    """Those of one document, counted together however they are nested."""

    def __init__(self, read: Callable[[bytes, Format], Layout]) -> None:
        self._read = read
        self._count = self._bytes = 0

    def read_into(self, layout: Layout, depth: int = 1) -> Layout:
        read = {
            id(run.embedded): self._layout_of(run.embedded.inserted, block.place, depth)
            for block in layout.blocks
            if isinstance(block, Paragraph)
            for run in block.runs
            if run.embedded and run.embedded.inserted
        }
        return spliced(layout, read) if read else layout

    def _layout_of(self, content: bytes, place: Place, depth: int) -> Layout:
        """One that cannot be read stays a part, with the cause."""
        self._count += 1
        self._bytes += len(content)
        number = self._count
        try:
            limits.INSERTED_DEPTH.check(depth)
            limits.INSERTED_FILES.check(number)
            limits.UNPACKED_BYTES.check(self._bytes)
            if (found := sniff(content)) not in _SHOWN_BY_WORD:
                raise RefusedError(Message("Word does not show a file of its format as text"))
            inner = self._read(content, found)
        except RefusedError as error:
            cause = Message("an embedded document, which is not read: {cause}", cause=error.message)
            return Layout((Paragraph((picture(Embedded(part=cause)),), place),))
        _log.info("%s: an inserted file (%s) is read, as part %d", place, found, number)
        # Its own page header is not the document's.
        left_out = tuple(replace(each, heads_first_page=False) for each in inner.left_out)
        inner = moved(replace(inner, left_out=left_out), lambda own: replace(own, part=number))
        return self.read_into(inner, depth + 1)
