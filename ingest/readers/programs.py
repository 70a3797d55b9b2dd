"""Finding the programs that some formats need."""

import os
import shutil
from pathlib import Path


def find_program(name: str, windows_folder: str) -> str | None:
    """On Windows, installers leave their programs off the PATH."""
    installed = Path(os.environ.get("PROGRAMFILES", os.devnull)) / windows_folder
    return shutil.which(name) or shutil.which(name, path=installed)
