import json
from pathlib import Path

import jsonschema
import pytest
from typer.testing import CliRunner

from orchestrator.cli.app import app
from orchestrator.scenario import read_scenario
from orchestrator.verify import TraceError, verify
from orchestrator.verify.schema import line_schema
from tests.ring import ring
from tests.verify.story import tell

GOOD = "release Gänge; scan; @10 /scan; completed Gänge"
HASTY = "release Gänge; scan; @9 /scan; completed Gänge"
FIRST = '{"t": 0, "event": "note"}\n'
MALFORMED = [
    ("[1, 2]", "expected one JSON object"),
    ('{"event": "finished", "run": "r"}', 'every line needs "t"'),
    ('{"t": "5", "event": "note"}', '"t" must be a number of seconds, not "5"'),
    ('{"t": true, "event": "note"}', '"t" must be a number'),
    ('{"t": 5, "event": ["note"]}', '"event" must be a string'),
    ('{"t": 5, "event": "arrived", "robot": "s1"}', 'event "arrived" needs "at"'),
    ('{"t": 5, "event": "resumed", "run": "r", "team": ["s1"]}', '"team" must be an object of robot: action'),
    ('{"t": 5, "event": "resumed", "run": "r", "team": {}, "seconds": "9"}', '"seconds" must be a number'),
]


def text(story):
    return "".join(json.dumps(line, ensure_ascii=False) + "\n" for line in tell(story, {})[0])


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring.json").write_text(json.dumps(ring()))

    def run(content, *options):
        Path("trace").write_bytes(content if isinstance(content, bytes) else content.encode())
        return CliRunner().invoke(app, ["verify", "ring.json", "trace", *options])

    return run


def test_a_good_trace_exits_0_and_its_unfinished_tasks_are_named(run):
    result = run(text(GOOD + "; release t2"))
    assert result.exit_code == 0
    assert result.stdout == "trace: no fault in 7 lines; tasks: 1 completed, 1 unfinished (t2)\n"


def test_a_fault_exits_1_and_is_named_by_its_line_in_the_file(run):
    result = run("\n" + text(HASTY).replace("\n", "\n  \n"))
    assert result.exit_code == 1
    assert result.stdout.startswith("trace:8: run scan of scan(a) finishes after 9 s of work, but needs 10 s\n")


def test_no_timing_lets_robots_keep_their_own_clock(run):
    assert run(text(HASTY), "--no-timing").exit_code == 0


def test_slack_says_how_long_at_once_is(run):
    Path("ring.json").write_text(json.dumps(ring(rules={"out": "G !at(scout, a)"})))
    story = text("tick; @3 departed s1 a b")
    assert [run(story, "--slack", slack).exit_code for slack in ("2", "3", "1m", "-1", "nan")] == [1, 0, 0, 2, 2]


def test_a_trace_may_be_piped_in(run):
    result = CliRunner().invoke(app, ["verify", "ring.json", "-"], input=text(HASTY).encode())
    assert (result.exit_code, result.stdout[:10]) == (1, "<stdin>:4:")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_a_trace_reads_the_same_however_it_was_saved(run, encoding, ending):
    content = text("release Gänge") + '{"t": 0, "event": "note", "text": "one\u2028line"}'
    result = run(content.replace("\n", ending).encode(encoding))
    assert result.stdout == "trace: no fault in 3 lines; tasks: 1 unfinished (Gänge)\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *((line.encode(), cause) for line, cause in MALFORMED),
        (b'{"t": 5, "event": "fini', "not JSON at column 19"),
        (b'{"t": NaN, "event": "note"}', '"t" must be a number'),
        (b'{"t": 1' + b"0" * 400 + b', "event": "note"}', '"t" must be a number'),
        (b'{"t": 1' + b"0" * 5000 + b"}", "too many digits"),
        ('{"t": 5, "event": "Gänge"}'.encode("cp1252"), "save the trace as UTF-8"),
        (b'{\n  "t": 5,\n  "event": "note"\n}', "jq -c '.' makes"),
        (b'[\n{"t": 5, "event": "note"}\n]', "jq -c '.[]' makes"),
        (b'{"detail": "the token is missing"}', 'refusal, not its trace: "the token is missing"'),
        (b"[" * 200_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_trace_exits_2_with_file_line_and_cause(run, content, cause):
    result = run(FIRST.encode() + b"\n" + content)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("trace:3: ")
    assert cause in result.stderr


@pytest.mark.parametrize("content", [b"", b"\n \r\n\t\n", b"\xef\xbb\xbf", "\r\n".encode("utf-16")])
def test_an_empty_trace_exits_2_with_file_and_cause(run, content):
    piped = CliRunner().invoke(app, ["verify", "ring.json", "-"], input=content)
    for result, name in (run(content), "trace"), (piped, "<stdin>"):
        assert (result.exit_code, result.stdout) == (2, "")
        assert result.stderr.startswith(f"{name}:1: the trace is empty")


def test_a_missing_trace_exits_2(run):
    result = CliRunner().invoke(app, ["verify", "ring.json", "absent"])
    assert (result.exit_code, result.stderr) == (2, "absent: No such file or directory\n")


def test_names_reach_the_terminal_as_text(run):
    result = run(json.dumps({"t": 0, "event": "robot_left", "robot": "\x1b[2J\n"}))
    assert result.stdout.startswith("trace:1: there is no robot \\x1b[2J\\n\n")


@pytest.mark.parametrize("line", [line for line, _ in MALFORMED])
def test_the_library_and_the_schema_refuse_the_same_lines(line):
    with pytest.raises(TraceError, match="line 2: "):
        verify(read_scenario(ring()), [json.loads(FIRST), json.loads(line)])
    assert not jsonschema.Draft202012Validator(line_schema()).is_valid(json.loads(line))


def test_the_published_schema_is_current():
    published = Path(__file__).parents[2] / "schemas" / "trace-line.schema.json"
    assert json.loads(published.read_text()) == line_schema(), "run `make schemas`"
