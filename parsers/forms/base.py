"""What a form provides."""

from collections.abc import Callable
from dataclasses import dataclass

from parsers.headings.parts import Part
from schema.codes import ActKind
from schema.records import Appendix


@dataclass(frozen=True)
class Form:
    kind: ActKind
    # Folded words of a title that make an act worth downloading. Generous: the content decides.
    title_words: str
    # Whether a part is of this form. It is also given the folded title that applies to it.
    recognises: Callable[[Part, str], bool]
    # Adds the part's records to an appendix that has only its heading filled in.
    read: Callable[[Part, Appendix], Appendix]
    # Foreign topics in a title that the table itself outweighs.
    despite: tuple[str, ...] = ()
    # Whether one appendix may hold several captioned tables.
    several_tables: bool = True
    # Whether a table that nothing names is plainly of this form, by its own words.
    resembles: Callable[[Part], bool] = lambda part: False
