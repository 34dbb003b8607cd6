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
    counters text,
    alarm boolean DEFAULT false NOT NULL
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
CREATE TABLE public.rules (
    "position" bigint NOT NULL,
    name text NOT NULL,
    formula text,
    line bigint,
    details text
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
	('0002');
INSERT INTO public.assignments VALUES
	(5120, 's13', '[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]', '[{"a0": "scan"}]', '["carry"]', 40, 45, '{"after": {"s12": true}}'),
	(1025, 's12-1', '[{"behavior": "move", "object": "box1", "origin": "f", "destination": "f"}]', '[{"c1": "carry", "c2": "carry"}]', '["carry"]', 34, 34, '{"after": {}}'),
	(1, 's11', '[{"behavior": "scan", "object": null, "origin": "f", "destination": "f"}]', '[{"a0": "scan"}]', '["消毒 1"]', 30, 40, '{"after": {"s6": false}}'),
	(1026, 's23-1', '[{"behavior": "deliver", "object": "bin", "origin": "e", "destination": "c"}]', '[{"p1": "fetch"}]', '["bin"]', 39, 62, '{"after": {}}');
INSERT INTO public.bindings VALUES
	(0, 1024, 1, 's5'),
	(1, 1024, 1, 's5'),
	(1, 2048, 2, 's6'),
	(3, 1024, 1, 's9'),
	(3, 2048, 2, 's10'),
	(4, 1024, 1, 's6'),
	(4, 2048, 2, 's11'),
	(5, 1024, 1, 's12'),
	(5, 2048, 2, 's13'),
	(5, 2049, 4, 's16'),
	(7, 1024, 1, 's23');
INSERT INTO public.closed_lanes VALUES
	(1024, 'b', 'room'),
	(2048, 'room', 'b');
INSERT INTO public.decisions VALUES
	(1, '{"award": {"job": "s12-1", "teams": [{"c1": "carry", "c2": "carry"}], "posts": []}}'),
	(5120, '{"award": {"job": "s13", "teams": [{"a0": "scan"}], "posts": []}}'),
	(2, '{"award": {"job": "s23-1", "teams": [{"p1": "fetch"}], "posts": []}}');
INSERT INTO public.facts VALUES
	('origin', '1800000000.0'),
	('fired', '{"hourly": 1800000000.0}');
INSERT INTO public.head VALUES
	(1, 1, 22, 36, 1800000036, '{"lines": 62, "commands": 18, "subtasks": 24, "tasks": 10}', false);
INSERT INTO public.objects VALUES
	(2, 'bin', 'box', 'd', '{}'),
	(1, 'box1', 'box', 'f', '{}');
INSERT INTO public.played VALUES
	('submitted:0bb1c9383448e5060327530066bb9271:1'),
	('submitted:07b11d0c437f20703317844a5d969f29:1'),
	('submitted:6937d4ad0f87b926e141546ae6d56d6e:1'),
	('submitted:b7dce8a751e68e7f673a79e8eadd50d1:1'),
	('submitted:3e0b0680e3b269ad2747d7e1fb275857:1'),
	('submitted:2ece960283654a43d7f0198b4378b342:1'),
	('cancelled:aa4f07ca9ee7510c4a999d3b8dbc6990:1'),
	('lane_closed:d993f0c94e811bbee5b6b870eecc896d:1'),
	('robot_joined:b821b7c7f65527a0d120908bd703c0db:1'),
	('object_appeared:c2b8fd1f1e1acdaa3c6718c2e8ab6980:1'),
	('submitted:8cbb3bcdc3acfc6ecf918ea765791346:1'),
	('rule_removed:7e8a8759f566bb0492cba73de350d116:1'),
	('rule_added:1a1382f8fa7cb5952b20e103935697bb:1'),
	('robot_joined:4e762e4041cb4cdd88c4c7d8657d29f8:1'),
	('submitted:239098ac735a8ea736cfc326418da38f:1'),
	('submitted:8b103e7c612e1838c678b8aa3aadfa19:1'),
	('robot_failed:a6201fdff41efac49da5c8a659665c2e:1'),
	('submitted:ca5f0a3d6ed927a4abe0e5bb225fb763:1');
INSERT INTO public.progress VALUES
	(0, 0, true, true),
	(1, 0, true, true),
	(3, 0, true, true),
	(4, 0, true, true),
	(5, 0, true, true),
	(0, 1, true, true),
	(1, 1, true, true),
	(7, 0, true, true),
	(7, 1, true, false),
	(1, 2, true, false),
	(4, 1, true, false),
	(4, 2, true, false),
	(5, 1, true, true);
INSERT INTO public.relations VALUES
	(0, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(1, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(1, 1, 0, 'order', 0, 2, '{"strict": false}'),
	(2, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(2, 1, 0, 'ban', 0, NULL, '{"clause": [{"act": {"behavior": "mop", "object": null, "origin": "a", "destination": "a"}}]}'),
	(3, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(3, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(4, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(4, 1, 0, 'order', 1, 2, '{"strict": false}'),
	(4, 2, 0, 'ban', 0, 1, '{"clause": [{"at": {"who": "m1", "region": "room"}}]}'),
	(5, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(5, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(5, 2, 0, 'choice', NULL, NULL, '{"id": 5, "parts": [1, 2]}'),
	(5, 3, 1, 'order', 0, 3, '{"strict": false}'),
	(5, 4, 2, 'order', 0, 4, '{"strict": false}'),
	(6, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(7, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(8, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(9, 0, 0, 'order', 0, 1, '{"strict": false}'),
	(9, 1, 0, 'order', 1, 2, '{"strict": true}'),
	(9, 2, 0, 'order', 0, 3, '{"strict": false}'),
	(9, 3, 0, 'hold', 3, 3, '{"atom": {"who": "a0", "region": "d"}}'),
	(9, 4, 0, 'succession', 1, 2, '{"asks": [{"behavior": "scan", "object": null, "origin": "b", "destination": "b"}, {"behavior": "scan", "object": null, "origin": "c", "destination": "c"}, {"behavior": "mop", "object": null, "origin": "d", "destination": "d"}], "guard": []}');
INSERT INTO public.robots VALUES
	(4, 's1', 'scout', 'a', 'simulator', false, false, '[]', '{"options": {}, "since": 10.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}'),
	(6, 'p1', 'porter', 'd', 'simulator', false, false, '[{"drive": {"id": 14, "robot": "p1", "origin": "d", "destination": "e"}}]', '{"options": {}, "since": 29.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}'),
	(5, 'a0', 'scout', 'f', 'simulator', false, false, '[{"perform": {"id": 16, "robot": "a0", "run": "s11-1", "behavior": "scan", "action": "scan", "object": null, "region": "f", "seconds": 10.0, "stage": null}}]', '{"options": {"serial": "7"}, "since": 30.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}'),
	(3, 'm1', 'cleaner', 'f', 'simulator', true, false, '[]', '{"options": {}, "since": 30.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}'),
	(1, 'c1', 'carrier', 'f', 'simulator', false, false, '[]', '{"options": {}, "since": 34.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}'),
	(2, 'c2', 'carrier', 'f', 'simulator', false, false, '[]', '{"options": {}, "since": 34.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO public.rules VALUES
	(1024, 'lifted', NULL, NULL, NULL),
	(2048, 'quiet', 'G !at(porter, room)', 25, '{"clauses": [[{"at": {"who": "porter", "region": "room"}}]]}');
INSERT INTO public.runs VALUES
	(14, 's5-1', 's5', 'scan', NULL, 'a', 'a', '{"s1": "scan"}', 'a', 0, 10, 'finished', '{"staffed_at": 0.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "finished", "keeps_object": true, "carriers": {}, "tasks": ["done", "shared"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}'),
	(44, 's23-1', 's23', 'deliver', 'bin', 'd', 'c', '{"p1": "fetch"}', 'd', 25, NULL, NULL, '{"staffed_at": 25.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "driving", "keeps_object": true, "carriers": {"p1": "fetch"}, "tasks": ["bin"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}'),
	(51, 's11-1', 's11', 'scan', NULL, 'f', 'f', '{"a0": "scan"}', 'f', 30, NULL, NULL, '{"staffed_at": 30.0, "seconds_left": 10.0, "failures": 0, "barred": [], "stops_at": null, "phase": "acting", "keeps_object": true, "carriers": {}, "tasks": ["消毒 1"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}'),
	(50, 's6-1', 's6', 'mop', NULL, 'f', 'f', '{}', 'f', 30, NULL, NULL, '{"staffed_at": 30.0, "seconds_left": 20.0, "failures": 0, "barred": [], "stops_at": null, "phase": "interrupted", "keeps_object": true, "carriers": {}, "tasks": ["shared", "消毒 1"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}'),
	(12, 's12-1', 's12', 'move', 'box1', 'a', 'f', '{"c1": "carry", "c2": "carry"}', 'f', 0, 34, 'finished', '{"staffed_at": 0.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "finished", "keeps_object": true, "carriers": {}, "tasks": ["carry"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
INSERT INTO public.subtasks VALUES
	(0, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]'),
	(1, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]'),
	(1, 1, 0, 2, '[{"behavior": "mop", "object": null, "origin": "f", "destination": "f"}]'),
	(2, 0, 0, 1, '[{"behavior": "mop", "object": null, "origin": "a", "destination": "a"}]'),
	(3, 0, 0, 1, '[{"behavior": "lift", "object": null, "origin": "e", "destination": "e"}]'),
	(3, 1, 0, 2, '[{"behavior": "lift", "object": null, "origin": "room", "destination": "room"}]'),
	(4, 0, 0, 1, '[{"behavior": "mop", "object": null, "origin": "f", "destination": "f"}]'),
	(4, 1, 0, 2, '[{"behavior": "scan", "object": null, "origin": "f", "destination": "f"}]'),
	(5, 0, 0, 1, '[{"behavior": "move", "object": "box1", "origin": null, "destination": "f"}]'),
	(5, 1, 0, 2, '[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]'),
	(5, 2, 1, 3, '[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]'),
	(5, 3, 2, 4, '[{"behavior": "mop", "object": null, "origin": "e", "destination": "e"}]'),
	(6, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "room", "destination": "room"}]'),
	(7, 0, 0, 1, '[{"behavior": "deliver", "object": "bin", "origin": "d", "destination": "c"}]'),
	(8, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "c", "destination": "c"}]'),
	(9, 0, 0, 1, '[{"behavior": "scan", "object": null, "origin": "b", "destination": "b"}]'),
	(9, 1, 0, 2, '[{"behavior": "scan", "object": null, "origin": "c", "destination": "c"}]'),
	(9, 2, 0, 3, '[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]');
INSERT INTO public.task_counts VALUES
	('rejected', 1),
	('cancelled', 1),
	('completed', 1),
	('active', 1),
	('blocked', 3),
	('waiting', 3);
INSERT INTO public.tasks VALUES
	(2, 'impossible', 'F mop(a) & G !mop(a)', 'rejected', 'it asks for mop(a), which it also forbids', 1, NULL, 0, 0, true, NULL, NULL, '{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(3, 'dropped', 'F(lift(e) & X F lift(room))', 'cancelled', NULL, 1, NULL, 0, 2, true, '{}', NULL, '{"release_line": 9, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(6, 'shut out', 'F scan(room)', 'waiting', 'scan needs 1 robot that can "scan"; the lane from b to room is closed, which leaves s1 no way to room', 1, NULL, 6, NULL, true, NULL, NULL, '{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(0, 'done', 'F scan(a)', 'completed', NULL, 1, NULL, 0, 10, true, '{}', NULL, '{"release_line": 6, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(7, 'bin', 'F deliver(bin, d, c)', 'active', NULL, 1, NULL, 25, NULL, true, '{}', NULL, '{"release_line": 43, "forfeited": [], "broken": null, "robots": ["p1"], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(8, 'late', 'F scan(c)', 'waiting', 'it is not to start until 1 min after its submission', 1, NULL, 26, NULL, true, NULL, NULL, '{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": 60.0, "preempt": true, "leads": null}'),
	(1, 'shared', 'F scan(a) & F mop(f)', 'blocked', 'mop needs 1 robot that can "clean"; m1 has failed', 1, NULL, 0, NULL, true, '{}', NULL, '{"release_line": 7, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(4, '消毒 1', '!at(m1, room) U (mop(f) & F scan(f))', 'blocked', 'mop needs 1 robot that can "clean"; m1 has failed', 2, 300, 0, NULL, true, '{}', NULL, '{"release_line": 10, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(5, 'carry', 'seq(move(box1, _, f), inspect(box1, f)) & (F mop(d) | F mop(e))', 'blocked', 'mop needs 1 robot that can "clean"; m1 has failed', 1, NULL, 0, NULL, true, '{"5": 1}', NULL, '{"release_line": 11, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}'),
	(9, 'next', 'F(scan(b) & X scan(c)) & F(at(a0, d) & mop(d))', 'waiting', 'mop needs 1 robot that can "clean"; m1 has failed', 1, NULL, 35, NULL, true, NULL, '{"name": "next"}', '{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO public.trace VALUES
	(0, 0, 'submitted', 'done', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "done", "formula": "F scan(a)", "priority": 1.0}'),
	(1, 0, 'submitted', 'shared', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "shared", "formula": "F scan(a) & F mop(f)", "priority": 1.0}'),
	(2, 0, 'submitted', 'impossible', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "impossible", "formula": "F mop(a) & G !mop(a)", "priority": 1.0}'),
	(3, 0, 'submitted', 'dropped', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "dropped", "formula": "F(lift(e) & X F lift(room))", "priority": 1.0}'),
	(4, 0, 'submitted', '消毒 1', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "消毒 1", "formula": "!at(m1, room) U (mop(f) & F scan(f))", "priority": 2.0, "deadline": 300.0}'),
	(5, 0, 'submitted', 'carry', NULL, NULL, '{"t": 0.0, "event": "submitted", "task": "carry", "formula": "seq(move(box1, _, f), inspect(box1, f)) & (F mop(d) | F mop(e))", "priority": 1.0}'),
	(6, 0, 'released', 'done', NULL, NULL, '{"t": 0.0, "event": "released", "task": "done"}'),
	(7, 0, 'released', 'shared', NULL, NULL, '{"t": 0.0, "event": "released", "task": "shared"}'),
	(8, 0, 'rejected', 'impossible', NULL, NULL, '{"t": 0.0, "event": "rejected", "task": "impossible", "reason": "it asks for mop(a), which it also forbids"}'),
	(9, 0, 'released', 'dropped', NULL, NULL, '{"t": 0.0, "event": "released", "task": "dropped"}'),
	(10, 0, 'released', '消毒 1', NULL, NULL, '{"t": 0.0, "event": "released", "task": "消毒 1"}'),
	(11, 0, 'released', 'carry', NULL, NULL, '{"t": 0.0, "event": "released", "task": "carry"}'),
	(12, 0, 'started', NULL, 's12-1', NULL, '{"t": 0.0, "event": "started", "run": "s12-1", "behavior": "move", "object": "box1", "from": "a", "to": "f", "team": {"c1": "carry", "c2": "carry"}}'),
	(13, 0, 'departed', NULL, NULL, 'm1', '{"t": 0.0, "event": "departed", "robot": "m1", "from": "a", "to": "d"}'),
	(14, 0, 'started', NULL, 's5-1', NULL, '{"t": 0.0, "event": "started", "run": "s5-1", "behavior": "scan", "object": null, "from": "a", "to": "a", "team": {"s1": "scan"}}'),
	(15, 2, 'cancelled', 'dropped', NULL, NULL, '{"t": 2.0, "event": "cancelled", "task": "dropped"}'),
	(16, 3, 'lane_closed', NULL, NULL, NULL, '{"t": 3.0, "event": "lane_closed", "from": "b", "to": "room"}'),
	(17, 4, 'robot_joined', NULL, NULL, 'a0', '{"t": 4.0, "event": "robot_joined", "robot": "a0", "type": "scout", "at": "c", "adapter": "simulator", "options": {"serial": "7"}}'),
	(18, 4, 'departed', NULL, NULL, 'c1', '{"t": 4.0, "event": "departed", "robot": "c1", "from": "a", "to": "d"}'),
	(19, 4, 'departed', NULL, NULL, 'c2', '{"t": 4.0, "event": "departed", "robot": "c2", "from": "a", "to": "d"}'),
	(20, 4, 'departed', NULL, NULL, 'a0', '{"t": 4.0, "event": "departed", "robot": "a0", "from": "c", "to": "f"}'),
	(21, 5, 'object_appeared', NULL, NULL, NULL, '{"t": 5.0, "event": "object_appeared", "object": "bin", "type": "box", "at": "d"}'),
	(22, 6, 'submitted', 'shut out', NULL, NULL, '{"t": 6.0, "event": "submitted", "task": "shut out", "formula": "F scan(room)", "priority": 1.0}'),
	(23, 6, 'waiting', 'shut out', NULL, NULL, '{"t": 6.0, "event": "waiting", "task": "shut out", "reason": "scan needs 1 robot that can \"scan\"; the lane from b to room is closed, which leaves s1 no way to room"}'),
	(24, 7, 'rule_removed', NULL, NULL, NULL, '{"t": 7.0, "event": "rule_removed", "rule": "lifted"}'),
	(25, 8, 'rule_added', NULL, NULL, NULL, '{"t": 8.0, "event": "rule_added", "rule": "quiet", "formula": "G !at(porter, room)"}'),
	(26, 9, 'robot_joined', NULL, NULL, 'p1', '{"t": 9.0, "event": "robot_joined", "robot": "p1", "type": "porter", "at": "d", "adapter": "simulator"}'),
	(27, 10, 'arrived', NULL, NULL, 'm1', '{"t": 10.0, "event": "arrived", "robot": "m1", "at": "d"}'),
	(28, 10, 'finished', NULL, 's5-1', NULL, '{"t": 10.0, "event": "finished", "run": "s5-1"}'),
	(29, 10, 'completed', 'done', NULL, NULL, '{"t": 10.0, "event": "completed", "task": "done"}'),
	(30, 10, 'departed', NULL, NULL, 'm1', '{"t": 10.0, "event": "departed", "robot": "m1", "from": "d", "to": "e"}'),
	(31, 14, 'arrived', NULL, NULL, 'c1', '{"t": 14.0, "event": "arrived", "robot": "c1", "at": "d"}'),
	(32, 14, 'arrived', NULL, NULL, 'c2', '{"t": 14.0, "event": "arrived", "robot": "c2", "at": "d"}'),
	(33, 14, 'arrived', NULL, NULL, 'a0', '{"t": 14.0, "event": "arrived", "robot": "a0", "at": "f"}'),
	(34, 14, 'departed', NULL, NULL, 'c1', '{"t": 14.0, "event": "departed", "robot": "c1", "from": "d", "to": "e"}'),
	(35, 14, 'departed', NULL, NULL, 'c2', '{"t": 14.0, "event": "departed", "robot": "c2", "from": "d", "to": "e"}'),
	(36, 20, 'arrived', NULL, NULL, 'm1', '{"t": 20.0, "event": "arrived", "robot": "m1", "at": "e"}'),
	(37, 20, 'departed', NULL, NULL, 'm1', '{"t": 20.0, "event": "departed", "robot": "m1", "from": "e", "to": "f"}'),
	(38, 24, 'arrived', NULL, NULL, 'c1', '{"t": 24.0, "event": "arrived", "robot": "c1", "at": "e"}'),
	(39, 24, 'arrived', NULL, NULL, 'c2', '{"t": 24.0, "event": "arrived", "robot": "c2", "at": "e"}'),
	(40, 24, 'departed', NULL, NULL, 'c1', '{"t": 24.0, "event": "departed", "robot": "c1", "from": "e", "to": "f"}'),
	(41, 24, 'departed', NULL, NULL, 'c2', '{"t": 24.0, "event": "departed", "robot": "c2", "from": "e", "to": "f"}'),
	(42, 25, 'submitted', 'bin', NULL, NULL, '{"t": 25.0, "event": "submitted", "task": "bin", "formula": "F deliver(bin, d, c)", "priority": 1.0, "robots": ["p1"]}'),
	(43, 25, 'released', 'bin', NULL, NULL, '{"t": 25.0, "event": "released", "task": "bin"}'),
	(44, 25, 'started', NULL, 's23-1', NULL, '{"t": 25.0, "event": "started", "run": "s23-1", "behavior": "deliver", "object": "bin", "from": "d", "to": "c", "team": {"p1": "fetch"}}'),
	(45, 26, 'submitted', 'late', NULL, NULL, '{"t": 26.0, "event": "submitted", "task": "late", "formula": "F scan(c)", "priority": 1.0, "not_before": 60.0, "preempt": true}'),
	(46, 26, 'waiting', 'late', NULL, NULL, '{"t": 26.0, "event": "waiting", "task": "late", "reason": "it is not to start until 1 min after its submission"}'),
	(47, 29, 'loaded', NULL, 's23-1', NULL, '{"t": 29.0, "event": "loaded", "run": "s23-1"}'),
	(48, 29, 'departed', NULL, NULL, 'p1', '{"t": 29.0, "event": "departed", "robot": "p1", "from": "d", "to": "e"}'),
	(49, 30, 'arrived', NULL, NULL, 'm1', '{"t": 30.0, "event": "arrived", "robot": "m1", "at": "f"}'),
	(50, 30, 'started', NULL, 's6-1', NULL, '{"t": 30.0, "event": "started", "run": "s6-1", "behavior": "mop", "object": null, "from": "f", "to": "f", "team": {"m1": "clean"}}'),
	(51, 30, 'started', NULL, 's11-1', NULL, '{"t": 30.0, "event": "started", "run": "s11-1", "behavior": "scan", "object": null, "from": "f", "to": "f", "team": {"a0": "scan"}}'),
	(52, 33, 'robot_failed', NULL, NULL, 'm1', '{"t": 33.0, "event": "robot_failed", "robot": "m1"}'),
	(53, 33, 'interrupted', NULL, 's6-1', NULL, '{"t": 33.0, "event": "interrupted", "run": "s6-1", "at": "f"}'),
	(54, 33, 'blocked', 'shared', NULL, NULL, '{"t": 33.0, "event": "blocked", "task": "shared", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}'),
	(55, 33, 'blocked', '消毒 1', NULL, NULL, '{"t": 33.0, "event": "blocked", "task": "消毒 1", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}'),
	(56, 33, 'blocked', 'carry', NULL, NULL, '{"t": 33.0, "event": "blocked", "task": "carry", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}'),
	(57, 34, 'arrived', NULL, NULL, 'c1', '{"t": 34.0, "event": "arrived", "robot": "c1", "at": "f"}'),
	(58, 34, 'arrived', NULL, NULL, 'c2', '{"t": 34.0, "event": "arrived", "robot": "c2", "at": "f"}'),
	(59, 34, 'finished', NULL, 's12-1', NULL, '{"t": 34.0, "event": "finished", "run": "s12-1"}'),
	(60, 35, 'submitted', 'next', NULL, NULL, '{"t": 35.0, "event": "submitted", "task": "next", "formula": "F(scan(b) & X scan(c)) & F(at(a0, d) & mop(d))", "priority": 1.0}'),
	(61, 35, 'waiting', 'next', NULL, NULL, '{"t": 35.0, "event": "waiting", "task": "next", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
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
ALTER TABLE ONLY public.rules
    ADD CONSTRAINT rules_pkey PRIMARY KEY ("position");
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
