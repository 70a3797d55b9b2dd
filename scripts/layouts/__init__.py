"""Invented acts in every layout that real copies have, and a count of how they are read.

A form (`forms/`) declares axes and fills them with figures; `arrangement` says which way each
axis runs; `tabulation` makes tables of that; a style (`styles/`) writes them as text or HTML.
Nothing here uses the parser's vocabulary or its grid, so it examines them from outside.
"""

from scripts.layouts.acts import Invented, invent
from scripts.layouts.scoring import Score, examine

__all__ = ["Invented", "Score", "examine", "invent"]
