"""What restatements, repeals and edits do to the published readings of the acts that they tie."""

from dataclasses import dataclass
from datetime import date
from sqlite3 import Connection, Row

from ingest.store.messages import cited, remember
from ingest.store.timeline.edits import Amending, derive_edits
from schema.codes import Relation
from schema.messages import Message, listed
from schema.periods import DAY

# An act's number, as it is compared, and its date.
ActKey = tuple[str, str]
_DEALT_WITH = """
    select 1 from readings r join extractions e on e.id = r.extraction_id
    join marks m on m.document = e.document and m.appendix = r.appendix
        and m.digest = r.uncorrected_digest
    where r.id = ? and m.mark = 'dealt_with' and m.undone_at is null"""


@dataclass(frozen=True)
class _Wording:
    """A published reading of an appendix, with the links that tie it to other acts."""

    reading: int
    # Its own act and appendix, and then those that it restates.
    lineage: list[tuple[ActKey, str]]
    # The link by which it restates another.
    own: Row | None
    # The links by which later acts change it.
    later: list[Row]


def derive_force(
    connection: Connection,
    published: list[tuple[ActKey, Row]],
    links: list[Row],
    accepted: set[int],
) -> None:
    """From and to when each reading applies, and what its users must be told.

    `links` are those of published and pending readings, and `accepted` the published readings.
    """
    applied = [link for link in links if link["reading_id"] in accepted]
    wordings = [_wording(key, row, links, applied) for key, row in published]
    amendments = [
        Amending(link, link in applied, _edited_by(link, wordings))
        for link in sorted(links, key=_order)
        if link["edits"]
    ]
    without_notice = [link for link in applied if link["relation"] != Relation.EDITS]
    without_notice += derive_edits(connection, amendments)
    without_notice += (
        x for x in links if connection.execute(_DEALT_WITH, [x["reading_id"]]).fetchone()
    )
    for each in wordings:
        ends = [x["effective"] for x in each.later if x in applied and x["relation"] != "edits"]
        notices = dict.fromkeys(_notice(link) for link in each.later if link not in without_notice)
        notice = listed(notices, "; ") or None
        remember(connection, [notice])
        connection.execute(
            "update states set in_force_from = ?, in_force_to = ?, notice = ? where reading_id = ?",
            [
                each.own["effective"] if each.own else None,
                str(date.fromisoformat(min(ends)) - DAY) if ends else None,
                notice,
                each.reading,
            ],
        )


def _target(link: Row) -> ActKey:
    return link["number_key"], link["date"]


def _wording(key: ActKey, reading: Row, links: list[Row], applied: list[Row]) -> _Wording:
    restating = [link for link in applied if link["relation"] == Relation.RESTATES]
    # A restated appendix stands for the original: what ends or edits that one does this one too.
    lineage = [(key, reading["appendix"])]
    for act, appendix in lineage:
        for link in restating:
            original = _target(link), link["appendix"]
            if ((link["own_key"], link["own_date"]), link["own_appendix"]) == (act, appendix):
                lineage += [] if original in lineage else [original]
    own = next((link for link in restating if link["reading_id"] == reading["id"]), None)
    later = [
        link
        for link in links
        if any(_target(link) == act and link["appendix"] in (None, a) for act, a in lineage)
        and link["act_id"] != reading["act_id"]
        and not (own and _order(link) < _order(own))
    ]
    return _Wording(reading["id"], lineage, own, later)


def _edited_by(link: Row, wordings: list[_Wording]) -> dict[str, int]:
    """Of each appendix, the wording that stood when the amendment was signed."""
    earlier = [each for each in wordings if link in each.later]
    earlier.sort(key=lambda each: _order(each.own) if each.own else ())
    return {
        appendix: each.reading
        for each in earlier
        for act, appendix in each.lineage
        if act == _target(link)
    }


def _order(link: Row) -> tuple[str, str, int, str]:
    """Amendments follow one another by their dates, whichever was ingested first."""
    return link["own_date"], link["effective"], len(link["own_key"]), link["own_key"]


def _notice(link: Row) -> Message:
    act, day = cited(link["own_number"], link["own_date"]), date.fromisoformat(link["effective"])
    if link["relation"] == Relation.EDITS:
        return Message("amended by {act}, whose edits are not applied here", act=act)
    if link["relation"] == Relation.REPEALS:
        return Message("repealed from {day} by {act}, which awaits review", day=day, act=act)
    return Message("restated from {day} by {act}, which awaits review", day=day, act=act)
