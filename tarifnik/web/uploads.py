"""Files from the browser, saved under their own names and nowhere but where we put them."""

import re
from pathlib import Path
from tempfile import mkdtemp

from flask import request

# Its end is kept, for the suffix. A file system allows 255 bytes, and Cyrillic takes two a letter.
_LONGEST_NAME = 100


def safe_name(sent: str) -> str:
    name = re.sub(r"[^\w№ .()-]", "_", re.split(r"[/\\]", sent)[-1])
    return name[-_LONGEST_NAME:].strip(". ") or "_"


def saved(field: str, folder: Path) -> list[Path]:
    paths = []
    for order, upload in enumerate(request.files.getlist(field)):
        if upload.filename:
            own_folder = Path(mkdtemp(prefix=f"{order:05}-", dir=folder))
            paths.append(own_folder / safe_name(upload.filename))
            upload.save(paths[-1])
    return paths
