"""What a site's robots.txt allows us, by RFC 9309."""

import logging
import re

from protego import Protego

_log = logging.getLogger(f"tarifnik.{__name__}")
PRODUCT = "tarifnik"
# The name ends where a version begins: «User-agent: Tarifnik/1.0».
_AGENT = re.compile(r"\s*user[- ]?agent\b\s*:?\s*(?P<name>\*(?!\w)|[\w-]*)", re.IGNORECASE)
_RULE = re.compile(r"\s*(?:dis+)?al+ow", re.IGNORECASE)


class Robots:
    def __init__(self, text: str) -> None:
        ours = "\n".join(["User-agent: *", *_our_lines(text)])
        self._as_written, self._lowered = Protego.parse(ours), Protego.parse(ours.lower())
        self.delay = self._as_written.crawl_delay(PRODUCT) or 0

    def allows(self, url: str) -> bool:
        """A server may take /File and /file for one path, so a rule holds in any letter case."""
        as_written = self._as_written.can_fetch(url, PRODUCT)
        return as_written and self._lowered.can_fetch(url.lower(), PRODUCT)


def _our_lines(text: str) -> list[str]:
    """Of the groups that name us, else of those for «*». Protego would take «tarif» for us."""
    groups: dict[str, list[str]] = {}
    names: set[str] = set()
    has_rules = False
    for line in text.splitlines():
        if agent := _AGENT.match(line):
            if has_rules:  # Only a rule ends a group's list of names; a Crawl-delay does not.
                names, has_rules = set(), False
            if (name := agent["name"].lower()) in (PRODUCT, "*"):
                names.add(name)
                groups.setdefault(name, [])
        else:
            has_rules = has_rules or bool(_RULE.match(line))
            for name in names:
                groups[name].append(line)
    chosen = PRODUCT if PRODUCT in groups else "*"
    _log.info("robots.txt: the rules for %r apply", chosen)
    return groups.get(chosen, [])
