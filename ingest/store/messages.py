"""Stored sentences. A column holds the English, and the table `messages` its id and arguments."""

import json
from collections.abc import Iterable
from datetime import date
from sqlite3 import Connection

from schema.messages import Message, from_json, to_json, verbatim


def remember(connection: Connection, values: Iterable[object]) -> None:
    """Keep those of the values that are messages."""
    messages = {value for value in values if isinstance(value, Message)}
    connection.executemany(
        "insert or ignore into messages values (?, ?)",
        [
            (message, json.dumps(to_json(message), ensure_ascii=False))
            for message in sorted(messages)
            if message.id != verbatim("").id
        ],
    )


def recalled(connection: Connection, text: str) -> Message:
    """What a person typed, or an earlier release stored, comes back as it is."""
    row = connection.execute("select message from messages where text = ?", [text]).fetchone()
    return from_json(json.loads(row[0])) if row else verbatim(text)


def cited(number: str, day: str) -> Message:
    """A stored act by its number and date. A date that could not be read is stored as "?"."""
    signed = day if day == "?" else date.fromisoformat(day)
    return Message("№ {number} of {date}", number=number, date=signed)
