"""Edits, dated corrections, overlapping acts and reissued files, as an analyst meets them."""

import pytest

from harness import ROOT, specimen
from tests.support.edits import ROW, editing, replacing

TVER, PRIMORSKY = specimen("transmission-under"), specimen("transmission-stacked")
LATER = (
    PRIMORSKY.replace("24.12.2025 № 0/2", "25.03.2026 № 12/1")
    .replace("с 01.01.2026", "с 01.04.2026")
    .replace("2,21722", "2,30000")
)
LV = ("--component", "СЕТ", "--voltage", "НН")
HV = ("--component", "СЕТ", "--voltage", "ВН")


def steps(desk, *term):
    rows = desk.json("query", "--history", *term)
    return [(row["valid_from"][5:], row["value_exact"]) for row in rows]


def flagged(desk):
    return bool(desk.figures("notice is not null"))


@pytest.mark.parametrize("order", [1, -1])
def test_a_replaced_figure_waits_and_then_applies_from_its_day(desk, order):
    for text in (TVER, replacing())[::order]:
        desk.ingest(text)
    (change,) = (row for row in desk.json("diff") if row["record"] == "value")
    shown = [change[name] for name in ("old", "new", "valid_from", "valid_to")]
    assert (shown, flagged(desk)) == (["3904.26", "3950.00", "2025-06-01", "2025-06-30"], True)
    desk.run("accept", "--all")
    assert steps(desk, *LV) == [("01-01", "3904.26"), ("06-01", "3950.00"), ("07-01", "4653.80")]
    assert "as amended by № 44-нп" in desk.run("query", "--history", *LV).stdout
    assert not flagged(desk)
    desk.run("accept", "--undo", change["extraction"])
    assert len(steps(desk, *LV)) == 2


@pytest.mark.parametrize(
    "order",
    [
        f"строку 1.1 изложить в следующей редакции:\n«{ROW}».",
        "графу 5 строки 1.1 изложить в следующей редакции: «2,70000».",
        "графу 5 изложить в следующей редакции:\n«2,70000\n1382182,69\n248,59».",
    ],
    ids=["row", "cell", "column"],
)
def test_restated_cells_change_only_what_differs(desk, order):
    desk.ingest(TVER)
    desk.ingest(editing(order))
    desk.run("accept", "--all")
    assert steps(desk, *HV) == [("01-01", "2217.22"), ("07-01", "2700.00")]
    assert not flagged(desk)


@pytest.mark.parametrize(
    ("amendment", "fault"),
    [
        (replacing(old="9,99999"), "no published figure"),
        (replacing(where="в строке 1.2.2"), "no published figure"),
        (replacing(new="395,000"), "no plausible figure"),
        (replacing(since="с 1 августа 2025 года"), "no published figure"),
        (editing(f"строку 1.1 изложить в редакции:\n«{ROW[:-8]}»."), "do not match"),
    ],
)
def test_an_edit_that_does_not_fit_changes_nothing_and_flags_until_dealt_with(
    desk, amendment, fault
):
    desk.ingest(TVER)
    before = desk.figures()
    desk.ingest(amendment)
    assert fault in desk.run("diff").stdout
    desk.run("accept", "--all")
    assert (desk.figures(), flagged(desk)) == (before, True)
    desk.run("mark", "RU-TVE:44-нп", "--dealt-with")
    assert not flagged(desk)


def test_correcting_one_of_two_like_figures_deals_with_the_edit(desk):
    desk.ingest(TVER.replace("3,39234", "3,90426"))
    desk.ingest(replacing())
    assert "several published figures" in desk.run("diff").stdout
    desk.run("accept", "--all")
    fix = ("correct", "RU-TVE:0/3", *LV, "--from", "01.06.2025", "--value", "3,95000")
    assert "Days changed: 2025-06-01..2025-06-30." in desk.run(*fix, "--reason", "44-нп").stdout
    assert (desk.figures("value = 3950"), flagged(desk)) == (["3950.00"], False)
    assert [row["correction"] for row in desk.json("query", "--history", *LV)] == [
        None,
        "44-нп",
        None,
    ]


def test_a_correction_says_its_days_and_travels_with_russian_dates(desk):
    desk.ingest(TVER)
    fix = ("correct", "1", *LV, "--reason", "r", "--value")
    assert "2025-01-01..2025-06-30" in desk.run(*fix, "3900", "--on", "01.06.2025").stdout
    desk.run(*fix, "3,95 руб./кВт·ч", "--from", "01.05.2025")
    assert "2025-05-01..2025-06-30" in desk.run(*fix, "3960", "--on", "01.06.2025").stdout
    before = steps(desk, *LV)
    assert before == [("01-01", "3900"), ("05-01", "3960"), ("07-01", "4653.80")]
    desk.run("correct", "--export", "kept.toml")
    text = (desk.folder / "kept.toml").read_text("utf-8")
    desk.db.unlink()
    desk.run(
        "correct", "--import", desk.save("kept.toml", text.replace("2025-05-01", "01.05.2025"))
    )
    desk.ingest(TVER)
    assert steps(desk, *LV) == before
    assert (
        "not in a unit" in desk.run(*fix, "3 руб./кВт·мес", "--on", "01.06.2025", status=2).stderr
    )


