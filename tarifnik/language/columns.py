"""The columns of tables for people: each one's title, and what its stored text is."""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Any

from schema.messages import Argument, Message, Named, listed
from schema.places import place_message
from tarifnik.language import language, translated
from tarifnik.language.names import NUMBER, names, number_text

# Those of a correction that are noted on an appendix.
_SUBJECTS = "kind|region|number|date|period|contract|suppliers|replaces|effective|label"


def _day(text: str) -> Argument:
    if re.fullmatch(r"\d{4}-\d\d-\d\dT.*", text):
        moment = datetime.fromisoformat(text)
        return listed([moment.date(), f"{moment:%H:%M}"], " ")
    return date.fromisoformat(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text


def _number(text: str) -> str:
    return number_text(text, language.get()) if NUMBER.fullmatch(text) else text


def _formula(text: str) -> str:
    return re.sub(r"\w+", lambda code: names(language.get()).get(code[0], code[0]), text)


def correction_note(text: str) -> Message:
    """A heading's corrections are stored as "kind: why; period: why", with each subject's code."""
    pieces = re.split(rf"(?:^|(?<=; ))({_SUBJECTS})(?=: )", text)
    return listed((Named(each) if odd % 2 else each for odd, each in enumerate(pieces)), "")


# In English a column's title is its name in JSON and CSV.
_COLUMNS: dict[str, Callable[[str], Argument]] = {
    # Codes.
    Message("region"): Named,
    Message("act_kind"): Named,
    Message("contract"): Named,
    Message("component"): Named,
    Message("power_group"): Named,
    Message("voltage"): Named,
    Message("unit"): Named,
    Message("rate"): Named,
    Message("zone"): Named,
    Message("status"): Named,
    Message("state"): Named,
    Message("severity"): Named,
    Message("fate"): Named,
    Message("decision"): Named,
    Message("origin"): Named,
    Message("transmission"): Named,
    Message("sales_markup"): Named,
    Message("power group"): Named,
    # Dates, some with a time.
    Message("date"): _day,
    Message("resolution_date"): _day,
    Message("newest_date"): _day,
    Message("valid_from"): _day,
    Message("valid_to"): _day,
    Message("from"): _day,
    Message("when"): _day,
    Message("added_at"): _day,
    Message("started_at"): _day,
    Message("finished_at"): _day,
    Message("last_success"): _day,
    # Numbers.
    Message("value"): _number,
    Message("change"): _number,
    Message("old"): _number,
    Message("new"): _number,
    Message("quantity"): _number,
    Message("price"): _number,
    Message("amount"): _number,
    Message("expected"): _number,
    Message("found"): _number,
    Message("difference"): _number,
    "%": _number,
    # Places in a document, corrections and formulas.
    Message("place"): place_message,
    Message("source_place"): place_message,
    Message("correction"): correction_note,
    Message("formula"): _formula,
    Message("expected_formula"): _formula,
    # Our own sentences, which come as messages. Stored ones come through `recalled`.
    Message("message"): str,
    Message("notice"): str,
    Message("note"): str,
    Message("cause"): str,
    Message("reason"): str,
    Message("error"): str,
    Message("outcome"): str,
    Message("source"): str,
    Message("sources"): str,
    Message("subject"): str,
    Message("term"): str,
    Message("period"): str,
    Message("rates"): str,
    Message("first"): str,
    Message("against"): str,
    Message("blamed"): str,
    Message("verdict"): str,
    Message("transmission_gaps"): str,
    Message("sales_markup_gaps"): str,
    # Counts, a document's words, a person's, and whatever a person types back.
    Message("resolution_number"): str,
    Message("number"): str,
    Message("newest_number"): str,
    Message("appendix"): str,
    Message("supplier"): str,
    Message("suppliers"): str,
    Message("guaranteeing_supplier"): str,
    Message("companies"): str,
    Message("regulator"): str,
    Message("source_text"): str,
    Message("text"): str,
    Message("source_file"): str,
    Message("source_sha256"): str,
    Message("document"): str,
    Message("title"): str,
    Message("url"): str,
    Message("size"): str,
    Message("who"): str,
    Message("target"): str,
    Message("code"): str,
    Message("id"): str,
    Message("extraction"): str,
    Message("acts"): str,
    Message("appendices"): str,
    Message("records"): str,
    Message("figures"): str,
    Message("errors"): str,
    Message("held"): str,
    Message("count"): str,
    Message("consumer_group"): str,
    Message("group"): str,
    Message("price_category"): str,
    Message("category"): str,
    Message("month"): str,
    Message("transmission_act"): str,
    Message("sales_markup_act"): str,
}


def title_of(column: str) -> str:
    """A column that is named after a supplier keeps that name."""
    return translated(Message(column) if column in _COLUMNS else column)


def cell_of(column: str, stored: Any) -> Any:
    """A cell as a message's argument. English keeps the stored text, which a program may read."""
    if language.get() == "en" or type(stored) is not str:
        return stored
    return _COLUMNS.get(column, str)(stored)
