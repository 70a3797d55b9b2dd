"""7z archives, through libarchive where it is installed."""

from ingest import limits
from schema.errors import MissingProgramError, RefusedError


def files_of_7z(data: bytes) -> list[tuple[str, bytes]]:
    try:
        import libarchive
    except (ImportError, OSError, AttributeError, TypeError):  # It loads the library on import.
        raise MissingProgramError(
            "reading 7z needs libarchive, which is not installed; install it, or unpack the file"
        ) from None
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
        cause = str(error.msg or "it has no end")
        if "encrypted" in cause.lower():
            raise RefusedError(
                "the archive is encrypted; unpack it with its password first"
            ) from None
        if "support" in cause.lower():
            raise RefusedError(f"libarchive cannot unpack it ({cause}); unpack it first") from None
        raise RefusedError(f"the 7z archive is cut or corrupt: {cause}") from None
    return files
