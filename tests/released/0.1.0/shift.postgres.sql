SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.assignments (
    "position" bigint NOT NULL,
    subtask text NOT NULL,
    acts text NOT NULL,
    teams text NOT NULL,
    tasks text NOT NULL,
    starts_at double precision NOT NULL,
    ends_at double precision NOT NULL,
    details text NOT NULL
);
CREATE TABLE public.bindings (
    task bigint NOT NULL,
    "position" bigint NOT NULL,
    subtask bigint NOT NULL,
    live_subtask text NOT NULL
);
CREATE TABLE public.closed_lanes (
    "position" bigint NOT NULL,
    origin text NOT NULL,
    destination text NOT NULL
);
CREATE TABLE public.decisions (
    "position" bigint NOT NULL,
    decision text NOT NULL
);
CREATE TABLE public.facts (
    name text NOT NULL,
    value text
);
CREATE TABLE public.head (
    id bigint NOT NULL,
    fence bigint NOT NULL,
    serial bigint NOT NULL,
    t double precision NOT NULL,
    wall double precision,
    counters text
);
CREATE TABLE public.objects (
    "position" bigint NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    at text NOT NULL,
    details text NOT NULL
);
CREATE TABLE public.played (
    mark text NOT NULL
);
CREATE TABLE public.progress (
    task bigint NOT NULL,
    subtask bigint NOT NULL,
    started boolean NOT NULL,
    finished boolean NOT NULL
);
CREATE TABLE public.relations (
    task bigint NOT NULL,
    "position" bigint NOT NULL,
    part bigint NOT NULL,
    kind text NOT NULL,
    source bigint,
    target bigint,
    details text NOT NULL
);
CREATE TABLE public.robots (
    "position" bigint NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    at text NOT NULL,
    adapter text NOT NULL,
    failed boolean NOT NULL,
    paused boolean NOT NULL,
    commands text NOT NULL,
    details text NOT NULL
);
CREATE TABLE public.runs (
    line bigint NOT NULL,
    id text NOT NULL,
    subtask text NOT NULL,
    behavior text NOT NULL,
    object text,
    origin text,
    destination text NOT NULL,
    team text NOT NULL,
    at text NOT NULL,
    started_at double precision NOT NULL,
    ended_at double precision,
    outcome text,
    details text NOT NULL
);
CREATE TABLE public.subtasks (
    task bigint NOT NULL,
    "position" bigint NOT NULL,
    part bigint NOT NULL,
    subtask bigint NOT NULL,
    acts text NOT NULL
);
CREATE TABLE public.task_counts (
    state text NOT NULL,
    count bigint NOT NULL
);
CREATE TABLE public.tasks (
    number bigint NOT NULL,
    name text NOT NULL,
    formula text NOT NULL,
    state text NOT NULL,
    reason text,
    priority double precision NOT NULL,
    deadline double precision,
    submitted_at double precision NOT NULL,
    ended_at double precision,
    translated boolean NOT NULL,
    picks text,
    request text,
    details text NOT NULL
);
CREATE TABLE public.trace (
    "position" bigint NOT NULL,
    t double precision NOT NULL,
    event text NOT NULL,
    task text,
    run text,
    robot text,
    line text NOT NULL
);
INSERT INTO public.alembic_version VALUES
	('0001');
INSERT INTO public.assignments VALUES
	(1, 's2-1', '[{"behavior": "move", "object": "box1", "origin": "f", "destination": "f"}]', '[{"c1": "carry", "c2": "carry"}]', '["carry"]', 34.825698315007685, 34.825698315007685, '{"after": {}}'),
	(2, 's8', '[{"behavior": "scan", "object": null, "origin": "e", "destination": "e"}]', '[{"s1": "scan"}]', '["round-25"]', 40.85961304500415, 50.85961304500415, '{"after": {}}'),
	(5120, 's3', '[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]', '[{"s1": "scan"}]', '["carry"]', 60.85961304500415, 65.85961304500415, '{"after": {"s2": true}}');
INSERT INTO public.bindings VALUES
	(0, 1024, 1, 's1'),
	(1, 1024, 1, 's2'),
	(1, 2048, 2, 's3'),
	(2, 1024, 1, 's4'),
	(2, 2048, 2, 's5'),
	(3, 1024, 1, 's1'),
	(4, 1024, 1, 's6'),
	(4, 2048, 2, 's7'),
	(5, 1024, 1, 's8');
INSERT INTO public.decisions VALUES
	(5120, '{"award": {"job": "s3", "teams": [{"s1": "scan"}], "posts": []}}'),
	(1, '{"award": {"job": "s2-1", "teams": [{"c1": "carry", "c2": "carry"}], "posts": []}}'),
	(2, '{"award": {"job": "s8", "teams": [{"s1": "scan"}], "posts": []}}');
