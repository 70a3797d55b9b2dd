"""What a region's module declares."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class DefaultSource:
    """Where a region's acts are published."""

    kind: str
    url: str
    authority_ids: tuple[str, ...] = ()


@dataclass(frozen=True)
class Region:
    code: str
    # Patterns, in folded text, that point to the region when its names and capital are absent.
    landmarks: tuple[str, ...] = ()
    # Regulators past and present: a pattern in folded text, and the name to store.
    regulators: tuple[tuple[str, str], ...] = ()
    # A misread number and its true form, as a pattern and its replacement.
    numbering: tuple[tuple[str, str], ...] = ()
    # Beside the portal, whose regulators are listed in `ingest/sources/regulators.toml`.
    sources: tuple[DefaultSource, ...] = ()

    def mend_number(self, number: str) -> str:
        for misread, true in self.numbering:
            number = re.sub(f"^{misread}$", true, number)
        return number

    def regulator_in(self, folded: str) -> str | None:
        return next((name for pattern, name in self.regulators if re.search(pattern, folded)), None)
