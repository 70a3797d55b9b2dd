"""Formulas and figures as HTML. Everything from a document passes through `escape`."""

import re

from markupsafe import Markup, escape

from schema.codes import RUSSIAN
from schema.components import SPECS, Component
from schema.terms import parse_formula


def _stacked(sub: str, sup: str) -> Markup:
    return Markup('<span class="scripts"><sup>{}</sup><sub>{}</sub></span>').format(sup, sub)


def symbol(code: str, power_group: str | None = None) -> Markup:
    component = Component(code)
    spec = SPECS[component]
    grouped = component is Component.GUARANTEEING_MARKUP and power_group
    scripts = _stacked(RUSSIAN[grouped] if grouped else spec.index, spec.name) if spec.name else ""
    return Markup('<span class="symbol" title="{}">{}{}</span>').format(code, spec.base, scripts)


def formula(text: str, power_group: str | None = None) -> Markup:
    pieces: list[str] = []
    for term in parse_formula(text):
        product = Markup(" × ").join(symbol(factor, power_group) for factor in term.factors)
        pieces += [
            "−" if term.negative else "+",
            Markup("|{}|").format(product) if term.absolute else product,
        ]
    return Markup(" ").join(pieces[1:] if pieces[0] == "+" else pieces)


def with_scripts(source_text: str) -> Markup:
    """Stored text, with its _{…} and ^{…} set as scripts."""
    scripts = re.compile(r"(?=[_^]\{)(?:_\{([^{}]*)\})?(?:\^\{([^{}]*)\})?")
    escaped = str(escape(source_text))
    return Markup(scripts.sub(lambda m: _stacked(Markup(m[1] or ""), Markup(m[2] or "")), escaped))
