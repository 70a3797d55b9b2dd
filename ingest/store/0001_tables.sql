-- Format version 1. A released migration never changes; a later one alters what it made.

create table documents (
    sha256 text primary key,
    name text not null,
    format text not null,
    hints text not null,
    added_at text not null,
    content blob not null
);

create table recognised_pages (
    hash text primary key,
    page text not null
);

create table acts (
    id integer primary key,
    region text not null,
    number text not null,
    number_key text not null,
    date text not null,
    instrument text,
    regulator text,
    title text not null,
    unique (region, number_key, date)
);

create table extractions (
    id integer primary key,
    document text not null references documents,
    act_id integer not null references acts,
    cause text not null,
    version text not null,
    created_at text not null,
    parsed_digest text not null,
    parsed blob not null
);

create index extractions_document on extractions (document);

create table readings (
    id integer primary key,
    extraction_id integer not null references extractions,
    act_id integer not null references acts,
    appendix text not null,
    act_kind text,
    contract text,
    seller text,
    buys_from text,
    title text not null,
    valid_from text,
    valid_to text,
    correction text,
    digest text not null,
    uncorrected_digest text not null,
    published integer not null,
    held integer not null
);

create index readings_act on readings (act_id, act_kind);

create index readings_extraction on readings (extraction_id);

create table figures (
    id integer primary key,
    reading_id integer not null references readings,
    component text not null,
    supplier text,
    power_group text,
    consumer_group integer,
    voltage text,
    valid_from text,
    valid_to text,
    status text not null,
    value_exact text,
    unit text,
    unit_text text not null,
    cross_checked integer,
    repeats text,
    held integer not null,
    origin text not null,
    repairs text,
    source_text text not null,
    source_place text not null,
    location text not null
);

create index figures_reading on figures (reading_id, component);

create table formulas (
    id integer primary key,
    reading_id integer not null references readings,
    price_category integer not null,
    rate text not null,
    power_group text,
    consumer_group integer,
    family text,
    status text not null,
    formula text,
    expected_formula text,
    held integer not null,
    origin text not null,
    repairs text,
    source_text text not null,
    source_place text not null,
    location text not null
);

create index formulas_reading on formulas (reading_id);

create table suppliers (
    reading_id integer not null references readings,
    supplier text not null,
    name_key text not null
);

create index suppliers_reading on suppliers (reading_id);

create table findings (
    id integer primary key,
    reading_id integer not null references readings,
    code text not null,
    severity text not null,
    message text not null,
    source_place text not null,
    location text not null,
    figure_id integer references figures,
    formula_id integer references formulas
);

create index findings_reading on findings (reading_id);

create table links (
    reading_id integer not null references readings,
    relation text not null,
    region text not null,
    number text not null,
    number_key text not null,
    date text not null,
    appendix text,
    effective text not null,
    source_text text not null,
    source_place text not null,
    location text not null
);

create index links_reading on links (reading_id);

create index links_target on links (region, number_key, date);

create table decisions (
    id integer primary key,
    reading_id integer not null references readings,
    action text not null,
    who text not null,
    decided_at text not null,
    reason text,
    undone_by text,
    undone_at text,
    undone_reason text
);

create index decisions_reading on decisions (reading_id);

create table states (
    reading_id integer primary key references readings,
    state text not null,
    current integer not null,
    in_force_from text,
    in_force_to text,
    notice text
);

create table corrections (
    id integer primary key,
    document text not null,
    target text not null,
    body text not null,
    withdrawn_by text,
    withdrawn_at text,
    withdrawn_reason text
);

create index corrections_document on corrections (document);

create table runs (
    id integer primary key,
    started_at text not null,
    finished_at text,
    outcome text
);

create table source_runs (
    run_id integer not null references runs,
    source text not null,
    region text not null,
    checked_at text not null,
    listed integer,
    newest_number text,
    newest_date text,
    error text
);

create table remote_files (
    url text primary key,
    title text not null,
    number text,
    date text,
    outcome text not null,
    reason text,
    sha256 text,
    size integer,
    etag text,
    last_modified text,
    checked_at text not null
);

