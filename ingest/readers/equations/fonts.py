"""The characters that formulas' fonts show."""

import unicodedata
from collections.abc import Iterable

from parsers.layout import ILLEGIBLE

# The Symbol font, from each row's first code. «¤» is a sign that no tariff formula has.
_SYMBOL_ROWS = {
    0x20: " !∀#∃%&∋()*+,-./0123456789:;<=>?",
    0x40: "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_",
    0x60: "¤αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼¤",
    0xA0: "¤ϒ′≤¤∞ƒ¤¤¤¤↔←↑→↓°±″≥×∝∂•÷≠≡≈…|¤¤",
    0xC0: "¤¤¤¤⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇¤¤¤∏√·¬∧∨⇔⇐⇑⇒⇓",
    0xE0: "◊⟨¤¤¤∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪¤⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭¤",
}
_SYMBOL = {
    code: sign for first, row in _SYMBOL_ROWS.items() for code, sign in enumerate(row, first)
}
# Windows gives the codes of a symbol font these places in the private use area.
_SYMBOL_AREA = range(0xF000, 0xF100)
_NO_CHARACTER = {"Cc", "Cn", "Co", "Cs"}
_BY_WIDTH = {
    0.27: " ,.:;|/ijlt",
    0.34: "()[]-IJfr",
    0.43: "acezаегзстэ",
    0.56: "=+×<>FPSБГЗРЬ",
    0.7: "mwжмфыю",
    0.8: "шщФ",
    0.95: "MWЖМШЩЫЮ",
}
_WIDTHS = {char: width for width, chars in _BY_WIDTH.items() for char in chars}


def in_symbol_font(code: int) -> str:
    return _SYMBOL.get(code, ILLEGIBLE)


def in_unicode(code: int) -> str:
    if code in _SYMBOL_AREA:
        return in_symbol_font(code - _SYMBOL_AREA.start)
    char = chr(code).replace("−", "-")  # One minus, whichever font or form holds it.
    return ILLEGIBLE if unicodedata.category(char) in _NO_CHARACTER else char


def may_be_cp1251(code: int) -> bool:
    """In a font like «Times New Roman Cyr», «Ц» is its cp1251 byte, which is Unicode's «Ö»."""
    return 0xC0 <= code <= 0xFF or code in (0xA8, 0xB8)


def are_cp1251(codes: Iterable[int]) -> bool:
    """Whether Western letters stand for Russian ones. «×» is «Ч» only among others such."""
    return any(may_be_cp1251(code) and chr(code) not in "×÷" for code in codes)


def width_of(char: str) -> float:
    """Roughly, in font sizes, for Times. A metafile does not say how wide its letters are."""
    return _WIDTHS.get(char, 0.68 if char.isupper() else 0.5)
