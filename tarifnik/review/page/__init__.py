"""The review page: one HTML file that needs no network and runs no script."""

from datetime import datetime
from functools import partial
from pathlib import Path
from sqlite3 import Connection

from jinja2 import Environment, PackageLoader, StrictUndefined

from ingest.store.connection import now
from ingest.store.findings import current_findings
from ingest.store.messages import recalled
from schema.codes import RUSSIAN
from schema.components import SPECS
from tarifnik.answers.filters import Filters
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, grouped
from tarifnik.answers.tables import AppendixTable, as_printed
from tarifnik.review.page import wording
from tarifnik.review.page.cards import decisions
from tarifnik.review.page.evidence import Sources


def render(connection: Connection, db: Path, region: str | None, most: int) -> tuple[str, int]:
    """The page, and how many items on it need a decision."""
    findings = list(current_findings(connection, region))
    sources = Sources(connection)
    items = decisions(connection, sources, db, findings, region)
    readings = grouped(
        select_appendices(connection, Filters(region=region)), lambda a: a["reading"]
    )
    appendices = [
        same[0] | {"regions": ", ".join(wording.name(a["region"]) for a in same)}
        for same in readings.values()
    ]
    acts = grouped(
        appendices, lambda a: (a["regions"], a["resolution_number"], a["resolution_date"])
    )
    latest = sorted(acts.values(), key=lambda act: -max(a["extraction"] for a in act))[:most]
    for appendix in (appendix for act in latest for appendix in act):
        own = appendix["resolution_number"], appendix["appendix"], appendix["source_file"]
        appendix["warnings"] = [
            f
            for f in findings
            if f.severity == "warning" and (f.resolution_number, f.appendix, f.source_file) == own
        ]
        appendix |= as_printed(connection, appendix)
        appendix["figures"] = _dashes_together(appendix["sheet"])
        sql = "select document from extractions where id = ?"
        (document,) = connection.execute(sql, [appendix["extraction"]]).fetchone()
        appendix["pictures"] = sources.formula_pictures(document) if appendix["formulas"] else {}
    loader = PackageLoader(__name__, "")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    wording.install(environment)
    page = environment.get_template("page.html").render(
        items=items,
        acts=latest,
        total=len(acts),
        db=db.name,
        written=datetime.fromisoformat(now()),
        russian=RUSSIAN,
        specs=SPECS,
        recalled=partial(recalled, connection),
    )
    return page, len(items)


def _dashes_together(sheet: AppendixTable) -> list[tuple[Row, object, list[int]]]:
    """Each line with its consumer groups. Groups that have only dashes share one line."""
    lines: dict[object, tuple[Row, object, list[int]]] = {}
    for index, (first, cells) in enumerate(sheet.lines):
        group = first["consumer_group"]
        idle = group and all(
            row["status"] == "dash" and not row["correction"] for row in cells.values()
        )
        key = (first["component"], *cells) if idle else index
        lines.setdefault(key, (first, cells, []))[2].extend([group] if group else [])
    return list(lines.values())
