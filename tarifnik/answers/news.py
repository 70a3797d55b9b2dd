"""What newly read acts do to the tariffs: each figure against the one before it."""

from collections.abc import Iterable
from sqlite3 import Connection

from ingest.pipeline.outcomes import Outcome
from schema.messages import Named, listed
from tarifnik.answers.filters import Filters
from tarifnik.answers.history import history
from tarifnik.answers.query import select_values
from tarifnik.answers.rows import Row, act_name, whose

_TERM = ("component", "power_group", "voltage")


def changed_tariffs(connection: Connection, outcomes: Iterable[Outcome]) -> list[Row]:
    published = [each for each in outcomes if each.status == "published"]
    names = [act_name(o.resolution_number or "?", o.resolution_date or "?") for o in published]
    acts = {f"{r} {name}" for o, name in zip(published, names, strict=True) for r in o.regions}
    changes = []
    for region in dict.fromkeys(region for each in published for region in each.regions):
        filters = Filters(region)
        for step in history(connection, filters, select_values(connection, filters)):
            if float(step["change"] or 0) and any(act in step["sources"] for act in acts):
                term = (*(Named(step[name] or "") for name in _TERM), whose(step))
                changes.append(
                    {"region": region, "term": listed(filter(None, term), " ")}
                    | {"from": step["valid_from"], "value": step["value_exact"]}
                    | {"change": step["change"], "%": step["change_percent"]}
                )
    return changes
