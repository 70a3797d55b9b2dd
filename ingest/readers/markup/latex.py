"""LaTeX, as recognisers write it, to runs. Commands that only style a letter are dropped."""

import re

from ingest import limits
from parsers.layout import Run, Script
from schema.messages import Message

_SIGNS = {
    "Pi": "Π",
    "Gamma": "Γ",
    "Delta": "Δ",
    "varphi": "φ",
    "phi": "φ",
    "varrho": "ϱ",
    "rho": "ρ",
    "pi": "π",
    "mu": "μ",
    "Omega": "Ω",
    "Phi": "Φ",
    "prod": "Π",
    "amalg": "Ц",
    "times": "×",
    "cdot": "·",
    "ast": "*",
    "div": "÷",
    "pm": "±",
    "langle": "<",
    "rangle": ">",
    "vert": "|",
    "lvert": "|",
    "rvert": "|",
    "mid": "|",
    "lt": "<",
    "gt": ">",
    "quad": " ",
    "qquad": " ",
    ",": " ",
    ";": " ",
    ":": " ",
    "!": "",
    "\\": "\n",
}
_STYLES = re.compile(
    r"text(?:rm|it|bf|sf|style)?|math[a-z]+|(?:under|over)line|operatorname|boldsymbol|[hm]box"
    r"|left|right|[bB]igg?[lr]?|displaystyle|rm|it|bf|bar|hat|tilde|limits"
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[{}^_]|[^\\{}^_]+|\\", re.DOTALL)
_A_FORMULA = Message("a formula")
_SCRIPTS = {"_": Script.SUBSCRIPT, "^": Script.SUPERSCRIPT}


def _text(token: str) -> str:
    if not token.startswith("\\"):
        return token.replace("~", " ")
    name = token[1:]
    if _STYLES.fullmatch(name):
        return ""
    # An unknown command is kept behind «¤», which no formula may have, so the formula is held.
    return _SIGNS.get(name, name if len(name) < 2 else f"¤{name}")


def latex_runs(source: str) -> list[Run]:
    tokens, runs = _TOKEN.findall(source)[::-1], []
    while tokens:
        token = tokens.pop()
        if token in _SCRIPTS:
            # The space keeps a footnote mark apart from the name: Ц^{СН,Э}{}^{1}.
            runs.append(Run(_argument(tokens) + " ", _SCRIPTS[token]))
        elif token not in "{}":
            runs.append(Run(_text(token)))
    return runs


def _argument(tokens: list[str]) -> str:
    """A script's text. Inside it, «_» is a letter of the name: розн_ген."""
    depth, pieces = 0, []
    while tokens:
        token = tokens.pop()
        if token in "{}":
            depth += 1 if token == "{" else -1
            limits.NESTING.check(depth, _A_FORMULA)
        elif depth or token.startswith("\\"):
            pieces.append(_text(token))
        elif bare := re.match(r"\s*([А-Яа-я][А-Яа-я,]*\d?(?<!,)|\S)", token):
            pieces.append(bare[1])
            tokens += filter(None, [token[bare.end() :]])
        if depth <= 0 and (token == "}" or any(pieces)):
            break
    return "".join(pieces)
