"""A site file: one consumer's standing options for `bill`, in TOML, named as its flags are."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ingest.inputs import spellings
from ingest.inputs.files import faults_at
from ingest.inputs.times import read_month
from ingest.inputs.toml import read_toml
from schema.codes import GridConnection
from schema.errors import UsageError
from schema.messages import Message, listed

_Readers = Mapping[str, Callable[[Any], Any]]
# Where a flag and the argument of `tarifnik.bill` differ.
_ARGUMENTS = {"set": "terms", "terms": "terms_file", "month": "by_month"}


def read_site(path: Path) -> dict[str, Any]:
    """As arguments of `tarifnik.bill`. A relative path starts from the site file's folder."""

    def paths(value: Any) -> list[Path]:
        return [path.parent / Path(each.replace("\\", "/")).expanduser() for each in _texts(value)]

    table = read_toml(path)
    with faults_at(path):
        files = dict.fromkeys(("load", "plan", "peak_hours", "levels", "terms"), paths)
        options = _options(table, _STANDING | files)
        if not options:
            raise UsageError(Message("it has no options"))
    return options


def _options(table: Any, readers: _Readers) -> dict[str, Any]:
    options = {}
    for key, value in _table(table).items():
        name = re.sub(r"[-\s]", "_", key.strip("- ").lower())
        if name not in readers:
            near = get_close_matches(name, readers, 1) or list(readers)
            text = Message("{key!r} is no option here; write {known}", key=key, known=listed(near))
            raise UsageError(text)
        argument = _ARGUMENTS.get(name, name)
        if argument in options:
            raise UsageError(Message("{term} is given twice", term=key))
        with faults_at(key):
            options[argument] = readers[name](value)
    return options


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise UsageError(Message("it should be a table, under a heading in square brackets"))
    return value


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float) or value == "":
        raise UsageError(Message("it should be a number, or text in quotes"))
    if re.search(r"[\x00-\x1f]", str(value)):  # "C:\new\tariffs" has a line break and a tab.
        raise UsageError(Message("a backslash needs single quotes around the text"))
    return str(value)


def _texts(value: Any) -> list[str]:
    return list(map(_text, value if isinstance(value, list) else [value]))


def _one_of(*codes: str) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if (code := _text(value).strip().lower()) not in codes:
            raise UsageError(Message("it should be one of {codes}", codes=listed(codes)))
        return code

    return read


def _yes_or_no(value: Any) -> bool:
    if not isinstance(value, bool):
        raise UsageError(Message("it should be one of {codes}", codes=listed(("true", "false"))))
    return value


def _group(value: Any) -> int:
    if not re.fullmatch("[1-9][0-9]?", _text(value)):
        raise UsageError(Message("it should be a whole number from 1 to 99"))
    return int(value)


def _terms(value: Any) -> dict[str, str]:
    terms: dict[str, str] = {}
    for name, amount in _table(value).items():
        if (term := spellings.component(name)) in terms:
            raise UsageError(Message("{term} is given twice", term=term))
        terms[term] = _text(amount)
    return terms


def _months(value: Any) -> dict[date, dict[str, Any]]:
    """[month."2025-03"], with what is published for that month alone."""
    months = {}
    for name, options in _table(value).items():
        with faults_at(name):
            if read_month(name) in months:
                raise UsageError(Message("{term} is given twice", term=name))
            months[read_month(name)] = _options(options, _MONTHLY)
    return months


_MONTHLY: dict[str, Callable[[Any], Any]] = {
    "planned_hours": _text,
    "night": _text,
    "peak": _text,
    "set": _terms,
}
_STANDING = _MONTHLY | {
    "name": _text,
    "region": lambda value: spellings.region(_text(value)),
    "voltage": lambda value: spellings.voltage(_text(value)),
    "power_kw": lambda value: spellings.number(_text(value)),
    "contract": lambda value: spellings.contract(_text(value)),
    "connection": _one_of(*GridConnection),
    "supplier": _text,
    "consumer_group": _group,
    "ratio": _texts,
    "column": _texts,
    "load_time": _one_of("moscow", "local"),
    "zones_time": _one_of("moscow", "local"),
    "vat": _yes_or_no,
    "month": _months,
}
