"""Which market a region is in and when, what time it keeps, and its planned peak hours."""

from datetime import date
from enum import Enum, auto

from schema.errors import TarifnikError
from schema.messages import Message, Named


class Zone(Enum):
    """The two price zones of the wholesale market, the non-price zones, and isolated systems."""

    FIRST = auto()
    SECOND = auto()
    NON_PRICE = auto()
    ISOLATED = auto()


# The day on which all the non-price zones but Kaliningrad joined the price zones.
_JOINED = date(2025, 1, 1)
_FAR_EAST = "PRI SA YEV AMU KHA"
# From a day on, these regions are in this zone. A later line overrides an earlier one, and any
# region that no line names is in the first price zone.
_ZONES = (
    (date.min, Zone.SECOND, "AL ALT BU IRK KEM KK KYA NVS OMS TOM TY ZAB"),
    (date.min, Zone.ISOLATED, "CHU KAM MAG NEN SAK"),
    (date.min, Zone.NON_PRICE, f"{_FAR_EAST} ARK KO KGD"),
    (_JOINED, Zone.FIRST, "ARK KO"),
    (_JOINED, Zone.SECOND, _FAR_EAST),
)
MOSCOW_FROM_UTC = 3
# Hours ahead of Moscow, likewise. Yakutia has three times, and this is its capital's.
_AHEAD = (
    (date.min, -1, "KGD"),
    (date.min, 1, "AST SAM SAR UD ULY"),
    (date(2018, 10, 28), 1, "VGG"),
    (date(2020, 12, 27), 0, "VGG"),
    (date.min, 2, "BA CHE KGN KHM ORE PER SVE TYU YAN"),
    (date.min, 3, "OMS"),
    (date.min, 4, "AL ALT KEM KK KYA NVS TOM TY"),
    (date.min, 5, "BU IRK"),
    (date.min, 6, "AMU SA ZAB"),
    (date.min, 7, "KHA PRI YEV"),
)
# Until then the markup was a share of the price.
_FIXED_MARKUPS_FROM = date(2018, 7, 1)
# The system operator's planned peak hours, January to December, counted 1 to 24 in Moscow time.
_PLANNED_YEARS = (2025, 2026)
_PLANNED_HOURS = {
    Zone.FIRST: (
        *("8-21", "8-13,17-21", "8-21", "8-15,18-21", "8-15,20-21", "8-16,20-21"),
        *("8-17,20-21", "8-21", "8-15,18-21", "8-21", "8-11,16-21", "8-12,15-21"),
    ),
    Zone.SECOND: (
        *("5-8,11-17", "5-8,12-17", "5-8,13-17", "5-8,13-17", "5-8,13-17", "5-11,13-17"),
        *("5-17", "5-10,14-17", "5-8,13-17", "5-8,12-17", "5-8,11-17", "5-8,11-17"),
    ),
}


def _is_among(region: str, codes: str) -> bool:
    return region.removeprefix("RU-") in codes.split()


def zone_of(region: str, day: date) -> Zone:
    zones = [zone for since, zone, codes in _ZONES if since <= day and _is_among(region, codes)]
    return zones[-1] if zones else Zone.FIRST


def hours_ahead(region: str, day: date) -> int:
    found = [hours for since, hours, codes in _AHEAD if since <= day and _is_among(region, codes)]
    return found[-1] if found else 0


def planned_hours(region: str, day: date) -> str | None:
    """None where they are not known: the Far East and other years have their own."""
    months = _PLANNED_HOURS.get(zone_of(region, day))
    known = months and day.year in _PLANNED_YEARS and not _is_among(region, _FAR_EAST)
    return months[day.month - 1] if months and known else None


def require_known_rules(region: str, day: date) -> None:
    zone = zone_of(region, day)
    if zone is Zone.ISOLATED:
        raise TarifnikError(
            Message(
                "{region} is an isolated system, whose tariffs are of another kind",
                region=Named(region),
            )
        )
    if zone is not Zone.NON_PRICE and day < _FIXED_MARKUPS_FROM:
        raise TarifnikError(
            Message(
                "until July 2018 the markup in the price zones was a share of the price, and such"
                " months are not worked out"
            )
        )
