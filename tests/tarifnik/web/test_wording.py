import pytest

from tarifnik.language import language
from tarifnik.web.wording import without_advice


@pytest.mark.parametrize(
    ("spoken", "shown"),
    [("en", "Note: and 3 more"), ("ru", "Примечание: и ещё 3")],
)
def test_a_reviewer_is_never_sent_to_a_command(spoken, shown):
    before = language.set(spoken)
    try:
        assert without_advice("Note: and 3 more; see `tarifnik status`") == shown
    finally:
        language.reset(before)
