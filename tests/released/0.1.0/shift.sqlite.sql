BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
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
INSERT INTO "assignments" VALUES(1,'s2-1','[{"behavior": "move", "object": "box1", "origin": "f", "destination": "f"}]','[{"c1": "carry", "c2": "carry"}]','["carry"]',3.47434156300005270168e+01,3.47434156300005270168e+01,'{"after": {}}');
INSERT INTO "assignments" VALUES(2,'s8','[{"behavior": "scan", "object": null, "origin": "e", "destination": "e"}]','[{"s1": "scan"}]','["round-25"]',4.06867898499967850511e+01,5.06867898499967850511e+01,'{"after": {}}');
INSERT INTO "assignments" VALUES(5120,'s3','[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]','[{"s1": "scan"}]','["carry"]',6.06867898499967850511e+01,6.56867898499967850511e+01,'{"after": {"s2": true}}');
CREATE TABLE bindings (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	live_subtask TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "bindings" VALUES(0,1024,1,'s1');
INSERT INTO "bindings" VALUES(1,1024,1,'s2');
INSERT INTO "bindings" VALUES(1,2048,2,'s3');
INSERT INTO "bindings" VALUES(2,1024,1,'s4');
INSERT INTO "bindings" VALUES(2,2048,2,'s5');
INSERT INTO "bindings" VALUES(3,1024,1,'s1');
INSERT INTO "bindings" VALUES(4,1024,1,'s6');
INSERT INTO "bindings" VALUES(4,2048,2,'s7');
INSERT INTO "bindings" VALUES(5,1024,1,'s8');
CREATE TABLE closed_lanes (
	position INTEGER NOT NULL, 
	origin TEXT NOT NULL, 
	destination TEXT NOT NULL, 
	PRIMARY KEY (position)
);
CREATE TABLE decisions (
	position INTEGER NOT NULL, 
	decision TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "decisions" VALUES(1,'{"award": {"job": "s2-1", "teams": [{"c1": "carry", "c2": "carry"}], "posts": []}}');
INSERT INTO "decisions" VALUES(2,'{"award": {"job": "s8", "teams": [{"s1": "scan"}], "posts": []}}');
INSERT INTO "decisions" VALUES(5120,'{"award": {"job": "s3", "teams": [{"s1": "scan"}], "posts": []}}');
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT, 
	PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('origin','1798140970.9853773');
INSERT INTO "facts" VALUES('fired','{"every:round": 25.0}');
INSERT INTO "facts" VALUES('scenario','{"world": "fa93ffc9d95cb9acd6b05d31f2b6d49b", "robots": {"c1": "3d9f32029632d156bc72517221153794", "c2": "3d9f32029632d156bc72517221153794", "m1": "038b30a727449012c2c77ce975ab58b9", "s1": "0932eeed1e88dfbec1511b48e0eea60f"}, "objects": ["box1"]}');
CREATE TABLE head (
	id INTEGER NOT NULL, 
	fence INTEGER NOT NULL, 
	serial INTEGER NOT NULL, 
	t DOUBLE NOT NULL, 
	wall DOUBLE, 
	counters TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "head" VALUES(1,1,12,2.5190817860002425732e+01,1.79814097615242838865e+09,'{"lines": 35, "commands": 13, "subtasks": 8, "tasks": 6}');
CREATE TABLE objects (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	type TEXT NOT NULL, 
	at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "objects" VALUES(1,'box1','box','e','{}');
CREATE TABLE played (
	mark TEXT NOT NULL, 
	PRIMARY KEY (mark)
);
INSERT INTO "played" VALUES('submitted:0bb1c9383448e5060327530066bb9271:1');
INSERT INTO "played" VALUES('submitted:2ece960283654a43d7f0198b4378b342:1');
INSERT INTO "played" VALUES('submitted:b8ac7a60ff87a148cd4ab3c9ead69b9a:1');
INSERT INTO "played" VALUES('submitted:e7b28f6b342cb9fe4fe171f6f02275c1:1');
INSERT INTO "played" VALUES('robot_failed:c16d4fe7cb790f700d1d2292599149d1:1');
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
INSERT INTO "progress" VALUES(1,1,1,0);
INSERT INTO "progress" VALUES(2,0,1,1);
INSERT INTO "progress" VALUES(2,1,1,0);
INSERT INTO "progress" VALUES(3,0,1,1);
INSERT INTO "progress" VALUES(3,1,1,1);
INSERT INTO "progress" VALUES(4,0,1,1);
INSERT INTO "progress" VALUES(4,1,1,0);
INSERT INTO "progress" VALUES(5,0,1,1);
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
INSERT INTO "relations" VALUES(1,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(2,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(2,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(3,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(3,1,0,'hold',0,1,'{"atom": {"who": "c1", "region": "a"}}');
INSERT INTO "relations" VALUES(4,0,0,'order',0,1,'{"strict": false}');
INSERT INTO "relations" VALUES(4,1,0,'order',1,2,'{"strict": true}');
INSERT INTO "relations" VALUES(5,0,0,'order',0,1,'{"strict": false}');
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
INSERT INTO "robots" VALUES(1,'c1','carrier','e','simulator',0,0,'[{"drive": {"id": 11, "robot": "c1", "origin": "e", "destination": "f"}}]','{"options": {}, "since": 24.743415630000527, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(2,'c2','carrier','e','simulator',0,0,'[{"drive": {"id": 12, "robot": "c2", "origin": "e", "destination": "f"}}]','{"options": {}, "since": 24.743415630000527, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(3,'m1','cleaner','a','simulator',1,0,'[]','{"options": {}, "since": 0.2585119549985393, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(4,'s1','scout','d','simulator',0,0,'[{"perform": {"id": 10, "robot": "s1", "run": "s6-1", "behavior": "scan", "action": "scan", "object": null, "region": "d", "seconds": 10.0}}]','{"options": {}, "since": 20.686789849996785, "stranded": false, "lagging": false, "owed": []}');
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
INSERT INTO "runs" VALUES(8,'s1-1','s1','scan',NULL,'a','a','{"s1": "scan"}','a',2.58511954998539295047e-01,1.0657929014996625483e+01,'finished','{"staffed_at": 0.2585119549985393, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null}');
INSERT INTO "runs" VALUES(9,'s4-1','s4','mop',NULL,'a','a','{}','a',2.58511954998539295047e-01,NULL,NULL,'{"staffed_at": 0.2585119549985393, "seconds_left": 6.258511954998539, "failures": 0, "barred": [], "stops_at": null}');
INSERT INTO "runs" VALUES(10,'s2-1','s2','move','box1','a','f','{"c1": "carry", "c2": "carry"}','e',2.58511954998539295047e-01,NULL,NULL,'{"staffed_at": 0.2585119549985393, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null}');
INSERT INTO "runs" VALUES(28,'s6-1','s6','scan',NULL,'d','d','{"s1": "scan"}','d',2.06867898499967850511e+01,NULL,NULL,'{"staffed_at": 20.686789849996785, "seconds_left": 10.0, "failures": 0, "barred": [], "stops_at": null}');
CREATE TABLE subtasks (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	acts TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "subtasks" VALUES(0,0,0,1,'[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(1,0,0,1,'[{"behavior": "move", "object": "box1", "origin": null, "destination": "f"}]');
INSERT INTO "subtasks" VALUES(1,1,0,2,'[{"behavior": "inspect", "object": "box1", "origin": "f", "destination": "f"}]');
INSERT INTO "subtasks" VALUES(2,0,0,1,'[{"behavior": "mop", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(2,1,0,2,'[{"behavior": "mop", "object": null, "origin": "room", "destination": "room"}]');
INSERT INTO "subtasks" VALUES(3,0,0,1,'[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(4,0,0,1,'[{"behavior": "scan", "object": null, "origin": "d", "destination": "d"}]');
INSERT INTO "subtasks" VALUES(4,1,0,2,'[{"behavior": "mop", "object": null, "origin": "d", "destination": "d"}]');
INSERT INTO "subtasks" VALUES(5,0,0,1,'[{"behavior": "scan", "object": null, "origin": "e", "destination": "e"}]');
CREATE TABLE task_counts (
	state TEXT NOT NULL, 
	count INTEGER NOT NULL, 
	PRIMARY KEY (state)
);
INSERT INTO "task_counts" VALUES('submitted',0);
INSERT INTO "task_counts" VALUES('active',2);
INSERT INTO "task_counts" VALUES('completed',2);
INSERT INTO "task_counts" VALUES('blocked',2);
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
INSERT INTO "tasks" VALUES(0,'done','F scan(a)','completed',NULL,1.0,NULL,0.0,1.0657929014996625483e+01,1,'{}',NULL,'{"release_line": 4, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(1,'carry','seq(move(box1, _, f), inspect(box1, f))','active',NULL,2.0,300.0,0.0,NULL,1,'{}',NULL,'{"release_line": 5, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(2,'chores','seq(mop(a), mop(room))','blocked','mop needs 1 robot that can "clean"; m1 has failed',1.0,NULL,0.0,NULL,1,'{}',NULL,'{"release_line": 6, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(3,'held','at(c1, a) U scan(a)','completed',NULL,1.0,NULL,0.0,1.0657929014996625483e+01,1,'{}',NULL,'{"release_line": 7, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(4,'posted','seq(scan(d), mop(d))','blocked','mop needs 1 robot that can "clean"; m1 has failed',3.0,NULL,8.73283259998061112128e-01,NULL,1,'{}','{"name": "posted", "formula": "seq(scan(d), mop(d))", "priority": "3"}','{"release_line": 12, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(5,'round-25','F scan(e)','active',NULL,1.0,NULL,2.5000596939999013557e+01,NULL,1,'{}',NULL,'{"release_line": 34, "forfeited": [], "broken": null}');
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
INSERT INTO "trace" VALUES(1,0.0,'submitted','carry',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "carry", "formula": "seq(move(box1, _, f), inspect(box1, f))", "priority": 2.0, "deadline": 300.0}');
INSERT INTO "trace" VALUES(2,0.0,'submitted','chores',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "chores", "formula": "seq(mop(a), mop(room))", "priority": 1.0}');
INSERT INTO "trace" VALUES(3,0.0,'submitted','held',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "held", "formula": "at(c1, a) U scan(a)", "priority": 1.0}');
INSERT INTO "trace" VALUES(4,0.258512,'released','done',NULL,NULL,'{"t": 0.258512, "event": "released", "task": "done"}');
INSERT INTO "trace" VALUES(5,0.258512,'released','carry',NULL,NULL,'{"t": 0.258512, "event": "released", "task": "carry"}');
INSERT INTO "trace" VALUES(6,0.258512,'released','chores',NULL,NULL,'{"t": 0.258512, "event": "released", "task": "chores"}');
INSERT INTO "trace" VALUES(7,0.258512,'released','held',NULL,NULL,'{"t": 0.258512, "event": "released", "task": "held"}');
INSERT INTO "trace" VALUES(8,0.258512,'started',NULL,'s1-1',NULL,'{"t": 0.258512, "event": "started", "run": "s1-1", "behavior": "scan", "object": null, "from": "a", "to": "a", "team": {"s1": "scan"}}');
INSERT INTO "trace" VALUES(9,0.258512,'started',NULL,'s4-1',NULL,'{"t": 0.258512, "event": "started", "run": "s4-1", "behavior": "mop", "object": null, "from": "a", "to": "a", "team": {"m1": "clean"}}');
INSERT INTO "trace" VALUES(10,0.258512,'started',NULL,'s2-1',NULL,'{"t": 0.258512, "event": "started", "run": "s2-1", "behavior": "move", "object": "box1", "from": "a", "to": "f", "team": {"c1": "carry", "c2": "carry"}}');
INSERT INTO "trace" VALUES(11,0.873283,'submitted','posted',NULL,NULL,'{"t": 0.873283, "event": "submitted", "task": "posted", "formula": "seq(scan(d), mop(d))", "priority": 3.0}');
INSERT INTO "trace" VALUES(12,0.873283,'released','posted',NULL,NULL,'{"t": 0.873283, "event": "released", "task": "posted"}');
INSERT INTO "trace" VALUES(13,4.658521,'departed',NULL,NULL,'c1','{"t": 4.658521, "event": "departed", "robot": "c1", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(14,4.658521,'departed',NULL,NULL,'c2','{"t": 4.658521, "event": "departed", "robot": "c2", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(15,10.657929,'finished',NULL,'s1-1',NULL,'{"t": 10.657929, "event": "finished", "run": "s1-1"}');
INSERT INTO "trace" VALUES(16,10.657929,'completed','done',NULL,NULL,'{"t": 10.657929, "event": "completed", "task": "done"}');
INSERT INTO "trace" VALUES(17,10.657929,'completed','held',NULL,NULL,'{"t": 10.657929, "event": "completed", "task": "held"}');
INSERT INTO "trace" VALUES(18,10.657929,'departed',NULL,NULL,'s1','{"t": 10.657929, "event": "departed", "robot": "s1", "from": "a", "to": "d"}');
INSERT INTO "trace" VALUES(19,14.0,'robot_failed',NULL,NULL,'m1','{"t": 14.0, "event": "robot_failed", "robot": "m1"}');
INSERT INTO "trace" VALUES(20,14.0,'interrupted',NULL,'s4-1',NULL,'{"t": 14.0, "event": "interrupted", "run": "s4-1", "at": "a"}');
INSERT INTO "trace" VALUES(21,14.215662,'blocked','chores',NULL,NULL,'{"t": 14.215662, "event": "blocked", "task": "chores", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
INSERT INTO "trace" VALUES(22,14.215662,'blocked','posted',NULL,NULL,'{"t": 14.215662, "event": "blocked", "task": "posted", "reason": "mop needs 1 robot that can \"clean\"; m1 has failed"}');
INSERT INTO "trace" VALUES(23,14.6856,'arrived',NULL,NULL,'c1','{"t": 14.6856, "event": "arrived", "robot": "c1", "at": "d"}');
INSERT INTO "trace" VALUES(24,14.6856,'arrived',NULL,NULL,'c2','{"t": 14.6856, "event": "arrived", "robot": "c2", "at": "d"}');
INSERT INTO "trace" VALUES(25,14.6856,'departed',NULL,NULL,'c1','{"t": 14.6856, "event": "departed", "robot": "c1", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(26,14.6856,'departed',NULL,NULL,'c2','{"t": 14.6856, "event": "departed", "robot": "c2", "from": "d", "to": "e"}');
INSERT INTO "trace" VALUES(27,20.68679,'arrived',NULL,NULL,'s1','{"t": 20.68679, "event": "arrived", "robot": "s1", "at": "d"}');
INSERT INTO "trace" VALUES(28,20.68679,'started',NULL,'s6-1',NULL,'{"t": 20.68679, "event": "started", "run": "s6-1", "behavior": "scan", "object": null, "from": "d", "to": "d", "team": {"s1": "scan"}}');
INSERT INTO "trace" VALUES(29,24.743416,'arrived',NULL,NULL,'c1','{"t": 24.743416, "event": "arrived", "robot": "c1", "at": "e"}');
INSERT INTO "trace" VALUES(30,24.743416,'arrived',NULL,NULL,'c2','{"t": 24.743416, "event": "arrived", "robot": "c2", "at": "e"}');
INSERT INTO "trace" VALUES(31,24.743416,'departed',NULL,NULL,'c1','{"t": 24.743416, "event": "departed", "robot": "c1", "from": "e", "to": "f"}');
INSERT INTO "trace" VALUES(32,24.743416,'departed',NULL,NULL,'c2','{"t": 24.743416, "event": "departed", "robot": "c2", "from": "e", "to": "f"}');
INSERT INTO "trace" VALUES(33,25.000597,'submitted','round-25',NULL,NULL,'{"t": 25.000597, "event": "submitted", "task": "round-25", "formula": "F scan(e)", "priority": 1.0}');
INSERT INTO "trace" VALUES(34,25.18829,'released','round-25',NULL,NULL,'{"t": 25.18829, "event": "released", "task": "round-25"}');
CREATE INDEX tasks_by_end ON tasks (ended_at);
CREATE INDEX tasks_by_name ON tasks (name);
CREATE INDEX tasks_by_state ON tasks (state, number);
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_id ON runs (id);
COMMIT;
