"""Simulated scans: a PDF rendered, then blurred, speckled and skewed."""

import io
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

from harness.blemishes import figure_places


@dataclass(frozen=True)
class Quality:
    dpi: int
    # The blur's radius in the scan's pixels, the noise's deviation in grey levels, and degrees.
    blur: float
    noise: float
    skew: float
    bitonal: bool = False


QUALITIES = {
    "clean": Quality(300, 0.4, 4, 0.4),
    "office": Quality(300, 0.9, 16, 1.2, bitonal=True),
    "worn": Quality(200, 0.8, 20, 2.0),
    "poor": Quality(200, 1.0, 28, 3.0, bitonal=True),
    "bad": Quality(150, 1.0, 32, 4.0),
    "ruined": Quality(120, 1.1, 40, 5.0),
}


def scan_pages(pdf, quality, seed=0, quarters=0, blemish=None):
    """A blemish falls on one figure of each page that has any, and the scan is then in colour."""
    rng, pages = np.random.default_rng(seed), []
    for page in pdfium.PdfDocument(pdf):
        scale = quality.dpi / 72
        picture = page.render(scale).to_pil().convert("RGB")
        if blemish and (places := figure_places(page)):
            picture = blemish(picture, rng.choice(places) * scale, scale, rng)
        if quality.bitonal or not blemish:
            picture = picture.convert("L")
        picture = picture.rotate(
            quality.skew * rng.choice((-1, 1)), Image.Resampling.BICUBIC, fillcolor="white"
        )
        pixels = np.asarray(picture.filter(ImageFilter.GaussianBlur(quality.blur)))
        pixels = np.clip(pixels + rng.normal(0, quality.noise, pixels.shape), 0, 255)
        pixels = np.where(pixels < 165, 0, 255) if quality.bitonal else pixels
        pages.append(Image.fromarray(np.rot90(pixels.astype(np.uint8), quarters)))
    return pages


def saved(pages, kind, dpi=300):
    file = io.BytesIO()
    more = {"save_all": True, "append_images": pages[1:]} if kind in ("PDF", "TIFF") else {}
    if kind == "PNG":  # Packing a page of noise well takes seconds, and the pixels are the same.
        more = {"compress_level": 1}
    pages[0].save(file, kind, resolution=dpi, **more)
    return file.getvalue()
