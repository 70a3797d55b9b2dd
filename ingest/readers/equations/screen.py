"""A stored picture in a form that a browser shows, and that can run no script."""

from ingest.readers.equations.metafiles import metafile_in
from ingest.readers.equations.metafiles.svg import as_svg
from ingest.readers.equations.stored import wrapped_bitmap

_BITMAPS = {
    b"\x89PNG\r\n\x1a\n": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"GIF8": "image/gif",
    b"BM": "image/bmp",
}


def picture_for_screen(content: bytes) -> tuple[str, bytes] | None:
    """Its media type and bytes. None if it is no picture, or cannot be shown as it is."""
    content = wrapped_bitmap(content) or content
    for start, media_type in _BITMAPS.items():
        if content.startswith(start):
            return media_type, content
    metafile = metafile_in(content)
    svg = as_svg(metafile) if metafile else None
    return ("image/svg+xml", svg) if svg else None
