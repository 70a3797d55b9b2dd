"""OLE objects, which both Word and OpenDocument embed."""

# The name of its stream, and those under which its editors are registered.
_MARKS_OF_EQUATION = ("Equation Native".encode("utf-16-le"), b"Equation.3\0", b"Equation.DSMT")
_STREAMS_OF_DOCUMENT = tuple(name.encode("utf-16-le") for name in ("WordDocument", "Workbook"))


def is_equation(content: bytes) -> bool:
    """Even a broken one. An embedded document may have equations of its own, and is none."""
    is_document = any(name in content for name in _STREAMS_OF_DOCUMENT)
    return not is_document and any(mark in content for mark in _MARKS_OF_EQUATION)
