-- Format version 2: acts for several regions, individual tariffs, edits, overlapping acts, marks,
-- and documents that could not be read.

-- Where a reading applies. acts.region only tells one act from another.
create table reading_regions (
    reading_id integer not null references readings,
    region text not null,
    primary key (reading_id, region)
) without rowid;

create index reading_regions_region on reading_regions (region);

insert into reading_regions
select r.id, a.region from readings r join acts a on a.id = r.act_id;

-- Whether individual tariffs were wanted when the file was looked at.
alter table remote_files add column individual integer not null default 0;

-- The version of the rule that skipped it, and the region that waits for it.
alter table remote_files add column rule integer not null default 0;

alter table remote_files add column region text;

-- How far each authority's list on the portal has been dealt with.
create table bookmarks (
    listing text not null,
    authority text not null,
    newest text not null,
    total integer not null,
    listed_at text not null,
    primary key (listing, authority)
);

-- Both are JSON: a figure's row and column, and an amendment's edits.
alter table figures add column seat text;

alter table links add column edits text;

-- The correction of an earlier copy that this one repeats.
alter table corrections add column carried_from integer;

-- Overlapping acts that were published up to this decision were never shown to a person.
create table unreviewed_until (decision integer not null);

insert into unreviewed_until select coalesce(max(id), 0) from decisions;

-- Derived: what each edit of a live amendment does to a figure, or its fault.
create table edited (
    id integer primary key,
    amendment integer not null references readings,
    amended_by text not null,
    applied integer not null,
    figure_id integer references figures,
    valid_from text,
    valid_to text,
    old_exact text,
    status text,
    value_exact text,
    fault text,
    order_text text not null,
    source_text text,
    source_file text not null,
    source_place text not null,
    location text not null
);

create index edited_amendment on edited (amendment);

create index edited_figure on edited (figure_id);

-- Derived: the days of a figure that an edit or a later act has touched. Others have no row here.
create table spans (
    figure_id integer not null references figures,
    region text not null,
    valid_from text not null,
    valid_to text,
    edited_id integer
);

create index spans_figure on spans (figure_id, region);

-- What a person says of a reading. It is tied to what the parser read, and so outlives corrections.
create table marks (
    document text not null references documents,
    appendix text not null,
    digest text not null,
    mark text not null,
    who text not null,
    marked_at text not null,
    reason text,
    undone_by text,
    undone_at text
);

create unique index marks_live on marks (document, appendix, digest, mark) where undone_at is null;

create table unread (
    document text primary key references documents,
    cause text not null,
    set_aside_by text,
    set_aside_at text,
    set_aside_reason text
);

drop view tariff_appendices;

create view tariff_appendices as
select g.region, a.number as resolution_number, a.date as resolution_date, r.appendix,
    r.act_kind, r.contract, r.seller, r.buys_from,
    max(r.valid_from, coalesce(s.in_force_from, '')) as valid_from,
    case when s.in_force_to is null or r.valid_from is null then r.valid_to
        else min(coalesce(r.valid_to, '9999'), s.in_force_to) end as valid_to,
    s.in_force_from, s.in_force_to, r.title, a.instrument, a.regulator, r.held, r.correction,
    s.notice, d.name as source_file, d.sha256 as source_sha256,
    r.extraction_id as extraction, r.id as reading,
    m.who as compared_by, m.marked_at as compared_at
from readings r
join states s on s.reading_id = r.id and s.state = 'published'
join reading_regions g on g.reading_id = r.id
join acts a on a.id = r.act_id
join extractions e on e.id = r.extraction_id
join documents d on d.sha256 = e.document
left join marks m on m.document = e.document and m.appendix = r.appendix
    and m.digest = r.uncorrected_digest and m.mark = 'compared' and m.undone_at is null
where r.act_kind is not null and r.published > 0
    and max(coalesce(r.valid_from, ''), coalesce(s.in_force_from, ''))
        <= min(coalesce(r.valid_to, '9999'), coalesce(s.in_force_to, '9999'));

