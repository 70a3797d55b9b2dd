"""Sheets saved as a writer's program saves them."""

from decimal import Decimal

from harness.sheets import Sheet, to_csv, to_html, to_ods, to_xls, to_xlsx
from scripts.loads.habits import Habits
from scripts.loads.notation import figure_speller

_WORKBOOKS = {"xlsx": to_xlsx, "xls": to_xls, "ods": to_ods}
_DELIMITERS = {"csv ;": (";", "csv"), "csv ,": (",", "csv"), "tsv": ("\t", "txt")}
# What people type where their code page lacks a sign.
_STAND_INS = {"⋅": "*", "·": "*", "φ": "fi", "–": "-", "«": "'", "»": "'"}


def saved(habits: Habits, stem: str, sheets: list[Sheet]) -> dict[str, bytes]:
    """The file, by its name."""
    kind, encoding = habits["file"], habits["encoding"]
    if habits["decimal mark"]:
        spell = figure_speller(habits)
        sheets = [
            Sheet(name, [[spell(x) if type(x) is Decimal else x for x in row] for row in rows])
            for name, rows in sheets
        ]
    if habits.is_workbook:
        return {f"{stem}.{kind}": _WORKBOOKS[kind](sheets)}
    (sheet,) = sheets
    if kind == "html":
        text, suffix = to_html(sheet, encoding), "html"
    else:
        delimiter, suffix = _DELIMITERS[kind]
        text = to_csv(sheet, delimiter, is_padded=habits.dice.random() < 0.5)
    return {f"{stem}.{suffix}": typed(text, encoding).encode(encoding)}


def typed(text: str, encoding: str) -> str:
    for sign, stand_in in _STAND_INS.items():
        if not sign.encode(encoding, "ignore"):
            text = text.replace(sign, stand_in)
    return text
