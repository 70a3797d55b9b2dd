"""What each view and column means. It feeds the docs, Datasette and the JSON Schema."""

from sqlite3 import Connection

from schema.codes import ActKind

VIEWS = {
    "tariff_values": "Published figures. One that the document repeats is one row.",
    "tariff_individual": "Published individual tariffs (индивидуальные тарифы): what one grid"
    " company pays another. No consumer pays them, so they are not in tariff_values.",
    "tariff_formulas": "Published formulas, and those that the form requires and the copy lacks.",
    "tariff_suppliers": "Each company whose prices an appendix sets.",
    "tariff_appendices": "Published appendices, with their headings and source files.",
    "tariff_amendments": "What acts do to earlier acts.",
    "tariff_decisions": "Who published, accepted, rejected or corrected what, when and why.",
}

# A key of the form view.column overrides the column's general meaning.
COLUMNS = {
    "region": "ISO 3166-2 code, such as RU-PRI. An act for several regions has its rows under each",
    "resolution_number": "The act's number as printed, without №",
    "resolution_date": "The day on which the act was signed",
    "appendix": "The appendix's number (приложение); a sole unnumbered one is 1",
    "act_kind": f"One of {', '.join(ActKind)}",
    "contract": "supply (энергоснабжения), purchase (купли-продажи) or supply_federal_grid (ЕНЭС);"
    " NULL outside final_price",
    "component": "The term that the figure is for",
    "power_group": "under_670kw, 670kw_to_10mw, from_10mw; in older acts under_150kw and"
    " 150kw_to_670kw. NULL: the same for all",
    "consumer_group": "The item of the levelling criteria (доведение). NULL: everyone else",
    "voltage": "HV (ВН), MV1 (СН-1), MV2 (СН-2), LV (НН), HV1 (ВН-1). NULL: the same for all",
    "valid_from": "First day in force, accepted amendments counted. NULL: unstated",
    "valid_to": "Last day in force, accepted amendments and repeals counted. NULL: unstated",
    "status": "stated, dash or blank. A dash is not zero",
    "tariff_formulas.status": "printed, repaired, missing or unreadable",
    "value": "The figure as a floating-point number, for arithmetic in SQL",
    "value_exact": "The figure as exact text; bill on this one",
    "unit": "RUB/MWh or RUB/MW/month, without VAT",
    "source_text": "The text as printed, with scripts as _{…} and ^{…}",
    "source_place": "Line and cell, or page, row and cell",
    "source_unit": "The unit as printed, such as руб./кВт·ч",
    "source_file": "The file's name or address",
    "source_sha256": "The SHA-256 of the file, which the database keeps",
    "guaranteeing_supplier": "Whose markup it is, in a sales_markup act",
    "companies": "The pair of grid companies that settle at this tariff, as printed",
    "origin": "text, ocr, correction or lesson",
    "cross_checked": "1 if camelot read the same figure, 0 if it found no such cell; else NULL",
    "mentions": "How many times the appendix gives the figure",
    "repairs": "How damaged symbols were mended",
    "correction": "Why a person corrected the record or its appendix's heading",
    "notice": "An amendment that is not applied to this record; read it before you bill",
    "amended_by": "The amendment whose edit set this figure; source_file is then the amendment's",
    "compared_by": "Who compared the reading with its source",
    "compared_at": "When it was compared, in UTC",
    "extraction": "The id that diff, accept, reject and correct take",
    "reading": "The id of the appendix's reading; it joins these views to one another",
    "price_category": "1 to 6 (ценовая категория)",
    "rate": "energy, over, under, imbalance, capacity or maintenance",
    "family": "The formula's family",
    "formula": "Component codes with signs. NULL unless read from the document or corrected",
    "expected_formula": "What the family has",
    "supplier": "The company's name",
    "suppliers": "The suppliers that the record is for, with semicolons between them",
    "seller": "wholesale, reseller (buys from the guaranteeing supplier) or guaranteeing",
    "buys_from": "The company from which the suppliers buy, if it is named",
    "in_force_from": "The day from which a restated appendix applies",
    "in_force_to": "The last day before a restatement or a repeal",
    "title": "The appendix's title",
    "instrument": "постановление, приказ, решение or распоряжение",
    "regulator": "Who issued the act",
    "held": "How many of its records are held, and so are in no view",
    "relation": "restates, edits or repeals",
    "amended_number": "The number of the act that is changed",
    "amended_date": "The date of the act that is changed",
    "amended_appendix": "The appendix that is changed. NULL: the act",
    "effective": "The day from which the change applies",
    "state": "published (accepted), pending, or unlinked (the amended act is not stored)",
    "action": "publish (a first reading), accept, reject or correct",
    "who": "Who decided",
    "decided_at": "When, in UTC",
    "reason": "Why",
    "undone_by": "Who took the decision back",
    "undone_at": "When it was taken back",
    "undone_reason": "Why it was taken back",
}

INTEGERS = {
    "consumer_group",
    "price_category",
    "cross_checked",
    "mentions",
    "extraction",
    "reading",
    "held",
}


def describe(view: str, column: str) -> str:
    return COLUMNS.get(f"{view}.{column}") or COLUMNS[column]


def columns_of(connection: Connection, view: str) -> list[str]:
    return [column[0] for column in connection.execute(f"select * from {view} limit 0").description]
