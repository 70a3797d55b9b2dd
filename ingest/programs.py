"""Finding the programs that some formats need."""

import os
import shutil
from pathlib import Path


def find_program(name: str, windows_folder: str) -> str | None:
    """On Windows, installers leave their programs off the PATH, for all users or for one."""
    shared, own = (Path(os.environ.get(v, os.devnull)) for v in ("PROGRAMFILES", "LOCALAPPDATA"))
    folders = (root / windows_folder for root in (shared, own / "Programs", own))
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(map(str, folders)))
