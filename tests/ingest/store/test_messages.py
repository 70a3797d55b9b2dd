"""Stored sentences keep their ids, and those of earlier releases still show."""

import shutil

import pytest

from harness import ROOT, specimen
from ingest.pipeline.batch import Pipeline
from ingest.pipeline.documents import Document
from ingest.store.database import changing
from ingest.store.extractions import parsed_act, store_extraction
from ingest.store.findings import current_findings
from ingest.store.messages import recalled
from ingest.store.snapshot import reading
from schema.findings import Code
from schema.messages import Message, verbatim
from tarifnik.language.catalogue import in_language


@pytest.fixture(params=["format-1.db", "format-2.db"])
def released(request, tmp_path):
    shutil.copy(ROOT / "tests" / "fixtures" / request.param, tmp_path / "old.db")
    return tmp_path / "old.db"


def stored_findings(db):
    with reading(db) as connection:
        return [finding for finding in current_findings(connection) if finding.id]


def has_id(message):
    return message.id != verbatim("").id and "english" not in message.arguments


def test_causes_and_reasons_are_stored_with_their_ids(tmp_path):
    documents = [Document("a.txt", specimen("ark").encode()), Document("b.pdf", b"%PDF-1.4 cut")]
    with Pipeline(tmp_path / "t.db") as pipeline:
        outcomes = list(pipeline.ingest(documents))
    assert [type(outcome.message) for outcome in outcomes] == [Message, Message]
    with reading(tmp_path / "t.db") as connection:
        for sql in ("select cause from unread", "select reason from decisions"):
            assert has_id(recalled(connection, connection.execute(sql).fetchone()[0]))


def test_a_released_finding_is_given_its_codes_meaning_only_in_russian(released):
    finding = stored_findings(released)[0]
    with reading(released) as connection:
        sql = "select message from findings where id = ?"
        (english,) = connection.execute(sql, [finding.id]).fetchone()
    assert finding.message == in_language(finding.message, "en") == english
    meaning = in_language(Code(finding.code).meaning, "ru")
    assert in_language(finding.message, "ru") == f"{meaning} ({english})"


def test_a_released_act_keeps_its_digest_when_it_is_stored_again(released):
    with changing(released) as db:
        rows = db.execute("select * from extractions").fetchall()
        for row in rows:
            store_extraction(db, row["document"], parsed_act(row), "correction")
        digests = [
            row[0] for row in db.execute("select parsed_digest from extractions order by id")
        ]
    assert digests == [row["parsed_digest"] for row in rows] * 2 != []


def test_reparse_gives_ids_and_changes_nothing_else(tmp_path):
    with Pipeline(tmp_path / "t.db") as pipeline:
        list(pipeline.ingest([Document("a.txt", specimen("primorsky").encode())]))
        with pipeline.db.conn as connection:
            connection.execute("delete from messages")
        before = stored_findings(tmp_path / "t.db")
        assert [outcome.message for outcome in pipeline.reparse()] == ["read as before"]
    after = stored_findings(tmp_path / "t.db")
    assert before == after
    assert {has_id(finding.message) for finding in before} == {False}
    assert {has_id(finding.message) for finding in after} == {True}
