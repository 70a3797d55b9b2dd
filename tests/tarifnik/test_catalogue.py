"""Every marked message has its Russian, and gettext reads what the catalogue says."""

import re
from string import Formatter

import pytest

from harness.catalogues import files_of, updated
from tarifnik.language.catalogue import catalogue as compiled


@pytest.fixture(scope="module")
def messages():
    found = [message for message in updated() if message.id]
    assert len(found) > 1000
    return found


def forms(text):
    return text if isinstance(text, tuple | list) else (text,)


def parts(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def test_every_message_has_its_russian(messages):
    assert [message.id for message in messages if not all(forms(message.string))] == []


def test_each_russian_keeps_every_part_of_its_english(messages):
    for message in messages:
        for russian in filter(None, forms(message.string)):
            assert parts(russian) == parts(forms(message.id)[-1]), message.id


def test_what_is_compiled_is_what_was_written(messages):
    for message in messages:
        if message.pluralizable:
            found = tuple(compiled("ru").ngettext(*message.id, count) for count in (21, 3, 11))
        else:
            found = (compiled("ru").gettext(message.id),)
        assert found == tuple(forms(message.string)), "run: python -m scripts.generate"


@pytest.mark.slow
def test_the_catalogue_has_no_message_that_the_source_has_lost():
    def ids(content):
        return re.findall(rb'(?m)^msgid (?:".*"\n)+', content)

    path, content = next(iter(files_of(updated()).items()))
    assert sorted(ids(path.read_bytes())) == sorted(ids(content)), "run: python -m scripts.generate"
