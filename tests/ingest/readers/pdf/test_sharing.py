"""A PDF's pages, read by several processes."""

import multiprocessing
import os
import select
import time

import pypdfium2 as pdfium
import pytest

from harness import specimen
from harness.typeset import to_pdf
from ingest.readers import read
from ingest.readers.context import Context
from schema.errors import RefusedError
from tests.support.workbooks import saved

PAGES = 9
pytestmark = pytest.mark.slow


@pytest.fixture
def long_pdf(fonts, linux, monkeypatch):
    monkeypatch.setattr("threading.active_count", lambda: 1)  # The test runner has an idle thread.
    source = pdfium.PdfDocument(to_pdf(specimen("transmission-stacked")))
    document = pdfium.PdfDocument.new()
    for _ in range(PAGES):
        document.import_pages(source, [0])
    return saved(document)


def test_they_give_what_one_process_does(long_pdf):
    progress, waits = [], []
    context = Context(
        processes=2,
        progress=lambda *pages: progress.append(pages),
        meanwhile=lambda: waits.append(1),
    )
    assert read(long_pdf, context) == read(long_pdf)
    assert waits and progress == [(done, PAGES) for done in range(1, PAGES + 1)]


def test_a_corrupt_page_refuses_the_document(long_pdf, monkeypatch):
    def fail(document, number):
        raise pdfium.PdfiumError("Failed to load page.")

    monkeypatch.setattr("ingest.readers.pdf.sharing.read_page", fail)
    with pytest.raises(RefusedError, match="the PDF is corrupt"):
        read(long_pdf, Context(processes=2))


def test_one_that_hangs_does_not_outlive_its_killed_worker(long_pdf, monkeypatch):
    watched, held = os.pipe()

    def hang(document, number):
        os.write(held, b".")
        time.sleep(600)

    monkeypatch.setattr("ingest.readers.pdf.sharing.read_page", hang)
    fork = multiprocessing.get_context("fork")
    worker = fork.Process(target=read, args=(long_pdf, Context(processes=2)))
    worker.start()
    os.close(held)
    with os.fdopen(watched, "rb") as pipe:
        assert pipe.read(2) == b".."
        worker.kill()
        worker.join()
        # The pipe ends when the last process that holds it does.
        assert select.select([pipe], [], [], 120)[0] and pipe.read() == b""
