from datetime import date

import pytest
from jinja2 import Environment

from schema.messages import Message, Named
from tarifnik.language import language
from tarifnik.review.page import wording
from tarifnik.web.wording import without_advice


@pytest.fixture
def russian():
    before = language.set("ru")
    yield
    language.reset(before)


def rendered(template, **values):
    environment = Environment(autoescape=True)
    wording.install(environment)
    return environment.from_string(template).render(values)


WAITS = Message("extraction {number} awaits review; see `tarifnik diff`", number=2)


def test_a_reviewer_is_never_sent_to_a_command():
    note = Message("{place}: {cause}", place="a.txt", cause=WAITS)
    assert without_advice(note) == "a.txt: extraction 2 awaits review"


def test_nor_in_russian(russian):
    assert wording.shown(without_advice(WAITS)) == "прочтение 2 ждёт решения"


def test_a_documents_words_are_not_taken_for_advice():
    words = "1 905,35; see `note` --below {0}"
    message = Message("«{text}» is odd; add --value", text=words)
    assert without_advice(message) == f"«{words}» is odd"


def test_codes_and_dates_are_known_by_their_type_alone(russian):
    values = [Named("MV2"), date(2024, 7, 1), "MV2 2024-07-01 1.5"]
    shown = rendered("{{ values | map('shown') | join('|') }}", values=values)
    assert shown == "СН-2|01.07.2024|MV2 2024-07-01 1.5"


def test_a_messages_parts_are_escaped(russian):
    shown = rendered('{{ _("Appendix {label}", label=label) }}', label="<b>{1}")
    assert shown == "Приложение &lt;b&gt;{1}"


@pytest.mark.parametrize(
    ("count", "words"), [(21, "приложение"), (3, "приложения"), (11, "приложений")]
)
def test_a_count_governs_its_noun(russian, count, words):
    template = """{{ ngettext("{count} more appendix is in the Excel file.",
        "{count} more appendices are in the Excel file.", count) }}"""
    assert rendered(template, count=count).startswith(f"Ещё {count} {words} ")
