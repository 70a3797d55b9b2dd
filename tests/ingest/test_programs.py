"""The settings that name a program."""

import pytest

from ingest.programs import find_program
from schema.errors import MissingProgramError


@pytest.mark.parametrize("name", ["tesseract", "soffice"])
@pytest.mark.parametrize(
    "written", ["{folder}/my program", '"{folder}/my program"', "./my program"]
)
def test_a_setting_names_the_program(name, written, tmp_path, monkeypatch, linux):
    (tmp_path / "my program").touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(f"TARIFNIK_{name.upper()}", written.format(folder=tmp_path))
    assert find_program(name, "Elsewhere") == str(tmp_path / "my program")


@pytest.mark.parametrize("named", ["absent", "."])
def test_a_setting_that_names_no_program_is_an_error(named, tmp_path, monkeypatch):
    monkeypatch.setenv("TARIFNIK_SOFFICE", str(tmp_path / named))
    with pytest.raises(MissingProgramError, match=r"TARIFNIK_SOFFICE is set to .* not a program"):
        find_program("soffice", "LibreOffice/program")
