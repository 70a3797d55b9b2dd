"""The layout campaign's own parts: it cannot examine the parser unless they are sound."""

import re
from collections import defaultdict
from decimal import Decimal

import pytest

from schema.codes import ActKind, Unit, Voltage
from schema.components import SPECS, Component
from schema.findings import Code, Finding
from schema.ledger import Entry, Fate
from schema.messages import verbatim
from schema.periods import Period, whole_years
from schema.places import Place
from schema.records import Act, Appendix, Value
from scripts.layouts import Score, examine, invent, scoring
from scripts.layouts.campaign import Campaign
from scripts.layouts.damage import DAMAGE
from scripts.layouts.facts import Fact, company_key
from scripts.layouts.figures import prints
from scripts.layouts.forms import FORMS
from scripts.layouts.styles import STYLES
from scripts.layouts.table import Table


@pytest.fixture(scope="module")
def acts():
    return [invent(seed) for seed in range(600)]


def tables_of(act):
    return [block for block in act.blocks if isinstance(block, Table)]


def test_a_seed_always_gives_the_same_act(acts):
    for act in acts[:40]:
        again = invent(act.seed)
        assert (again.text, again.truth, again.traits) == (act.text, act.truth, act.traits)
    assert len({act.text for act in acts}) == len(acts)


def test_every_form_occurs_in_every_style(acts):
    seen = {(act.traits["form"], act.traits["style"]) for act in acts}
    assert seen == {(form, style) for form in FORMS for style in STYLES}


def test_every_trait_varies_and_every_axis_runs_every_way(acts):
    seen = defaultdict(set)
    for act in acts:
        for name, option in act.traits.items():
            seen[name].add(option)
    assert [name for name, options in seen.items() if len(options) < 2] == []
    for axis in ("rate", "voltage", "period", "group", "supplier", "audience"):
        assert seen[f"{axis} runs"] == {"across", "down", "sections", "tables", "title"}
    assert seen["unit stands"] == {"column", "label", "row", "above"}
    assert len(seen["periods"]) == len(seen["period wording"]) == 7


def test_merged_cells_are_rectangles_that_tile_the_table(acts):
    assert all(map(tables_of, acts))
    for table in (table for act in acts for table in tables_of(act)):
        assert {len(row) for row in table.slots} == {table.width}
        assert sum(s.height * s.width for s in table.spans) == len(table.slots) * table.width


def test_every_true_figure_is_printed_whole(acts):
    for act in acts:
        assert act.truth
        cells = {s.cell.text for t in tables_of(act) for s in t.spans if s.cell.is_figure}
        assert all(text in act.text for text in cells)
        printed = {Decimal(re.sub(r"\s", "", text).replace(",", ".")) for text in cells}
        assert all({fact.amount, fact.amount / 1000} & printed for fact in act.truth)


def test_the_truth_gives_one_believable_figure_to_a_subject(acts):
    for act in acts:
        assert len({fact._replace(amount=None) for fact in act.truth}) == len(act.truth)
        for fact in act.truth:
            least, most = SPECS[fact.component].plausible
            assert least <= fact.amount <= most


YEAR = whole_years(2020, 2020)
TRUE = Fact(ActKind.TRANSMISSION, Component.GRID_LOSSES, YEAR, Decimal("94.40"), Voltage.HV)
READ = Value(
    component=TRUE.component, voltage=Voltage.HV, period=YEAR, amount=TRUE.amount, unit=Unit.MWH
)
ERROR = Finding(Code.ROW_UNPLACED, verbatim("a row: ВН | 94,40"))


def verdicts(*values, findings=(), entry=("94,40", Fate.READ), remnant=None):
    appendix = Appendix(label="1", kind=TRUE.kind, values=values, findings=findings)
    act = Act(region="RU-TOM", number="1", date=None, appendices=(appendix,))
    entries = [Entry(Place(), *entry, verbatim("a reason"))]
    counts = scoring.score(act, entries, {TRUE}, {TRUE: remnant}).counts()
    return {verdict for verdict, count in counts.items() if count}


