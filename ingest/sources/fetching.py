"""One listed act: whether it is wanted, whether it is new, and taking it in."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from sqlite3 import Row
from typing import Literal

from ingest.pipeline.batch import Pipeline
from ingest.pipeline.documents import Document, unpacked
from ingest.pipeline.outcomes import Outcome
from ingest.sources.config import Source
from ingest.sources.download import download
from ingest.sources.http import OTHER_HOST, Client, FetchError, ForbiddenError, Reply
from ingest.sources.listed import SKIP_RULE, Listed, reason_to_skip
from ingest.store.connection import now
from ingest.store.database import transaction
from ingest.store.messages import recalled
from ingest.store.remote import is_fresh, remember
from ingest.store.unread import is_unread
from parsers.hints import Hints
from schema.errors import RefusedError
from schema.messages import Message, listed, verbatim

Decision = Literal["fetch", "known", "skip", "failed", "waiting"]
HAS_ZIP = Message("it also has a ZIP of appendices, which cannot be fetched; ingest that by hand")
# The portal's stored files are checked for changes weekly, and this many in each run besides.
_EARLY_LOOKS = 2
_NO_REASON = verbatim("")


@dataclass(frozen=True)
class Seen:
    """One listed act, and what was done about it."""

    source: Source
    listed: Listed
    decision: Decision
    reason: Message = _NO_REASON
    outcomes: tuple[Outcome, ...] = ()


@dataclass
class Fetcher:
    pipeline: Pipeline
    dry_run: bool
    recheck: bool
    # Most acts are passed over by their titles, and are written down together.
    _unwritten: list[dict[str, object]] = field(default_factory=list)
    _early_looks: int = _EARLY_LOOKS

    def known(self, act: Listed) -> Row | None:
        sql = "select * from remote_files where url = ?"
        row: Row | None = (
            self.pipeline.db.execute(sql, [act.url]).fetchone() if self.pipeline.exists else None
        )
        return row

    def deal_with(self, client: Client, source: Source, act: Listed) -> Seen:
        known = self.known(act)
        if reason := self._reason_to_skip(client, source, act, known):
            if not known:
                self._unwritten.append(_row(source, act, "passed over", reason))
            return Seen(source, act, "skip", reason)
        stored = known if known and known["outcome"] == "stored" else None
        try:
            client.obey_robots(act.url)
            if self.dry_run:
                return Seen(source, act, "known" if stored and not self.recheck else "fetch")
            trusted = None if self.recheck else stored
            reply = self._changed(client, act, trusted) if trusted else download(client, act)
        except ForbiddenError as error:
            if known and known["outcome"] in ("stored", "forbidden", "set aside"):
                return Seen(source, act, "known")
            self._record(_row(source, act, "forbidden", error.message) | {"size": act.size})
            reason = Message("{cause}; download it yourself, and ingest it", cause=error)
            return Seen(source, act, "waiting", reason)
        except RefusedError as error:
            if not stored:
                self._record(_row(source, act, "failed", error.message))
            return Seen(source, act, "failed", error.message)
        if reply is None:
            return Seen(source, act, "known")
        seen = self._take(source, act, reply, stored)
        if act.has_zip and seen.decision in ("fetch", "failed"):
            return replace(seen, reason=listed(filter(None, (seen.reason, HAS_ZIP)), "; "))
        return seen

    def _reason_to_skip(
        self, client: Client, source: Source, act: Listed, known: Row | None
    ) -> Message | None:
        if act.url in source.ignore or act.number in source.ignore:
            return Message("the source's `ignore` names it")
        if known and known["outcome"] == "skipped":
            # What was skipped while individual tariffs were not wanted may be one of them.
            wants_more = source.individual and not known["individual"]
            if not (self.recheck or wants_more or known["rule"] < SKIP_RULE):
                return recalled(self.pipeline.db.conn, known["reason"])
        by_title = reason_to_skip(act, individual=source.individual)
        return by_title or (None if client.may_visit(act.url) else OTHER_HOST)

    def _changed(self, client: Client, act: Listed, stored: Row) -> Reply | None:
        """The file, if it may differ from the stored one."""
        validators = {"If-None-Match": stored["etag"], "If-Modified-Since": stored["last_modified"]}
        headers = {name: text for name, text in validators.items() if text and text.isascii()}
        fresh = is_fresh(stored["checked_at"])
        if act.size:
            # The portal is not known to honour conditional requests, and its files are large.
            looks = headers and (not fresh or self._early_looks > 0)
            self._early_looks -= bool(looks)
            if act.size != stored["size"] or (looks and _restamped(client, act, stored)):
                return download(client, act)
            self._unwritten += [] if fresh else [dict(stored) | {"checked_at": now()}]
            return None
        length = _head(client, act).get("content-length") if fresh and not headers else None
        if length == str(stored["size"]):
            return None
        reply = download(client, act, headers)
        return None if reply.status == 304 else reply

    def _take(self, source: Source, act: Listed, reply: Reply, stored: Row | None) -> Seen:
        if stored and stored["sha256"] == hashlib.sha256(reply.content).hexdigest():
            self._record(_row(source, act, "stored", None, reply))
            return Seen(source, act, "known")
        hints = Hints(listed_region=source.region, listed_number=act.number, listed_date=act.date)
        replaces = stored is not None
        document = Document(act.url, reply.content, hints, replaces, source.individual or replaces)
        outcomes = tuple(self.pipeline.ingest(unpacked(document)))
        refused = [each for each in outcomes if each.status == "refused"]
        skipped = all(each.status == "skipped" for each in outcomes)
        if refused or (skipped and replaces):
            reason = (refused or outcomes)[0].message
            if not replaces:
                # One that is kept as unread waits for a person, and is not downloaded each day.
                kept = is_unread(self.pipeline.db.conn, document.sha256)
                self._record(_row(source, act, "stored" if kept else "failed", reason, reply))
            return Seen(source, act, "failed", reason, outcomes)
        if skipped:
            self._record(_row(source, act, "skipped", outcomes[0].message, reply))
            return Seen(source, act, "skip", outcomes[0].message)
        self._record(_row(source, act, "stored", None, reply))
        reason = Message("the file was replaced") if replaces else _NO_REASON
        return Seen(source, act, "fetch", reason, outcomes)

    def _record(self, row: dict[str, object]) -> None:
        self._unwritten.append(row)
        self.flush()

    def flush(self) -> None:
        if self._unwritten and not self.dry_run:
            with transaction(self.pipeline.db):
                remember(self.pipeline.db.conn, self._unwritten)
        self._unwritten = []


def _row(
    source: Source, act: Listed, outcome: str, reason: Message | None, reply: Reply | None = None
) -> dict[str, object]:
    return {
        "url": act.url,
        "region": source.region,
        "title": act.title,
        "number": act.number,
        "date": act.date and str(act.date),
        "outcome": outcome,
        "reason": reason,
        "rule": SKIP_RULE,
        "individual": source.individual,
        "sha256": reply and hashlib.sha256(reply.content).hexdigest(),
        "size": reply and (act.size or len(reply.content)),
        "etag": reply and reply.headers.get("etag"),
        "last_modified": reply and reply.headers.get("last-modified"),
        "checked_at": now(),
    }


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
