import copy
import json
import pickle
from datetime import date
from decimal import Decimal

import pytest

from schema.codes import Voltage
from schema.errors import RefusedError
from schema.findings import Code, Finding
from schema.messages import Message, counted, listed, to_json
from schema.periods import Period
from schema.places import Place, place_message
from schema.records import Appendix

WHAT = listed([Voltage.MV2, Period(date(2025, 1, 1)), Decimal("1.50"), "{ООО}"], " ")
HELD = counted("{count} figure: {what}", "{count} figures: {what}", count=2, what=WHAT)


def test_a_message_is_its_english_text():
    assert json.dumps(HELD, ensure_ascii=False) == '"2 figures: MV2 2025-01-01.. 1.50 {ООО}"'


def test_its_id_and_arguments_survive_a_copy_a_worker_and_the_store():
    appendix = Appendix(label="1", findings=(Finding(Code.PAGE_LOST, HELD),))
    stored = Appendix.model_validate_json(appendix.model_dump_json()).findings[0].message
    error = pickle.loads(pickle.dumps(RefusedError(HELD).with_details("Traceback")))
    for each in (stored, error.message, copy.deepcopy(HELD)):
        assert (each, to_json(each)) == (HELD, to_json(HELD))
    assert error.details == "Traceback"


def test_a_finding_of_an_earlier_release_keeps_its_text():
    stored = '{"label": "1", "findings": [{"code": "page_lost", "message": "page {3} is lost"}]}'
    assert Appendix.model_validate_json(stored).findings[0].message == "page {3} is lost"


@pytest.mark.parametrize(
    "place", [Place(), Place(page=2, row=5), Place(sheet="page 1", row=3, cell=28)], ids=str
)
def test_a_stored_place_is_a_message_again(place):
    assert isinstance(place.message, Message)
    assert to_json(place_message(str(place))) == to_json(place.message)
