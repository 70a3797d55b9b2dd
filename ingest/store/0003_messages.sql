-- Format version 3: stored sentences' ids and arguments, failures' details, lessons and sites.

-- Findings, notices and causes hold English text. `message` is JSON, and lets it be translated.
create table messages (
    text text primary key,
    message text not null
) without rowid;

-- A traceback, or another program's stderr.
alter table unread add column details text;

-- The heading and the outlines of a document that a reader opens and no form reads, packed as
-- `extractions.parsed` is.
alter table unread add column parsed blob;

-- `body` is JSON. A lesson may come in a corrections file without the document that taught it.
create table lessons (
    id integer primary key autoincrement,
    document text not null,
    region text not null,
    body text not null,
    withdrawn_by text,
    withdrawn_at text,
    withdrawn_reason text
);
create index lessons_region on lessons (region);

-- A consumer's standing options for a bill, as the workbench's form had them. `options` is JSON.
create table sites (
    name text primary key,
    options text not null,
    saved_by text not null,
    saved_at text not null
) without rowid;
