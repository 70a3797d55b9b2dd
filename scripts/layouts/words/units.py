"""Units. The gap in each is for «кВт» or «МВт»."""

from typing import NamedTuple


class Spelling(NamedTuple):
    energy: str
    power: str
    mega: str = "МВт"


SPELLINGS = (
    Spelling("руб./{}·ч", "руб./{}·мес."),
    Spelling("руб./{}·ч", "руб./{}·мес"),
    Spelling("руб./{} · ч", "руб./{} · мес."),
    Spelling("руб./{}.ч", "руб./{}.мес."),
    Spelling("руб./{}.ч.", "руб./{}.мес."),
    Spelling("руб./{}. ч", "руб./{}. мес."),
    Spelling("руб./{}ч", "руб./{} в месяц"),
    Spelling("руб./{}ч", "руб./{} мес."),
    Spelling("руб/{}.ч", "руб/{} в месяц"),
    Spelling("руб./{}*ч", "руб./{}*мес."),
    Spelling("руб./{} x ч", "руб./{} x мес."),
    Spelling("руб./{} x ч", "руб./{} x мес.", mega="мВт"),
    Spelling("руб./{} х ч", "руб./{} х мес."),
    Spelling("руб./{}×ч", "руб./{}×мес."),
    Spelling("руб./{}-ч", "руб./{} в мес."),
    Spelling("руб./{}/ч", "руб./{}/мес."),
    Spelling("руб./{}.час", "руб./{}/мес."),
    Spelling("рублей/{}·ч", "рублей/{} в месяц"),
    Spelling("руб./({}·ч)", "руб./({}·мес.)"),
    Spelling("руб. за {}·ч", "руб. за {} в месяц"),
)
