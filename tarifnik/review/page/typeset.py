"""Formulas and figures as HTML. Everything from a document passes through `escape`."""

import re

from markupsafe import Markup, escape

from schema.codes import RUSSIAN
from schema.components import SPECS, Component
from schema.messages import Named
from schema.terms import Terms, components_of, parse_formula
from tarifnik.language import translated

# What follows КРЦЭМ in a rate's symbol: for energy by the price category, else by the rate.
_ENERGY_SUFFIXES = {1: "", 2: "", 3: ",Э", 4: ",Э", 5: ",Э1", 6: ",Э1"}
_SUFFIXES = {
    "over": ",Э2",
    "under": ",Э3",
    "imbalance": ",Э4",
    "capacity": ",М",
    "maintenance": ",С",
}


def _stacked(sub: str, sup: str) -> Markup:
    return Markup('<span class="scripts"><sup>{}</sup><sub>{}</sub></span>').format(sup, sub)


def symbol(code: str, power_group: str | None = None) -> Markup:
    component = Component(code)
    spec = SPECS[component]
    grouped = component is Component.GUARANTEEING_MARKUP and power_group
    scripts = _stacked(RUSSIAN[grouped] if grouped else spec.index, spec.name) if spec.name else ""
    title = translated(Named(code))
    return Markup('<span class="symbol" title="{}">{}{}</span>').format(title, spec.base, scripts)


def formula(text: str, power_group: str | None = None, marked: Terms = ()) -> Markup:
    pieces: list[str] = []
    for term in parse_formula(text):
        product = Markup(" × ").join(symbol(factor, power_group) for factor in term.factors)
        body = Markup("|{}|").format(product) if term.absolute else product
        pieces += [
            "−" if term.negative else "+",
            Markup("<mark>{}</mark>").format(body) if term in marked else body,
        ]
    return Markup(" ").join(pieces[1:] if pieces[0] == "+" else pieces)


def left_side(rate: str, category: int, formula: str) -> Markup:
    """A rate's symbol in a final-price act. Its indices are those by which its terms vary."""
    terms = components_of(parse_formula(formula))
    varies = {"m", *(index for term in terms for index in SPECS[term].index.split(","))}
    indices = ",".join(index for index in "jmzh" if index in varies)
    suffix = _ENERGY_SUFFIXES[category] if rate == "energy" else _SUFFIXES[rate]
    return Markup('<span class="symbol">Ц{}</span>').format(_stacked(indices, f"КРЦЭМ{suffix}"))


def with_scripts(source_text: str) -> Markup:
    """Stored text, with its _{…} and ^{…} set as scripts."""
    scripts = re.compile(r"(?=[_^]\{)(?:_\{([^{}]*)\})?(?:\^\{([^{}]*)\})?")
    escaped = str(escape(source_text))
    return Markup(scripts.sub(lambda m: _stacked(Markup(m[1] or ""), Markup(m[2] or "")), escaped))
