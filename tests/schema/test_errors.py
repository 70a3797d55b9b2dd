import pytest
from pydantic import ValidationError

from schema.corrections.model import Correction
from schema.errors import first_fault

SOUND = {
    "document": "0" * 64,
    "subject": "date",
    "value": "2024-07-01",
    "reason": "a misprint",
    "who": "Anna",
    "when": "2024-07-02",
}


def fault_of(fields):
    with pytest.raises(ValidationError) as caught:
        Correction.model_validate(fields)
    return first_fault(caught.value.errors())


def test_a_validators_message_keeps_its_id():
    fault = fault_of(SOUND | {"value": "July"})
    assert (fault, fault.id) == ("'July' is no date", "{text!r} is no date")


def test_a_missing_field_is_named():
    fault = fault_of({name: value for name, value in SOUND.items() if name != "who"})
    assert (fault, fault.arguments["cause"].id) == ("who: Field required", "Field required")


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("colour", "red", "Extra inputs are not permitted"),
        ("on", "July", "Input should be a valid date, such as 2024-07-01"),
        ("category", "first", "Input should be a valid integer"),
        ("category", 7, "Input should be less than or equal to {le}"),
        ("voltage", "high", "Input should be one of {expected}"),
    ],
)
def test_pydantics_common_faults_have_ids(field, value, cause):
    fault = fault_of(SOUND | {field: value})
    assert fault.startswith(f"{field}: ")
    assert fault.arguments["cause"].id == cause
    assert "{" not in fault
