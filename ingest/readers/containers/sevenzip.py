"""7z archives, through libarchive where it is installed."""

import sys

from ingest import limits
from schema.errors import MissingProgramError, RefusedError
from schema.messages import Message

ENCRYPTED_ARCHIVE = Message("the archive is encrypted; unpack it with its password first")
_NOT_INSTALLED = Message(
    "reading 7z needs libarchive, which is not installed; install it, or unpack the file"
)
# libarchive has no installer for Windows, and Windows 10's own tar.exe cannot unpack LZMA.
_ON_WINDOWS = Message(
    "7z is not read on Windows; unpack it with 7-Zip, or with «Extract All» in Windows 11,"
    " and give the unpacked files"
)


def files_of_7z(data: bytes) -> list[tuple[str, bytes]]:
    try:
        import libarchive
    except (ImportError, OSError, AttributeError, TypeError):  # It loads the library on import.
        advice = _ON_WINDOWS if sys.platform == "win32" else _NOT_INSTALLED
        raise MissingProgramError(advice) from None
    files, total = [], 0
    try:
        with libarchive.memory_reader(data, format_name="7zip") as archive:
            for number, entry in enumerate(archive, 1):
                limits.MEMBERS.check(number)
                limits.UNPACKED_BYTES.check(total := total + (entry.size or 0))
                if entry.isfile:
                    name = entry.pathname or f"file {number}"
                    name = name if isinstance(name, str) else name.decode("utf-8", "replace")
                    files.append((name, b"".join(entry.get_blocks())))
    except libarchive.ArchiveError as error:
        cause = str(error.msg) if error.msg else Message("it has no end")
        if "encrypted" in cause.lower():
            message = ENCRYPTED_ARCHIVE
        elif "support" in cause.lower():
            message = Message("libarchive cannot unpack it ({cause}); unpack it first", cause=cause)
        else:
            message = Message("the 7z archive is cut or corrupt: {cause}", cause=cause)
        raise RefusedError(message) from None
    return files
