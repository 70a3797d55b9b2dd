"""Formulas drawn as small bitmaps, as legal databases export them."""

import base64
import io
import re

from PIL import Image, ImageDraw, ImageFont, ImageOps

from harness.typeset import find_font

_PIECE = re.compile(r"(?:_\{([^}]*)\})?(?:\^\{([^}]*)\})?([^_^]*)")


def drawn(formula, size=24, font=None, script=0.62):
    """«Ц_{m}^{ПУ} + …» in grey, in a font of so many pixels."""
    path = font or find_font("serif")
    large, small = (ImageFont.truetype(path, round(size * share)) for share in (1, script))
    image = Image.new("L", (size * len(formula), 3 * size), 255)
    pen, x, y = ImageDraw.Draw(image), size, 2 * size
    for sub, sup, plain in _PIECE.findall(formula):
        pen.text((x, y + round(0.27 * size)), sub, font=small, anchor="ls")
        pen.text((x, y - round(0.42 * size)), sup, font=small, anchor="ls")
        x += round(max(small.getlength(sub), small.getlength(sup)))
        pen.text((x, y), plain, font=large, anchor="ls")
        x += round(large.getlength(plain) + size / 20)
    return ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), 2, 255)


def saved(image, kind="PNG"):
    file = io.BytesIO()
    image.save(file, kind)
    return file.getvalue()


def inline(content, height=16):
    data = base64.b64encode(content).decode()
    return f'<img style="height:{height}pt" src="data:image/png;base64,{data}">'
