"""Entered figures take their places in the ledger, and the errors that waited for them close."""

from collections import defaultdict
from collections.abc import Iterator

from schema.codes import ENTERED, ActKind
from schema.corrections.sources import (
    Sourced,
    Spot,
    find_sources,
    misplaced_records,
    spots_of,
)
from schema.findings import Code, Finding
from schema.periods import span_of
from schema.records import Act, Appendix, Mention, Value


def accounted(act: Act) -> tuple[Act, list[Sourced]]:
    """The act, and those of its entered figures that the document prints."""
    if not (act.outlines and any(v.origin in ENTERED for a in act.appendices for v in a.values)):
        return act, []
    misplaced = misplaced_records(act)
    sourced = find_sources(act, misplaced)
    account = _Account(act, sourced, misplaced)
    return act.but(appendices=tuple(map(account.settled, act.appendices))), sourced


def shared_out(sourced: list[Sourced]) -> Iterator[tuple[Sourced, Spot]]:
    """Equal figures take equal amounts in turn. A cell merged across columns serves several."""
    taken: set[Spot] = set()
    for each in sorted(sourced, key=lambda each: len(each.spots)):
        spot = next((spot for spot in each.spots if spot not in taken), each.spots[-1])
        taken.add(spot)
        yield each, spot


class _Account:
    def __init__(self, act: Act, sourced: list[Sourced], misplaced: set[Mention]) -> None:
        self._misplaced = misplaced
        self._spot_of = {id(each.value): spot for each, spot in shared_out(sourced)}
        self._entered = {each.appendix.label for each in sourced}
        taken = set(self._spot_of.values())
        # For each error and each record, whether all of its amounts are accounted for.
        self._is_paid: dict[str | Mention, bool] = defaultdict(lambda: True)
        standing = {f.name for appendix in act.appendices for f in appendix.findings}
        unfinished = set()
        for spot in spots_of(act):
            amount = spot.amount
            is_paid = spot in taken or amount.set_aside
            if debt := amount.error or amount.record:
                self._is_paid[debt] &= is_paid
            if not is_paid and (amount.error in standing or amount.record in misplaced):
                unfinished.add(spot.outline.place)
        for outline in {spot.outline.place: spot.outline for spot in taken}.values():
            if outline.place not in unfinished:
                self._is_paid |= dict.fromkeys(outline.false_alarms, True)

    def settled(self, appendix: Appendix) -> Appendix:
        values = [self._placed(v) for v in appendix.values if not self._is_replaced(v)]
        findings = [each for each in appendix.findings if not self._is_answered(each)]
        if appendix.label in self._entered and all(
            v.origin in ENTERED and v.period for v in values
        ):
            # Its days are now a person's word, and so are the gaps between them.
            findings = [each for each in findings if each.code is not Code.PERIOD_INVALID]
            period = span_of([*filter(None, [appendix.period]), *(v.period for v in values)])
            terms = {(value.series, value.voltage) for value in values}
            gaps = tuple(gap for gap in appendix.gaps if (gap.series, gap.voltage) in terms)
            appendix = appendix.but(period=period, gaps=gaps)
        if appendix.label in self._entered and appendix.kind is ActKind.SALES_MARKUP:
            named = (v.supplier for v in values if v.supplier and v.origin in ENTERED)
            appendix = appendix.but(suppliers=tuple(dict.fromkeys((*appendix.suppliers, *named))))
            findings = [each for each in findings if each.code is not Code.SUPPLIER_UNSTATED]
        return appendix.but(values=tuple(values), findings=tuple(findings))

    def _placed(self, value: Value) -> Value:
        spot = self._spot_of.get(id(value))
        return value.but(place=spot.amount.place, text=spot.amount.text) if spot else value

    def _is_replaced(self, value: Value) -> bool:
        """The parser could not place its digits, and a person has placed them all."""
        mention = value.mention
        is_misplaced = value.origin not in ENTERED and mention in self._misplaced
        return is_misplaced and self._is_paid.get(mention, False)

    def _is_answered(self, finding: Finding) -> bool:
        if finding.code is Code.ACT_INCOMPLETE:
            return finding.message.arguments.get("label") in self._entered
        return self._is_paid.get(finding.name, False)