create view tariff_appendices as
select a.region, a.number as resolution_number, a.date as resolution_date, r.appendix,
    r.act_kind, r.contract, r.seller, r.buys_from,
    max(r.valid_from, coalesce(s.in_force_from, '')) as valid_from,
    case when s.in_force_to is null or r.valid_from is null then r.valid_to
        else min(coalesce(r.valid_to, '9999'), s.in_force_to) end as valid_to,
    s.in_force_from, s.in_force_to, r.title, a.instrument, a.regulator, r.held, r.correction,
    s.notice, d.name as source_file, d.sha256 as source_sha256,
    r.extraction_id as extraction, r.id as reading
from readings r
join states s on s.reading_id = r.id and s.state = 'published'
join acts a on a.id = r.act_id
join extractions e on e.id = r.extraction_id
join documents d on d.sha256 = e.document
where r.act_kind is not null and r.published > 0
    and max(coalesce(r.valid_from, ''), coalesce(s.in_force_from, ''))
        <= min(coalesce(r.valid_to, '9999'), coalesce(s.in_force_to, '9999'));

create view tariff_values as
select p.region, p.resolution_number, p.resolution_date, p.appendix,
    p.act_kind, p.contract, f.component, f.power_group, f.consumer_group, f.voltage,
    max(f.valid_from, coalesce(p.in_force_from, '')) as valid_from,
    case when p.in_force_to is null or f.valid_from is null then f.valid_to
        else min(coalesce(f.valid_to, '9999'), p.in_force_to) end as valid_to,
    f.status, cast(f.value_exact as real) as value, f.value_exact, f.unit,
    f.source_text, f.source_place, f.unit_text as source_unit, p.source_file,
    f.supplier as guaranteeing_supplier, f.origin, f.cross_checked,
    1 + coalesce(json_array_length(f.repeats), 0) as mentions,
    case when f.origin != 'correction' then f.repairs end as repairs,
    case when f.origin = 'correction' then f.repairs else p.correction end as correction,
    p.notice, p.extraction, p.reading
from tariff_appendices p
join figures f on f.reading_id = p.reading
where not f.held
    and max(coalesce(f.valid_from, ''), coalesce(p.in_force_from, ''))
        <= min(coalesce(f.valid_to, '9999'), coalesce(p.in_force_to, '9999'));

create view tariff_formulas as
select p.region, p.resolution_number, p.resolution_date, p.appendix,
    p.contract, f.price_category, f.rate, f.power_group, f.consumer_group,
    p.valid_from, p.valid_to, f.family, f.status, f.formula, f.expected_formula,
    f.source_text, f.source_place, p.source_file, f.origin,
    case when f.origin != 'correction' then f.repairs end as repairs,
    case when f.origin = 'correction' then f.repairs else p.correction end as correction,
    p.notice, p.extraction, p.reading
from tariff_appendices p
join formulas f on f.reading_id = p.reading
where not f.held;

create view tariff_suppliers as
select p.region, p.resolution_number, p.resolution_date, p.appendix, s.supplier,
    p.extraction, p.reading
from tariff_appendices p
join suppliers s on s.reading_id = p.reading;

create view tariff_amendments as
select a.region, a.number as resolution_number, a.date as resolution_date,
    nullif(r.appendix, '') as appendix, l.relation, l.number as amended_number,
    l.date as amended_date, l.appendix as amended_appendix, l.effective, s.state,
    l.source_text, l.source_place, r.extraction_id as extraction
from links l
join readings r on r.id = l.reading_id
join states s on s.reading_id = r.id and s.state in ('published', 'pending', 'unlinked')
join acts a on a.id = r.act_id;

create view tariff_decisions as
select a.region, a.number as resolution_number, a.date as resolution_date,
    nullif(r.appendix, '') as appendix, r.extraction_id as extraction, d.action, d.who,
    d.decided_at, d.reason, d.undone_by, d.undone_at, d.undone_reason
from decisions d
join readings r on r.id = d.reading_id
join acts a on a.id = r.act_id;
