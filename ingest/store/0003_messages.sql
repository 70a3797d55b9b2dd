-- Format version 3: the id and the arguments of stored sentences, and failures' details.

-- Findings, notices and causes hold English text. `message` is JSON, and lets it be translated.
create table messages (
    text text primary key,
    message text not null
) without rowid;

-- A traceback, or another program's stderr.
alter table unread add column details text;
