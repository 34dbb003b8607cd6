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
CREATE TABLE bindings (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	live_subtask TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "bindings" VALUES(0,1024,1,'s1');
INSERT INTO "bindings" VALUES(1,1024,1,'s2');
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
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT, 
	PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('origin','1798055358.569727');
INSERT INTO "facts" VALUES('scenario','{"world": "349cf6906c0cd0981910404b89e79b42", "robots": {"c1": "3d9f32029632d156bc72517221153794", "c2": "3d9f32029632d156bc72517221153794", "m1": "038b30a727449012c2c77ce975ab58b9", "s1": "0932eeed1e88dfbec1511b48e0eea60f", "h1": "e529eab278e0e663574c82e760c0641d"}, "objects": ["box1"]}');
CREATE TABLE head (
	id INTEGER NOT NULL, 
	fence INTEGER NOT NULL, 
	serial INTEGER NOT NULL, 
	t DOUBLE NOT NULL, 
	wall DOUBLE, 
	counters TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "head" VALUES(1,1,32,1.45833436600014465511e+01,1.79805535940222024912e+09,'{"lines": 26, "commands": 2, "subtasks": 2, "tasks": 2}');
CREATE TABLE objects (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	type TEXT NOT NULL, 
	at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "objects" VALUES(1,'box1','box','a','{}');
INSERT INTO "objects" VALUES(3,'箱','box','d','{}');
CREATE TABLE played (
	mark TEXT NOT NULL, 
	PRIMARY KEY (mark)
);
INSERT INTO "played" VALUES('submitted:72f1e703251fa57f8324cba88c4f7b00:1');
INSERT INTO "played" VALUES('submitted:bd35bffa0b662a50ff50739a42ab0741:1');
INSERT INTO "played" VALUES('cancelled:d6384720f022b4125b7eaa8857e4e151:1');
INSERT INTO "played" VALUES('robot_joined:144d352a753df14003cd1ab0978b1cda:1');
INSERT INTO "played" VALUES('robot_joined:a24065c12eab4df6b0c33ba2714ae917:1');
INSERT INTO "played" VALUES('robot_failed:ee4d12e060112b999ee6965a31c076bb:1');
INSERT INTO "played" VALUES('robot_failed:7f30457295af2d27dd1bdf7216501162:1');
INSERT INTO "played" VALUES('robot_recovered:fd93e9f8a407d4487390404323cc91be:1');
INSERT INTO "played" VALUES('robot_paused:a9261e1cb32c87fe75493435e36db2a6:1');
INSERT INTO "played" VALUES('robot_paused:a9261e1cb32c87fe75493435e36db2a6:2');
INSERT INTO "played" VALUES('robot_unpaused:dccea59528ddb24c4884d56fd5c3382f:1');
INSERT INTO "played" VALUES('robot_moved:09edf91a980e1f9a7f8924a98372f127:1');
INSERT INTO "played" VALUES('robot_left:462efa0ed47021e58c55158b49215594:1');
INSERT INTO "played" VALUES('object_appeared:e95d870e04d610cd2682829c374841af:1');
INSERT INTO "played" VALUES('object_appeared:58a17f58e57e15d22a81046d3033cbe8:1');
INSERT INTO "played" VALUES('object_moved:4cda6a2af431f22c817e206b5c1f53b5:1');
INSERT INTO "played" VALUES('object_removed:ebf60dcc860bcf4851d857aa665e7960:1');
INSERT INTO "played" VALUES('lane_closed:b792f01761b424f9b94b226bd3e5586a:1');
INSERT INTO "played" VALUES('lane_opened:952a8f95cb7292ffaff32ebf0cb9e3bf:1');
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
INSERT INTO "robots" VALUES(1,'c1','carrier','a','simulator',0,0,'[]','{"options": {}, "since": 0.0, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(2,'c2','carrier','a','simulator',0,0,'[]','{"options": {}, "since": 0.0, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(3,'m1','cleaner','b','simulator',0,0,'[]','{"options": {}, "since": 11.459948000001532, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(4,'s1','scout','a','simulator',0,0,'[]','{"options": {}, "since": 10.914116100000228, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(5,'h1','handy','f','simulator',0,0,'[]','{"options": {"serial": "7"}, "since": 0.0, "stranded": false, "lagging": false, "owed": []}');
INSERT INTO "robots" VALUES(6,'s2','scout','e','simulator',0,0,'[]','{"options": {}, "since": 7.0, "stranded": false, "lagging": false, "owed": []}');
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
INSERT INTO "runs" VALUES(2,'s1-1','s1','scan',NULL,'a','a','{"s1": "scan"}','a',4.52370180000798427499e-01,1.09141161000002284708e+01,'finished','{"staffed_at": 0.4523701800007984, "seconds_left": 0.0, "failures": 0, "barred": [], "stops_at": null}');
CREATE TABLE subtasks (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	acts TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "subtasks" VALUES(0,0,0,1,'[{"behavior": "scan", "object": null, "origin": "a", "destination": "a"}]');
INSERT INTO "subtasks" VALUES(1,0,0,1,'[{"behavior": "mop", "object": null, "origin": "room", "destination": "room"}]');
CREATE TABLE task_counts (
	state TEXT NOT NULL, 
	count INTEGER NOT NULL, 
	PRIMARY KEY (state)
);
INSERT INTO "task_counts" VALUES('submitted',0);
INSERT INTO "task_counts" VALUES('active',0);
INSERT INTO "task_counts" VALUES('cancelled',1);
INSERT INTO "task_counts" VALUES('completed',1);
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
INSERT INTO "tasks" VALUES(0,'first','F scan(a)','completed',NULL,1.0,NULL,0.0,1.09141161000002284708e+01,1,'{}',NULL,'{"release_line": 1, "forfeited": [], "broken": null}');
INSERT INTO "tasks" VALUES(1,'second','F mop(room)','cancelled',NULL,2.0,90.0,1.0,2.0,1,'{}',NULL,'{"release_line": 4, "forfeited": [], "broken": null}');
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
INSERT INTO "trace" VALUES(0,0.0,'submitted','first',NULL,NULL,'{"t": 0.0, "event": "submitted", "task": "first", "formula": "F scan(a)", "priority": 1.0}');
INSERT INTO "trace" VALUES(1,0.45237,'released','first',NULL,NULL,'{"t": 0.45237, "event": "released", "task": "first"}');
INSERT INTO "trace" VALUES(2,0.45237,'started',NULL,'s1-1',NULL,'{"t": 0.45237, "event": "started", "run": "s1-1", "behavior": "scan", "object": null, "from": "a", "to": "a", "team": {"s1": "scan"}}');
INSERT INTO "trace" VALUES(3,1.0,'submitted','second',NULL,NULL,'{"t": 1.0, "event": "submitted", "task": "second", "formula": "F mop(room)", "priority": 2.0, "deadline": 90.0}');
INSERT INTO "trace" VALUES(4,1.230191,'released','second',NULL,NULL,'{"t": 1.230191, "event": "released", "task": "second"}');
INSERT INTO "trace" VALUES(5,1.230191,'departed',NULL,NULL,'m1','{"t": 1.230191, "event": "departed", "robot": "m1", "from": "a", "to": "b"}');
INSERT INTO "trace" VALUES(6,2.0,'cancelled','second',NULL,NULL,'{"t": 2.0, "event": "cancelled", "task": "second"}');
INSERT INTO "trace" VALUES(7,3.0,'robot_joined',NULL,NULL,'s2','{"t": 3.0, "event": "robot_joined", "robot": "s2", "type": "scout", "at": "c", "adapter": "simulator"}');
INSERT INTO "trace" VALUES(8,3.0,'robot_joined',NULL,NULL,'s3','{"t": 3.0, "event": "robot_joined", "robot": "s3", "type": "scout", "at": "c", "adapter": "simulator", "options": {"serial": "8"}}');
INSERT INTO "trace" VALUES(9,4.0,'robot_failed',NULL,NULL,'s2','{"t": 4.0, "event": "robot_failed", "robot": "s2"}');
INSERT INTO "trace" VALUES(10,4.0,'robot_failed',NULL,NULL,'s3','{"t": 4.0, "event": "robot_failed", "robot": "s3", "reason": "bumper hit"}');
INSERT INTO "trace" VALUES(11,5.0,'robot_recovered',NULL,NULL,'s2','{"t": 5.0, "event": "robot_recovered", "robot": "s2", "at": "f"}');
INSERT INTO "trace" VALUES(12,6.0,'robot_paused',NULL,NULL,'s2','{"t": 6.0, "event": "robot_paused", "robot": "s2"}');
INSERT INTO "trace" VALUES(13,6.0,'ignored',NULL,NULL,NULL,'{"t": 6.0, "event": "ignored", "what": {"event": "robot_paused", "robot": "s2"}, "reason": "s2 is paused already"}');
INSERT INTO "trace" VALUES(14,7.0,'robot_unpaused',NULL,NULL,'s2','{"t": 7.0, "event": "robot_unpaused", "robot": "s2"}');
INSERT INTO "trace" VALUES(15,8.0,'robot_moved',NULL,NULL,'s2','{"t": 8.0, "event": "robot_moved", "robot": "s2", "at": "e"}');
INSERT INTO "trace" VALUES(16,9.0,'robot_left',NULL,NULL,'s3','{"t": 9.0, "event": "robot_left", "robot": "s3"}');
INSERT INTO "trace" VALUES(17,10.0,'object_appeared',NULL,NULL,NULL,'{"t": 10.0, "event": "object_appeared", "object": "bin", "type": "box", "at": "d"}');
INSERT INTO "trace" VALUES(18,10.0,'object_appeared',NULL,NULL,NULL,'{"t": 10.0, "event": "object_appeared", "object": "箱", "type": "box", "at": "d", "with": {"goal": "d"}}');
INSERT INTO "trace" VALUES(19,10.914116,'finished',NULL,'s1-1',NULL,'{"t": 10.914116, "event": "finished", "run": "s1-1"}');
INSERT INTO "trace" VALUES(20,10.914116,'completed','first',NULL,NULL,'{"t": 10.914116, "event": "completed", "task": "first"}');
INSERT INTO "trace" VALUES(21,11.0,'object_moved',NULL,NULL,NULL,'{"t": 11.0, "event": "object_moved", "object": "bin", "at": "e"}');
INSERT INTO "trace" VALUES(22,11.459948,'arrived',NULL,NULL,'m1','{"t": 11.459948, "event": "arrived", "robot": "m1", "at": "b"}');
INSERT INTO "trace" VALUES(23,12.0,'object_removed',NULL,NULL,NULL,'{"t": 12.0, "event": "object_removed", "object": "bin"}');
INSERT INTO "trace" VALUES(24,13.0,'lane_closed',NULL,NULL,NULL,'{"t": 13.0, "event": "lane_closed", "from": "b", "to": "room"}');
INSERT INTO "trace" VALUES(25,14.5,'lane_opened',NULL,NULL,NULL,'{"t": 14.5, "event": "lane_opened", "from": "b", "to": "room"}');
CREATE INDEX tasks_by_end ON tasks (ended_at);
CREATE INDEX tasks_by_name ON tasks (name);
CREATE INDEX tasks_by_state ON tasks (state, number);
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_id ON runs (id);
COMMIT;
