BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE assignments (
	position INTEGER NOT NULL, 
	subtask TEXT NOT NULL, 
	acts TEXT NOT NULL, 
	teams TEXT NOT NULL, 
	tasks TEXT NOT NULL, 
	starts_at DOUBLE NOT NULL, 
	ends_at DOUBLE NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "assignments" VALUES(1,'s11','[{"behavior": "scan", "object": null, "origin": "f", "destination": "f"}]','[{"a0": "scan"}]','["消毒 1"]',30.0,40.0,'{"after": {"s6": false}}');
INSERT INTO "assignments" VALUES(1025,'s12-1','[{"behavior": "move", "object": "box1", "origin": "f", "destination": "f"}]','[{"c1": "carry", "c2": "carry"}]','["carry"]',34.0,34.0,'{"after": {}}');
INSERT INTO "assignments" VALUES(1026,'s23-1','[{"behavior": "deliver", "object": "bin", "origin": "e", "destination": "c"}]','[{"p1": "fetch"}]','["bin"]',39.0,62.0,'{"after": {}}');
INSERT INTO "assignments" VALUES(5120,'s13','[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]','[{"a0": "scan"}]','["carry"]',40.0,45.0,'{"after": {"s12": true}}');
CREATE TABLE bindings (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	live_subtask TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "bindings" VALUES(0,1024,1,'s5');
INSERT INTO "bindings" VALUES(1,1024,1,'s5');
INSERT INTO "bindings" VALUES(1,2048,2,'s6');
INSERT INTO "bindings" VALUES(3,1024,1,'s9');
INSERT INTO "bindings" VALUES(3,2048,2,'s10');
INSERT INTO "bindings" VALUES(4,1024,1,'s6');
INSERT INTO "bindings" VALUES(4,2048,2,'s11');
INSERT INTO "bindings" VALUES(5,1024,1,'s12');
INSERT INTO "bindings" VALUES(5,2048,2,'s13');
INSERT INTO "bindings" VALUES(5,2049,4,'s16');
INSERT INTO "bindings" VALUES(7,1024,1,'s23');
CREATE TABLE closed_lanes (
	position INTEGER NOT NULL, 
	origin TEXT NOT NULL, 
	destination TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "closed_lanes" VALUES(1024,'b','room');
INSERT INTO "closed_lanes" VALUES(2048,'room','b');
CREATE TABLE decisions (
	position INTEGER NOT NULL, 
	decision TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "decisions" VALUES(1,'{"award": {"job": "s12-1", "teams": [{"c1": "carry", "c2": "carry"}], "posts": []}}');
INSERT INTO "decisions" VALUES(2,'{"award": {"job": "s23-1", "teams": [{"p1": "fetch"}], "posts": []}}');
INSERT INTO "decisions" VALUES(5120,'{"award": {"job": "s13", "teams": [{"a0": "scan"}], "posts": []}}');
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT, 
	PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('origin','1800000000.0');
INSERT INTO "facts" VALUES('fired','{"hourly": 1800000000.0}');
CREATE TABLE head (
	id INTEGER NOT NULL, 
	fence INTEGER NOT NULL, 
	serial INTEGER NOT NULL, 
	t DOUBLE NOT NULL, 
	wall DOUBLE, 
	counters TEXT, alarm BOOLEAN DEFAULT 0 NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "head" VALUES(1,1,22,36.0,1800000036.0,'{"lines": 62, "commands": 18, "subtasks": 24, "tasks": 10}',0);
CREATE TABLE objects (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	type TEXT NOT NULL, 
	at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "objects" VALUES(1,'box1','box','f','{}');
INSERT INTO "objects" VALUES(2,'bin','box','d','{}');
CREATE TABLE played (
	mark TEXT NOT NULL, 
	PRIMARY KEY (mark)
);
INSERT INTO "played" VALUES('submitted:0bb1c9383448e5060327530066bb9271:1');
INSERT INTO "played" VALUES('submitted:07b11d0c437f20703317844a5d969f29:1');
INSERT INTO "played" VALUES('submitted:6937d4ad0f87b926e141546ae6d56d6e:1');
INSERT INTO "played" VALUES('submitted:b7dce8a751e68e7f673a79e8eadd50d1:1');
INSERT INTO "played" VALUES('submitted:3e0b0680e3b269ad2747d7e1fb275857:1');
INSERT INTO "played" VALUES('submitted:2ece960283654a43d7f0198b4378b342:1');
INSERT INTO "played" VALUES('cancelled:aa4f07ca9ee7510c4a999d3b8dbc6990:1');
INSERT INTO "played" VALUES('lane_closed:d993f0c94e811bbee5b6b870eecc896d:1');
INSERT INTO "played" VALUES('robot_joined:b821b7c7f65527a0d120908bd703c0db:1');
INSERT INTO "played" VALUES('object_appeared:c2b8fd1f1e1acdaa3c6718c2e8ab6980:1');
INSERT INTO "played" VALUES('submitted:8cbb3bcdc3acfc6ecf918ea765791346:1');
INSERT INTO "played" VALUES('rule_removed:7e8a8759f566bb0492cba73de350d116:1');
INSERT INTO "played" VALUES('rule_added:1a1382f8fa7cb5952b20e103935697bb:1');
INSERT INTO "played" VALUES('robot_joined:4e762e4041cb4cdd88c4c7d8657d29f8:1');
INSERT INTO "played" VALUES('submitted:239098ac735a8ea736cfc326418da38f:1');
INSERT INTO "played" VALUES('submitted:8b103e7c612e1838c678b8aa3aadfa19:1');
INSERT INTO "played" VALUES('robot_failed:a6201fdff41efac49da5c8a659665c2e:1');
INSERT INTO "played" VALUES('submitted:ca5f0a3d6ed927a4abe0e5bb225fb763:1');
CREATE TABLE progress (
	task INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	started BOOLEAN NOT NULL, 
	finished BOOLEAN NOT NULL, 
	PRIMARY KEY (task, subtask)
);
INSERT INTO "progress" VALUES(0,0,1,1);
INSERT INTO "progress" VALUES(0,1,1,1);
INSERT INTO "progress" VALUES(1,0,1,1);
INSERT INTO "progress" VALUES(1,1,1,1);
INSERT INTO "progress" VALUES(3,0,1,1);
INSERT INTO "progress" VALUES(4,0,1,1);
INSERT INTO "progress" VALUES(5,0,1,1);
INSERT INTO "progress" VALUES(5,1,1,1);
INSERT INTO "progress" VALUES(7,0,1,1);
INSERT INTO "progress" VALUES(7,1,1,0);
INSERT INTO "progress" VALUES(1,2,1,0);
INSERT INTO "progress" VALUES(4,1,1,0);
INSERT INTO "progress" VALUES(4,2,1,0);
CREATE TABLE relations (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	source INTEGER, 
	target INTEGER, 
	details TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "relations" VALUES(0,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(1,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(1,1,0,'order',0,2,'{"strict": false}');
INSERT INTO "relations" VALUES(2,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(2,1,0,'ban',0,NULL,'{"clause": [{"act": {"behavior": "mop", "object": null, "origin": "a", "destination": "a"}}]}');
INSERT INTO "relations" VALUES(3,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(3,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(4,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(4,1,0,'order',1,2,'{"strict": false}');
INSERT INTO "relations" VALUES(4,2,0,'ban',0,1,'{"clause": [{"at": {"who": "m1", "region": "room"}}]}');
INSERT INTO "relations" VALUES(5,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(5,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(5,2,0,'choice',NULL,NULL,'{"id": 5, "parts": [1, 2]}');
INSERT INTO "relations" VALUES(5,3,1,'order',0,3,'{"strict": false}');
INSERT INTO "relations" VALUES(5,4,2,'order',0,4,'{"strict": false}');
INSERT INTO "relations" VALUES(6,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(7,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(8,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(9,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(9,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(9,2,0,'order',0,3,'{"strict": false}');
INSERT INTO "relations" VALUES(9,3,0,'hold',3,3,'{"atom": {"who": "a0", "region": "d"}}');
INSERT INTO "relations" VALUES(9,4,0,'succession',1,2,'{"asks": [{"behavior": "scan", "object": null, "origin": "b", "destination": "b"}, {"behavior": "scan", "object": null, "origin": "c", "destination": "c"}, {"behavior": "mop", "object": null, "origin": "d", "destination": "d"}], "guard": []}');
CREATE TABLE robots (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	type TEXT NOT NULL, 
	at TEXT NOT NULL, 
	adapter TEXT NOT NULL, 
	failed BOOLEAN NOT NULL, 
	paused BOOLEAN NOT NULL, 
	commands TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "robots" VALUES(1,'c1','carrier','f','simulator',0,0,'[]','{"options": {}, "since": 34.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO "robots" VALUES(2,'c2','carrier','f','simulator',0,0,'[]','{"options": {}, "since": 34.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO "robots" VALUES(3,'m1','cleaner','f','simulator',1,0,'[]','{"options": {}, "since": 30.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO "robots" VALUES(4,'s1','scout','a','simulator',0,0,'[]','{"options": {}, "since": 10.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO "robots" VALUES(5,'a0','scout','f','simulator',0,0,'[{"perform": {"id": 16, "robot": "a0", "run": "s11-1", "behavior": "scan", "action": "scan", "object": null, "region": "f", "seconds": 10.0, "stage": null}}]','{"options": {"serial": "7"}, "since": 30.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
INSERT INTO "robots" VALUES(6,'p1','porter','d','simulator',0,0,'[{"drive": {"id": 14, "robot": "p1", "origin": "d", "destination": "e"}}]','{"options": {}, "since": 29.0, "stranded": false, "lagging": false, "owed": [], "displaced": false}');
CREATE TABLE rules (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	formula TEXT, 
	line INTEGER, 
	details TEXT, 
	PRIMARY KEY (position)
);
INSERT INTO "rules" VALUES(1024,'lifted',NULL,NULL,NULL);
INSERT INTO "rules" VALUES(2048,'quiet','G !at(porter, room)',25,'{"clauses": [[{"at": {"who": "porter", "region": "room"}}]]}');
CREATE TABLE runs (
	line INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	subtask TEXT NOT NULL, 
	behavior TEXT NOT NULL, 
	object TEXT, 
	origin TEXT, 
	destination TEXT NOT NULL, 
	team TEXT NOT NULL, 
	at TEXT NOT NULL, 
	started_at DOUBLE NOT NULL, 
	ended_at DOUBLE, 
	outcome TEXT, 
	details TEXT NOT NULL, 
	PRIMARY KEY (line)
);
INSERT INTO "runs" VALUES(12,'s12-1','s12','move','box1','a','f','{"c1": "carry", "c2": "carry"}','f',0.0,34.0,'finished','{"staffed_at": 0.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "finished", "keeps_object": true, "carriers": {}, "tasks": ["carry"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
INSERT INTO "runs" VALUES(14,'s5-1','s5','scan',NULL,'a','a','{"s1": "scan"}','a',0.0,10.0,'finished','{"staffed_at": 0.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "finished", "keeps_object": true, "carriers": {}, "tasks": ["done", "shared"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
INSERT INTO "runs" VALUES(44,'s23-1','s23','deliver','bin','d','c','{"p1": "fetch"}','d',25.0,NULL,NULL,'{"staffed_at": 25.0, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null, "phase": "driving", "keeps_object": true, "carriers": {"p1": "fetch"}, "tasks": ["bin"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
INSERT INTO "runs" VALUES(50,'s6-1','s6','mop',NULL,'f','f','{}','f',30.0,NULL,NULL,'{"staffed_at": 30.0, "seconds_left": 20.0, "failures": 0, "barred": [], "stops_at": null, "phase": "interrupted", "keeps_object": true, "carriers": {}, "tasks": ["shared", "消毒 1"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
INSERT INTO "runs" VALUES(51,'s11-1','s11','scan',NULL,'f','f','{"a0": "scan"}','f',30.0,NULL,NULL,'{"staffed_at": 30.0, "seconds_left": 10.0, "failures": 0, "barred": [], "stops_at": null, "phase": "acting", "keeps_object": true, "carriers": {}, "tasks": ["消毒 1"], "load_moved": false, "due": [], "unconfirmed": false, "complaints": {}, "yields": false, "preempted_for": []}');
CREATE TABLE subtasks (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	acts TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "subtasks" VALUES(0,0,0,1,'[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(1,0,0,1,'[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(1,1,0,2,'[{"behavior": "mop", "object": null, "origin": "f", "destination": "f"}]');
INSERT INTO "subtasks" VALUES(2,0,0,1,'[{"behavior": "mop", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(3,0,0,1,'[{"behavior": "lift", "object": null, "origin": "e", "destination": "e"}]');
INSERT INTO "subtasks" VALUES(3,1,0,2,'[{"behavior": "lift", "object": null, "origin": "room", "destination": "room"}]');
INSERT INTO "subtasks" VALUES(4,0,0,1,'[{"behavior": "mop", "object": null, "origin": "f", "destination": "f"}]');
INSERT INTO "subtasks" VALUES(4,1,0,2,'[{"behavior": "scan", "object": null, "origin": "f", "destination": "f"}]');
INSERT INTO "subtasks" VALUES(5,0,0,1,'[{"behavior": "move", "object": "box1", "origin": null, "destination": "f"}]');
INSERT INTO "subtasks" VALUES(5,1,0,2,'[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]');
INSERT INTO "subtasks" VALUES(5,2,1,3,'[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]');
INSERT INTO "subtasks" VALUES(5,3,2,4,'[{"behavior": "mop", "object": null, "origin": "e", "destination": "e"}]');
INSERT INTO "subtasks" VALUES(6,0,0,1,'[{"behavior": "scan", "object": null, "origin": "room", "destination": "room"}]');
INSERT INTO "subtasks" VALUES(7,0,0,1,'[{"behavior": "deliver", "object": "bin", "origin": "d", "destination": "c"}]');
INSERT INTO "subtasks" VALUES(8,0,0,1,'[{"behavior": "scan", "object": null, "origin": "c", "destination": "c"}]');
INSERT INTO "subtasks" VALUES(9,0,0,1,'[{"behavior": "scan", "object": null, "origin": "b", "destination": "b"}]');
INSERT INTO "subtasks" VALUES(9,1,0,2,'[{"behavior": "scan", "object": null, "origin": "c", "destination": "c"}]');
INSERT INTO "subtasks" VALUES(9,2,0,3,'[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]');
CREATE TABLE task_counts (
	state TEXT NOT NULL, 
	count INTEGER NOT NULL, 
	PRIMARY KEY (state)
);
INSERT INTO "task_counts" VALUES('active',1);
INSERT INTO "task_counts" VALUES('rejected',1);
INSERT INTO "task_counts" VALUES('cancelled',1);
INSERT INTO "task_counts" VALUES('waiting',3);
INSERT INTO "task_counts" VALUES('completed',1);
INSERT INTO "task_counts" VALUES('blocked',3);
CREATE TABLE tasks (
	number INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	formula TEXT NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT, 
	priority DOUBLE NOT NULL, 
	deadline DOUBLE, 
	submitted_at DOUBLE NOT NULL, 
	ended_at DOUBLE, 
	translated BOOLEAN NOT NULL, 
	picks TEXT, 
	request TEXT, 
	details TEXT NOT NULL, 
	PRIMARY KEY (number)
);
INSERT INTO "tasks" VALUES(0,'done','F scan(a)','completed',NULL,1.0,NULL,0.0,10.0,1,'{}',NULL,'{"release_line": 6, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(1,'shared','F scan(a) & F mop(f)','blocked','mop needs 1 robot that can "clean"; m1 has failed',1.0,NULL,0.0,NULL,1,'{}',NULL,'{"release_line": 7, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(2,'impossible','F mop(a) & G !mop(a)','rejected','it asks for mop(a), which it also forbids',1.0,NULL,0.0,0.0,1,NULL,NULL,'{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(3,'dropped','F(lift(e) & X F lift(room))','cancelled',NULL,1.0,NULL,0.0,2.0,1,'{}',NULL,'{"release_line": 9, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(4,'消毒 1','!at(m1, room) U (mop(f) & F scan(f))','blocked','mop needs 1 robot that can "clean"; m1 has failed',2.0,300.0,0.0,NULL,1,'{}',NULL,'{"release_line": 10, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(5,'carry','seq(move(box1, _, f), inspect(box1, f)) & (F mop(d) | F mop(e))','blocked','mop needs 1 robot that can "clean"; m1 has failed',1.0,NULL,0.0,NULL,1,'{"5": 1}',NULL,'{"release_line": 11, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(6,'shut out','F scan(room)','waiting','scan needs 1 robot that can "scan"; the lane from b to room is closed, which leaves s1 no way to room',1.0,NULL,6.0,NULL,1,NULL,NULL,'{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(7,'bin','F deliver(bin, d, c)','active',NULL,1.0,NULL,25.0,NULL,1,'{}',NULL,'{"release_line": 43, "forfeited": [], "broken": null, "robots": ["p1"], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
INSERT INTO "tasks" VALUES(8,'late','F scan(c)','waiting','it is not to start until 1 min after its submission',1.0,NULL,26.0,NULL,1,NULL,NULL,'{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": 60.0, "preempt": true, "leads": null}');
INSERT INTO "tasks" VALUES(9,'next','F(scan(b) & X scan(c)) & F(at(a0, d) & mop(d))','waiting','mop needs 1 robot that can "clean"; m1 has failed',1.0,NULL,35.0,NULL,1,NULL,'{"name": "next"}','{"release_line": null, "forfeited": [], "broken": null, "robots": [], "same_robot": false, "not_before": null, "preempt": false, "leads": null}');
CREATE TABLE trace (
	position INTEGER NOT NULL, 
	t DOUBLE NOT NULL, 
	event TEXT NOT NULL, 
	task TEXT, 
	run TEXT, 
	robot TEXT, 
	line TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "trace" VALUES(0,0.0,'submitted','done',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "done", "formula": "F scan(a)", "priority": 1.0}');
INSERT INTO "trace" VALUES(1,0.0,'submitted','shared',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "shared", "formula": "F scan(a) & F mop(f)", "priority": 1.0}');
INSERT INTO "trace" VALUES(2,0.0,'submitted','impossible',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "impossible", "formula": "F mop(a) & G !mop(a)", "priority": 1.0}');
INSERT INTO "trace" VALUES(3,0.0,'submitted','dropped',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "dropped", "formula": "F(lift(e) & X F lift(room))", "priority": 1.0}');
INSERT INTO "trace" VALUES(4,0.0,'submitted','消毒 1',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "消毒 1", "formula": "!at(m1, room) U (mop(f) & F scan(f))", "priority": 2.0, "deadline": 300.0}');
INSERT INTO "trace" VALUES(5,0.0,'submitted','carry',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "carry", "formula": "seq(move(box1, _, f), inspect(box1, f)) & (F mop(d) | F mop(e))", "priority": 1.0}');
INSERT INTO "trace" VALUES(6,0.0,'released','done',NULL,NULL,'{"t": 0.0, "event": "released", "task": "done"}');
INSERT INTO "trace" VALUES(7,0.0,'released','shared',NULL,NULL,'{"t": 0.0, "event": "released", "task": "shared"}');
INSERT INTO "trace" VALUES(8,0.0,'rejected','impossible',NULL,NULL,'{"t": 0.0, "event": "rejected", "task": "impossible", "reason": "it asks for mop(a), which it also forbids"}');
INSERT INTO "trace" VALUES(9,0.0,'released','dropped',NULL,NULL,'{"t": 0.0, "event": "released", "task": "dropped"}');
INSERT INTO "trace" VALUES(10,0.0,'released','消毒 1',NULL,NULL,'{"t": 0.0, "event": "released", "task": "消毒 1"}');
INSERT INTO "trace" VALUES(11,0.0,'released','carry',NULL,NULL,'{"t": 0.0, "event": "released", "task": "carry"}');
INSERT INTO "trace" VALUES(12,0.0,'started',NULL,'s12-1',NULL,'{"t": 0.0, "event": "started", "run": "s12-1", "behavior": "move", "object": "box1", "from": "a", "to": "f", "team": {"c1": "carry", "c2": "carry"}}');
INSERT INTO "trace" VALUES(13,0.0,'departed',NULL,NULL,'m1','{"t": 0.0, "event": "departed", "robot": "m1", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(14,0.0,'started',NULL,'s5-1',NULL,'{"t": 0.0, "event": "started", "run": "s5-1", "behavior": "scan", "object": null, "from": "a", "to": "a", "team": {"s1": "scan"}}');
INSERT INTO "trace" VALUES(15,2.0,'cancelled','dropped',NULL,NULL,'{"t": 2.0, "event": "cancelled", "task": "dropped"}');
INSERT INTO "trace" VALUES(16,3.0,'lane_closed',NULL,NULL,NULL,'{"t": 3.0, "event": "lane_closed", "from": "b", "to": "room"}');
INSERT INTO "trace" VALUES(17,4.0,'robot_joined',NULL,NULL,'a0','{"t": 4.0, "event": "robot_joined", "robot": "a0", "type": "scout", "at": "c", "adapter": "simulator", "options": {"serial": "7"}}');
INSERT INTO "trace" VALUES(18,4.0,'departed',NULL,NULL,'c1','{"t": 4.0, "event": "departed", "robot": "c1", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(19,4.0,'departed',NULL,NULL,'c2','{"t": 4.0, "event": "departed", "robot": "c2", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(20,4.0,'departed',NULL,NULL,'a0','{"t": 4.0, "event": "departed", "robot": "a0", "from": "c", "to": "f"}');
INSERT INTO "trace" VALUES(21,5.0,'object_appeared',NULL,NULL,NULL,'{"t": 5.0, "event": "object_appeared", "object": "bin", "type": "box", "at": "d"}');
INSERT INTO "trace" VALUES(22,6.0,'submitted','shut out',NULL,NULL,'{"t": 6.0, "event": "submitted", "task": "shut out", "formula": "F scan(room)", "priority": 1.0}');
INSERT INTO "trace" VALUES(23,6.0,'waiting','shut out',NULL,NULL,'{"t": 6.0, "event": "waiting", "task": "shut out", "reason": "scan needs 1 robot that can \"scan\"; the lane from b to room is closed, which leaves s1 no way to room"}');
INSERT INTO "trace" VALUES(24,7.0,'rule_removed',NULL,NULL,NULL,'{"t": 7.0, "event": "rule_removed", "rule": "lifted"}');
INSERT INTO "trace" VALUES(25,8.0,'rule_added',NULL,NULL,NULL,'{"t": 8.0, "event": "rule_added", "rule": "quiet", "formula": "G !at(porter, room)"}');
INSERT INTO "trace" VALUES(26,9.0,'robot_joined',NULL,NULL,'p1','{"t": 9.0, "event": "robot_joined", "robot": "p1", "type": "porter", "at": "d", "adapter": "simulator"}');
INSERT INTO "trace" VALUES(27,10.0,'arrived',NULL,NULL,'m1','{"t": 10.0, "event": "arrived", "robot": "m1", "at": "d"}');
INSERT INTO "trace" VALUES(28,10.0,'finished',NULL,'s5-1',NULL,'{"t": 10.0, "event": "finished", "run": "s5-1"}');
INSERT INTO "trace" VALUES(29,10.0,'completed','done',NULL,NULL,'{"t": 10.0, "event": "completed", "task": "done"}');
INSERT INTO "trace" VALUES(30,10.0,'departed',NULL,NULL,'m1','{"t": 10.0, "event": "departed", "robot": "m1", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(31,14.0,'arrived',NULL,NULL,'c1','{"t": 14.0, "event": "arrived", "robot": "c1", "at": "d"}');
INSERT INTO "trace" VALUES(32,14.0,'arrived',NULL,NULL,'c2','{"t": 14.0, "event": "arrived", "robot": "c2", "at": "d"}');
INSERT INTO "trace" VALUES(33,14.0,'arrived',NULL,NULL,'a0','{"t": 14.0, "event": "arrived", "robot": "a0", "at": "f"}');
INSERT INTO "trace" VALUES(34,14.0,'departed',NULL,NULL,'c1','{"t": 14.0, "event": "departed", "robot": "c1", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(35,14.0,'departed',NULL,NULL,'c2','{"t": 14.0, "event": "departed", "robot": "c2", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(36,20.0,'arrived',NULL,NULL,'m1','{"t": 20.0, "event": "arrived", "robot": "m1", "at": "e"}');
INSERT INTO "trace" VALUES(37,20.0,'departed',NULL,NULL,'m1','{"t": 20.0, "event": "departed", "robot": "m1", "from": "e", "to": "f"}');
INSERT INTO "trace" VALUES(38,24.0,'arrived',NULL,NULL,'c1','{"t": 24.0, "event": "arrived", "robot": "c1", "at": "e"}');
INSERT INTO "trace" VALUES(39,24.0,'arrived',NULL,NULL,'c2','{"t": 24.0, "event": "arrived", "robot": "c2", "at": "e"}');
INSERT INTO "trace" VALUES(40,24.0,'departed',NULL,NULL,'c1','{"t": 24.0, "event": "departed", "robot": "c1", "from": "e", "to": "f"}');
INSERT INTO "trace" VALUES(41,24.0,'departed',NULL,NULL,'c2','{"t": 24.0, "event": "departed", "robot": "c2", "from": "e", "to": "f"}');
INSERT INTO "trace" VALUES(42,25.0,'submitted','bin',NULL,NULL,'{"t": 25.0, "event": "submitted", "task": "bin", "formula": "F deliver(bin, d, c)", "priority": 1.0, "robots": ["p1"]}');
INSERT INTO "trace" VALUES(43,25.0,'released','bin',NULL,NULL,'{"t": 25.0, "event": "released", "task": "bin"}');
INSERT INTO "trace" VALUES(44,25.0,'started',NULL,'s23-1',NULL,'{"t": 25.0, "event": "started", "run": "s23-1", "behavior": "deliver", "object": "bin", "from": "d", "to": "c", "team": {"p1": "fetch"}}');
INSERT INTO "trace" VALUES(45,26.0,'submitted','late',NULL,NULL,'{"t": 26.0, "event": "submitted", "task": "late", "formula": "F scan(c)", "priority": 1.0, "not_before": 60.0, "preempt": true}');
INSERT INTO "trace" VALUES(46,26.0,'waiting','late',NULL,NULL,'{"t": 26.0, "event": "waiting", "task": "late", "reason": "it is not to start until 1 min after its submission"}');
INSERT INTO "trace" VALUES(47,29.0,'loaded',NULL,'s23-1',NULL,'{"t": 29.0, "event": "loaded", "run": "s23-1"}');
INSERT INTO "trace" VALUES(48,29.0,'departed',NULL,NULL,'p1','{"t": 29.0, "event": "departed", "robot": "p1", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(49,30.0,'arrived',NULL,NULL,'m1','{"t": 30.0, "event": "arrived", "robot": "m1", "at": "f"}');
INSERT INTO "trace" VALUES(50,30.0,'started',NULL,'s6-1',NULL,'{"t": 30.0, "event": "started", "run": "s6-1", "behavior": "mop", "object": null, "from": "f", "to": "f", "team": {"m1": "clean"}}');
INSERT INTO "trace" VALUES(51,30.0,'started',NULL,'s11-1',NULL,'{"t": 30.0, "event": "started", "run": "s11-1", "behavior": "scan", "object": null, "from": "f", "to": "f", "team": {"a0": "scan"}}');
INSERT INTO "trace" VALUES(52,33.0,'robot_failed',NULL,NULL,'m1','{"t": 33.0, "event": "robot_failed", "robot": "m1"}');
INSERT INTO "trace" VALUES(53,33.0,'interrupted',NULL,'s6-1',NULL,'{"t": 33.0, "event": "interrupted", "run": "s6-1", "at": "f"}');
INSERT INTO "trace" VALUES(54,33.0,'blocked','shared',NULL,NULL,'{"t": 33.0, "event": "blocked", "task": "shared", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
INSERT INTO "trace" VALUES(55,33.0,'blocked','消毒 1',NULL,NULL,'{"t": 33.0, "event": "blocked", "task": "消毒 1", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
INSERT INTO "trace" VALUES(56,33.0,'blocked','carry',NULL,NULL,'{"t": 33.0, "event": "blocked", "task": "carry", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
INSERT INTO "trace" VALUES(57,34.0,'arrived',NULL,NULL,'c1','{"t": 34.0, "event": "arrived", "robot": "c1", "at": "f"}');
INSERT INTO "trace" VALUES(58,34.0,'arrived',NULL,NULL,'c2','{"t": 34.0, "event": "arrived", "robot": "c2", "at": "f"}');
INSERT INTO "trace" VALUES(59,34.0,'finished',NULL,'s12-1',NULL,'{"t": 34.0, "event": "finished", "run": "s12-1"}');
INSERT INTO "trace" VALUES(60,35.0,'submitted','next',NULL,NULL,'{"t": 35.0, "event": "submitted", "task": "next", "formula": "F(scan(b) & X scan(c)) & F(at(a0, d) & mop(d))", "priority": 1.0}');
INSERT INTO "trace" VALUES(61,35.0,'waiting','next',NULL,NULL,'{"t": 35.0, "event": "waiting", "task": "next", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
CREATE INDEX tasks_by_end ON tasks (ended_at);
CREATE INDEX tasks_by_name ON tasks (name);
CREATE INDEX tasks_by_state ON tasks (state, number);
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_id ON runs (id);
COMMIT;
