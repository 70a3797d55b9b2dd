"""A run of the scraper. Each act is committed alone, so running again resumes a stopped run."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from sqlite3 import Row
from typing import Literal

from ingest.documents import Document, unpacked
from ingest.outcomes import Outcome
from ingest.pipeline import Pipeline
from ingest.sources.config import Source
from ingest.sources.download import download
from ingest.sources.http import OTHER_HOST, Client, FetchError, Reply
from ingest.sources.listed import Listed, reason_to_skip
from ingest.sources.listing import list_pages
from ingest.sources.portal import list_portal
from ingest.sources.settings import Settings
from ingest.store.connection import now
from ingest.store.database import Database, insert, transaction
from parsers.headings.identity import Hints
from schema.errors import RefusedError

# A server that gives no validator can hide a replaced file of the same size this long, at most.
_TRUSTED_FOR = timedelta(days=7)


Decision = Literal["fetch", "known", "skip", "failed"]


@dataclass(frozen=True)
class Seen:
    """One listed act, and what was done about it."""

    source: Source
    listed: Listed
    decision: Decision
    reason: str = ""
    outcomes: tuple[Outcome, ...] = ()


@dataclass(frozen=True)
class SourceFailure:
    source: Source
    message: str


@dataclass
class Scraper:
    pipeline: Pipeline
    settings: Settings = field(default_factory=Settings)
    since: date | None = None
    dry_run: bool = False
    # Download everything again, and compare it with what is stored.
    recheck: bool = False

    def run(self, sources: list[Source]) -> Iterator[Seen | SourceFailure]:
        run = 0 if self.dry_run else self._insert("runs", {"started_at": now()})
        failed = False
        for source in sources:
            for event in self._source(source, run):
                failed = failed or isinstance(event, SourceFailure)
                yield event
        if not self.dry_run:
            done = {"finished_at": now(), "outcome": "failed" if failed else "done"}
            with transaction(self._db):
                self._db.table("runs").update(run, done)

    @property
    def _db(self) -> Database:
        return self.pipeline.db

    def _insert(self, table: str, row: dict[str, object]) -> int:
        with transaction(self._db):
            return insert(self._db, table, row)

    def _find(self, sql: str, key: str) -> Row | None:
        row: Row | None = self._db.execute(sql, [key]).fetchone() if self.pipeline.exists else None
        return row

    def _source(self, source: Source, run: int) -> Iterator[Seen | SourceFailure]:
        acts: list[Listed] = []
        error, failures = None, 0
        with Client(source.url, source.hosts, self.settings) as client:
            try:
                acts = (list_portal if source.kind == "portal" else list_pages)(
                    client, source, self.since
                )
            except RefusedError as fault:
                error = str(fault)
            earlier = "select 1 from source_runs where source = ? and listed > 0"
            if not (acts or error) and self._find(earlier, source.name):
                error = "it once listed acts and now lists none; has the site changed?"
            recent = [
                a for a in acts if (a.published or a.date or date.max) >= (self.since or date.min)
            ]
            for act in sorted(recent, key=lambda act: act.date or date.min):
                seen = self._act(client, source, act)
                failures += seen.decision == "failed"
                yield seen
        error = error or (f"{failures} of its files could not be taken" if failures else None)
        if not self.dry_run:
            newest = max(
                (act for act in acts if act.date), key=lambda a: a.date or date.min, default=None
            )
            row = {
                "run_id": run,
                "source": source.name,
                "region": source.region,
                "checked_at": now(),
            }
            last = {
                "newest_number": newest and newest.number,
                "newest_date": newest and str(newest.date),
            }
            self._insert("source_runs", {**row, **last, "listed": len(acts), "error": error})
        if error:
            yield SourceFailure(source, error)

    def _act(self, client: Client, source: Source, act: Listed) -> Seen:
        known = self._find("select * from remote_files where url = ?", act.url)
        if reason := self._reason_to_skip(client, source, act, known):
            if not (self.dry_run or known):
                self._record(source, act, "passed over", reason)
            return Seen(source, act, "skip", reason)
        stored = known if known and known["outcome"] == "stored" and not self.recheck else None
        if self.dry_run:
            return Seen(source, act, "known" if stored else "fetch")
        try:
            reply = self._changed(client, act, stored) if stored else download(client, act)
        except RefusedError as error:
            if not stored:
                self._record(source, act, "failed", str(error))
            return Seen(source, act, "failed", str(error))
        if reply is None:
            return Seen(source, act, "known")
        return self._take(source, act, reply, known)

    def _reason_to_skip(
        self, client: Client, source: Source, act: Listed, known: Row | None
    ) -> str | None:
        if act.url in source.ignore or act.number in source.ignore:
            return "the source's `ignore` names it"
        # What was skipped while individual tariffs were not wanted may be one of them.
        wants_more = known and source.individual and not known["individual"]
        if known and known["outcome"] == "skipped" and not (self.recheck or wants_more):
            return str(known["reason"])
        elsewhere = not client.may_visit(act.url)
        by_title = reason_to_skip(act, individual=source.individual)
        return by_title or (OTHER_HOST if elsewhere else None)

    def _changed(self, client: Client, act: Listed, stored: Row) -> Reply | None:
        """The file, if it may differ from the stored one."""
        validators = {"If-None-Match": stored["etag"], "If-Modified-Since": stored["last_modified"]}
        headers = {name: text for name, text in validators.items() if text and text.isascii()}
        if act.size:
            # The portal is not known to honour conditional requests, and its files are large.
            same = act.size == stored["size"] and not (headers and _restamped(client, act, stored))
            return None if same else download(client, act)
        fresh = datetime.now(UTC) - datetime.fromisoformat(stored["checked_at"]) < _TRUSTED_FOR
        length = _head(client, act).get("content-length") if fresh and not headers else None
        if length == str(stored["size"]):
            return None
        reply = download(client, act, headers)
        return None if reply.status == 304 else reply

    def _take(self, source: Source, act: Listed, reply: Reply, known: Row | None) -> Seen:
        digest = hashlib.sha256(reply.content).hexdigest()
        was_stored = known is not None and known["outcome"] == "stored"
        if known and was_stored and known["sha256"] == digest:
            self._record(source, act, "stored", None, reply)
            return Seen(source, act, "known")
        hints = Hints(listed_region=source.region, listed_number=act.number, listed_date=act.date)
        wanted = source.individual or was_stored
        document = Document(act.url, reply.content, hints, replaces=was_stored, individual=wanted)
        outcomes = tuple(self.pipeline.ingest(unpacked(document)))
        refused = [each for each in outcomes if each.status == "refused"]
        skipped = all(each.status == "skipped" for each in outcomes)
        if refused or (skipped and was_stored):
            reason = (refused or outcomes)[0].message
            if not was_stored:
                self._record(source, act, "failed", reason)
            return Seen(source, act, "failed", reason, outcomes)
        if skipped:
            self._record(source, act, "skipped", outcomes[0].message, reply)
            return Seen(source, act, "skip", outcomes[0].message)
        self._record(source, act, "stored", None, reply)
        return Seen(source, act, "fetch", "the file was replaced" * was_stored, outcomes)

    def _record(
        self,
        source: Source,
        act: Listed,
        outcome: str,
        reason: str | None,
        reply: Reply | None = None,
    ) -> None:
        row = {
            "url": act.url,
            "title": act.title,
            "number": act.number,
            "date": act.date and str(act.date),
            "outcome": outcome,
            "reason": reason,
            "individual": source.individual,
            "sha256": reply and hashlib.sha256(reply.content).hexdigest(),
            "size": reply and (act.size or len(reply.content)),
            "etag": reply and reply.headers.get("etag"),
            "last_modified": reply and reply.headers.get("last-modified"),
            "checked_at": now(),
        }
        with transaction(self._db):
            self._db.table("remote_files").insert(row, replace=True)


def _head(client: Client, act: Listed) -> Mapping[str, str]:
    try:
        return client.fetch(act.url, method="HEAD").headers
    except FetchError:
        return {}


def _restamped(client: Client, act: Listed, stored: Row) -> bool:
    head = _head(client, act)
    pairs = (
        (head.get("etag"), stored["etag"]),
        (head.get("last-modified"), stored["last_modified"]),
    )
    return any(new and new != old for new, old in pairs)
