"""Whatever is ingested, accepted, corrected and undone, each day has the figure of a plain model.

The model looks at one day at a time, and shares nothing with the store's spans.
"""

import hashlib
import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import count

import pytest

from ingest.store import decisions
from ingest.store.corrections import withdraw_correction
from ingest.store.database import insert, transaction, writing
from ingest.store.extractions import store_extraction
from schema.codes import Voltage
from schema.corrections.model import Subject
from schema.periods import Period
from schema.records import Act, Appendix, Edit, Link, Value
from tarifnik.review.correcting import Statement, correct
from tarifnik.review.references import target_of

VOLTAGES = (Voltage.HV, Voltage.LV)
MONTHS = range(1, 13)
HALVES = ((1, 6), (7, 12))


def first(month):
    return date(2025, month, 1)


def last(month):
    return date(2025 + month // 12, month % 12 + 1, 1) - timedelta(days=1)


@dataclass(eq=False)
class Paper:
    """An act. Its number is also the order in which it was signed."""

    number: int
    relation: str | None = None
    base: "Paper | None" = None
    since: int = 1
    # By voltage and by the first and last month.
    figures: dict = field(default_factory=dict)
    # For an edit: the figure that it replaces, and the new one.
    edit: tuple = ()
    extraction: int | None = None
    in_effect: bool = False
    # By voltage and the first month: the figure and the correction's id.
    corrections: dict = field(default_factory=dict)

    @property
    def signed(self):
        return date(2024, 12, 1) + timedelta(days=self.number)

    def cell(self, voltage, month):
        return next((k for k in self.figures if k[0] is voltage and k[1] <= month <= k[2]), None)


def papers(rng, amounts):
    def table(spans):
        return {(voltage, *span): next(amounts) for voltage in VOLTAGES for span in spans}

    made = []
    for number in range(1, rng.randint(3, 8)):
        bases = [paper for paper in made if not paper.base]
        relation = (
            rng.choice((None, None, "restates", "edits", "edits", "repeals")) if bases else None
        )
        paper = Paper(number, relation, rng.choice(bases) if relation else None, rng.choice(MONTHS))
        if relation is None:
            paper.figures = table(rng.choice((HALVES, [sorted(rng.sample(MONTHS, 2))])))
        elif relation == "restates":
            paper.figures = table({key[1:] for key in paper.base.figures})
        elif relation == "edits":
            family = [p for p in made if paper.base in (p, p.base)]
            printed = [x for p in family for x in (*p.figures.values(), *p.edit[1:])]
            paper.edit = (rng.choice(printed), next(amounts))
        made.append(paper)
    return made


def as_act(paper):
    values = [
        Value(
            component="grid_single_rate",
            voltage=voltage,
            period=Period(first(start), last(end)),
            amount=Decimal(amount),
            text=str(amount),
            unit="RUB/MWh",
            unit_text="руб./МВт·ч",
        )
        for (voltage, start, end), amount in paper.figures.items()
    ]
    links = []
    if base := paper.base:
        edits = [Edit(old=str(paper.edit[0]), new=[str(paper.edit[1])])] if paper.edit else []
        target = {
            "number": str(base.number),
            "date": base.signed,
            "appendix": "1" if values else None,
        }
        links = [Link(relation=paper.relation, effective=first(paper.since), edits=edits, **target)]
    appendix = Appendix(label="", links=links)
    if values:
        days = Period(min(v.period.start for v in values), max(v.period.end for v in values))
        appendix = appendix.but(label="1", kind="transmission", period=days, values=tuple(values))
    appendix = Appendix.model_validate(dict(appendix))
    return Act(region="RU-TVE", number=str(paper.number), date=paper.signed, appendices=[appendix])


def wording(paper, edits, voltage):
    """A table's figure for each month: as printed, then corrected, then edited."""
    figures, pieces = {}, {}
    for month in MONTHS:
        if cell := paper.cell(voltage, month):
            made = [m for v, m in paper.corrections if v is voltage and cell[1] <= m <= month]
            pieces[month] = (cell, max(made, default=None))
            figures[month] = (
                paper.corrections[voltage, max(made)][0] if made else paper.figures[cell]
            )
    for edit in edits:
        old, new = edit.edit
        hit = {pieces[m] for m in figures if m >= edit.since and figures[m] == old}
        figures |= {m: new for m in figures if m >= edit.since and pieces[m] in hit}
    return figures


def expected(made, voltage, month):
    live = [paper for paper in made if paper.in_effect]
    standing = []
    for paper in (each for each in live if each.figures and each.cell(voltage, month)):
        later = [p for p in live if p.base is (paper.base or paper) and p.number > paper.number]
        ended = any(p.since <= month for p in later if p.relation != "edits")
        if not ended and (not paper.base or paper.since <= month):
            restated = min((p.number for p in later if p.relation == "restates"), default=99)
            edits = [p for p in later if p.edit and p.number < restated]
            standing.append((paper.number, wording(paper, edits, voltage)[month]))
    return [max(standing)[1]] if standing else []


class Analyst:
    """Does each thing to the database, and notes it on the papers."""

    def __init__(self, db, made, rng, amounts):
        self.db, self.made, self.rng, self.amounts = db, made, rng, amounts

    def states(self, paper):
        sql = """select s.state from states s join readings r on r.id = s.reading_id
            join acts a on a.id = r.act_id where a.number = ?"""
        return {state for (state,) in self.db.execute(sql, [str(paper.number)])}

    def step(self):
        paper = self.rng.choice(self.made)
        if paper.extraction is None:
            self.ingest(paper)
        elif "pending" in self.states(paper):
            decisions.accept(self.db, paper.extraction, "analyst", None)
            paper.in_effect = True
        elif paper.in_effect and paper.figures and self.rng.random() < 0.6:
            self.correct(paper)
        elif paper.in_effect and paper.base:
            decisions.undo(self.db, paper.extraction, "accept", "analyst", None)
            paper.in_effect = False

    def ingest(self, paper):
        name = hashlib.sha256(str(paper.number).encode()).hexdigest()
        row = {"sha256": name, "name": name, "format": "text", "hints": "{}", "content": b""}
        insert(self.db, "documents", row | {"added_at": ""})
        paper.extraction = store_extraction(self.db, name, as_act(paper), "ingest")
        days = [(voltage, month) for voltage in VOLTAGES for month in MONTHS]
        taken = any(paper.cell(*day) and expected(self.made, *day) for day in days)
        paper.in_effect = not (paper.base or taken)
        assert ("published" in self.states(paper)) is paper.in_effect

    def correct(self, paper):
        if paper.corrections and self.rng.random() < 0.4:
            _, number = paper.corrections.pop(self.rng.choice(list(paper.corrections)))
            withdraw_correction(self.db, number, "analyst", None)
            return
        voltage, start, end = self.rng.choice(list(paper.figures))
        month, amount = self.rng.randint(start, end), next(self.amounts)
        where = {"component": "grid_single_rate", "voltage": voltage, "since": first(month)}
        target = target_of(self.db.conn, f"RU-TVE:{paper.number}")
        correct(
            self.db, target, [Statement(Subject.VALUE, str(amount), "1", where)], "analyst", "r"
        )
        (number,) = self.db.execute("select max(id) from corrections").fetchone()
        paper.corrections[voltage, month] = (amount, number)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_each_day_has_the_models_figure(seed, tmp_path):
    rng, amounts = random.Random(seed), count(2000)
    made = papers(rng, amounts)
    with writing(tmp_path / "tariffs.db") as db, transaction(db):
        analyst = Analyst(db, made, rng, amounts)
        for _ in range(25):
            analyst.step()
            rows = db.execute(
                "select voltage, valid_from, valid_to, value from tariff_values"
            ).fetchall()
            for voltage in VOLTAGES:
                for month in MONTHS:
                    for day in map(str, (first(month), last(month))):
                        found = [
                            x for v, start, end, x in rows if v == voltage and start <= day <= end
                        ]
                        assert found == expected(made, voltage, month), (voltage, day)