-- Every published figure on its days. The two views after it are its public halves.
create view figures_in_force as
select p.region, p.resolution_number, p.resolution_date, p.appendix, p.act_kind, p.contract,
    f.component, f.supplier, f.power_group, f.consumer_group, f.voltage,
    coalesce(x.valid_from, max(f.valid_from, coalesce(p.in_force_from, ''))) as valid_from,
    case when x.figure_id is not null then x.valid_to
        when p.in_force_to is null or f.valid_from is null then f.valid_to
        else min(coalesce(f.valid_to, '9999'), p.in_force_to) end as valid_to,
    coalesce(z.status, f.status) as status,
    case when z.id is null then f.value_exact else z.value_exact end as value_exact, f.unit,
    coalesce(z.source_text, f.source_text) as source_text,
    coalesce(z.source_place, f.source_place) as source_place, f.unit_text as source_unit,
    coalesce(z.source_file, p.source_file) as source_file,
    case when z.id is null then f.origin else 'text' end as origin,
    case when z.id is null then f.cross_checked end as cross_checked,
    1 + coalesce(json_array_length(f.repeats), 0) as mentions,
    case when f.origin != 'correction' then f.repairs end as repairs,
    case when f.origin = 'correction' and z.id is null then f.repairs else p.correction end
        as correction,
    p.notice, p.extraction, p.reading, z.amended_by, p.compared_by, p.compared_at,
    f.id as figure, z.id as edit
from tariff_appendices p
join figures f on f.reading_id = p.reading
left join spans x on x.figure_id = f.id and x.region = p.region
left join edited z on z.id = x.edited_id
where not f.held and coalesce(x.valid_from <= x.valid_to, 1)
    and max(coalesce(f.valid_from, ''), coalesce(p.in_force_from, ''))
        <= min(coalesce(f.valid_to, '9999'), coalesce(p.in_force_to, '9999'));

drop view tariff_values;

create view tariff_values as
select region, resolution_number, resolution_date, appendix, act_kind, contract, component,
    power_group, consumer_group, voltage, valid_from, valid_to, status,
    cast(value_exact as real) as value, value_exact, unit, source_text, source_place, source_unit,
    source_file, supplier as guaranteeing_supplier, origin, cross_checked, mentions, repairs,
    correction, notice, extraction, reading, amended_by, compared_by, compared_at
from figures_in_force where act_kind != 'individual_transmission';

create view tariff_individual as
select region, resolution_number, resolution_date, appendix, supplier as companies, component,
    valid_from, valid_to, status, cast(value_exact as real) as value, value_exact, unit,
    source_text, source_place, source_unit, source_file, origin, cross_checked, correction, notice,
    extraction, reading, amended_by, compared_by, compared_at
from figures_in_force where act_kind = 'individual_transmission';

drop view tariff_formulas;

create view tariff_formulas as
select p.region, p.resolution_number, p.resolution_date, p.appendix,
    p.contract, f.price_category, f.rate, f.power_group, f.consumer_group,
    p.valid_from, p.valid_to, f.family, f.status, f.formula, f.expected_formula,
    f.source_text, f.source_place, p.source_file, f.origin,
    case when f.origin != 'correction' then f.repairs end as repairs,
    case when f.origin = 'correction' then f.repairs else p.correction end as correction,
    p.notice, p.extraction, p.reading, p.compared_by, p.compared_at
from tariff_appendices p
join formulas f on f.reading_id = p.reading
where not f.held;

drop view tariff_amendments;

create view tariff_amendments as
select g.region, a.number as resolution_number, a.date as resolution_date,
    nullif(r.appendix, '') as appendix, l.relation, l.number as amended_number,
    l.date as amended_date, l.appendix as amended_appendix, l.effective, s.state,
    l.source_text, l.source_place, r.extraction_id as extraction
from links l
join readings r on r.id = l.reading_id
join states s on s.reading_id = r.id and s.state in ('published', 'pending', 'unlinked')
join reading_regions g on g.reading_id = r.id
join acts a on a.id = r.act_id;

drop view tariff_decisions;

create view tariff_decisions as
select g.region, a.number as resolution_number, a.date as resolution_date,
    nullif(r.appendix, '') as appendix, r.extraction_id as extraction, d.action, d.who,
    d.decided_at, d.reason, d.undone_by, d.undone_at, d.undone_reason
from decisions d
join readings r on r.id = d.reading_id
join reading_regions g on g.reading_id = r.id
join acts a on a.id = r.act_id;
