"""Telling by name what a title is about, for acts and tables that are not ours."""

import re

from parsers.words.text import flowing, fold
from schema.errors import NotOursError
from schema.messages import Message

# Our own titles mention households only to exclude them.
_EXCLUSION = re.compile(
    r"""(?:за\ исключением|кроме|исключая|помимо|не\ (?:относящ|являющ|приравн)\w+|без\ учета)
    (?:(?!населени).){0,90}населени\w+
    # «… и потребителей, приравненных к категории население»
    (?:[^.]{0,40}?приравн\w+(?:(?:(?!населени)[^.,)]){0,40}населени\w+)?)?""",
    re.VERBOSE,
)

INDIVIDUAL = Message("individual tariffs between grid companies")
GRID_CONNECTION = Message("grid connection")
HOUSEHOLDS = Message("households")
OTHER_UTILITIES = {
    Message(
        "water"
    ): r"водоснабж|водоотвед|питьев\w+ вод|горяч\w+ вод|техническ\w+ вод|сточн\w+ вод",
    Message("heat"): r"теплов\w+ энерги|теплоснабж|теплоносител",
    Message("gas"): r"\bгаз[ау]?\b|газораспред|газоснабж",
    Message("waste"): r"коммунальн\w+ отход|\bтко\b",
    Message("transport"): r"перевозк|проезд",
}
FOREIGN_TOPICS = OTHER_UTILITIES | {
    GRID_CONNECTION: r"технологическ\w+ присоединени",
    Message("economically justified tariffs"): r"экономически обоснованн",
    INDIVIDUAL: r"индивидуальн\w+ (?:цен|тариф)",
    Message("grid companies' revenue"): (
        r"необходим\w+ валов|\bнвв\b|долгосрочн\w+ параметр|показатели для целей"
    ),
    Message("energy that covers grid losses"): (
        r"поставляем\w+(?:(?!покупател|потребител)[^.]){0,60}сетев\w+ организац"
        r"|тарифов для сетев\w+ организац"
    ),
    HOUSEHOLDS: r"населени",
}
_OURS = re.compile(
    r"сбытов\w+ надбав|(?:един\w+|котлов\w+)\)? (?:\(котлов\w+\) )?(?:цен\w* \()?тариф"
)


def foreign_act(topic: Message) -> NotOursError:
    return NotOursError(
        Message("not a tariff act that tarifnik reads: it is about {topic}", topic=topic)
    )


def topic_reason(topic: Message) -> Message:
    return Message("its subject is {topic}", topic=topic)


def others_topic(title: str) -> Message | None:
    """What a title is about, if no form reads that."""
    topic = foreign_topic(title)
    return None if topic == INDIVIDUAL else topic


def foreign_topic(title: str) -> Message | None:
    """What a title is about, if that is something which is not stored."""
    text = _EXCLUSION.sub("", flowing(fold(title)))
    text = re.sub(r'\b(?:ооо|[позн]?ао|[гм]уп)(?: \w+){0,2} ?[«"][^»"]*', "", text)
    ours = _OURS.search(text)
    for topic, pattern in FOREIGN_TOPICS.items():
        match = re.search(pattern, text)
        if not match:
            continue
        # «Единые тарифы …, поставляемой населению» is for households alone, while
        # «Единые тарифы … и индивидуальные тарифы» has a table of ours too.
        households_alone = topic == HOUSEHOLDS and not re.search(r"проч\w+ потребител", text)
        if (
            not ours
            or match.start() < ours.start()
            or (households_alone and "сбытов" not in ours[0])
        ):
            return topic
    return None
