"""Final prices (конечные регулируемые цены): six price categories, as formulas and figures."""

import re

from parsers.forms.base import Form
from parsers.forms.final_price.figures import read_figures
from parsers.forms.final_price.formulas import read_formulas
from parsers.forms.final_price.sections import HEADING, Body
from parsers.forms.final_price.sentences import read_sentences
from parsers.headings.parts import Part
from parsers.words.contracts import vat_included
from schema.codes import ActKind, Rate, Seller
from schema.components import SELLING_COSTS
from schema.messages import Message
from schema.records import Appendix, Value


def _recognises(part: Part, title: str) -> bool:
    return bool(HEADING.search(part.prose.folded)) or "крцэм" in part.prose.folded


def _read(part: Part, appendix: Appendix) -> Appendix:
    body = Body(part.body)
    formulas, unreadable, formula_findings = read_formulas(body, appendix.contract)
    values, row_findings = read_figures(body, formulas, appendix.period, part.claims)
    stated, sentence_findings = read_sentences(body, values, appendix.period, part.claims)
    part.claims.on_pictures(body.prose.paragraphs)
    grouped = {formula.rate for formula in formulas if formula.power_group}
    return appendix.but(
        formulas=tuple(formulas),
        unreadable=tuple(unreadable),
        values=tuple(_without_stray_group(value, grouped) for value in (*values, *stated)),
        seller=appendix.seller or (None if any(f.terms for f in formulas) else _seller(body)),
        vat_included=vat_included(part.caption.folded + part.prose.folded),
    ).flagged(*formula_findings, *row_findings, *sentence_findings, *body.findings)


def _without_stray_group(value: Value, grouped_rates: set[Rate]) -> Value:
    """Regulators leave «менее 150 кВт» under a selling cost whose formula has no such group."""
    rate = value.component.removeprefix("sales_cost_")
    if value.component in SELLING_COSTS and value.power_group and rate not in grouped_rates:
        repair = Message("{group} dropped: the formula has no power group", group=value.power_group)
        return value.but(power_group=None, repairs=(*value.repairs, repair))
    return value


def _seller(body: Body) -> Seller | None:
    """With no formula to tell, the description of the selling cost says where energy is bought."""
    resells = re.search(r"\(мощность\)\s+у\s+гарантир", body.prose.folded)
    return Seller.RESELLER if resells else None


FORM = Form(
    ActKind.FINAL_PRICE,
    r"электрическ\w+ энерги|электроэнерги",
    _recognises,
    _read,
    # Households have no price categories: such a title has only lost its «за исключением».
    despite=("households",),
    several_tables=False,
)
