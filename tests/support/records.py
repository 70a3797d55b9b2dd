"""Acts built as records and put straight into a database, to test what follows the parser."""

import hashlib
from datetime import date
from decimal import Decimal

from ingest.store.connection import now
from ingest.store.database import insert, transaction, writing
from ingest.store.extractions import store_extraction
from schema.components import SPECS, Component
from schema.periods import whole_years
from schema.records import Act, Appendix, Value


def figure(component, amount, year=2024, **more):
    unit = SPECS[Component(component)].unit
    period = whole_years(year, year)
    return Value(
        component=component, amount=Decimal(amount), text=amount, unit=unit, period=period, **more
    )


def store(desk, kind, number, values, **heading):
    """One appendix of a Primorsky act, as if a new file had been read so."""
    period = values[0].period
    appendix = Appendix(
        label="1", kind=kind, period=period, vat_included=False, values=values, **heading
    )
    signed = date(period.start.year - 1, 12, 20)
    act = Act(region="RU-PRI", number=number, date=signed, appendices=[appendix])
    content = act.model_dump_json().encode()
    sha256 = hashlib.sha256(content).hexdigest()
    row = {"sha256": sha256, "name": f"{number}.txt", "format": "text", "hints": "{}"}
    with writing(desk.db) as db, transaction(db):
        insert(db, "documents", row | {"added_at": now(), "content": content})
        return store_extraction(db, sha256, act, "ingest")
