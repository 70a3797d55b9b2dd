"""The buttons that fill the bill's form from a site, save it as one, and forget one."""

from collections.abc import Mapping

from ingest.store.database import changing
from ingest.store.sites import forget_site, keep_site, stored_sites
from ingest.store.snapshot import reading
from schema.messages import Message
from tarifnik.web.bench import bench
from tarifnik.web.bill.form import STANDING, FormError, misspelt

_Typed = dict[str, str]
_LONGEST_NAME = 100


def is_asked(form: Mapping[str, str]) -> bool:
    return bool(form.keys() & {"pick", "save", "forget"})


def act(form: Mapping[str, str], typed: _Typed) -> tuple[_Typed, Message | None]:
    """What the form has afterwards, and what to say of it."""
    if "pick" in form:
        return _picked(form["pick"], typed), None
    return _saved(typed) if "save" in form else _forgotten(form["forget"], typed)


def _picked(name: str, typed: _Typed) -> _Typed:
    with reading(bench().db) as connection:
        options = stored_sites(connection).get(name)
    if options is None:
        raise FormError({"name": Message("There is no site «{name}».", name=name)})
    monthly = {field: text for field, text in typed.items() if field not in STANDING}
    return monthly | options | {"site": name, "name": name}


def _saved(typed: _Typed) -> tuple[_Typed, Message]:
    name = " ".join(typed.get("name", "").split())
    options = {field: text for field, text in typed.items() if field in STANDING}
    errors = misspelt(options)
    if not 0 < len(name) <= _LONGEST_NAME:
        errors["name"] = Message("Give it a name of up to {most} characters.", most=_LONGEST_NAME)
    with changing(bench().db) as db:
        if name != typed.get("site") and name in stored_sites(db.conn):
            errors["name"] = Message("Another site has this name. To change it, choose it first.")
        if errors:
            raise FormError(errors)
        keep_site(db.conn, name, options, bench().who)
    return typed | {"site": name, "name": name}, Message("«{name}» is saved.", name=name)


def _forgotten(name: str, typed: _Typed) -> tuple[_Typed, Message]:
    with changing(bench().db) as db:
        forget_site(db.conn, name)
    said = Message("«{name}» is forgotten. Its options are still in the form.", name=name)
    return {field: text for field, text in typed.items() if field != "site"}, said
