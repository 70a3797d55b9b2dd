-- Format version 2: an appendix may apply in several regions, and individual tariffs have a view.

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

drop view tariff_appendices;

create view tariff_appendices as
select g.region, a.number as resolution_number, a.date as resolution_date, r.appendix,
    r.act_kind, r.contract, r.seller, r.buys_from,
    max(r.valid_from, coalesce(s.in_force_from, '')) as valid_from,
    case when s.in_force_to is null or r.valid_from is null then r.valid_to
        else min(coalesce(r.valid_to, '9999'), s.in_force_to) end as valid_to,
    s.in_force_from, s.in_force_to, r.title, a.instrument, a.regulator, r.held, r.correction,
    s.notice, d.name as source_file, d.sha256 as source_sha256,
    r.extraction_id as extraction, r.id as reading
from readings r
join states s on s.reading_id = r.id and s.state = 'published'
join reading_regions g on g.reading_id = r.id
join acts a on a.id = r.act_id
join extractions e on e.id = r.extraction_id
join documents d on d.sha256 = e.document
where r.act_kind is not null and r.published > 0
    and max(coalesce(r.valid_from, ''), coalesce(s.in_force_from, ''))
        <= min(coalesce(r.valid_to, '9999'), coalesce(s.in_force_to, '9999'));

drop view tariff_values;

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
where not f.held and p.act_kind != 'individual_transmission'
    and max(coalesce(f.valid_from, ''), coalesce(p.in_force_from, ''))
        <= min(coalesce(f.valid_to, '9999'), coalesce(p.in_force_to, '9999'));

create view tariff_individual as
select p.region, p.resolution_number, p.resolution_date, p.appendix,
    f.supplier as companies, f.component,
    max(f.valid_from, coalesce(p.in_force_from, '')) as valid_from,
    case when p.in_force_to is null or f.valid_from is null then f.valid_to
        else min(coalesce(f.valid_to, '9999'), p.in_force_to) end as valid_to,
    f.status, cast(f.value_exact as real) as value, f.value_exact, f.unit,
    f.source_text, f.source_place, f.unit_text as source_unit, p.source_file,
    f.origin, f.cross_checked,
    case when f.origin = 'correction' then f.repairs else p.correction end as correction,
    p.notice, p.extraction, p.reading
from tariff_appendices p
join figures f on f.reading_id = p.reading
where not f.held and p.act_kind = 'individual_transmission'
    and max(coalesce(f.valid_from, ''), coalesce(p.in_force_from, ''))
        <= min(coalesce(f.valid_to, '9999'), coalesce(p.in_force_to, '9999'));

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
