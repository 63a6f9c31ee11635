create table author(id bigint primary key, name varchar(40) not null);
create table book(id bigint primary key, title varchar(40) not null, author_id bigint references author(id));
create index on book(author_id);
