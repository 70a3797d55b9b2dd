"""The ledger: each amount, picture and embedded part of a document, and what became of it."""

from dataclasses import dataclass
from enum import StrEnum

from schema.messages import Message
from schema.places import Place


class Fate(StrEnum):
    # It is in a record, or is a further mention of one.
    READ = "read"
    # It is in a record that an error holds.
    HELD = "held"
    # A stated reason sets it aside.
    NOT_OURS = "not_ours"
    # Nothing accounts for it. This is an error, and the default.
    UNREAD = "unread"


@dataclass(frozen=True)
class Entry:
    place: Place
    text: str
    fate: Fate
    # What it was read as, or why it was not.
    reason: Message
