--liquibase formatted sql
--changeset eo:1
create table note (id bigint primary key, text varchar(20));
insert into note values (41, 'migrated');
