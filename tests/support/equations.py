"""Reading stored formulas in the tests."""

import base64
import re

from ingest.readers.equations import Equations
from parsers.layout import Embedded, marked_text, printed


def reading(*contents):
    return printed(marked_text(Equations().read(contents, Embedded(40, 20))))


def metafiles_of(word_xml):
    found = re.findall(r'w:name="([^"]*\.wmz)"[^>]*>([^<]+)', word_xml.read_text("utf-8"))
    return {name: base64.b64decode(content) for name, content in found}
