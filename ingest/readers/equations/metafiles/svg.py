"""A metafile as SVG, since no browser shows one."""

from html import escape

from ingest.readers.equations.metafiles.canvas import DrawnShape, DrawnText, Metafile

# In CSS pixels: the size of its largest letter, where the page does not give the picture a size.
_LETTER = 22
_BOLD = 600


def as_svg(metafile: Metafile) -> bytes | None:
    """None if it would show less than the metafile does."""
    if metafile.has_more or metafile.bitmaps or not metafile.texts:
        return None
    scale = _LETTER / max(text.size for text in metafile.texts)
    left, top, right, bottom = (edge * scale for edge in metafile.frame or _around(metafile))
    place = f'x="{left:.2f}" y="{top:.2f}"'
    size = f'width="{right - left:.2f}" height="{bottom - top:.2f}"'
    elements = (
        _text(each, scale) if isinstance(each, DrawnText) else _shape(each, scale)
        for each in metafile.drawn
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}'
        f' viewBox="{left:.2f} {top:.2f} {right - left:.2f} {bottom - top:.2f}"'
        ' font-family="Times New Roman, Liberation Serif, serif">'
        f'<rect {place} {size} fill="white"/>{"".join(elements)}</svg>'
    ).encode()


def _around(metafile: Metafile) -> tuple[float, float, float, float]:
    points = [p for each in metafile.drawn if isinstance(each, DrawnShape) for p in each.points]
    for text in metafile.texts:
        points.append((min(text.lefts), text.baseline - text.size))
        points.append((max(text.lefts) + text.size, text.baseline + text.size / 3))
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _colour(colour: int | None) -> str:
    return "none" if colour is None else f"#{colour.to_bytes(3, 'little').hex()}"


def _text(text: DrawnText, scale: float) -> str:
    font = text.font
    letters = [each for each in zip(text.text, text.lefts, strict=True) if not each[0].isspace()]
    lefts = " ".join(f"{left * scale:.2f}" for _, left in letters)
    lines = "underline " * bool(font.underlined) + "line-through" * bool(font.struck)
    return (
        f'<text x="{lefts}" y="{text.baseline * scale:.2f}" font-size="{text.size * scale:.2f}"'
        f' fill="{_colour(text.colour)}" font-style="{"italic" if font.italic else "normal"}"'
        f' font-weight="{"bold" if font.weight >= _BOLD else "normal"}"'
        f' text-decoration="{lines.strip() or "none"}">'
        f"{escape(''.join(char for char, _ in letters))}</text>"
    )


def _shape(shape: DrawnShape, scale: float) -> str:
    points = " ".join(f"{x * scale:.2f},{y * scale:.2f}" for x, y in shape.points)
    return (
        f'<{"polygon" if shape.closed else "polyline"} points="{points}"'
        f' fill="{_colour(shape.fill)}" stroke="{_colour(shape.pen.colour)}"'
        f' stroke-width="{max(shape.pen.width * scale, 1):.2f}"/>'
    )