def test_a_true_figure_is_right_whatever_its_trailing_zeros():
    assert verdicts(READ.but(amount=Decimal("94.4"))) == {"right"}


@pytest.mark.parametrize(
    "fault",
    [
        {"amount": Decimal("94.41")},
        {"component": Component.GRID_SINGLE_RATE},
        {"voltage": Voltage.LV},
        {"power_group": "from_10mw"},
        {"supplier": "АО «Горсвет»"},
        {"period": Period(YEAR.start, None)},
    ],
)
def test_a_planted_fault_is_counted_wrong(fault):
    assert verdicts(READ.but(**fault)) == {"wrong", "absent"}
    assert verdicts(READ, READ.but(**fault)) == {"wrong", "right"}


def test_a_supplier_may_be_abbreviated_and_grid_companies_may_not():
    def keys(kind, *names):
        return len({company_key(kind, name) for name in names})

    spellings = ("Акционерное общество «Горсвет»", 'АО "ГОРСВЕТ"')
    assert keys(ActKind.SALES_MARKUP, *spellings) == 1
    assert keys(ActKind.SALES_MARKUP, *spellings, "ООО «Горсвет»") == 2
    assert keys(ActKind.INDIVIDUAL_TRANSMISSION, *spellings) == 2


@pytest.mark.parametrize(
    ("entry", "remnant", "verdict"),
    [
        (("94,40", Fate.HELD), None, "held"),
        (("94,40", Fate.UNREAD), None, "held"),
        (("94,40", Fate.READ), None, "absent"),
        (("94,40", Fate.NOT_OURS), None, "absent"),
        (("194,40", Fate.UNREAD), None, "absent"),
        (("[picture]", Fate.UNREAD), "[picture]", "held"),
        (("[picture]", Fate.NOT_OURS), "[picture]", "absent"),
        (("[picture]", Fate.UNREAD), None, "absent"),
    ],
)
def test_a_figure_is_held_only_if_its_own_entry_says_so(entry, remnant, verdict):
    assert verdicts(findings=(ERROR,), entry=entry, remnant=remnant) == {verdict}


def test_an_unread_entry_without_an_error_is_silence():
    assert verdicts(entry=("94,40", Fate.UNREAD)) == {"absent"}


def test_each_kind_of_damage_changes_the_text(acts):
    pairs = [(act, invent(act.seed, damaged=True)) for act in acts[:30]]
    changed = {copy.traits["damage"] for act, copy in pairs if copy.text != act.text}
    assert changed == set(DAMAGE)


def test_an_amount_is_found_however_it_is_printed_but_never_in_part(acts):
    for act in acts[:100]:
        assert [fact for fact in act.truth if not prints(act.text, fact.amount)] == []
    parts = ("194,40", "94,405", "1,94", "94", "0,944")
    assert [text for text in parts if prints(text, Decimal("94.40"))] == []


def test_the_product_is_run_and_every_true_figure_gets_a_verdict(acts):
    scores = [examine(act.seed) for act in acts[:10]]
    assert [s.right | s.held | s.absent for s in scores] == [act.truth for act in acts[:10]]
    assert any(score.right for score in scores)


def test_a_crash_is_counted_and_shown(monkeypatch):
    monkeypatch.setattr(scoring, "with_ledger", lambda data, threads: 1 / 0)
    score = examine(0)
    assert score.crashed
    assert "ZeroDivisionError" in score.messages[0]


@pytest.mark.parametrize(
    ("last", "passes"),
    [
        (Score(held={TRUE}), True),
        (Score(held={TRUE, TRUE._replace(voltage=None)}), False),
        (Score(absent={TRUE}), False),
        (Score(right={TRUE}, wrong={TRUE}), False),
        (Score(absent={TRUE}, crashed=True), False),
    ],
)
def test_a_campaign_needs_nothing_wrong_or_absent_and_98_per_cent_published(last, passes):
    campaign = Campaign()
    for seed in range(49):
        campaign.add(seed, {"style": "tabs"}, Score(right={TRUE}))
    campaign.add(777, {"style": "html"}, last)
    assert campaign.passed is passes
    assert list(campaign.report())[-1].endswith(": 777")
