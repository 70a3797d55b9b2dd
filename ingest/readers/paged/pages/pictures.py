"""Pages as pictures, for recognition and for the review page. Both must see the same points."""

import io
import traceback
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from PIL import Image, ImageOps
from pypdfium2 import raw

from ingest import limits
from ingest.readers.formats import Format, sniff
from ingest.readers.paged.pages.pdf_file import opened
from schema.errors import RefusedError
from schema.messages import Message
from schema.places import Place

# A picture's own resolution is often absent or false, so its long side is taken for A4's.
_A4_POINTS = 842
# Resolutions across and down that differ by more times than this are false.
_MOST_OBLONG = 4.5


@contextmanager
def opened_image(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF")) as image:
                limits.PAGES.check(getattr(image, "n_frames", 1))
                yield image
    except Image.DecompressionBombError:
        limits.PIXELS.check(float("inf"), Message("the picture"))
    except (OSError, SyntaxError, ValueError, TypeError, EOFError):
        message = Message("the picture is cut or corrupt")
        raise RefusedError(message).with_details(traceback.format_exc()) from None


def render_frame(image: Image.Image, number: int, scale: float) -> Image.Image:
    """One page of a picture file, at so many pixels to a point."""
    image.seek(number - 1)
    limits.PIXELS.check(image.width * image.height, Place(page=number).message)
    frame = with_square_pixels(on_paper(ImageOps.exif_transpose(image)), image)
    factor = scale * _A4_POINTS / max(frame.size)
    size = (max(1, round(frame.width * factor)), max(1, round(frame.height * factor)))
    return frame.resize(size, Image.Resampling.BICUBIC)


def with_square_pixels(frame: Image.Image, file: Image.Image) -> Image.Image:
    """A fax has 204 pixels to an inch across, and 98 or 196 down."""
    across, down = map(float, file.info.get("dpi") or file.info.get("resolution") or (1, 1))
    if not (across > 0 and down > 0 and 1 / _MOST_OBLONG < across / down < _MOST_OBLONG):
        return frame
    tallness = across / down if frame.size == file.size else down / across
    size = frame.width, max(1, round(frame.height * tallness))
    return frame.resize(size, Image.Resampling.BICUBIC)


def on_paper(frame: Image.Image) -> Image.Image:
    """In grey or RGB, and white where it is transparent."""
    if frame.mode.startswith("I"):
        frame = frame.point(lambda level: level / 256).convert("L")
    elif frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    return frame.convert("L" if frame.mode in ("1", "L") else "RGB")


def render_page(document: pdfium.PdfDocument, number: int, scale: float) -> pdfium.PdfBitmap:
    with closing(document[number - 1]) as page:
        width, height = page.get_size()
        limits.PIXELS.check(width * height * scale**2, Place(page=number).message)
        return page.render(scale=scale, grayscale=_is_grey_scan(page))


def _is_grey_scan(page: pdfium.PdfPage) -> bool:
    """It has nothing but grey pictures, and drawing it in colour would take twice as long."""
    return not raw.FPDFPage_GetAnnotCount(page) and all(
        isinstance(item, pdfium.PdfImage)
        and item.get_metadata().colorspace == raw.FPDF_COLORSPACE_DEVICEGRAY
        for item in page.get_objects()
    )


def upright(picture: Image.Image, turn: float) -> Image.Image:
    """Quarter turns change the page's shape; the rest is a rotation about its centre."""
    quarters = round(turn / 90)
    picture = picture.rotate(90 * quarters, expand=True)
    return picture.rotate(turn - 90 * quarters, Image.Resampling.BICUBIC, fillcolor="white")


def page_picture(data: bytes, number: int, turn: float, scale: float) -> Image.Image:
    if sniff(data) is Format.PDF:
        with opened(data) as document:
            return upright(render_page(document, number, scale).to_pil(), turn)
    with opened_image(data) as image:
        return upright(render_frame(image, number, scale), turn)


def page_count(data: bytes) -> int:
    if sniff(data) is Format.PDF:
        with opened(data) as document:
            return len(document)
    with opened_image(data) as image:
        return getattr(image, "n_frames", 1)
