"""Finding the programs that some formats need."""

import os
import shutil
from pathlib import Path

from schema.errors import MissingProgramError
from schema.messages import Message


def find_program(name: str, windows_folder: str) -> str | None:
    """The program that its setting names (TARIFNIK_TESSERACT, TARIFNIK_SOFFICE), if that is set.

    Otherwise the one on the PATH, or in the folder where its Windows installer puts it.
    """
    setting = f"TARIFNIK_{name.upper()}"
    # cmd.exe keeps the quotes of `set NAME="C:\Program Files\..."`.
    named = os.environ.get(setting, "").strip('" ')
    found = shutil.which(named) if named else _installed(name, windows_folder)
    if named and not found:
        raise MissingProgramError(
            Message(
                "{setting} is set to «{path}», which is not a program that can be run",
                setting=setting,
                path=named,
            )
        )
    # It is run from another folder, where a relative path would not lead to it.
    return str(Path(found).absolute()) if found else None


def _installed(name: str, windows_folder: str) -> str | None:
    shared, own = (Path(os.environ.get(v, os.devnull)) for v in ("PROGRAMFILES", "LOCALAPPDATA"))
    folders = (root / windows_folder for root in (shared, own / "Programs", own))
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(map(str, folders)))
