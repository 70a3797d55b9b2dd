"""`inspect`, and the status of an act that publishes nothing."""

import zipfile

from tests.support.acts import act

HEAD = "Департамент по тарифам Приморского края"
SOUND = act(HEAD)


def test_the_ledger_shows_where_an_act_falls_short_and_nothing_is_stored(desk):
    path = desk.save("act.txt", f"{SOUND}\n1905,35\n")
    ledger = desk.json("inspect", path, status=1)
    assert [row for row in ledger if row["fate"] == "unread"] == [
        {
            "place": "line 14",
            "text": "1905,35",
            "fate": "unread",
            "reason": "no record has it, and nothing says whose it is",
        }
    ]
    assert "не прочитано" in desk.run("inspect", path, "--lang", "ru", status=1).stdout
    assert not desk.db.exists()


def test_each_member_of_an_archive_is_named_in_its_places(desk):
    with zipfile.ZipFile(path := desk.folder / "acts.zip", "w") as archive:
        archive.writestr("first.txt", SOUND)
    read = [row["place"] for row in desk.json("inspect", path) if row["fate"] == "read"]
    assert read[0] == "first.txt: line 12, cell 4"


def test_a_document_that_is_not_ours_still_has_a_text_and_a_ledger(desk):
    path = desk.save("menu.html", "<table><tr><td>Чай&#8238;<td>12,50</table>")
    assert desk.run("inspect", path, "--text").stdout.split() == ["Чай", "12,50"]
    (row,) = [row for row in desk.json("inspect", path, status=1) if row["text"] == "12,50"]
    assert (row["fate"], row["reason"][:16]) == ("not_ours", "not a tariff act")


def test_a_file_that_no_reader_opens_is_refused_by_name(desk):
    result = desk.run("inspect", desk.save("cut.pdf", b"%PDF-1.4 "), "--text", status=1)
    assert "cut.pdf: refused" in result.stderr and not result.stdout


def test_an_act_with_no_published_record_is_held(desk):
    path = desk.save("act.txt", SOUND.replace("без учета НДС", "с учетом НДС"))
    (outcome,) = desk.json("ingest", path, status=1)
    assert (outcome["status"], outcome["values"], outcome["held"]) == ("held", 0, 4)