INSERT INTO public.facts VALUES
	('origin', '1798140980.8206747'),
	('scenario', '{"world": "fa93ffc9d95cb9acd6b05d31f2b6d49b", "robots": {"c1": "3d9f32029632d156bc72517221153794", "c2": "3d9f32029632d156bc72517221153794", "m1": "038b30a727449012c2c77ce975ab58b9", "s1": "0932eeed1e88dfbec1511b48e0eea60f"}, "objects": ["box1"]}'),
	('fired', '{"every:round": 25.0}');
INSERT INTO public.head VALUES
	(1, 1, 12, 25.39173321000817, 1798140986.2484937, '{"lines": 35, "commands": 13, "subtasks": 8, "tasks": 6}');
INSERT INTO public.objects VALUES
	(1, 'box1', 'box', 'e', '{}');
INSERT INTO public.played VALUES
	('submitted:0bb1c9383448e5060327530066bb9271:1'),
	('submitted:2ece960283654a43d7f0198b4378b342:1'),
	('submitted:b8ac7a60ff87a148cd4ab3c9ead69b9a:1'),
	('submitted:e7b28f6b342cb9fe4fe171f6f02275c1:1'),
	('robot_failed:c16d4fe7cb790f700d1d2292599149d1:1');
INSERT INTO public.progress VALUES
	(0, 0, true, true),
	(1, 0, true, true),
	(1, 1, true, false),
	(2, 0, true, true),
	(2, 1, true, false),
	(3, 0, true, true),
	(4, 0, true, true),
	(0, 1, true, true),
	(3, 1, true, true),
	(4, 1, true, false),
	(5, 0, true, true);