@pytest.mark.parametrize("order", [1, -1])
def test_the_later_dated_act_prevails_once_the_newcomer_is_accepted(desk, order):
    first, second = (PRIMORSKY, LATER)[::order]
    desk.ingest(first)
    before = desk.figures()
    assert "acts_overlap" in desk.ingest(second).stderr
    assert desk.figures() == before
    assert ("this act prevails" in desk.run("diff").stdout) is (order == 1)
    desk.run("accept", "--all")
    assert steps(desk, *HV) == [("01-01", "2217.22"), ("04-01", "2300.00"), ("10-01", "2612.10")]
    assert len(desk.json("query", "--on", "2026-05-01")) == 12
    assert desk.json("findings", "--code", "acts_overlap") == []


@pytest.mark.parametrize(("printed", "shown"), [("0,00000", "0.00"), ("-", "dash")])
def test_an_overlap_tells_a_zero_from_a_dash(desk, printed, shown):
    desk.ingest(PRIMORSKY)
    told = desk.ingest(LATER.replace("2,30000", printed)).stderr
    assert f"is {shown} here" in told
    assert ("2217.22", shown) in [(row["old"], row["new"]) for row in desk.json("diff")]


def test_a_later_final_price_act_for_the_same_supplier_gives_the_price(desk):
    text = specimen("primorsky")
    desk.ingest(text)
    desk.ingest(text.replace("65/23", "66/1").replace("1 905,35", "1 950,35"))
    desk.run("accept", "--all")
    asked = ("--on", "2024-08-01", "--category", "1", "--voltage", "ВН", "--contract", "supply")
    assert desk.json("price", *asked)["rates"][0]["regulated_subtotal"] == "1950.35"


def test_a_pair_from_the_first_release_is_warned_of_until_a_person_chooses(desk):
    desk.ingest(PRIMORSKY)
    desk.ingest(LATER)
    # As the first release left it: both are published, and neither is cut.
    desk.sql(
        "insert into decisions values (9, 2, 'publish', 'tarifnik', '', null, null, null, null)"
    )
    desk.sql("update states set state = 'published'")
    desk.sql("update unreviewed_until set decision = 9")
    assert len(desk.json("findings", "--code", "acts_overlap")) == 2
    desk.run("mark", "1", "--compared")
    assert "different figures" in desk.run("query", "--on", "2026-05-01").stderr
    desk.run("accept", "2")
    assert desk.json("findings", "--code", "acts_overlap") == []
    assert len(desk.json("query", "--on", "2026-05-01")) == 12


@pytest.fixture
def corrected(desk):
    desk.ingest(PRIMORSKY)
    desk.run("correct", "1", *HV, "--on", "2026-01-01", "--value", "2217,33", "--reason", "Erratum")
    return desk


def test_a_correction_passes_to_a_reissue_that_reads_the_same_there(corrected):
    corrected.run("ingest", ROOT / "examples" / "reissued.txt")
    assert [(row["old"], row["new"]) for row in corrected.json("diff")] == [("219.99", "229.99")]
    corrected.run("accept", "--all")
    assert steps(corrected, *HV)[0] == ("01-01", "2217.33")
    assert corrected.json("status")["corrections"] == []


def test_a_withdrawn_correction_leaves_the_waiting_reissue_too(corrected):
    corrected.run("ingest", ROOT / "examples" / "reissued.txt")
    corrected.run("correct", "--withdraw", "1")
    assert len(corrected.json("diff")) == 1


@pytest.mark.parametrize(
    ("flags", "stands"), [((), "2217.44"), (["--keep-corrections"], "2217.33")]
)
def test_elsewhere_it_is_shown_and_a_person_chooses(corrected, flags, stands):
    corrected.ingest(PRIMORSKY.replace("2,21722", "2,21744"))
    (row,) = (row for row in corrected.json("diff") if row["record"] == "correction")
    assert (row["change"], row["old"], row["new"]) == ("dropped", "2217.33", "2,21744")
    assert "would drop a correction" in corrected.run("accept", "--all").stderr
    corrected.run("accept", row["extraction"], *flags)
    assert (steps(corrected, *HV)[0][1], corrected.json("diff")) == (stands, [])
