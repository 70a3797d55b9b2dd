"""The characters that formulas' fonts show."""

import unicodedata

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
SYMBOL_AREA = range(0xF000, 0xF100)
_NO_CHARACTER = {"Cc", "Cn", "Co", "Cs"}


def in_symbol_font(code: int) -> str:
    return _SYMBOL.get(code, ILLEGIBLE)


def in_unicode(code: int) -> str:
    if code in SYMBOL_AREA:
        return in_symbol_font(code - SYMBOL_AREA.start)
    return ILLEGIBLE if unicodedata.category(chr(code)) in _NO_CHARACTER else chr(code)
