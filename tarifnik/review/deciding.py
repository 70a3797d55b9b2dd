"""One step of a review: what was typed and what was decided, done together or not at all."""

import hashlib
from dataclasses import dataclass, field

from ingest.store import decisions
from ingest.store.database import Database
from ingest.store.findings import StoredFinding
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.answers.rows import Row
from tarifnik.review import accepting, correcting, marking
from tarifnik.review.correcting import Result, Statement
from tarifnik.review.dossier import Dossier, dossier

_MARKS = ("compared", "dealt_with", "set_aside")
# These vouch for what is on the page, so what was typed is saved with them.
WITH_EDITS = ("", "accept", "accept:keep", "mark:compared", "mark:dealt_with")


class UnknownActionError(UsageError):
    """No page offers it for this file."""


@dataclass
class Step:
    """All that it changed. While its transaction is open, it is what a step would change."""

    # As a button names it: "accept", "mark:compared", "withdraw:7". Empty for a plain save.
    action: str
    said: list[Statement]
    result: Result = field(default_factory=Result)
    # Those that the file did not have before.
    warnings: list[StoredFinding] = field(default_factory=list)
    # What accepting changed, once the edits were made.
    accepting: list[Row] | None = None
    ends_comparison: bool = False
    # It takes a published act out of the answers.
    retracts: bool = False

    @property
    def deed(self) -> str:
        verb, _, detail = self.action.partition(":")
        return "retract" if self.retracts else detail if verb == "mark" else verb or "save"

    @property
    def needs_consent(self) -> bool:
        return bool(self.said) or self.deed in ("retract", "withdraw")

    @property
    def digest(self) -> str:
        """Consent is to this very step, and to nothing that is typed later."""
        return hashlib.sha256(repr((self.action, self.said)).encode()).hexdigest()


def take(db: Database, file: Dossier, step: Step, who: str, reason: str | None) -> None:
    """Fills in the step. The caller holds the transaction."""
    after = file
    if step.said:
        step.result = correcting.correct(db, file.target, step.said, who, reason or "")
        after = dossier(db.conn, file.target.document) or file
        known = {(each.code, each.message) for each in file.findings}
        step.warnings = [each for each in after.findings if (each.code, each.message) not in known]
    # An edit may leave a pending copy saying just what is published.
    is_settled = step.action.startswith("accept") and file.is_waiting and not after.is_waiting
    if step.action and not is_settled:
        _decide(db, after, step, who, reason)
    is_changed = bool(step.said) or step.deed == "withdraw"
    step.ends_comparison = is_changed and "compared" in file.marks and step.deed != "compared"


def _decide(db: Database, file: Dossier, step: Step, who: str, reason: str | None) -> None:
    verb, _, detail = step.action.partition(":")
    if verb in ("mark", "unmark") and detail in _MARKS:
        marking.mark(db.conn, file.target, detail, who, reason, undo=verb == "unmark")
    elif verb == "withdraw" and detail in {str(each["id"]) for each in file.corrections}:
        step.result = correcting.withdraw(db, int(detail), who, reason)
    elif verb == "accept" and file.parts:
        step.accepting = file.changes
        accepting.accept(db, file.extraction, who, reason, keep_corrections=bool(detail))
    elif verb == "reject" and file.parts:
        step.retracts = not file.is_waiting
        with correcting.watching(db.conn, file.target.document) as step.result:
            decisions.reject(db, file.extraction, who, reason)
    elif verb == "undo" and file.undoable:
        decisions.undo(db, file.extraction, file.undoable, who, reason)
    else:
        raise UnknownActionError(Message("The request could not be carried out."))
