"""A run of the scraper. Each act is committed alone, so running again resumes a stopped run."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from datetime import date

from ingest.pipeline.batch import Pipeline
from ingest.sources.config import Source
from ingest.sources.fetching import Fetcher, Seen
from ingest.sources.http import Client
from ingest.sources.listed import SKIP_RULE, Listed, reason_to_skip
from ingest.sources.listing import list_pages, with_attachments
from ingest.sources.portal import Bookmark, Directory, list_portal
from ingest.sources.settings import Settings
from ingest.store.connection import now
from ingest.store.database import insert, transaction
from ingest.store.remote import bookmarks_of, keep_bookmarks
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")


@dataclass(frozen=True)
class SourceFailure:
    source: Source
    message: Message


@dataclass(frozen=True)
class SourceNotice:
    source: Source
    message: Message


Event = Seen | SourceFailure | SourceNotice


@dataclass
class Scraper:
    pipeline: Pipeline
    settings: Settings = field(default_factory=Settings)
    since: date | None = None
    dry_run: bool = False
    # Download everything again, and compare it with what is stored.
    recheck: bool = False

    def run(self, sources: list[Source]) -> Iterator[Event]:
        run, failed = self._insert("runs", {"started_at": now()}), False
        fetcher = Fetcher(self.pipeline, self.dry_run, self.recheck)
        # Sources on one site share a client, and so its robots.txt and its pauses.
        clients: dict[object, Client] = {}
        directories: dict[str, Directory] = {}
        with ExitStack() as stack:
            for source in sources:
                site = (source.url, source.hosts, self.settings, source.operator_permits)
                if site not in clients:
                    clients[site] = stack.enter_context(closing(Client(*site)))
                client = clients[site]
                for event in self._source(client, fetcher, source, run):
                    failed = failed or isinstance(event, SourceFailure)
                    yield event
                if source.kind == "portal" and client.has_answered:
                    if source.url not in directories:
                        directories[source.url] = Directory(client, source)
                    for change in directories[source.url].changes(source):
                        yield SourceNotice(source, change)
        if not self.dry_run:
            done = {"finished_at": now(), "outcome": "failed" if failed else "done"}
            with transaction(self.pipeline.db):
                self.pipeline.db.table("runs").update(run, done)

    def _insert(self, table: str, row: dict[str, object]) -> int:
        if self.dry_run:
            return 0
        with transaction(self.pipeline.db):
            return insert(self.pipeline.db, table, row)

    def _source(
        self, client: Client, fetcher: Fetcher, source: Source, run: int
    ) -> Iterator[Event]:
        # Whatever changes which acts are wanted starts the list afresh.
        listing = repr((source, self.since, SKIP_RULE))
        resumes = not (self.dry_run or self.recheck)
        marks = bookmarks_of(self.pipeline.db.conn, listing) if resumes else {}
        bookmarks = {authority: Bookmark(*mark) for authority, mark in marks.items()}
        acts: list[Listed] = []
        failures = 0
        try:
            acts = self._list(client, fetcher, source, bookmarks)
            error = None if acts else self._why_empty(source)
        except RefusedError as fault:
            error = fault.message
        for act in sorted(acts, key=lambda act: act.date or date.min):
            if not self._is_recent(act):
                _log.info("%s is skipped: it is from before %s", act.url, self.since)
                continue
            seen = fetcher.deal_with(client, source, act)
            _log.info("%s: %s. %s", act.url, seen.decision, seen.reason)
            failures += seen.decision == "failed"
            yield seen
        fetcher.flush()
        if failures and not error:
            error = Message("{failures} of its files could not be taken", failures=failures)
        if not (error or self.dry_run):
            with transaction(self.pipeline.db):
                keep_bookmarks(self.pipeline.db.conn, listing, dict(bookmarks))
        self._note_run(run, source, acts, error)
        if error:
            yield SourceFailure(source, error)

    def _is_recent(self, act: Listed) -> bool:
        return (act.published or act.date or date.max) >= (self.since or date.min)

    def _list(
        self, client: Client, fetcher: Fetcher, source: Source, bookmarks: dict[str, Bookmark]
    ) -> list[Listed]:
        if source.kind == "portal":
            return list_portal(client, source, self.since, bookmarks)
        acts = list_pages(client, source)
        found: dict[str, Listed] = {}
        links = {act.url for act in acts}
        for act in acts:
            known = fetcher.known(act)
            settled = known and known["outcome"] in ("stored", "skipped")
            wanted = self._is_recent(act) and not reason_to_skip(act, individual=source.individual)
            opens = wanted and not settled and not {act.url, act.number} & {*source.ignore}
            found |= {x.url: x for x in (with_attachments(client, act, links) if opens else [act])}
        return list(found.values())

    def _why_empty(self, source: Source) -> Message:
        sql = "select 1 from source_runs where source = ? and listed > 0"
        if self.pipeline.exists and self.pipeline.db.execute(sql, [source.name]).fetchone():
            return Message("it once listed acts and now lists none; has the site changed?")
        return Message("it lists no acts; is its address right?")

    def _note_run(
        self, run: int, source: Source, acts: list[Listed], error: Message | None
    ) -> None:
        newest = max((a for a in acts if a.date), key=lambda a: a.date or date.min, default=None)
        row = {"run_id": run, "source": source.name, "region": source.region, "checked_at": now()}
        last = {
            "newest_number": newest and newest.number,
            "newest_date": newest and str(newest.date),
        }
        self._insert("source_runs", {**row, **last, "listed": len(acts), "error": error})
