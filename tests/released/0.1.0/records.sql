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
INSERT INTO "assignments" VALUES(1024,'x995792','[{"behavior": "x995790", "object": "x995789", "origin": "x995788", "destination": "x995787"}, {"behavior": "x995785", "object": "x995784", "origin": "x995783", "destination": "x995782"}]','[{"x995781": "x995780", "x995779": "x995778"}, {"x995777": "x995776", "x995775": "x995774"}]','["x995773", "x995772"]',142253.0,1.4225285714285713038e+05,'{"after": {"x995769": true, "x995767": true}}');
INSERT INTO "assignments" VALUES(2048,'x995764','[{"behavior": "x995762", "object": "x995761", "origin": "x995760", "destination": "x995759"}, {"behavior": "x995757", "object": "x995756", "origin": "x995755", "destination": "x995754"}]','[{"x995753": "x995752", "x995751": "x995750"}, {"x995749": "x995748", "x995747": "x995746"}]','["x995745", "x995744"]',142249.0,1.42248857142857130378e+05,'{"after": {"x995741": true, "x995739": true}}');
CREATE TABLE bindings (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	live_subtask TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "bindings" VALUES(999911,1024,997903,'x997902');
INSERT INTO "bindings" VALUES(999911,2048,997901,'x997900');
INSERT INTO "bindings" VALUES(997886,1024,995878,'x995877');
INSERT INTO "bindings" VALUES(997886,2048,995876,'x995875');
CREATE TABLE closed_lanes (
	position INTEGER NOT NULL, 
	origin TEXT NOT NULL, 
	destination TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "closed_lanes" VALUES(1024,'x995815','x995814');
INSERT INTO "closed_lanes" VALUES(2048,'x995817','x995816');
CREATE TABLE decisions (
	position INTEGER NOT NULL, 
	decision TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "decisions" VALUES(1024,'{"award": {"job": "x995812", "teams": [{"x995811": "x995810", "x995809": "x995808"}, {"x995807": "x995806", "x995805": "x995804"}], "posts": ["x995803", "x995802"]}}');
INSERT INTO "decisions" VALUES(2048,'{"move": {"robot": "x995800", "region": "x995799"}}');
CREATE TABLE facts (
	name TEXT NOT NULL, 
	value TEXT, 
	PRIMARY KEY (name)
);
INSERT INTO "facts" VALUES('origin','142248.0');
INSERT INTO "facts" VALUES('paused','true');
INSERT INTO "facts" VALUES('fired','{"x995732": 142247.2857142857, "x995730": 142247.0}');
INSERT INTO "facts" VALUES('scenario','{"z": [1.5], "a": null}');
CREATE TABLE head (
	id INTEGER NOT NULL, 
	fence INTEGER NOT NULL, 
	serial INTEGER NOT NULL, 
	t DOUBLE NOT NULL, 
	wall DOUBLE, 
	counters TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "head" VALUES(1,1,1,1.42247857142857130389e+05,1.42247714285714289871e+05,'{"lines": 995797, "commands": 995796, "subtasks": 995795, "tasks": 995794}');
CREATE TABLE objects (
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	type TEXT NOT NULL, 
	at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (position)
);
INSERT INTO "objects" VALUES(1,'x999923','x999922','x999921','{}');
INSERT INTO "objects" VALUES(2,'x999918','x999917','x999916','{}');
CREATE TABLE played (
	mark TEXT NOT NULL, 
	PRIMARY KEY (mark)
);
CREATE TABLE progress (
	task INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	started BOOLEAN NOT NULL, 
	finished BOOLEAN NOT NULL, 
	PRIMARY KEY (task, subtask)
);
INSERT INTO "progress" VALUES(999911,997896,0,1);
INSERT INTO "progress" VALUES(999911,997897,0,1);
INSERT INTO "progress" VALUES(999911,997898,1,0);
INSERT INTO "progress" VALUES(999911,997899,1,0);
INSERT INTO "progress" VALUES(997886,995871,0,1);
INSERT INTO "progress" VALUES(997886,995872,0,1);
INSERT INTO "progress" VALUES(997886,995873,1,0);
INSERT INTO "progress" VALUES(997886,995874,1,0);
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
INSERT INTO "relations" VALUES(999911,0,0,'order',999879,999878,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,1,0,'order',999875,999874,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,2,0,'ban',999863,999862,'{"clause": [{"act": {"behavior": "x999870", "object": "x999869", "origin": "x999868", "destination": "x999867"}}, {"at": {"who": "x999865", "region": "x999864"}}]}');
INSERT INTO "relations" VALUES(999911,3,0,'ban',999852,999851,'{"clause": [{"act": {"behavior": "x999859", "object": "x999858", "origin": "x999857", "destination": "x999856"}}, {"at": {"who": "x999854", "region": "x999853"}}]}');
INSERT INTO "relations" VALUES(999911,4,0,'hold',999846,999845,'{"atom": {"who": "x999848", "region": "x999847"}}');
INSERT INTO "relations" VALUES(999911,5,0,'hold',999840,999839,'{"atom": {"who": "x999842", "region": "x999841"}}');
INSERT INTO "relations" VALUES(999911,6,0,'succession',999837,999836,'{"asks": [{"behavior": "x999834", "object": "x999833", "origin": "x999832", "destination": "x999831"}, {"behavior": "x999829", "object": "x999828", "origin": "x999827", "destination": "x999826"}]}');
INSERT INTO "relations" VALUES(999911,7,0,'succession',999824,999823,'{"asks": [{"behavior": "x999821", "object": "x999820", "origin": "x999819", "destination": "x999818"}, {"behavior": "x999816", "object": "x999815", "origin": "x999814", "destination": "x999813"}]}');
INSERT INTO "relations" VALUES(999911,8,0,'choice',NULL,NULL,'{"id": 999811, "parts": [1, 2]}');
INSERT INTO "relations" VALUES(999911,9,0,'choice',NULL,NULL,'{"id": 998859, "parts": [3, 4]}');
INSERT INTO "relations" VALUES(999911,10,1,'order',999786,999785,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,11,1,'order',999782,999781,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,12,1,'ban',999770,999769,'{"clause": [{"act": {"behavior": "x999777", "object": "x999776", "origin": "x999775", "destination": "x999774"}}, {"at": {"who": "x999772", "region": "x999771"}}]}');
INSERT INTO "relations" VALUES(999911,13,1,'ban',999759,999758,'{"clause": [{"act": {"behavior": "x999766", "object": "x999765", "origin": "x999764", "destination": "x999763"}}, {"at": {"who": "x999761", "region": "x999760"}}]}');
INSERT INTO "relations" VALUES(999911,14,1,'hold',999753,999752,'{"atom": {"who": "x999755", "region": "x999754"}}');
INSERT INTO "relations" VALUES(999911,15,1,'hold',999747,999746,'{"atom": {"who": "x999749", "region": "x999748"}}');
INSERT INTO "relations" VALUES(999911,16,1,'succession',999744,999743,'{"asks": [{"behavior": "x999741", "object": "x999740", "origin": "x999739", "destination": "x999738"}, {"behavior": "x999736", "object": "x999735", "origin": "x999734", "destination": "x999733"}]}');
INSERT INTO "relations" VALUES(999911,17,1,'succession',999731,999730,'{"asks": [{"behavior": "x999728", "object": "x999727", "origin": "x999726", "destination": "x999725"}, {"behavior": "x999723", "object": "x999722", "origin": "x999721", "destination": "x999720"}]}');
INSERT INTO "relations" VALUES(999911,18,1,'choice',NULL,NULL,'{"id": 999718, "parts": [5, 6]}');
INSERT INTO "relations" VALUES(999911,19,1,'choice',NULL,NULL,'{"id": 999526, "parts": [7, 8]}');
INSERT INTO "relations" VALUES(999911,20,2,'order',999311,999310,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,21,2,'order',999307,999306,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,22,2,'ban',999295,999294,'{"clause": [{"act": {"behavior": "x999302", "object": "x999301", "origin": "x999300", "destination": "x999299"}}, {"at": {"who": "x999297", "region": "x999296"}}]}');
INSERT INTO "relations" VALUES(999911,23,2,'ban',999284,999283,'{"clause": [{"act": {"behavior": "x999291", "object": "x999290", "origin": "x999289", "destination": "x999288"}}, {"at": {"who": "x999286", "region": "x999285"}}]}');
INSERT INTO "relations" VALUES(999911,24,2,'hold',999278,999277,'{"atom": {"who": "x999280", "region": "x999279"}}');
INSERT INTO "relations" VALUES(999911,25,2,'hold',999272,999271,'{"atom": {"who": "x999274", "region": "x999273"}}');
INSERT INTO "relations" VALUES(999911,26,2,'succession',999269,999268,'{"asks": [{"behavior": "x999266", "object": "x999265", "origin": "x999264", "destination": "x999263"}, {"behavior": "x999261", "object": "x999260", "origin": "x999259", "destination": "x999258"}]}');
INSERT INTO "relations" VALUES(999911,27,2,'succession',999256,999255,'{"asks": [{"behavior": "x999253", "object": "x999252", "origin": "x999251", "destination": "x999250"}, {"behavior": "x999248", "object": "x999247", "origin": "x999246", "destination": "x999245"}]}');
INSERT INTO "relations" VALUES(999911,28,2,'choice',NULL,NULL,'{"id": 999243, "parts": [9, 10]}');
INSERT INTO "relations" VALUES(999911,29,2,'choice',NULL,NULL,'{"id": 999051, "parts": [11, 12]}');
INSERT INTO "relations" VALUES(999911,30,3,'order',998834,998833,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,31,3,'order',998830,998829,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,32,3,'ban',998818,998817,'{"clause": [{"act": {"behavior": "x998825", "object": "x998824", "origin": "x998823", "destination": "x998822"}}, {"at": {"who": "x998820", "region": "x998819"}}]}');
INSERT INTO "relations" VALUES(999911,33,3,'ban',998807,998806,'{"clause": [{"act": {"behavior": "x998814", "object": "x998813", "origin": "x998812", "destination": "x998811"}}, {"at": {"who": "x998809", "region": "x998808"}}]}');
INSERT INTO "relations" VALUES(999911,34,3,'hold',998801,998800,'{"atom": {"who": "x998803", "region": "x998802"}}');
INSERT INTO "relations" VALUES(999911,35,3,'hold',998795,998794,'{"atom": {"who": "x998797", "region": "x998796"}}');
INSERT INTO "relations" VALUES(999911,36,3,'succession',998792,998791,'{"asks": [{"behavior": "x998789", "object": "x998788", "origin": "x998787", "destination": "x998786"}, {"behavior": "x998784", "object": "x998783", "origin": "x998782", "destination": "x998781"}]}');
INSERT INTO "relations" VALUES(999911,37,3,'succession',998779,998778,'{"asks": [{"behavior": "x998776", "object": "x998775", "origin": "x998774", "destination": "x998773"}, {"behavior": "x998771", "object": "x998770", "origin": "x998769", "destination": "x998768"}]}');
INSERT INTO "relations" VALUES(999911,38,3,'choice',NULL,NULL,'{"id": 998766, "parts": [13, 14]}');
INSERT INTO "relations" VALUES(999911,39,3,'choice',NULL,NULL,'{"id": 998574, "parts": [15, 16]}');
INSERT INTO "relations" VALUES(999911,40,4,'order',998359,998358,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,41,4,'order',998355,998354,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,42,4,'ban',998343,998342,'{"clause": [{"act": {"behavior": "x998350", "object": "x998349", "origin": "x998348", "destination": "x998347"}}, {"at": {"who": "x998345", "region": "x998344"}}]}');
INSERT INTO "relations" VALUES(999911,43,4,'ban',998332,998331,'{"clause": [{"act": {"behavior": "x998339", "object": "x998338", "origin": "x998337", "destination": "x998336"}}, {"at": {"who": "x998334", "region": "x998333"}}]}');
INSERT INTO "relations" VALUES(999911,44,4,'hold',998326,998325,'{"atom": {"who": "x998328", "region": "x998327"}}');
INSERT INTO "relations" VALUES(999911,45,4,'hold',998320,998319,'{"atom": {"who": "x998322", "region": "x998321"}}');
INSERT INTO "relations" VALUES(999911,46,4,'succession',998317,998316,'{"asks": [{"behavior": "x998314", "object": "x998313", "origin": "x998312", "destination": "x998311"}, {"behavior": "x998309", "object": "x998308", "origin": "x998307", "destination": "x998306"}]}');
INSERT INTO "relations" VALUES(999911,47,4,'succession',998304,998303,'{"asks": [{"behavior": "x998301", "object": "x998300", "origin": "x998299", "destination": "x998298"}, {"behavior": "x998296", "object": "x998295", "origin": "x998294", "destination": "x998293"}]}');
INSERT INTO "relations" VALUES(999911,48,4,'choice',NULL,NULL,'{"id": 998291, "parts": [17, 18]}');
INSERT INTO "relations" VALUES(999911,49,4,'choice',NULL,NULL,'{"id": 998099, "parts": [19, 20]}');
INSERT INTO "relations" VALUES(999911,50,5,'order',999693,999692,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,51,5,'order',999689,999688,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,52,5,'ban',999677,999676,'{"clause": [{"act": {"behavior": "x999684", "object": "x999683", "origin": "x999682", "destination": "x999681"}}, {"at": {"who": "x999679", "region": "x999678"}}]}');
INSERT INTO "relations" VALUES(999911,53,5,'ban',999666,999665,'{"clause": [{"act": {"behavior": "x999673", "object": "x999672", "origin": "x999671", "destination": "x999670"}}, {"at": {"who": "x999668", "region": "x999667"}}]}');
INSERT INTO "relations" VALUES(999911,54,5,'hold',999660,999659,'{"atom": {"who": "x999662", "region": "x999661"}}');
INSERT INTO "relations" VALUES(999911,55,5,'hold',999654,999653,'{"atom": {"who": "x999656", "region": "x999655"}}');
INSERT INTO "relations" VALUES(999911,56,5,'succession',999651,999650,'{"asks": [{"behavior": "x999648", "object": "x999647", "origin": "x999646", "destination": "x999645"}, {"behavior": "x999643", "object": "x999642", "origin": "x999641", "destination": "x999640"}]}');
INSERT INTO "relations" VALUES(999911,57,5,'succession',999638,999637,'{"asks": [{"behavior": "x999635", "object": "x999634", "origin": "x999633", "destination": "x999632"}, {"behavior": "x999630", "object": "x999629", "origin": "x999628", "destination": "x999627"}]}');
INSERT INTO "relations" VALUES(999911,58,5,'choice',NULL,NULL,'{"id": 999625, "parts": []}');
INSERT INTO "relations" VALUES(999911,59,5,'choice',NULL,NULL,'{"id": 999623, "parts": []}');
INSERT INTO "relations" VALUES(999911,60,6,'order',999598,999597,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,61,6,'order',999594,999593,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,62,6,'ban',999582,999581,'{"clause": [{"act": {"behavior": "x999589", "object": "x999588", "origin": "x999587", "destination": "x999586"}}, {"at": {"who": "x999584", "region": "x999583"}}]}');
INSERT INTO "relations" VALUES(999911,63,6,'ban',999571,999570,'{"clause": [{"act": {"behavior": "x999578", "object": "x999577", "origin": "x999576", "destination": "x999575"}}, {"at": {"who": "x999573", "region": "x999572"}}]}');
INSERT INTO "relations" VALUES(999911,64,6,'hold',999565,999564,'{"atom": {"who": "x999567", "region": "x999566"}}');
INSERT INTO "relations" VALUES(999911,65,6,'hold',999559,999558,'{"atom": {"who": "x999561", "region": "x999560"}}');
INSERT INTO "relations" VALUES(999911,66,6,'succession',999556,999555,'{"asks": [{"behavior": "x999553", "object": "x999552", "origin": "x999551", "destination": "x999550"}, {"behavior": "x999548", "object": "x999547", "origin": "x999546", "destination": "x999545"}]}');
INSERT INTO "relations" VALUES(999911,67,6,'succession',999543,999542,'{"asks": [{"behavior": "x999540", "object": "x999539", "origin": "x999538", "destination": "x999537"}, {"behavior": "x999535", "object": "x999534", "origin": "x999533", "destination": "x999532"}]}');
INSERT INTO "relations" VALUES(999911,68,6,'choice',NULL,NULL,'{"id": 999530, "parts": []}');
INSERT INTO "relations" VALUES(999911,69,6,'choice',NULL,NULL,'{"id": 999528, "parts": []}');
INSERT INTO "relations" VALUES(999911,70,7,'order',999501,999500,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,71,7,'order',999497,999496,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,72,7,'ban',999485,999484,'{"clause": [{"act": {"behavior": "x999492", "object": "x999491", "origin": "x999490", "destination": "x999489"}}, {"at": {"who": "x999487", "region": "x999486"}}]}');
INSERT INTO "relations" VALUES(999911,73,7,'ban',999474,999473,'{"clause": [{"act": {"behavior": "x999481", "object": "x999480", "origin": "x999479", "destination": "x999478"}}, {"at": {"who": "x999476", "region": "x999475"}}]}');
INSERT INTO "relations" VALUES(999911,74,7,'hold',999468,999467,'{"atom": {"who": "x999470", "region": "x999469"}}');
INSERT INTO "relations" VALUES(999911,75,7,'hold',999462,999461,'{"atom": {"who": "x999464", "region": "x999463"}}');
INSERT INTO "relations" VALUES(999911,76,7,'succession',999459,999458,'{"asks": [{"behavior": "x999456", "object": "x999455", "origin": "x999454", "destination": "x999453"}, {"behavior": "x999451", "object": "x999450", "origin": "x999449", "destination": "x999448"}]}');
INSERT INTO "relations" VALUES(999911,77,7,'succession',999446,999445,'{"asks": [{"behavior": "x999443", "object": "x999442", "origin": "x999441", "destination": "x999440"}, {"behavior": "x999438", "object": "x999437", "origin": "x999436", "destination": "x999435"}]}');
INSERT INTO "relations" VALUES(999911,78,7,'choice',NULL,NULL,'{"id": 999433, "parts": []}');
INSERT INTO "relations" VALUES(999911,79,7,'choice',NULL,NULL,'{"id": 999431, "parts": []}');
INSERT INTO "relations" VALUES(999911,80,8,'order',999406,999405,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,81,8,'order',999402,999401,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,82,8,'ban',999390,999389,'{"clause": [{"act": {"behavior": "x999397", "object": "x999396", "origin": "x999395", "destination": "x999394"}}, {"at": {"who": "x999392", "region": "x999391"}}]}');
INSERT INTO "relations" VALUES(999911,83,8,'ban',999379,999378,'{"clause": [{"act": {"behavior": "x999386", "object": "x999385", "origin": "x999384", "destination": "x999383"}}, {"at": {"who": "x999381", "region": "x999380"}}]}');
INSERT INTO "relations" VALUES(999911,84,8,'hold',999373,999372,'{"atom": {"who": "x999375", "region": "x999374"}}');
INSERT INTO "relations" VALUES(999911,85,8,'hold',999367,999366,'{"atom": {"who": "x999369", "region": "x999368"}}');
INSERT INTO "relations" VALUES(999911,86,8,'succession',999364,999363,'{"asks": [{"behavior": "x999361", "object": "x999360", "origin": "x999359", "destination": "x999358"}, {"behavior": "x999356", "object": "x999355", "origin": "x999354", "destination": "x999353"}]}');
INSERT INTO "relations" VALUES(999911,87,8,'succession',999351,999350,'{"asks": [{"behavior": "x999348", "object": "x999347", "origin": "x999346", "destination": "x999345"}, {"behavior": "x999343", "object": "x999342", "origin": "x999341", "destination": "x999340"}]}');
INSERT INTO "relations" VALUES(999911,88,8,'choice',NULL,NULL,'{"id": 999338, "parts": []}');
INSERT INTO "relations" VALUES(999911,89,8,'choice',NULL,NULL,'{"id": 999336, "parts": []}');
INSERT INTO "relations" VALUES(999911,90,9,'order',999218,999217,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,91,9,'order',999214,999213,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,92,9,'ban',999202,999201,'{"clause": [{"act": {"behavior": "x999209", "object": "x999208", "origin": "x999207", "destination": "x999206"}}, {"at": {"who": "x999204", "region": "x999203"}}]}');
INSERT INTO "relations" VALUES(999911,93,9,'ban',999191,999190,'{"clause": [{"act": {"behavior": "x999198", "object": "x999197", "origin": "x999196", "destination": "x999195"}}, {"at": {"who": "x999193", "region": "x999192"}}]}');
INSERT INTO "relations" VALUES(999911,94,9,'hold',999185,999184,'{"atom": {"who": "x999187", "region": "x999186"}}');
INSERT INTO "relations" VALUES(999911,95,9,'hold',999179,999178,'{"atom": {"who": "x999181", "region": "x999180"}}');
INSERT INTO "relations" VALUES(999911,96,9,'succession',999176,999175,'{"asks": [{"behavior": "x999173", "object": "x999172", "origin": "x999171", "destination": "x999170"}, {"behavior": "x999168", "object": "x999167", "origin": "x999166", "destination": "x999165"}]}');
INSERT INTO "relations" VALUES(999911,97,9,'succession',999163,999162,'{"asks": [{"behavior": "x999160", "object": "x999159", "origin": "x999158", "destination": "x999157"}, {"behavior": "x999155", "object": "x999154", "origin": "x999153", "destination": "x999152"}]}');
INSERT INTO "relations" VALUES(999911,98,9,'choice',NULL,NULL,'{"id": 999150, "parts": []}');
INSERT INTO "relations" VALUES(999911,99,9,'choice',NULL,NULL,'{"id": 999148, "parts": []}');
INSERT INTO "relations" VALUES(999911,100,10,'order',999123,999122,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,101,10,'order',999119,999118,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,102,10,'ban',999107,999106,'{"clause": [{"act": {"behavior": "x999114", "object": "x999113", "origin": "x999112", "destination": "x999111"}}, {"at": {"who": "x999109", "region": "x999108"}}]}');
INSERT INTO "relations" VALUES(999911,103,10,'ban',999096,999095,'{"clause": [{"act": {"behavior": "x999103", "object": "x999102", "origin": "x999101", "destination": "x999100"}}, {"at": {"who": "x999098", "region": "x999097"}}]}');
INSERT INTO "relations" VALUES(999911,104,10,'hold',999090,999089,'{"atom": {"who": "x999092", "region": "x999091"}}');
INSERT INTO "relations" VALUES(999911,105,10,'hold',999084,999083,'{"atom": {"who": "x999086", "region": "x999085"}}');
INSERT INTO "relations" VALUES(999911,106,10,'succession',999081,999080,'{"asks": [{"behavior": "x999078", "object": "x999077", "origin": "x999076", "destination": "x999075"}, {"behavior": "x999073", "object": "x999072", "origin": "x999071", "destination": "x999070"}]}');
INSERT INTO "relations" VALUES(999911,107,10,'succession',999068,999067,'{"asks": [{"behavior": "x999065", "object": "x999064", "origin": "x999063", "destination": "x999062"}, {"behavior": "x999060", "object": "x999059", "origin": "x999058", "destination": "x999057"}]}');
INSERT INTO "relations" VALUES(999911,108,10,'choice',NULL,NULL,'{"id": 999055, "parts": []}');
INSERT INTO "relations" VALUES(999911,109,10,'choice',NULL,NULL,'{"id": 999053, "parts": []}');
INSERT INTO "relations" VALUES(999911,110,11,'order',999026,999025,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,111,11,'order',999022,999021,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,112,11,'ban',999010,999009,'{"clause": [{"act": {"behavior": "x999017", "object": "x999016", "origin": "x999015", "destination": "x999014"}}, {"at": {"who": "x999012", "region": "x999011"}}]}');
INSERT INTO "relations" VALUES(999911,113,11,'ban',998999,998998,'{"clause": [{"act": {"behavior": "x999006", "object": "x999005", "origin": "x999004", "destination": "x999003"}}, {"at": {"who": "x999001", "region": "x999000"}}]}');
INSERT INTO "relations" VALUES(999911,114,11,'hold',998993,998992,'{"atom": {"who": "x998995", "region": "x998994"}}');
INSERT INTO "relations" VALUES(999911,115,11,'hold',998987,998986,'{"atom": {"who": "x998989", "region": "x998988"}}');
INSERT INTO "relations" VALUES(999911,116,11,'succession',998984,998983,'{"asks": [{"behavior": "x998981", "object": "x998980", "origin": "x998979", "destination": "x998978"}, {"behavior": "x998976", "object": "x998975", "origin": "x998974", "destination": "x998973"}]}');
INSERT INTO "relations" VALUES(999911,117,11,'succession',998971,998970,'{"asks": [{"behavior": "x998968", "object": "x998967", "origin": "x998966", "destination": "x998965"}, {"behavior": "x998963", "object": "x998962", "origin": "x998961", "destination": "x998960"}]}');
INSERT INTO "relations" VALUES(999911,118,11,'choice',NULL,NULL,'{"id": 998958, "parts": []}');
INSERT INTO "relations" VALUES(999911,119,11,'choice',NULL,NULL,'{"id": 998956, "parts": []}');
INSERT INTO "relations" VALUES(999911,120,12,'order',998931,998930,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,121,12,'order',998927,998926,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,122,12,'ban',998915,998914,'{"clause": [{"act": {"behavior": "x998922", "object": "x998921", "origin": "x998920", "destination": "x998919"}}, {"at": {"who": "x998917", "region": "x998916"}}]}');
INSERT INTO "relations" VALUES(999911,123,12,'ban',998904,998903,'{"clause": [{"act": {"behavior": "x998911", "object": "x998910", "origin": "x998909", "destination": "x998908"}}, {"at": {"who": "x998906", "region": "x998905"}}]}');
INSERT INTO "relations" VALUES(999911,124,12,'hold',998898,998897,'{"atom": {"who": "x998900", "region": "x998899"}}');
INSERT INTO "relations" VALUES(999911,125,12,'hold',998892,998891,'{"atom": {"who": "x998894", "region": "x998893"}}');
INSERT INTO "relations" VALUES(999911,126,12,'succession',998889,998888,'{"asks": [{"behavior": "x998886", "object": "x998885", "origin": "x998884", "destination": "x998883"}, {"behavior": "x998881", "object": "x998880", "origin": "x998879", "destination": "x998878"}]}');
INSERT INTO "relations" VALUES(999911,127,12,'succession',998876,998875,'{"asks": [{"behavior": "x998873", "object": "x998872", "origin": "x998871", "destination": "x998870"}, {"behavior": "x998868", "object": "x998867", "origin": "x998866", "destination": "x998865"}]}');
INSERT INTO "relations" VALUES(999911,128,12,'choice',NULL,NULL,'{"id": 998863, "parts": []}');
INSERT INTO "relations" VALUES(999911,129,12,'choice',NULL,NULL,'{"id": 998861, "parts": []}');
INSERT INTO "relations" VALUES(999911,130,13,'order',998741,998740,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,131,13,'order',998737,998736,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,132,13,'ban',998725,998724,'{"clause": [{"act": {"behavior": "x998732", "object": "x998731", "origin": "x998730", "destination": "x998729"}}, {"at": {"who": "x998727", "region": "x998726"}}]}');
INSERT INTO "relations" VALUES(999911,133,13,'ban',998714,998713,'{"clause": [{"act": {"behavior": "x998721", "object": "x998720", "origin": "x998719", "destination": "x998718"}}, {"at": {"who": "x998716", "region": "x998715"}}]}');
INSERT INTO "relations" VALUES(999911,134,13,'hold',998708,998707,'{"atom": {"who": "x998710", "region": "x998709"}}');
INSERT INTO "relations" VALUES(999911,135,13,'hold',998702,998701,'{"atom": {"who": "x998704", "region": "x998703"}}');
INSERT INTO "relations" VALUES(999911,136,13,'succession',998699,998698,'{"asks": [{"behavior": "x998696", "object": "x998695", "origin": "x998694", "destination": "x998693"}, {"behavior": "x998691", "object": "x998690", "origin": "x998689", "destination": "x998688"}]}');
INSERT INTO "relations" VALUES(999911,137,13,'succession',998686,998685,'{"asks": [{"behavior": "x998683", "object": "x998682", "origin": "x998681", "destination": "x998680"}, {"behavior": "x998678", "object": "x998677", "origin": "x998676", "destination": "x998675"}]}');
INSERT INTO "relations" VALUES(999911,138,13,'choice',NULL,NULL,'{"id": 998673, "parts": []}');
INSERT INTO "relations" VALUES(999911,139,13,'choice',NULL,NULL,'{"id": 998671, "parts": []}');
INSERT INTO "relations" VALUES(999911,140,14,'order',998646,998645,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,141,14,'order',998642,998641,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,142,14,'ban',998630,998629,'{"clause": [{"act": {"behavior": "x998637", "object": "x998636", "origin": "x998635", "destination": "x998634"}}, {"at": {"who": "x998632", "region": "x998631"}}]}');
INSERT INTO "relations" VALUES(999911,143,14,'ban',998619,998618,'{"clause": [{"act": {"behavior": "x998626", "object": "x998625", "origin": "x998624", "destination": "x998623"}}, {"at": {"who": "x998621", "region": "x998620"}}]}');
INSERT INTO "relations" VALUES(999911,144,14,'hold',998613,998612,'{"atom": {"who": "x998615", "region": "x998614"}}');
INSERT INTO "relations" VALUES(999911,145,14,'hold',998607,998606,'{"atom": {"who": "x998609", "region": "x998608"}}');
INSERT INTO "relations" VALUES(999911,146,14,'succession',998604,998603,'{"asks": [{"behavior": "x998601", "object": "x998600", "origin": "x998599", "destination": "x998598"}, {"behavior": "x998596", "object": "x998595", "origin": "x998594", "destination": "x998593"}]}');
INSERT INTO "relations" VALUES(999911,147,14,'succession',998591,998590,'{"asks": [{"behavior": "x998588", "object": "x998587", "origin": "x998586", "destination": "x998585"}, {"behavior": "x998583", "object": "x998582", "origin": "x998581", "destination": "x998580"}]}');
INSERT INTO "relations" VALUES(999911,148,14,'choice',NULL,NULL,'{"id": 998578, "parts": []}');
INSERT INTO "relations" VALUES(999911,149,14,'choice',NULL,NULL,'{"id": 998576, "parts": []}');
INSERT INTO "relations" VALUES(999911,150,15,'order',998549,998548,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,151,15,'order',998545,998544,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,152,15,'ban',998533,998532,'{"clause": [{"act": {"behavior": "x998540", "object": "x998539", "origin": "x998538", "destination": "x998537"}}, {"at": {"who": "x998535", "region": "x998534"}}]}');
INSERT INTO "relations" VALUES(999911,153,15,'ban',998522,998521,'{"clause": [{"act": {"behavior": "x998529", "object": "x998528", "origin": "x998527", "destination": "x998526"}}, {"at": {"who": "x998524", "region": "x998523"}}]}');
INSERT INTO "relations" VALUES(999911,154,15,'hold',998516,998515,'{"atom": {"who": "x998518", "region": "x998517"}}');
INSERT INTO "relations" VALUES(999911,155,15,'hold',998510,998509,'{"atom": {"who": "x998512", "region": "x998511"}}');
INSERT INTO "relations" VALUES(999911,156,15,'succession',998507,998506,'{"asks": [{"behavior": "x998504", "object": "x998503", "origin": "x998502", "destination": "x998501"}, {"behavior": "x998499", "object": "x998498", "origin": "x998497", "destination": "x998496"}]}');
INSERT INTO "relations" VALUES(999911,157,15,'succession',998494,998493,'{"asks": [{"behavior": "x998491", "object": "x998490", "origin": "x998489", "destination": "x998488"}, {"behavior": "x998486", "object": "x998485", "origin": "x998484", "destination": "x998483"}]}');
INSERT INTO "relations" VALUES(999911,158,15,'choice',NULL,NULL,'{"id": 998481, "parts": []}');
INSERT INTO "relations" VALUES(999911,159,15,'choice',NULL,NULL,'{"id": 998479, "parts": []}');
INSERT INTO "relations" VALUES(999911,160,16,'order',998454,998453,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,161,16,'order',998450,998449,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,162,16,'ban',998438,998437,'{"clause": [{"act": {"behavior": "x998445", "object": "x998444", "origin": "x998443", "destination": "x998442"}}, {"at": {"who": "x998440", "region": "x998439"}}]}');
INSERT INTO "relations" VALUES(999911,163,16,'ban',998427,998426,'{"clause": [{"act": {"behavior": "x998434", "object": "x998433", "origin": "x998432", "destination": "x998431"}}, {"at": {"who": "x998429", "region": "x998428"}}]}');
INSERT INTO "relations" VALUES(999911,164,16,'hold',998421,998420,'{"atom": {"who": "x998423", "region": "x998422"}}');
INSERT INTO "relations" VALUES(999911,165,16,'hold',998415,998414,'{"atom": {"who": "x998417", "region": "x998416"}}');
INSERT INTO "relations" VALUES(999911,166,16,'succession',998412,998411,'{"asks": [{"behavior": "x998409", "object": "x998408", "origin": "x998407", "destination": "x998406"}, {"behavior": "x998404", "object": "x998403", "origin": "x998402", "destination": "x998401"}]}');
INSERT INTO "relations" VALUES(999911,167,16,'succession',998399,998398,'{"asks": [{"behavior": "x998396", "object": "x998395", "origin": "x998394", "destination": "x998393"}, {"behavior": "x998391", "object": "x998390", "origin": "x998389", "destination": "x998388"}]}');
INSERT INTO "relations" VALUES(999911,168,16,'choice',NULL,NULL,'{"id": 998386, "parts": []}');
INSERT INTO "relations" VALUES(999911,169,16,'choice',NULL,NULL,'{"id": 998384, "parts": []}');
INSERT INTO "relations" VALUES(999911,170,17,'order',998266,998265,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,171,17,'order',998262,998261,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,172,17,'ban',998250,998249,'{"clause": [{"act": {"behavior": "x998257", "object": "x998256", "origin": "x998255", "destination": "x998254"}}, {"at": {"who": "x998252", "region": "x998251"}}]}');
INSERT INTO "relations" VALUES(999911,173,17,'ban',998239,998238,'{"clause": [{"act": {"behavior": "x998246", "object": "x998245", "origin": "x998244", "destination": "x998243"}}, {"at": {"who": "x998241", "region": "x998240"}}]}');
INSERT INTO "relations" VALUES(999911,174,17,'hold',998233,998232,'{"atom": {"who": "x998235", "region": "x998234"}}');
INSERT INTO "relations" VALUES(999911,175,17,'hold',998227,998226,'{"atom": {"who": "x998229", "region": "x998228"}}');
INSERT INTO "relations" VALUES(999911,176,17,'succession',998224,998223,'{"asks": [{"behavior": "x998221", "object": "x998220", "origin": "x998219", "destination": "x998218"}, {"behavior": "x998216", "object": "x998215", "origin": "x998214", "destination": "x998213"}]}');
INSERT INTO "relations" VALUES(999911,177,17,'succession',998211,998210,'{"asks": [{"behavior": "x998208", "object": "x998207", "origin": "x998206", "destination": "x998205"}, {"behavior": "x998203", "object": "x998202", "origin": "x998201", "destination": "x998200"}]}');
INSERT INTO "relations" VALUES(999911,178,17,'choice',NULL,NULL,'{"id": 998198, "parts": []}');
INSERT INTO "relations" VALUES(999911,179,17,'choice',NULL,NULL,'{"id": 998196, "parts": []}');
INSERT INTO "relations" VALUES(999911,180,18,'order',998171,998170,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,181,18,'order',998167,998166,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,182,18,'ban',998155,998154,'{"clause": [{"act": {"behavior": "x998162", "object": "x998161", "origin": "x998160", "destination": "x998159"}}, {"at": {"who": "x998157", "region": "x998156"}}]}');
INSERT INTO "relations" VALUES(999911,183,18,'ban',998144,998143,'{"clause": [{"act": {"behavior": "x998151", "object": "x998150", "origin": "x998149", "destination": "x998148"}}, {"at": {"who": "x998146", "region": "x998145"}}]}');
INSERT INTO "relations" VALUES(999911,184,18,'hold',998138,998137,'{"atom": {"who": "x998140", "region": "x998139"}}');
INSERT INTO "relations" VALUES(999911,185,18,'hold',998132,998131,'{"atom": {"who": "x998134", "region": "x998133"}}');
INSERT INTO "relations" VALUES(999911,186,18,'succession',998129,998128,'{"asks": [{"behavior": "x998126", "object": "x998125", "origin": "x998124", "destination": "x998123"}, {"behavior": "x998121", "object": "x998120", "origin": "x998119", "destination": "x998118"}]}');
INSERT INTO "relations" VALUES(999911,187,18,'succession',998116,998115,'{"asks": [{"behavior": "x998113", "object": "x998112", "origin": "x998111", "destination": "x998110"}, {"behavior": "x998108", "object": "x998107", "origin": "x998106", "destination": "x998105"}]}');
INSERT INTO "relations" VALUES(999911,188,18,'choice',NULL,NULL,'{"id": 998103, "parts": []}');
INSERT INTO "relations" VALUES(999911,189,18,'choice',NULL,NULL,'{"id": 998101, "parts": []}');
INSERT INTO "relations" VALUES(999911,190,19,'order',998074,998073,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,191,19,'order',998070,998069,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,192,19,'ban',998058,998057,'{"clause": [{"act": {"behavior": "x998065", "object": "x998064", "origin": "x998063", "destination": "x998062"}}, {"at": {"who": "x998060", "region": "x998059"}}]}');
INSERT INTO "relations" VALUES(999911,193,19,'ban',998047,998046,'{"clause": [{"act": {"behavior": "x998054", "object": "x998053", "origin": "x998052", "destination": "x998051"}}, {"at": {"who": "x998049", "region": "x998048"}}]}');
INSERT INTO "relations" VALUES(999911,194,19,'hold',998041,998040,'{"atom": {"who": "x998043", "region": "x998042"}}');
INSERT INTO "relations" VALUES(999911,195,19,'hold',998035,998034,'{"atom": {"who": "x998037", "region": "x998036"}}');
INSERT INTO "relations" VALUES(999911,196,19,'succession',998032,998031,'{"asks": [{"behavior": "x998029", "object": "x998028", "origin": "x998027", "destination": "x998026"}, {"behavior": "x998024", "object": "x998023", "origin": "x998022", "destination": "x998021"}]}');
INSERT INTO "relations" VALUES(999911,197,19,'succession',998019,998018,'{"asks": [{"behavior": "x998016", "object": "x998015", "origin": "x998014", "destination": "x998013"}, {"behavior": "x998011", "object": "x998010", "origin": "x998009", "destination": "x998008"}]}');
INSERT INTO "relations" VALUES(999911,198,19,'choice',NULL,NULL,'{"id": 998006, "parts": []}');
INSERT INTO "relations" VALUES(999911,199,19,'choice',NULL,NULL,'{"id": 998004, "parts": []}');
INSERT INTO "relations" VALUES(999911,200,20,'order',997979,997978,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,201,20,'order',997975,997974,'{"strict": true}');
INSERT INTO "relations" VALUES(999911,202,20,'ban',997963,997962,'{"clause": [{"act": {"behavior": "x997970", "object": "x997969", "origin": "x997968", "destination": "x997967"}}, {"at": {"who": "x997965", "region": "x997964"}}]}');
INSERT INTO "relations" VALUES(999911,203,20,'ban',997952,997951,'{"clause": [{"act": {"behavior": "x997959", "object": "x997958", "origin": "x997957", "destination": "x997956"}}, {"at": {"who": "x997954", "region": "x997953"}}]}');
INSERT INTO "relations" VALUES(999911,204,20,'hold',997946,997945,'{"atom": {"who": "x997948", "region": "x997947"}}');
INSERT INTO "relations" VALUES(999911,205,20,'hold',997940,997939,'{"atom": {"who": "x997942", "region": "x997941"}}');
INSERT INTO "relations" VALUES(999911,206,20,'succession',997937,997936,'{"asks": [{"behavior": "x997934", "object": "x997933", "origin": "x997932", "destination": "x997931"}, {"behavior": "x997929", "object": "x997928", "origin": "x997927", "destination": "x997926"}]}');
INSERT INTO "relations" VALUES(999911,207,20,'succession',997924,997923,'{"asks": [{"behavior": "x997921", "object": "x997920", "origin": "x997919", "destination": "x997918"}, {"behavior": "x997916", "object": "x997915", "origin": "x997914", "destination": "x997913"}]}');
INSERT INTO "relations" VALUES(999911,208,20,'choice',NULL,NULL,'{"id": 997911, "parts": []}');
INSERT INTO "relations" VALUES(999911,209,20,'choice',NULL,NULL,'{"id": 997909, "parts": []}');
INSERT INTO "relations" VALUES(997886,0,0,'order',997854,997853,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,1,0,'order',997850,997849,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,2,0,'ban',997838,997837,'{"clause": [{"act": {"behavior": "x997845", "object": "x997844", "origin": "x997843", "destination": "x997842"}}, {"at": {"who": "x997840", "region": "x997839"}}]}');
INSERT INTO "relations" VALUES(997886,3,0,'ban',997827,997826,'{"clause": [{"act": {"behavior": "x997834", "object": "x997833", "origin": "x997832", "destination": "x997831"}}, {"at": {"who": "x997829", "region": "x997828"}}]}');
INSERT INTO "relations" VALUES(997886,4,0,'hold',997821,997820,'{"atom": {"who": "x997823", "region": "x997822"}}');
INSERT INTO "relations" VALUES(997886,5,0,'hold',997815,997814,'{"atom": {"who": "x997817", "region": "x997816"}}');
INSERT INTO "relations" VALUES(997886,6,0,'succession',997812,997811,'{"asks": [{"behavior": "x997809", "object": "x997808", "origin": "x997807", "destination": "x997806"}, {"behavior": "x997804", "object": "x997803", "origin": "x997802", "destination": "x997801"}]}');
INSERT INTO "relations" VALUES(997886,7,0,'succession',997799,997798,'{"asks": [{"behavior": "x997796", "object": "x997795", "origin": "x997794", "destination": "x997793"}, {"behavior": "x997791", "object": "x997790", "origin": "x997789", "destination": "x997788"}]}');
INSERT INTO "relations" VALUES(997886,8,0,'choice',NULL,NULL,'{"id": 997786, "parts": [1, 2]}');
INSERT INTO "relations" VALUES(997886,9,0,'choice',NULL,NULL,'{"id": 996834, "parts": [3, 4]}');
INSERT INTO "relations" VALUES(997886,10,1,'order',997761,997760,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,11,1,'order',997757,997756,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,12,1,'ban',997745,997744,'{"clause": [{"act": {"behavior": "x997752", "object": "x997751", "origin": "x997750", "destination": "x997749"}}, {"at": {"who": "x997747", "region": "x997746"}}]}');
INSERT INTO "relations" VALUES(997886,13,1,'ban',997734,997733,'{"clause": [{"act": {"behavior": "x997741", "object": "x997740", "origin": "x997739", "destination": "x997738"}}, {"at": {"who": "x997736", "region": "x997735"}}]}');
INSERT INTO "relations" VALUES(997886,14,1,'hold',997728,997727,'{"atom": {"who": "x997730", "region": "x997729"}}');
INSERT INTO "relations" VALUES(997886,15,1,'hold',997722,997721,'{"atom": {"who": "x997724", "region": "x997723"}}');
INSERT INTO "relations" VALUES(997886,16,1,'succession',997719,997718,'{"asks": [{"behavior": "x997716", "object": "x997715", "origin": "x997714", "destination": "x997713"}, {"behavior": "x997711", "object": "x997710", "origin": "x997709", "destination": "x997708"}]}');
INSERT INTO "relations" VALUES(997886,17,1,'succession',997706,997705,'{"asks": [{"behavior": "x997703", "object": "x997702", "origin": "x997701", "destination": "x997700"}, {"behavior": "x997698", "object": "x997697", "origin": "x997696", "destination": "x997695"}]}');
INSERT INTO "relations" VALUES(997886,18,1,'choice',NULL,NULL,'{"id": 997693, "parts": [5, 6]}');
INSERT INTO "relations" VALUES(997886,19,1,'choice',NULL,NULL,'{"id": 997501, "parts": [7, 8]}');
INSERT INTO "relations" VALUES(997886,20,2,'order',997286,997285,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,21,2,'order',997282,997281,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,22,2,'ban',997270,997269,'{"clause": [{"act": {"behavior": "x997277", "object": "x997276", "origin": "x997275", "destination": "x997274"}}, {"at": {"who": "x997272", "region": "x997271"}}]}');
INSERT INTO "relations" VALUES(997886,23,2,'ban',997259,997258,'{"clause": [{"act": {"behavior": "x997266", "object": "x997265", "origin": "x997264", "destination": "x997263"}}, {"at": {"who": "x997261", "region": "x997260"}}]}');
INSERT INTO "relations" VALUES(997886,24,2,'hold',997253,997252,'{"atom": {"who": "x997255", "region": "x997254"}}');
INSERT INTO "relations" VALUES(997886,25,2,'hold',997247,997246,'{"atom": {"who": "x997249", "region": "x997248"}}');
INSERT INTO "relations" VALUES(997886,26,2,'succession',997244,997243,'{"asks": [{"behavior": "x997241", "object": "x997240", "origin": "x997239", "destination": "x997238"}, {"behavior": "x997236", "object": "x997235", "origin": "x997234", "destination": "x997233"}]}');
INSERT INTO "relations" VALUES(997886,27,2,'succession',997231,997230,'{"asks": [{"behavior": "x997228", "object": "x997227", "origin": "x997226", "destination": "x997225"}, {"behavior": "x997223", "object": "x997222", "origin": "x997221", "destination": "x997220"}]}');
INSERT INTO "relations" VALUES(997886,28,2,'choice',NULL,NULL,'{"id": 997218, "parts": [9, 10]}');
INSERT INTO "relations" VALUES(997886,29,2,'choice',NULL,NULL,'{"id": 997026, "parts": [11, 12]}');
INSERT INTO "relations" VALUES(997886,30,3,'order',996809,996808,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,31,3,'order',996805,996804,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,32,3,'ban',996793,996792,'{"clause": [{"act": {"behavior": "x996800", "object": "x996799", "origin": "x996798", "destination": "x996797"}}, {"at": {"who": "x996795", "region": "x996794"}}]}');
INSERT INTO "relations" VALUES(997886,33,3,'ban',996782,996781,'{"clause": [{"act": {"behavior": "x996789", "object": "x996788", "origin": "x996787", "destination": "x996786"}}, {"at": {"who": "x996784", "region": "x996783"}}]}');
INSERT INTO "relations" VALUES(997886,34,3,'hold',996776,996775,'{"atom": {"who": "x996778", "region": "x996777"}}');
INSERT INTO "relations" VALUES(997886,35,3,'hold',996770,996769,'{"atom": {"who": "x996772", "region": "x996771"}}');
INSERT INTO "relations" VALUES(997886,36,3,'succession',996767,996766,'{"asks": [{"behavior": "x996764", "object": "x996763", "origin": "x996762", "destination": "x996761"}, {"behavior": "x996759", "object": "x996758", "origin": "x996757", "destination": "x996756"}]}');
INSERT INTO "relations" VALUES(997886,37,3,'succession',996754,996753,'{"asks": [{"behavior": "x996751", "object": "x996750", "origin": "x996749", "destination": "x996748"}, {"behavior": "x996746", "object": "x996745", "origin": "x996744", "destination": "x996743"}]}');
INSERT INTO "relations" VALUES(997886,38,3,'choice',NULL,NULL,'{"id": 996741, "parts": [13, 14]}');
INSERT INTO "relations" VALUES(997886,39,3,'choice',NULL,NULL,'{"id": 996549, "parts": [15, 16]}');
INSERT INTO "relations" VALUES(997886,40,4,'order',996334,996333,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,41,4,'order',996330,996329,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,42,4,'ban',996318,996317,'{"clause": [{"act": {"behavior": "x996325", "object": "x996324", "origin": "x996323", "destination": "x996322"}}, {"at": {"who": "x996320", "region": "x996319"}}]}');
INSERT INTO "relations" VALUES(997886,43,4,'ban',996307,996306,'{"clause": [{"act": {"behavior": "x996314", "object": "x996313", "origin": "x996312", "destination": "x996311"}}, {"at": {"who": "x996309", "region": "x996308"}}]}');
INSERT INTO "relations" VALUES(997886,44,4,'hold',996301,996300,'{"atom": {"who": "x996303", "region": "x996302"}}');
INSERT INTO "relations" VALUES(997886,45,4,'hold',996295,996294,'{"atom": {"who": "x996297", "region": "x996296"}}');
INSERT INTO "relations" VALUES(997886,46,4,'succession',996292,996291,'{"asks": [{"behavior": "x996289", "object": "x996288", "origin": "x996287", "destination": "x996286"}, {"behavior": "x996284", "object": "x996283", "origin": "x996282", "destination": "x996281"}]}');
INSERT INTO "relations" VALUES(997886,47,4,'succession',996279,996278,'{"asks": [{"behavior": "x996276", "object": "x996275", "origin": "x996274", "destination": "x996273"}, {"behavior": "x996271", "object": "x996270", "origin": "x996269", "destination": "x996268"}]}');
INSERT INTO "relations" VALUES(997886,48,4,'choice',NULL,NULL,'{"id": 996266, "parts": [17, 18]}');
INSERT INTO "relations" VALUES(997886,49,4,'choice',NULL,NULL,'{"id": 996074, "parts": [19, 20]}');
INSERT INTO "relations" VALUES(997886,50,5,'order',997668,997667,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,51,5,'order',997664,997663,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,52,5,'ban',997652,997651,'{"clause": [{"act": {"behavior": "x997659", "object": "x997658", "origin": "x997657", "destination": "x997656"}}, {"at": {"who": "x997654", "region": "x997653"}}]}');
INSERT INTO "relations" VALUES(997886,53,5,'ban',997641,997640,'{"clause": [{"act": {"behavior": "x997648", "object": "x997647", "origin": "x997646", "destination": "x997645"}}, {"at": {"who": "x997643", "region": "x997642"}}]}');
INSERT INTO "relations" VALUES(997886,54,5,'hold',997635,997634,'{"atom": {"who": "x997637", "region": "x997636"}}');
INSERT INTO "relations" VALUES(997886,55,5,'hold',997629,997628,'{"atom": {"who": "x997631", "region": "x997630"}}');
INSERT INTO "relations" VALUES(997886,56,5,'succession',997626,997625,'{"asks": [{"behavior": "x997623", "object": "x997622", "origin": "x997621", "destination": "x997620"}, {"behavior": "x997618", "object": "x997617", "origin": "x997616", "destination": "x997615"}]}');
INSERT INTO "relations" VALUES(997886,57,5,'succession',997613,997612,'{"asks": [{"behavior": "x997610", "object": "x997609", "origin": "x997608", "destination": "x997607"}, {"behavior": "x997605", "object": "x997604", "origin": "x997603", "destination": "x997602"}]}');
INSERT INTO "relations" VALUES(997886,58,5,'choice',NULL,NULL,'{"id": 997600, "parts": []}');
INSERT INTO "relations" VALUES(997886,59,5,'choice',NULL,NULL,'{"id": 997598, "parts": []}');
INSERT INTO "relations" VALUES(997886,60,6,'order',997573,997572,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,61,6,'order',997569,997568,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,62,6,'ban',997557,997556,'{"clause": [{"act": {"behavior": "x997564", "object": "x997563", "origin": "x997562", "destination": "x997561"}}, {"at": {"who": "x997559", "region": "x997558"}}]}');
INSERT INTO "relations" VALUES(997886,63,6,'ban',997546,997545,'{"clause": [{"act": {"behavior": "x997553", "object": "x997552", "origin": "x997551", "destination": "x997550"}}, {"at": {"who": "x997548", "region": "x997547"}}]}');
INSERT INTO "relations" VALUES(997886,64,6,'hold',997540,997539,'{"atom": {"who": "x997542", "region": "x997541"}}');
INSERT INTO "relations" VALUES(997886,65,6,'hold',997534,997533,'{"atom": {"who": "x997536", "region": "x997535"}}');
INSERT INTO "relations" VALUES(997886,66,6,'succession',997531,997530,'{"asks": [{"behavior": "x997528", "object": "x997527", "origin": "x997526", "destination": "x997525"}, {"behavior": "x997523", "object": "x997522", "origin": "x997521", "destination": "x997520"}]}');
INSERT INTO "relations" VALUES(997886,67,6,'succession',997518,997517,'{"asks": [{"behavior": "x997515", "object": "x997514", "origin": "x997513", "destination": "x997512"}, {"behavior": "x997510", "object": "x997509", "origin": "x997508", "destination": "x997507"}]}');
INSERT INTO "relations" VALUES(997886,68,6,'choice',NULL,NULL,'{"id": 997505, "parts": []}');
INSERT INTO "relations" VALUES(997886,69,6,'choice',NULL,NULL,'{"id": 997503, "parts": []}');
INSERT INTO "relations" VALUES(997886,70,7,'order',997476,997475,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,71,7,'order',997472,997471,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,72,7,'ban',997460,997459,'{"clause": [{"act": {"behavior": "x997467", "object": "x997466", "origin": "x997465", "destination": "x997464"}}, {"at": {"who": "x997462", "region": "x997461"}}]}');
INSERT INTO "relations" VALUES(997886,73,7,'ban',997449,997448,'{"clause": [{"act": {"behavior": "x997456", "object": "x997455", "origin": "x997454", "destination": "x997453"}}, {"at": {"who": "x997451", "region": "x997450"}}]}');
INSERT INTO "relations" VALUES(997886,74,7,'hold',997443,997442,'{"atom": {"who": "x997445", "region": "x997444"}}');
INSERT INTO "relations" VALUES(997886,75,7,'hold',997437,997436,'{"atom": {"who": "x997439", "region": "x997438"}}');
INSERT INTO "relations" VALUES(997886,76,7,'succession',997434,997433,'{"asks": [{"behavior": "x997431", "object": "x997430", "origin": "x997429", "destination": "x997428"}, {"behavior": "x997426", "object": "x997425", "origin": "x997424", "destination": "x997423"}]}');
INSERT INTO "relations" VALUES(997886,77,7,'succession',997421,997420,'{"asks": [{"behavior": "x997418", "object": "x997417", "origin": "x997416", "destination": "x997415"}, {"behavior": "x997413", "object": "x997412", "origin": "x997411", "destination": "x997410"}]}');
INSERT INTO "relations" VALUES(997886,78,7,'choice',NULL,NULL,'{"id": 997408, "parts": []}');
INSERT INTO "relations" VALUES(997886,79,7,'choice',NULL,NULL,'{"id": 997406, "parts": []}');
INSERT INTO "relations" VALUES(997886,80,8,'order',997381,997380,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,81,8,'order',997377,997376,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,82,8,'ban',997365,997364,'{"clause": [{"act": {"behavior": "x997372", "object": "x997371", "origin": "x997370", "destination": "x997369"}}, {"at": {"who": "x997367", "region": "x997366"}}]}');
INSERT INTO "relations" VALUES(997886,83,8,'ban',997354,997353,'{"clause": [{"act": {"behavior": "x997361", "object": "x997360", "origin": "x997359", "destination": "x997358"}}, {"at": {"who": "x997356", "region": "x997355"}}]}');
INSERT INTO "relations" VALUES(997886,84,8,'hold',997348,997347,'{"atom": {"who": "x997350", "region": "x997349"}}');
INSERT INTO "relations" VALUES(997886,85,8,'hold',997342,997341,'{"atom": {"who": "x997344", "region": "x997343"}}');
INSERT INTO "relations" VALUES(997886,86,8,'succession',997339,997338,'{"asks": [{"behavior": "x997336", "object": "x997335", "origin": "x997334", "destination": "x997333"}, {"behavior": "x997331", "object": "x997330", "origin": "x997329", "destination": "x997328"}]}');
INSERT INTO "relations" VALUES(997886,87,8,'succession',997326,997325,'{"asks": [{"behavior": "x997323", "object": "x997322", "origin": "x997321", "destination": "x997320"}, {"behavior": "x997318", "object": "x997317", "origin": "x997316", "destination": "x997315"}]}');
INSERT INTO "relations" VALUES(997886,88,8,'choice',NULL,NULL,'{"id": 997313, "parts": []}');
INSERT INTO "relations" VALUES(997886,89,8,'choice',NULL,NULL,'{"id": 997311, "parts": []}');
INSERT INTO "relations" VALUES(997886,90,9,'order',997193,997192,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,91,9,'order',997189,997188,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,92,9,'ban',997177,997176,'{"clause": [{"act": {"behavior": "x997184", "object": "x997183", "origin": "x997182", "destination": "x997181"}}, {"at": {"who": "x997179", "region": "x997178"}}]}');
INSERT INTO "relations" VALUES(997886,93,9,'ban',997166,997165,'{"clause": [{"act": {"behavior": "x997173", "object": "x997172", "origin": "x997171", "destination": "x997170"}}, {"at": {"who": "x997168", "region": "x997167"}}]}');
INSERT INTO "relations" VALUES(997886,94,9,'hold',997160,997159,'{"atom": {"who": "x997162", "region": "x997161"}}');
INSERT INTO "relations" VALUES(997886,95,9,'hold',997154,997153,'{"atom": {"who": "x997156", "region": "x997155"}}');
INSERT INTO "relations" VALUES(997886,96,9,'succession',997151,997150,'{"asks": [{"behavior": "x997148", "object": "x997147", "origin": "x997146", "destination": "x997145"}, {"behavior": "x997143", "object": "x997142", "origin": "x997141", "destination": "x997140"}]}');
INSERT INTO "relations" VALUES(997886,97,9,'succession',997138,997137,'{"asks": [{"behavior": "x997135", "object": "x997134", "origin": "x997133", "destination": "x997132"}, {"behavior": "x997130", "object": "x997129", "origin": "x997128", "destination": "x997127"}]}');
INSERT INTO "relations" VALUES(997886,98,9,'choice',NULL,NULL,'{"id": 997125, "parts": []}');
INSERT INTO "relations" VALUES(997886,99,9,'choice',NULL,NULL,'{"id": 997123, "parts": []}');
INSERT INTO "relations" VALUES(997886,100,10,'order',997098,997097,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,101,10,'order',997094,997093,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,102,10,'ban',997082,997081,'{"clause": [{"act": {"behavior": "x997089", "object": "x997088", "origin": "x997087", "destination": "x997086"}}, {"at": {"who": "x997084", "region": "x997083"}}]}');
INSERT INTO "relations" VALUES(997886,103,10,'ban',997071,997070,'{"clause": [{"act": {"behavior": "x997078", "object": "x997077", "origin": "x997076", "destination": "x997075"}}, {"at": {"who": "x997073", "region": "x997072"}}]}');
INSERT INTO "relations" VALUES(997886,104,10,'hold',997065,997064,'{"atom": {"who": "x997067", "region": "x997066"}}');
INSERT INTO "relations" VALUES(997886,105,10,'hold',997059,997058,'{"atom": {"who": "x997061", "region": "x997060"}}');
INSERT INTO "relations" VALUES(997886,106,10,'succession',997056,997055,'{"asks": [{"behavior": "x997053", "object": "x997052", "origin": "x997051", "destination": "x997050"}, {"behavior": "x997048", "object": "x997047", "origin": "x997046", "destination": "x997045"}]}');
INSERT INTO "relations" VALUES(997886,107,10,'succession',997043,997042,'{"asks": [{"behavior": "x997040", "object": "x997039", "origin": "x997038", "destination": "x997037"}, {"behavior": "x997035", "object": "x997034", "origin": "x997033", "destination": "x997032"}]}');
INSERT INTO "relations" VALUES(997886,108,10,'choice',NULL,NULL,'{"id": 997030, "parts": []}');
INSERT INTO "relations" VALUES(997886,109,10,'choice',NULL,NULL,'{"id": 997028, "parts": []}');
INSERT INTO "relations" VALUES(997886,110,11,'order',997001,997000,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,111,11,'order',996997,996996,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,112,11,'ban',996985,996984,'{"clause": [{"act": {"behavior": "x996992", "object": "x996991", "origin": "x996990", "destination": "x996989"}}, {"at": {"who": "x996987", "region": "x996986"}}]}');
INSERT INTO "relations" VALUES(997886,113,11,'ban',996974,996973,'{"clause": [{"act": {"behavior": "x996981", "object": "x996980", "origin": "x996979", "destination": "x996978"}}, {"at": {"who": "x996976", "region": "x996975"}}]}');
INSERT INTO "relations" VALUES(997886,114,11,'hold',996968,996967,'{"atom": {"who": "x996970", "region": "x996969"}}');
INSERT INTO "relations" VALUES(997886,115,11,'hold',996962,996961,'{"atom": {"who": "x996964", "region": "x996963"}}');
INSERT INTO "relations" VALUES(997886,116,11,'succession',996959,996958,'{"asks": [{"behavior": "x996956", "object": "x996955", "origin": "x996954", "destination": "x996953"}, {"behavior": "x996951", "object": "x996950", "origin": "x996949", "destination": "x996948"}]}');
INSERT INTO "relations" VALUES(997886,117,11,'succession',996946,996945,'{"asks": [{"behavior": "x996943", "object": "x996942", "origin": "x996941", "destination": "x996940"}, {"behavior": "x996938", "object": "x996937", "origin": "x996936", "destination": "x996935"}]}');
INSERT INTO "relations" VALUES(997886,118,11,'choice',NULL,NULL,'{"id": 996933, "parts": []}');
INSERT INTO "relations" VALUES(997886,119,11,'choice',NULL,NULL,'{"id": 996931, "parts": []}');
INSERT INTO "relations" VALUES(997886,120,12,'order',996906,996905,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,121,12,'order',996902,996901,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,122,12,'ban',996890,996889,'{"clause": [{"act": {"behavior": "x996897", "object": "x996896", "origin": "x996895", "destination": "x996894"}}, {"at": {"who": "x996892", "region": "x996891"}}]}');
INSERT INTO "relations" VALUES(997886,123,12,'ban',996879,996878,'{"clause": [{"act": {"behavior": "x996886", "object": "x996885", "origin": "x996884", "destination": "x996883"}}, {"at": {"who": "x996881", "region": "x996880"}}]}');
INSERT INTO "relations" VALUES(997886,124,12,'hold',996873,996872,'{"atom": {"who": "x996875", "region": "x996874"}}');
INSERT INTO "relations" VALUES(997886,125,12,'hold',996867,996866,'{"atom": {"who": "x996869", "region": "x996868"}}');
INSERT INTO "relations" VALUES(997886,126,12,'succession',996864,996863,'{"asks": [{"behavior": "x996861", "object": "x996860", "origin": "x996859", "destination": "x996858"}, {"behavior": "x996856", "object": "x996855", "origin": "x996854", "destination": "x996853"}]}');
INSERT INTO "relations" VALUES(997886,127,12,'succession',996851,996850,'{"asks": [{"behavior": "x996848", "object": "x996847", "origin": "x996846", "destination": "x996845"}, {"behavior": "x996843", "object": "x996842", "origin": "x996841", "destination": "x996840"}]}');
INSERT INTO "relations" VALUES(997886,128,12,'choice',NULL,NULL,'{"id": 996838, "parts": []}');
INSERT INTO "relations" VALUES(997886,129,12,'choice',NULL,NULL,'{"id": 996836, "parts": []}');
INSERT INTO "relations" VALUES(997886,130,13,'order',996716,996715,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,131,13,'order',996712,996711,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,132,13,'ban',996700,996699,'{"clause": [{"act": {"behavior": "x996707", "object": "x996706", "origin": "x996705", "destination": "x996704"}}, {"at": {"who": "x996702", "region": "x996701"}}]}');
INSERT INTO "relations" VALUES(997886,133,13,'ban',996689,996688,'{"clause": [{"act": {"behavior": "x996696", "object": "x996695", "origin": "x996694", "destination": "x996693"}}, {"at": {"who": "x996691", "region": "x996690"}}]}');
INSERT INTO "relations" VALUES(997886,134,13,'hold',996683,996682,'{"atom": {"who": "x996685", "region": "x996684"}}');
INSERT INTO "relations" VALUES(997886,135,13,'hold',996677,996676,'{"atom": {"who": "x996679", "region": "x996678"}}');
INSERT INTO "relations" VALUES(997886,136,13,'succession',996674,996673,'{"asks": [{"behavior": "x996671", "object": "x996670", "origin": "x996669", "destination": "x996668"}, {"behavior": "x996666", "object": "x996665", "origin": "x996664", "destination": "x996663"}]}');
INSERT INTO "relations" VALUES(997886,137,13,'succession',996661,996660,'{"asks": [{"behavior": "x996658", "object": "x996657", "origin": "x996656", "destination": "x996655"}, {"behavior": "x996653", "object": "x996652", "origin": "x996651", "destination": "x996650"}]}');
INSERT INTO "relations" VALUES(997886,138,13,'choice',NULL,NULL,'{"id": 996648, "parts": []}');
INSERT INTO "relations" VALUES(997886,139,13,'choice',NULL,NULL,'{"id": 996646, "parts": []}');
INSERT INTO "relations" VALUES(997886,140,14,'order',996621,996620,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,141,14,'order',996617,996616,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,142,14,'ban',996605,996604,'{"clause": [{"act": {"behavior": "x996612", "object": "x996611", "origin": "x996610", "destination": "x996609"}}, {"at": {"who": "x996607", "region": "x996606"}}]}');
INSERT INTO "relations" VALUES(997886,143,14,'ban',996594,996593,'{"clause": [{"act": {"behavior": "x996601", "object": "x996600", "origin": "x996599", "destination": "x996598"}}, {"at": {"who": "x996596", "region": "x996595"}}]}');
INSERT INTO "relations" VALUES(997886,144,14,'hold',996588,996587,'{"atom": {"who": "x996590", "region": "x996589"}}');
INSERT INTO "relations" VALUES(997886,145,14,'hold',996582,996581,'{"atom": {"who": "x996584", "region": "x996583"}}');
INSERT INTO "relations" VALUES(997886,146,14,'succession',996579,996578,'{"asks": [{"behavior": "x996576", "object": "x996575", "origin": "x996574", "destination": "x996573"}, {"behavior": "x996571", "object": "x996570", "origin": "x996569", "destination": "x996568"}]}');
INSERT INTO "relations" VALUES(997886,147,14,'succession',996566,996565,'{"asks": [{"behavior": "x996563", "object": "x996562", "origin": "x996561", "destination": "x996560"}, {"behavior": "x996558", "object": "x996557", "origin": "x996556", "destination": "x996555"}]}');
INSERT INTO "relations" VALUES(997886,148,14,'choice',NULL,NULL,'{"id": 996553, "parts": []}');
INSERT INTO "relations" VALUES(997886,149,14,'choice',NULL,NULL,'{"id": 996551, "parts": []}');
INSERT INTO "relations" VALUES(997886,150,15,'order',996524,996523,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,151,15,'order',996520,996519,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,152,15,'ban',996508,996507,'{"clause": [{"act": {"behavior": "x996515", "object": "x996514", "origin": "x996513", "destination": "x996512"}}, {"at": {"who": "x996510", "region": "x996509"}}]}');
INSERT INTO "relations" VALUES(997886,153,15,'ban',996497,996496,'{"clause": [{"act": {"behavior": "x996504", "object": "x996503", "origin": "x996502", "destination": "x996501"}}, {"at": {"who": "x996499", "region": "x996498"}}]}');
INSERT INTO "relations" VALUES(997886,154,15,'hold',996491,996490,'{"atom": {"who": "x996493", "region": "x996492"}}');
INSERT INTO "relations" VALUES(997886,155,15,'hold',996485,996484,'{"atom": {"who": "x996487", "region": "x996486"}}');
INSERT INTO "relations" VALUES(997886,156,15,'succession',996482,996481,'{"asks": [{"behavior": "x996479", "object": "x996478", "origin": "x996477", "destination": "x996476"}, {"behavior": "x996474", "object": "x996473", "origin": "x996472", "destination": "x996471"}]}');
INSERT INTO "relations" VALUES(997886,157,15,'succession',996469,996468,'{"asks": [{"behavior": "x996466", "object": "x996465", "origin": "x996464", "destination": "x996463"}, {"behavior": "x996461", "object": "x996460", "origin": "x996459", "destination": "x996458"}]}');
INSERT INTO "relations" VALUES(997886,158,15,'choice',NULL,NULL,'{"id": 996456, "parts": []}');
INSERT INTO "relations" VALUES(997886,159,15,'choice',NULL,NULL,'{"id": 996454, "parts": []}');
INSERT INTO "relations" VALUES(997886,160,16,'order',996429,996428,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,161,16,'order',996425,996424,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,162,16,'ban',996413,996412,'{"clause": [{"act": {"behavior": "x996420", "object": "x996419", "origin": "x996418", "destination": "x996417"}}, {"at": {"who": "x996415", "region": "x996414"}}]}');
INSERT INTO "relations" VALUES(997886,163,16,'ban',996402,996401,'{"clause": [{"act": {"behavior": "x996409", "object": "x996408", "origin": "x996407", "destination": "x996406"}}, {"at": {"who": "x996404", "region": "x996403"}}]}');
INSERT INTO "relations" VALUES(997886,164,16,'hold',996396,996395,'{"atom": {"who": "x996398", "region": "x996397"}}');
INSERT INTO "relations" VALUES(997886,165,16,'hold',996390,996389,'{"atom": {"who": "x996392", "region": "x996391"}}');
INSERT INTO "relations" VALUES(997886,166,16,'succession',996387,996386,'{"asks": [{"behavior": "x996384", "object": "x996383", "origin": "x996382", "destination": "x996381"}, {"behavior": "x996379", "object": "x996378", "origin": "x996377", "destination": "x996376"}]}');
INSERT INTO "relations" VALUES(997886,167,16,'succession',996374,996373,'{"asks": [{"behavior": "x996371", "object": "x996370", "origin": "x996369", "destination": "x996368"}, {"behavior": "x996366", "object": "x996365", "origin": "x996364", "destination": "x996363"}]}');
INSERT INTO "relations" VALUES(997886,168,16,'choice',NULL,NULL,'{"id": 996361, "parts": []}');
INSERT INTO "relations" VALUES(997886,169,16,'choice',NULL,NULL,'{"id": 996359, "parts": []}');
INSERT INTO "relations" VALUES(997886,170,17,'order',996241,996240,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,171,17,'order',996237,996236,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,172,17,'ban',996225,996224,'{"clause": [{"act": {"behavior": "x996232", "object": "x996231", "origin": "x996230", "destination": "x996229"}}, {"at": {"who": "x996227", "region": "x996226"}}]}');
INSERT INTO "relations" VALUES(997886,173,17,'ban',996214,996213,'{"clause": [{"act": {"behavior": "x996221", "object": "x996220", "origin": "x996219", "destination": "x996218"}}, {"at": {"who": "x996216", "region": "x996215"}}]}');
INSERT INTO "relations" VALUES(997886,174,17,'hold',996208,996207,'{"atom": {"who": "x996210", "region": "x996209"}}');
INSERT INTO "relations" VALUES(997886,175,17,'hold',996202,996201,'{"atom": {"who": "x996204", "region": "x996203"}}');
INSERT INTO "relations" VALUES(997886,176,17,'succession',996199,996198,'{"asks": [{"behavior": "x996196", "object": "x996195", "origin": "x996194", "destination": "x996193"}, {"behavior": "x996191", "object": "x996190", "origin": "x996189", "destination": "x996188"}]}');
INSERT INTO "relations" VALUES(997886,177,17,'succession',996186,996185,'{"asks": [{"behavior": "x996183", "object": "x996182", "origin": "x996181", "destination": "x996180"}, {"behavior": "x996178", "object": "x996177", "origin": "x996176", "destination": "x996175"}]}');
INSERT INTO "relations" VALUES(997886,178,17,'choice',NULL,NULL,'{"id": 996173, "parts": []}');
INSERT INTO "relations" VALUES(997886,179,17,'choice',NULL,NULL,'{"id": 996171, "parts": []}');
INSERT INTO "relations" VALUES(997886,180,18,'order',996146,996145,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,181,18,'order',996142,996141,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,182,18,'ban',996130,996129,'{"clause": [{"act": {"behavior": "x996137", "object": "x996136", "origin": "x996135", "destination": "x996134"}}, {"at": {"who": "x996132", "region": "x996131"}}]}');
INSERT INTO "relations" VALUES(997886,183,18,'ban',996119,996118,'{"clause": [{"act": {"behavior": "x996126", "object": "x996125", "origin": "x996124", "destination": "x996123"}}, {"at": {"who": "x996121", "region": "x996120"}}]}');
INSERT INTO "relations" VALUES(997886,184,18,'hold',996113,996112,'{"atom": {"who": "x996115", "region": "x996114"}}');
INSERT INTO "relations" VALUES(997886,185,18,'hold',996107,996106,'{"atom": {"who": "x996109", "region": "x996108"}}');
INSERT INTO "relations" VALUES(997886,186,18,'succession',996104,996103,'{"asks": [{"behavior": "x996101", "object": "x996100", "origin": "x996099", "destination": "x996098"}, {"behavior": "x996096", "object": "x996095", "origin": "x996094", "destination": "x996093"}]}');
INSERT INTO "relations" VALUES(997886,187,18,'succession',996091,996090,'{"asks": [{"behavior": "x996088", "object": "x996087", "origin": "x996086", "destination": "x996085"}, {"behavior": "x996083", "object": "x996082", "origin": "x996081", "destination": "x996080"}]}');
INSERT INTO "relations" VALUES(997886,188,18,'choice',NULL,NULL,'{"id": 996078, "parts": []}');
INSERT INTO "relations" VALUES(997886,189,18,'choice',NULL,NULL,'{"id": 996076, "parts": []}');
INSERT INTO "relations" VALUES(997886,190,19,'order',996049,996048,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,191,19,'order',996045,996044,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,192,19,'ban',996033,996032,'{"clause": [{"act": {"behavior": "x996040", "object": "x996039", "origin": "x996038", "destination": "x996037"}}, {"at": {"who": "x996035", "region": "x996034"}}]}');
INSERT INTO "relations" VALUES(997886,193,19,'ban',996022,996021,'{"clause": [{"act": {"behavior": "x996029", "object": "x996028", "origin": "x996027", "destination": "x996026"}}, {"at": {"who": "x996024", "region": "x996023"}}]}');
INSERT INTO "relations" VALUES(997886,194,19,'hold',996016,996015,'{"atom": {"who": "x996018", "region": "x996017"}}');
INSERT INTO "relations" VALUES(997886,195,19,'hold',996010,996009,'{"atom": {"who": "x996012", "region": "x996011"}}');
INSERT INTO "relations" VALUES(997886,196,19,'succession',996007,996006,'{"asks": [{"behavior": "x996004", "object": "x996003", "origin": "x996002", "destination": "x996001"}, {"behavior": "x995999", "object": "x995998", "origin": "x995997", "destination": "x995996"}]}');
INSERT INTO "relations" VALUES(997886,197,19,'succession',995994,995993,'{"asks": [{"behavior": "x995991", "object": "x995990", "origin": "x995989", "destination": "x995988"}, {"behavior": "x995986", "object": "x995985", "origin": "x995984", "destination": "x995983"}]}');
INSERT INTO "relations" VALUES(997886,198,19,'choice',NULL,NULL,'{"id": 995981, "parts": []}');
INSERT INTO "relations" VALUES(997886,199,19,'choice',NULL,NULL,'{"id": 995979, "parts": []}');
INSERT INTO "relations" VALUES(997886,200,20,'order',995954,995953,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,201,20,'order',995950,995949,'{"strict": true}');
INSERT INTO "relations" VALUES(997886,202,20,'ban',995938,995937,'{"clause": [{"act": {"behavior": "x995945", "object": "x995944", "origin": "x995943", "destination": "x995942"}}, {"at": {"who": "x995940", "region": "x995939"}}]}');
INSERT INTO "relations" VALUES(997886,203,20,'ban',995927,995926,'{"clause": [{"act": {"behavior": "x995934", "object": "x995933", "origin": "x995932", "destination": "x995931"}}, {"at": {"who": "x995929", "region": "x995928"}}]}');
INSERT INTO "relations" VALUES(997886,204,20,'hold',995921,995920,'{"atom": {"who": "x995923", "region": "x995922"}}');
INSERT INTO "relations" VALUES(997886,205,20,'hold',995915,995914,'{"atom": {"who": "x995917", "region": "x995916"}}');
INSERT INTO "relations" VALUES(997886,206,20,'succession',995912,995911,'{"asks": [{"behavior": "x995909", "object": "x995908", "origin": "x995907", "destination": "x995906"}, {"behavior": "x995904", "object": "x995903", "origin": "x995902", "destination": "x995901"}]}');
INSERT INTO "relations" VALUES(997886,207,20,'succession',995899,995898,'{"asks": [{"behavior": "x995896", "object": "x995895", "origin": "x995894", "destination": "x995893"}, {"behavior": "x995891", "object": "x995890", "origin": "x995889", "destination": "x995888"}]}');
INSERT INTO "relations" VALUES(997886,208,20,'choice',NULL,NULL,'{"id": 995886, "parts": []}');
INSERT INTO "relations" VALUES(997886,209,20,'choice',NULL,NULL,'{"id": 995884, "parts": []}');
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
INSERT INTO "robots" VALUES(1,'x999997','x999996','x999995','x999994',1,1,'[{"drive": {"id": 999988, "robot": "x999987", "origin": "x999986", "destination": "x999985"}}, {"perform": {"id": 999983, "robot": "x999982", "run": "x999981", "behavior": "x999980", "action": "x999979", "object": "x999978", "region": "x999977", "seconds": 142853.7142857143}}]','{"options": {"x999993": {"z": [1.5], "a": null}, "x999991": {"z": [1.5], "a": null}}, "since": 142853.57142857142, "stranded": true, "lagging": true, "owed": [{"x999970": {"z": [1.5], "a": null}, "x999968": {"z": [1.5], "a": null}}, {"x999966": {"z": [1.5], "a": null}, "x999964": {"z": [1.5], "a": null}}]}');
INSERT INTO "robots" VALUES(2,'x999960','x999959','x999958','x999957',1,1,'[{"drive": {"id": 999951, "robot": "x999950", "origin": "x999949", "destination": "x999948"}}, {"perform": {"id": 999946, "robot": "x999945", "run": "x999944", "behavior": "x999943", "action": "x999942", "object": "x999941", "region": "x999940", "seconds": 142848.42857142858}}]','{"options": {"x999956": {"z": [1.5], "a": null}, "x999954": {"z": [1.5], "a": null}}, "since": 142848.2857142857, "stranded": true, "lagging": true, "owed": [{"x999933": {"z": [1.5], "a": null}, "x999931": {"z": [1.5], "a": null}}, {"x999929": {"z": [1.5], "a": null}, "x999927": {"z": [1.5], "a": null}}]}');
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
INSERT INTO "runs" VALUES(995827,'x995839','x995838','x995836','x995835','x995834','x995833','{"x995832": "x995831", "x995830": "x995829"}','x995828',1.42260857142857130379e+05,NULL,NULL,'{"staffed_at": 142260.7142857143, "seconds_left": 142260.57142857142, "failures": 995823, "barred": ["x995821", "x995822"], "stops_at": "x995820"}');
INSERT INTO "runs" VALUES(995851,'x995863','x995862','x995860','x995859','x995858','x995857','{"x995856": "x995855", "x995854": "x995853"}','x995852',1.42264285714285710132e+05,NULL,NULL,'{"staffed_at": 142264.14285714287, "seconds_left": 142264.0, "failures": 995847, "barred": ["x995845", "x995846"], "stops_at": "x995844"}');
CREATE TABLE subtasks (
	task INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	part INTEGER NOT NULL, 
	subtask INTEGER NOT NULL, 
	acts TEXT NOT NULL, 
	PRIMARY KEY (task, position)
);
INSERT INTO "subtasks" VALUES(999911,0,0,999902,'[{"behavior": "x999900", "object": "x999899", "origin": "x999898", "destination": "x999897"}, {"behavior": "x999895", "object": "x999894", "origin": "x999893", "destination": "x999892"}]');
INSERT INTO "subtasks" VALUES(999911,1,0,999891,'[{"behavior": "x999889", "object": "x999888", "origin": "x999887", "destination": "x999886"}, {"behavior": "x999884", "object": "x999883", "origin": "x999882", "destination": "x999881"}]');
INSERT INTO "subtasks" VALUES(999911,2,1,999809,'[{"behavior": "x999807", "object": "x999806", "origin": "x999805", "destination": "x999804"}, {"behavior": "x999802", "object": "x999801", "origin": "x999800", "destination": "x999799"}]');
INSERT INTO "subtasks" VALUES(999911,3,1,999798,'[{"behavior": "x999796", "object": "x999795", "origin": "x999794", "destination": "x999793"}, {"behavior": "x999791", "object": "x999790", "origin": "x999789", "destination": "x999788"}]');
INSERT INTO "subtasks" VALUES(999911,4,2,999334,'[{"behavior": "x999332", "object": "x999331", "origin": "x999330", "destination": "x999329"}, {"behavior": "x999327", "object": "x999326", "origin": "x999325", "destination": "x999324"}]');
INSERT INTO "subtasks" VALUES(999911,5,2,999323,'[{"behavior": "x999321", "object": "x999320", "origin": "x999319", "destination": "x999318"}, {"behavior": "x999316", "object": "x999315", "origin": "x999314", "destination": "x999313"}]');
INSERT INTO "subtasks" VALUES(999911,6,3,998857,'[{"behavior": "x998855", "object": "x998854", "origin": "x998853", "destination": "x998852"}, {"behavior": "x998850", "object": "x998849", "origin": "x998848", "destination": "x998847"}]');
INSERT INTO "subtasks" VALUES(999911,7,3,998846,'[{"behavior": "x998844", "object": "x998843", "origin": "x998842", "destination": "x998841"}, {"behavior": "x998839", "object": "x998838", "origin": "x998837", "destination": "x998836"}]');
INSERT INTO "subtasks" VALUES(999911,8,4,998382,'[{"behavior": "x998380", "object": "x998379", "origin": "x998378", "destination": "x998377"}, {"behavior": "x998375", "object": "x998374", "origin": "x998373", "destination": "x998372"}]');
INSERT INTO "subtasks" VALUES(999911,9,4,998371,'[{"behavior": "x998369", "object": "x998368", "origin": "x998367", "destination": "x998366"}, {"behavior": "x998364", "object": "x998363", "origin": "x998362", "destination": "x998361"}]');
INSERT INTO "subtasks" VALUES(999911,10,5,999716,'[{"behavior": "x999714", "object": "x999713", "origin": "x999712", "destination": "x999711"}, {"behavior": "x999709", "object": "x999708", "origin": "x999707", "destination": "x999706"}]');
INSERT INTO "subtasks" VALUES(999911,11,5,999705,'[{"behavior": "x999703", "object": "x999702", "origin": "x999701", "destination": "x999700"}, {"behavior": "x999698", "object": "x999697", "origin": "x999696", "destination": "x999695"}]');
INSERT INTO "subtasks" VALUES(999911,12,6,999621,'[{"behavior": "x999619", "object": "x999618", "origin": "x999617", "destination": "x999616"}, {"behavior": "x999614", "object": "x999613", "origin": "x999612", "destination": "x999611"}]');
INSERT INTO "subtasks" VALUES(999911,13,6,999610,'[{"behavior": "x999608", "object": "x999607", "origin": "x999606", "destination": "x999605"}, {"behavior": "x999603", "object": "x999602", "origin": "x999601", "destination": "x999600"}]');
INSERT INTO "subtasks" VALUES(999911,14,7,999524,'[{"behavior": "x999522", "object": "x999521", "origin": "x999520", "destination": "x999519"}, {"behavior": "x999517", "object": "x999516", "origin": "x999515", "destination": "x999514"}]');
INSERT INTO "subtasks" VALUES(999911,15,7,999513,'[{"behavior": "x999511", "object": "x999510", "origin": "x999509", "destination": "x999508"}, {"behavior": "x999506", "object": "x999505", "origin": "x999504", "destination": "x999503"}]');
INSERT INTO "subtasks" VALUES(999911,16,8,999429,'[{"behavior": "x999427", "object": "x999426", "origin": "x999425", "destination": "x999424"}, {"behavior": "x999422", "object": "x999421", "origin": "x999420", "destination": "x999419"}]');
INSERT INTO "subtasks" VALUES(999911,17,8,999418,'[{"behavior": "x999416", "object": "x999415", "origin": "x999414", "destination": "x999413"}, {"behavior": "x999411", "object": "x999410", "origin": "x999409", "destination": "x999408"}]');
INSERT INTO "subtasks" VALUES(999911,18,9,999241,'[{"behavior": "x999239", "object": "x999238", "origin": "x999237", "destination": "x999236"}, {"behavior": "x999234", "object": "x999233", "origin": "x999232", "destination": "x999231"}]');
INSERT INTO "subtasks" VALUES(999911,19,9,999230,'[{"behavior": "x999228", "object": "x999227", "origin": "x999226", "destination": "x999225"}, {"behavior": "x999223", "object": "x999222", "origin": "x999221", "destination": "x999220"}]');
INSERT INTO "subtasks" VALUES(999911,20,10,999146,'[{"behavior": "x999144", "object": "x999143", "origin": "x999142", "destination": "x999141"}, {"behavior": "x999139", "object": "x999138", "origin": "x999137", "destination": "x999136"}]');
INSERT INTO "subtasks" VALUES(999911,21,10,999135,'[{"behavior": "x999133", "object": "x999132", "origin": "x999131", "destination": "x999130"}, {"behavior": "x999128", "object": "x999127", "origin": "x999126", "destination": "x999125"}]');
INSERT INTO "subtasks" VALUES(999911,22,11,999049,'[{"behavior": "x999047", "object": "x999046", "origin": "x999045", "destination": "x999044"}, {"behavior": "x999042", "object": "x999041", "origin": "x999040", "destination": "x999039"}]');
INSERT INTO "subtasks" VALUES(999911,23,11,999038,'[{"behavior": "x999036", "object": "x999035", "origin": "x999034", "destination": "x999033"}, {"behavior": "x999031", "object": "x999030", "origin": "x999029", "destination": "x999028"}]');
INSERT INTO "subtasks" VALUES(999911,24,12,998954,'[{"behavior": "x998952", "object": "x998951", "origin": "x998950", "destination": "x998949"}, {"behavior": "x998947", "object": "x998946", "origin": "x998945", "destination": "x998944"}]');
INSERT INTO "subtasks" VALUES(999911,25,12,998943,'[{"behavior": "x998941", "object": "x998940", "origin": "x998939", "destination": "x998938"}, {"behavior": "x998936", "object": "x998935", "origin": "x998934", "destination": "x998933"}]');
INSERT INTO "subtasks" VALUES(999911,26,13,998764,'[{"behavior": "x998762", "object": "x998761", "origin": "x998760", "destination": "x998759"}, {"behavior": "x998757", "object": "x998756", "origin": "x998755", "destination": "x998754"}]');
INSERT INTO "subtasks" VALUES(999911,27,13,998753,'[{"behavior": "x998751", "object": "x998750", "origin": "x998749", "destination": "x998748"}, {"behavior": "x998746", "object": "x998745", "origin": "x998744", "destination": "x998743"}]');
INSERT INTO "subtasks" VALUES(999911,28,14,998669,'[{"behavior": "x998667", "object": "x998666", "origin": "x998665", "destination": "x998664"}, {"behavior": "x998662", "object": "x998661", "origin": "x998660", "destination": "x998659"}]');
INSERT INTO "subtasks" VALUES(999911,29,14,998658,'[{"behavior": "x998656", "object": "x998655", "origin": "x998654", "destination": "x998653"}, {"behavior": "x998651", "object": "x998650", "origin": "x998649", "destination": "x998648"}]');
INSERT INTO "subtasks" VALUES(999911,30,15,998572,'[{"behavior": "x998570", "object": "x998569", "origin": "x998568", "destination": "x998567"}, {"behavior": "x998565", "object": "x998564", "origin": "x998563", "destination": "x998562"}]');
INSERT INTO "subtasks" VALUES(999911,31,15,998561,'[{"behavior": "x998559", "object": "x998558", "origin": "x998557", "destination": "x998556"}, {"behavior": "x998554", "object": "x998553", "origin": "x998552", "destination": "x998551"}]');
INSERT INTO "subtasks" VALUES(999911,32,16,998477,'[{"behavior": "x998475", "object": "x998474", "origin": "x998473", "destination": "x998472"}, {"behavior": "x998470", "object": "x998469", "origin": "x998468", "destination": "x998467"}]');
INSERT INTO "subtasks" VALUES(999911,33,16,998466,'[{"behavior": "x998464", "object": "x998463", "origin": "x998462", "destination": "x998461"}, {"behavior": "x998459", "object": "x998458", "origin": "x998457", "destination": "x998456"}]');
INSERT INTO "subtasks" VALUES(999911,34,17,998289,'[{"behavior": "x998287", "object": "x998286", "origin": "x998285", "destination": "x998284"}, {"behavior": "x998282", "object": "x998281", "origin": "x998280", "destination": "x998279"}]');
INSERT INTO "subtasks" VALUES(999911,35,17,998278,'[{"behavior": "x998276", "object": "x998275", "origin": "x998274", "destination": "x998273"}, {"behavior": "x998271", "object": "x998270", "origin": "x998269", "destination": "x998268"}]');
INSERT INTO "subtasks" VALUES(999911,36,18,998194,'[{"behavior": "x998192", "object": "x998191", "origin": "x998190", "destination": "x998189"}, {"behavior": "x998187", "object": "x998186", "origin": "x998185", "destination": "x998184"}]');
INSERT INTO "subtasks" VALUES(999911,37,18,998183,'[{"behavior": "x998181", "object": "x998180", "origin": "x998179", "destination": "x998178"}, {"behavior": "x998176", "object": "x998175", "origin": "x998174", "destination": "x998173"}]');
INSERT INTO "subtasks" VALUES(999911,38,19,998097,'[{"behavior": "x998095", "object": "x998094", "origin": "x998093", "destination": "x998092"}, {"behavior": "x998090", "object": "x998089", "origin": "x998088", "destination": "x998087"}]');
INSERT INTO "subtasks" VALUES(999911,39,19,998086,'[{"behavior": "x998084", "object": "x998083", "origin": "x998082", "destination": "x998081"}, {"behavior": "x998079", "object": "x998078", "origin": "x998077", "destination": "x998076"}]');
INSERT INTO "subtasks" VALUES(999911,40,20,998002,'[{"behavior": "x998000", "object": "x997999", "origin": "x997998", "destination": "x997997"}, {"behavior": "x997995", "object": "x997994", "origin": "x997993", "destination": "x997992"}]');
INSERT INTO "subtasks" VALUES(999911,41,20,997991,'[{"behavior": "x997989", "object": "x997988", "origin": "x997987", "destination": "x997986"}, {"behavior": "x997984", "object": "x997983", "origin": "x997982", "destination": "x997981"}]');
INSERT INTO "subtasks" VALUES(997886,0,0,997877,'[{"behavior": "x997875", "object": "x997874", "origin": "x997873", "destination": "x997872"}, {"behavior": "x997870", "object": "x997869", "origin": "x997868", "destination": "x997867"}]');
INSERT INTO "subtasks" VALUES(997886,1,0,997866,'[{"behavior": "x997864", "object": "x997863", "origin": "x997862", "destination": "x997861"}, {"behavior": "x997859", "object": "x997858", "origin": "x997857", "destination": "x997856"}]');
INSERT INTO "subtasks" VALUES(997886,2,1,997784,'[{"behavior": "x997782", "object": "x997781", "origin": "x997780", "destination": "x997779"}, {"behavior": "x997777", "object": "x997776", "origin": "x997775", "destination": "x997774"}]');
INSERT INTO "subtasks" VALUES(997886,3,1,997773,'[{"behavior": "x997771", "object": "x997770", "origin": "x997769", "destination": "x997768"}, {"behavior": "x997766", "object": "x997765", "origin": "x997764", "destination": "x997763"}]');
INSERT INTO "subtasks" VALUES(997886,4,2,997309,'[{"behavior": "x997307", "object": "x997306", "origin": "x997305", "destination": "x997304"}, {"behavior": "x997302", "object": "x997301", "origin": "x997300", "destination": "x997299"}]');
INSERT INTO "subtasks" VALUES(997886,5,2,997298,'[{"behavior": "x997296", "object": "x997295", "origin": "x997294", "destination": "x997293"}, {"behavior": "x997291", "object": "x997290", "origin": "x997289", "destination": "x997288"}]');
INSERT INTO "subtasks" VALUES(997886,6,3,996832,'[{"behavior": "x996830", "object": "x996829", "origin": "x996828", "destination": "x996827"}, {"behavior": "x996825", "object": "x996824", "origin": "x996823", "destination": "x996822"}]');
INSERT INTO "subtasks" VALUES(997886,7,3,996821,'[{"behavior": "x996819", "object": "x996818", "origin": "x996817", "destination": "x996816"}, {"behavior": "x996814", "object": "x996813", "origin": "x996812", "destination": "x996811"}]');
INSERT INTO "subtasks" VALUES(997886,8,4,996357,'[{"behavior": "x996355", "object": "x996354", "origin": "x996353", "destination": "x996352"}, {"behavior": "x996350", "object": "x996349", "origin": "x996348", "destination": "x996347"}]');
INSERT INTO "subtasks" VALUES(997886,9,4,996346,'[{"behavior": "x996344", "object": "x996343", "origin": "x996342", "destination": "x996341"}, {"behavior": "x996339", "object": "x996338", "origin": "x996337", "destination": "x996336"}]');
INSERT INTO "subtasks" VALUES(997886,10,5,997691,'[{"behavior": "x997689", "object": "x997688", "origin": "x997687", "destination": "x997686"}, {"behavior": "x997684", "object": "x997683", "origin": "x997682", "destination": "x997681"}]');
INSERT INTO "subtasks" VALUES(997886,11,5,997680,'[{"behavior": "x997678", "object": "x997677", "origin": "x997676", "destination": "x997675"}, {"behavior": "x997673", "object": "x997672", "origin": "x997671", "destination": "x997670"}]');
INSERT INTO "subtasks" VALUES(997886,12,6,997596,'[{"behavior": "x997594", "object": "x997593", "origin": "x997592", "destination": "x997591"}, {"behavior": "x997589", "object": "x997588", "origin": "x997587", "destination": "x997586"}]');
INSERT INTO "subtasks" VALUES(997886,13,6,997585,'[{"behavior": "x997583", "object": "x997582", "origin": "x997581", "destination": "x997580"}, {"behavior": "x997578", "object": "x997577", "origin": "x997576", "destination": "x997575"}]');
INSERT INTO "subtasks" VALUES(997886,14,7,997499,'[{"behavior": "x997497", "object": "x997496", "origin": "x997495", "destination": "x997494"}, {"behavior": "x997492", "object": "x997491", "origin": "x997490", "destination": "x997489"}]');
INSERT INTO "subtasks" VALUES(997886,15,7,997488,'[{"behavior": "x997486", "object": "x997485", "origin": "x997484", "destination": "x997483"}, {"behavior": "x997481", "object": "x997480", "origin": "x997479", "destination": "x997478"}]');
INSERT INTO "subtasks" VALUES(997886,16,8,997404,'[{"behavior": "x997402", "object": "x997401", "origin": "x997400", "destination": "x997399"}, {"behavior": "x997397", "object": "x997396", "origin": "x997395", "destination": "x997394"}]');
INSERT INTO "subtasks" VALUES(997886,17,8,997393,'[{"behavior": "x997391", "object": "x997390", "origin": "x997389", "destination": "x997388"}, {"behavior": "x997386", "object": "x997385", "origin": "x997384", "destination": "x997383"}]');
INSERT INTO "subtasks" VALUES(997886,18,9,997216,'[{"behavior": "x997214", "object": "x997213", "origin": "x997212", "destination": "x997211"}, {"behavior": "x997209", "object": "x997208", "origin": "x997207", "destination": "x997206"}]');
INSERT INTO "subtasks" VALUES(997886,19,9,997205,'[{"behavior": "x997203", "object": "x997202", "origin": "x997201", "destination": "x997200"}, {"behavior": "x997198", "object": "x997197", "origin": "x997196", "destination": "x997195"}]');
INSERT INTO "subtasks" VALUES(997886,20,10,997121,'[{"behavior": "x997119", "object": "x997118", "origin": "x997117", "destination": "x997116"}, {"behavior": "x997114", "object": "x997113", "origin": "x997112", "destination": "x997111"}]');
INSERT INTO "subtasks" VALUES(997886,21,10,997110,'[{"behavior": "x997108", "object": "x997107", "origin": "x997106", "destination": "x997105"}, {"behavior": "x997103", "object": "x997102", "origin": "x997101", "destination": "x997100"}]');
INSERT INTO "subtasks" VALUES(997886,22,11,997024,'[{"behavior": "x997022", "object": "x997021", "origin": "x997020", "destination": "x997019"}, {"behavior": "x997017", "object": "x997016", "origin": "x997015", "destination": "x997014"}]');
INSERT INTO "subtasks" VALUES(997886,23,11,997013,'[{"behavior": "x997011", "object": "x997010", "origin": "x997009", "destination": "x997008"}, {"behavior": "x997006", "object": "x997005", "origin": "x997004", "destination": "x997003"}]');
INSERT INTO "subtasks" VALUES(997886,24,12,996929,'[{"behavior": "x996927", "object": "x996926", "origin": "x996925", "destination": "x996924"}, {"behavior": "x996922", "object": "x996921", "origin": "x996920", "destination": "x996919"}]');
INSERT INTO "subtasks" VALUES(997886,25,12,996918,'[{"behavior": "x996916", "object": "x996915", "origin": "x996914", "destination": "x996913"}, {"behavior": "x996911", "object": "x996910", "origin": "x996909", "destination": "x996908"}]');
INSERT INTO "subtasks" VALUES(997886,26,13,996739,'[{"behavior": "x996737", "object": "x996736", "origin": "x996735", "destination": "x996734"}, {"behavior": "x996732", "object": "x996731", "origin": "x996730", "destination": "x996729"}]');
INSERT INTO "subtasks" VALUES(997886,27,13,996728,'[{"behavior": "x996726", "object": "x996725", "origin": "x996724", "destination": "x996723"}, {"behavior": "x996721", "object": "x996720", "origin": "x996719", "destination": "x996718"}]');
INSERT INTO "subtasks" VALUES(997886,28,14,996644,'[{"behavior": "x996642", "object": "x996641", "origin": "x996640", "destination": "x996639"}, {"behavior": "x996637", "object": "x996636", "origin": "x996635", "destination": "x996634"}]');
INSERT INTO "subtasks" VALUES(997886,29,14,996633,'[{"behavior": "x996631", "object": "x996630", "origin": "x996629", "destination": "x996628"}, {"behavior": "x996626", "object": "x996625", "origin": "x996624", "destination": "x996623"}]');
INSERT INTO "subtasks" VALUES(997886,30,15,996547,'[{"behavior": "x996545", "object": "x996544", "origin": "x996543", "destination": "x996542"}, {"behavior": "x996540", "object": "x996539", "origin": "x996538", "destination": "x996537"}]');
INSERT INTO "subtasks" VALUES(997886,31,15,996536,'[{"behavior": "x996534", "object": "x996533", "origin": "x996532", "destination": "x996531"}, {"behavior": "x996529", "object": "x996528", "origin": "x996527", "destination": "x996526"}]');
INSERT INTO "subtasks" VALUES(997886,32,16,996452,'[{"behavior": "x996450", "object": "x996449", "origin": "x996448", "destination": "x996447"}, {"behavior": "x996445", "object": "x996444", "origin": "x996443", "destination": "x996442"}]');
INSERT INTO "subtasks" VALUES(997886,33,16,996441,'[{"behavior": "x996439", "object": "x996438", "origin": "x996437", "destination": "x996436"}, {"behavior": "x996434", "object": "x996433", "origin": "x996432", "destination": "x996431"}]');
INSERT INTO "subtasks" VALUES(997886,34,17,996264,'[{"behavior": "x996262", "object": "x996261", "origin": "x996260", "destination": "x996259"}, {"behavior": "x996257", "object": "x996256", "origin": "x996255", "destination": "x996254"}]');
INSERT INTO "subtasks" VALUES(997886,35,17,996253,'[{"behavior": "x996251", "object": "x996250", "origin": "x996249", "destination": "x996248"}, {"behavior": "x996246", "object": "x996245", "origin": "x996244", "destination": "x996243"}]');
INSERT INTO "subtasks" VALUES(997886,36,18,996169,'[{"behavior": "x996167", "object": "x996166", "origin": "x996165", "destination": "x996164"}, {"behavior": "x996162", "object": "x996161", "origin": "x996160", "destination": "x996159"}]');
INSERT INTO "subtasks" VALUES(997886,37,18,996158,'[{"behavior": "x996156", "object": "x996155", "origin": "x996154", "destination": "x996153"}, {"behavior": "x996151", "object": "x996150", "origin": "x996149", "destination": "x996148"}]');
INSERT INTO "subtasks" VALUES(997886,38,19,996072,'[{"behavior": "x996070", "object": "x996069", "origin": "x996068", "destination": "x996067"}, {"behavior": "x996065", "object": "x996064", "origin": "x996063", "destination": "x996062"}]');
INSERT INTO "subtasks" VALUES(997886,39,19,996061,'[{"behavior": "x996059", "object": "x996058", "origin": "x996057", "destination": "x996056"}, {"behavior": "x996054", "object": "x996053", "origin": "x996052", "destination": "x996051"}]');
INSERT INTO "subtasks" VALUES(997886,40,20,995977,'[{"behavior": "x995975", "object": "x995974", "origin": "x995973", "destination": "x995972"}, {"behavior": "x995970", "object": "x995969", "origin": "x995968", "destination": "x995967"}]');
INSERT INTO "subtasks" VALUES(997886,41,20,995966,'[{"behavior": "x995964", "object": "x995963", "origin": "x995962", "destination": "x995961"}, {"behavior": "x995959", "object": "x995958", "origin": "x995957", "destination": "x995956"}]');
CREATE TABLE task_counts (
	state TEXT NOT NULL, 
	count INTEGER NOT NULL, 
	PRIMARY KEY (state)
);
INSERT INTO "task_counts" VALUES('waiting',2);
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
INSERT INTO "tasks" VALUES(997886,'x997888','x997887','waiting','x997881',1.42554857142857130383e+05,1.42554714285714289874e+05,142555.0,1.42554285714285710129e+05,1,'{"995882": 995881, "995880": 995879}',NULL,'{"release_line": 997879, "forfeited": [[995868, 995867], [995870, 995869]], "broken": "x995866"}');
INSERT INTO "tasks" VALUES(999911,'x999913','x999912','waiting','x999906',1.42844142857142869613e+05,142844.0,1.42844285714285710122e+05,1.42843571428571420255e+05,1,'{"997907": 997906, "997905": 997904}',NULL,'{"release_line": 999904, "forfeited": [[997893, 997892], [997895, 997894]], "broken": "x997891"}');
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
CREATE INDEX tasks_by_end ON tasks (ended_at);
CREATE INDEX tasks_by_name ON tasks (name);
CREATE INDEX tasks_by_state ON tasks (state, number);
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_id ON runs (id);
COMMIT;