INSERT INTO public.relations VALUES
	(0, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(1, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(1, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(2, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(2, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(3, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(3, 1, 0, 'hold', 0, 1, '{"atom": {"who": "c1", "region": "a"}}'),
	(4, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(4, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(5, 0, 0, 'order', 0, 1, '{"strict": false}');
INSERT INTO public.robots VALUES
	(3, 'm1', 'cleaner', 'a', 'simulator', true, false, '[]', '{"options": {}, "since": 0.30554553500223847, "stranded": false, "lagging": false, "owed": []}'),
	(4, 's1', 'scout', 'd', 'simulator', false, false, '[{"perform": {"id": 10, "robot": "s1", "run": "s6-1", "behavior": "scan", "action": "scan", "object": null, "region": "d", "seconds": 10.0}}]', '{"options": {}, "since": 20.859613045004153, "stranded": false, "lagging": false, "owed": []}'),
	(1, 'c1', 'carrier', 'e', 'simulator', false, false, '[{"drive": {"id": 11, "robot": "c1", "origin": "e", "destination": "f"}}]', '{"options": {}, "since": 24.825698315007685, "stranded": false, "lagging": false, "owed": []}'),
	(2, 'c2', 'carrier', 'e', 'simulator', false, false, '[{"drive": {"id": 12, "robot": "c2", "origin": "e", "destination": "f"}}]', '{"options": {}, "since": 24.825698315007685, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO public.runs VALUES
	(8, 's1-1', 's1', 'scan', NULL, 'a', 'a', '{"s1": "scan"}', 'a', 0.30554553500223847, 10.614188905001356, 'finished', '{"staffed_at": 0.30554553500223847, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null}'),
	(9, 's4-1', 's4', 'mop', NULL, 'a', 'a', '{}', 'a', 0.30554553500223847, NULL, NULL, '{"staffed_at": 0.30554553500223847, "seconds_left": 6.3055455350022385, "failures": 0, "barred": [], "stops_at": null}'),
	(28, 's6-1', 's6', 'scan', NULL, 'd', 'd', '{"s1": "scan"}', 'd', 20.859613045004153, NULL, NULL, '{"staffed_at": 20.859613045004153, "seconds_left": 10.0, "failures": 0, "barred": [], "stops_at": null}'),
	(10, 's2-1', 's2', 'move', 'box1', 'a', 'f', '{"c1": "carry", "c2": "carry"}', 'e', 0.30554553500223847, NULL, NULL, '{"staffed_at": 0.30554553500223847, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null}');
INSERT INTO public.subtasks VALUES
	(0, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]'),
	(1, 0, 0, 1, '[{"behavior": "move", "object": "box1", "origin": null, "destination": "f"}]'),
	(1, 1, 0, 2, '[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]'),
	(2, 0, 0, 1, '[{"behavior": "mop", "object": null, "origin": "a", "destination": "a"}]'),
	(2, 1, 0, 2, '[{"behavior": "mop", "object": null, "origin": "room", "destination": "room"}]'),
	(3, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]'),
	(4, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "d", "destination": "d"}]'),
	(4, 1, 0, 2, '[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]'),
	(5, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "e", "destination": "e"}]');
INSERT INTO public.task_counts VALUES
	('completed', 2),
	('blocked', 2),
	('submitted', 0),
	('active', 2);
INSERT INTO public.tasks VALUES
	(1, 'carry', 'seq(move(box1, _, f), inspect(box1, f))', 'active', NULL, 2, 300, 0, NULL, true, '{}', NULL, '{"release_line": 5, "forfeited": [], "broken": null}'),
	(0, 'done', 'F scan(a)', 'completed', NULL, 1, NULL, 0, 10.614188905001356, true, '{}', NULL, '{"release_line": 4, "forfeited": [], "broken": null}'),
	(3, 'held', 'at(c1, a) U scan(a)', 'completed', NULL, 1, NULL, 0, 10.614188905001356, true, '{}', NULL, '{"release_line": 7, "forfeited": [], "broken": null}'),
	(2, 'chores', 'seq(mop(a), mop(room))', 'blocked', 'mop needs 1 robot that can "clean"; m1 has failed', 1, NULL, 0, NULL, true, '{}', NULL, '{"release_line": 6, "forfeited": [], "broken": null}'),
	(4, 'posted', 'seq(scan(d), mop(d))', 'blocked', 'mop needs 1 robot that can "clean"; m1 has failed', 3, NULL, 0.7780851900042762, NULL, true, '{}', '{"name": "posted", "formula": "seq(scan(d), mop(d))", "priority": "3"}', '{"release_line": 12, "forfeited": [], "broken": null}'),
	(5, 'round-25', 'F scan(e)', 'active', NULL, 1, NULL, 25.036370385005284, NULL, true, '{}', NULL, '{"release_line": 34, "forfeited": [], "broken": null}');
INSERT INTO public.trace VALUES
	(0, 0, 'submitted', 'done', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "done", "formula": "F scan(a)", "priority": 1.0}'),
	(1, 0, 'submitted', 'carry', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "carry", "formula": "seq(move(box1, _, f), inspect(box1, f))", "priority": 2.0, "deadline": 300.0}'),
	(2, 0, 'submitted', 'chores', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "chores", "formula": "seq(mop(a), mop(room))", "priority": 1.0}'),
	(3, 0, 'submitted', 'held', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "held", "formula": "at(c1, a) U scan(a)", "priority": 1.0}'),
	(4, 0.305546, 'released', 'done', NULL, NULL, '{"t": 0.305546, "event": "released", "task": "done"}'),
	(5, 0.305546, 'released', 'carry', NULL, NULL, '{"t": 0.305546, "event": "released", "task": "carry"}'),
	(6, 0.305546, 'released', 'chores', NULL, NULL, '{"t": 0.305546, "event": "released", "task": "chores"}'),
	(7, 0.305546, 'released', 'held', NULL, NULL, '{"t": 0.305546, "event": "released", "task": "held"}'),
	(8, 0.305546, 'started', NULL, 's1-1', NULL, '{"t": 0.305546, "event": "started", "run": "s1-1", "behavior": "scan", "object": null, "from": "a", "to": "a", "team": {"s1": "scan"}}'),
	(9, 0.305546, 'started', NULL, 's4-1', NULL, '{"t": 0.305546, "event": "started", "run": "s4-1", "behavior": "mop", "object": null, "from": "a", "to": "a", "team": {"m1": "clean"}}'),
	(10, 0.305546, 'started', NULL, 's2-1', NULL, '{"t": 0.305546, "event": "started", "run": "s2-1", "behavior": "move", "object": "box1", "from": "a", "to": "f", "team": {"c1": "carry", "c2": "carry"}}'),
	(11, 0.778085, 'submitted', 'posted', NULL, NULL, '{"t": 0.778085, "event": "submitted", "task": "posted", "formula": "seq(scan(d), mop(d))", "priority": 3.0}'),
	(12, 0.778085, 'released', 'posted', NULL, NULL, '{"t": 0.778085, "event": "released", "task": "posted"}'),
	(13, 4.614992, 'departed', NULL, NULL, 'c1', '{"t": 4.614992, "event": "departed", "robot": "c1", "from": "a", "to": "d"}'),
	(14, 4.614992, 'departed', NULL, NULL, 'c2', '{"t": 4.614992, "event": "departed", "robot": "c2", "from": "a", "to": "d"}'),
	(15, 10.614189, 'finished', NULL, 's1-1', NULL, '{"t": 10.614189, "event": "finished", "run": "s1-1"}'),
	(16, 10.614189, 'completed', 'done', NULL, NULL, '{"t": 10.614189, "event": "completed", "task": "done"}'),
	(17, 10.614189, 'completed', 'held', NULL, NULL, '{"t": 10.614189, "event": "completed", "task": "held"}'),
	(18, 10.614189, 'departed', NULL, NULL, 's1', '{"t": 10.614189, "event": "departed", "robot": "s1", "from": "a", "to": "d"}'),
	(19, 14, 'robot_failed', NULL, NULL, 'm1', '{"t": 14.0, "event": "robot_failed", "robot": "m1"}'),
	(20, 14, 'interrupted', NULL, 's4-1', NULL, '{"t": 14.0, "event": "interrupted", "run": "s4-1", "at": "a"}'),
	(21, 14.473497, 'blocked', 'chores', NULL, NULL, '{"t": 14.473497, "event": "blocked", "task": "chores", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}'),
	(22, 14.473497, 'blocked', 'posted', NULL, NULL, '{"t": 14.473497, "event": "blocked", "task": "posted", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}'),
	(23, 14.739703, 'arrived', NULL, NULL, 'c1', '{"t": 14.739703, "event": "arrived", "robot": "c1", "at": "d"}'),
	(24, 14.739703, 'arrived', NULL, NULL, 'c2', '{"t": 14.739703, "event": "arrived", "robot": "c2", "at": "d"}'),
	(25, 14.739703, 'departed', NULL, NULL, 'c1', '{"t": 14.739703, "event": "departed", "robot": "c1", "from": "d", "to": "e"}'),
	(26, 14.739703, 'departed', NULL, NULL, 'c2', '{"t": 14.739703, "event": "departed", "robot": "c2", "from": "d", "to": "e"}'),
	(27, 20.859613, 'arrived', NULL, NULL, 's1', '{"t": 20.859613, "event": "arrived", "robot": "s1", "at": "d"}'),
	(28, 20.859613, 'started', NULL, 's6-1', NULL, '{"t": 20.859613, "event": "started", "run": "s6-1", "behavior": "scan", "object": null, "from": "d", "to": "d", "team": {"s1": "scan"}}'),
	(29, 24.825698, 'arrived', NULL, NULL, 'c1', '{"t": 24.825698, "event": "arrived", "robot": "c1", "at": "e"}'),
	(30, 24.825698, 'arrived', NULL, NULL, 'c2', '{"t": 24.825698, "event": "arrived", "robot": "c2", "at": "e"}'),
	(31, 24.825698, 'departed', NULL, NULL, 'c1', '{"t": 24.825698, "event": "departed", "robot": "c1", "from": "e", "to": "f"}'),
	(32, 24.825698, 'departed', NULL, NULL, 'c2', '{"t": 24.825698, "event": "departed", "robot": "c2", "from": "e", "to": "f"}'),
	(33, 25.03637, 'submitted', 'round-25', NULL, NULL, '{"t": 25.03637, "event": "submitted", "task": "round-25", "formula": "F scan(e)", "priority": 1.0}'),
	(34, 25.388388, 'released', 'round-25', NULL, NULL, '{"t": 25.388388, "event": "released", "task": "round-25"}');
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.assignments
    ADD CONSTRAINT assignments_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.bindings
    ADD CONSTRAINT bindings_pkey PRIMARY KEY (task, "position");
ALTER TABLE ONLY public.closed_lanes
    ADD CONSTRAINT closed_lanes_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.decisions
    ADD CONSTRAINT decisions_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.facts
    ADD CONSTRAINT facts_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.head
    ADD CONSTRAINT head_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.objects
    ADD CONSTRAINT objects_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.played
    ADD CONSTRAINT played_pkey PRIMARY KEY (mark);
ALTER TABLE ONLY public.progress
    ADD CONSTRAINT progress_pkey PRIMARY KEY (task, subtask);
ALTER TABLE ONLY public.relations
    ADD CONSTRAINT relations_pkey PRIMARY KEY (task, "position");
ALTER TABLE ONLY public.robots
    ADD CONSTRAINT robots_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (line);
ALTER TABLE ONLY public.subtasks
    ADD CONSTRAINT subtasks_pkey PRIMARY KEY (task, "position");
ALTER TABLE ONLY public.task_counts
    ADD CONSTRAINT task_counts_pkey PRIMARY KEY (state);
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT tasks_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.trace
    ADD CONSTRAINT trace_pkey PRIMARY KEY ("position");
CREATE INDEX runs_by_end ON public.runs USING btree (ended_at);
CREATE INDEX runs_by_id ON public.runs USING hash (id);
CREATE INDEX tasks_by_end ON public.tasks USING btree (ended_at);
CREATE INDEX tasks_by_name ON public.tasks USING hash (name);
CREATE INDEX tasks_by_state ON public.tasks USING btree (state, number);
