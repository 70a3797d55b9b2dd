"""A portal on loopback with every region's regulators, most of whose acts are not ours."""

import random

from harness import specimen
from ingest.sources.config import regulators
from parsers.regions.names import NAMES

_OTHERS = (
    "Об установлении тарифов на тепловую энергию для МУП «Исток»",
    "Об установлении тарифов на питьевую воду и водоотведение",
    "Об установлении платы за технологическое присоединение к электрическим сетям",
    "О внесении изменений в приказ «О тарифах на горячую воду»",
)
OURS = "О единых (котловых) тарифах на услуги по передаче электрической энергии на 2025 год"


def stock(site, listed, regions=None):
    """Each region gets one act of ours. Returns the sources file. A few regulators list
    thousands."""
    rng, table = random.Random(1), dict(list(regulators().items())[:regions])
    authorities = [key for keys in table.values() for key in keys]
    weights = [30 if index % 20 == 0 else 1 for index in range(len(authorities))]
    acts = [(key, None) for key in rng.choices(authorities, weights, k=listed - len(table))]
    acts += [(keys[-1], region) for region, keys in table.items()]
    rng.shuffle(acts)
    for number, (authority, region) in enumerate(acts):
        if region:
            text = specimen("transmission-under").replace(
                "ТВЕРСКОЙ ОБЛАСТИ", NAMES[region].official
            )
            site.publish(OURS, "0/3", "2024-11-28", text.encode(), authority)
        else:
            site.publish(rng.choice(_OTHERS), str(number), "2024-11-01", b"x", authority)
    site.filters, site.drops = True, lambda: rng.random() < 0.1
    return "".join(
        f'[[source]]\nregion = "{region}"\nkind = "portal"\nurl = "{site.url}"\n'
        f"authority_ids = {keys}\n"
        for region, keys in table.items()
    )
