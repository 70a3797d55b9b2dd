"""How servers are asked. The commands take their defaults from here, so it imports little."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    # A large PDF from the portal can need three minutes.
    timeout: float = 180
    pause: float = 0.5
    proxy: str | None = None
    ca_bundle: Path | None = None
