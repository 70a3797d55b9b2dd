"""DrawingML, in which both Word and Excel describe pictures, shapes and charts."""

import re
from itertools import product

from ingest.readers.markup.asides import CHART, DIAGRAM
from ingest.readers.xml import Element, attributes, count_of, name_of
from schema.messages import Message

EMU_IN_POINT = 12_700
# A quarter is «25000» or «25%», and in the older VML «.25» or «16384f». Under 0 nothing is cut.
_CUT = re.compile(r"\s*(\d{0,9}\.?\d{1,20})(f|%|)\s*")
_WHOLE = {"f": 65_536, "%": 100}


def size_of(extent: Element | None) -> tuple[float | None, float | None]:
    """Width and height, in points."""
    if extent is None:
        return None, None
    return count_of(extent, "cx", 0) / EMU_IN_POINT, count_of(extent, "cy", 0) / EMU_IN_POINT


def part_in(drawing: Element) -> Message | None:
    kinds = " ".join(each.get("uri", "") for each in drawing.iter("{*}graphicData"))
    return CHART if "chart" in kinds else DIAGRAM if "diagram" in kinds else None


def shows_picture(element: Element) -> bool:
    """Word gives a plain VML shape an `imagedata` that names no picture."""
    names_one = any(str(key).endswith(("id", "src", "href")) for key in element.attrib)
    return name_of(element) == "blip" or (name_of(element) == "imagedata" and names_one)


def crop_of(drawing: Element) -> tuple[float, ...]:
    """The shares of its picture that the page does not show, as `Embedded.crop` has them."""
    cuts = dict.fromkeys(("left", "top", "right", "bottom"), 0.0)
    for each, side in product(drawing.iter("{*}srcRect", "{*}imagedata"), cuts):
        is_vml = name_of(each) == "imagedata"
        if cut := _CUT.fullmatch(attributes(each).get(f"crop{side}" if is_vml else side[0], "")):
            cuts[side] = float(cut[1]) / _WHOLE.get(cut[2], 1 if is_vml else 100_000)
    return tuple(cuts.values())


def is_filled(drawing: Element) -> bool:
    """A shape that says nothing of its fill may have one from its style."""
    return any(
        shape.find("{*}noFill") is None and not _is_line(shape) for shape in drawing.iter("{*}spPr")
    )


def _is_line(shape: Element) -> bool:
    outlines = (each.get("prst", "") for each in shape.findall("{*}prstGeom"))
    return any(name == "line" or "Connector" in name for name in outlines)
