import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

from orchestrator.logic.drawing import to_dot, to_mermaid
from orchestrator.logic.explanation import explain
from orchestrator.logic.poset import Order, RPoset
from orchestrator.model.atoms import Act
from tests.input.command import posetfleet
from tests.machine import program
from tests.ring import ring
from tests.translators.names import RING, formula

AWKWARD = 'x" -> y; <b>&amp; #35; `z` %% \\N end\\'
BRANCHING = "F(scan(a) & !lift(a) & (X F mop(b) | at(m1, c)))"

SENTENCES = {
    "F scan(a)": "S1 is a run of scan in a (robots: 1 to scan; 10 s).",
    "F move(box1, _, c)": "move on box1 from wherever it is to c (robots: 2 to carry; 4 s plus the drive).",
    "F(scan(a) & mop(b))": "and a run of mop in b (robots: 1 to clean; 20 s), started together.",
    "F(scan(a) & F mop(a))": "S2 [mop(a)] starts only once S1 [scan(a)] has started.",
    "F(scan(a) & !mop(a) & F mop(a))": "S2 [mop(a)] starts only once S1 [scan(a)] has finished.",
    "seq(scan(a), mop(a))": "S2 [mop(a)] starts only once S1 [scan(a)] has finished.",
    "F(scan(a) & X mop(a))": "no other run of scan(a) or mop(a) may start.",
    "F(scan(a) & !mop(a))": "While S1 [scan(a)] runs, no run of mop(a) may be under way.",
    "!at(scout, b) U mop(b)": "From the release until S1 [mop(b)] has finished, no scout may be in b.",
    "!mop(b) U mop(b)": "no other run of mop(b) may be under way.",
    "F scan(a) & G !at(m1, b)": "From the release until the task completes, m1 may not be in b.",
    "G !(scan(a) & at(box, a))": "these may not both be true at once: scan(a) is under way; some box is in a.",
    "F at(scout, f)": "At S1, some scout must be in f.",
    "at(s1, a) U mop(c)": "From the release until the start of S1 [mop(c)], s1 must stay in a.",
    "F scan(a) | F mop(a)": "Choice 1 needs just one of the branches 1.1 (S1) and 1.2 (S2).",
    BRANCHING: "In branch 1.2, at the start of S1 [scan(a)], m1 must be in c.",
    "F scan(a) & !mop(a)": "binds only the instant of release",
}


@pytest.fixture
def run(tmp_path):
    appears = {"t": 5, "event": "object_appeared", "object": "box2", "type": "box", "at": "c"}
    path = tmp_path / "ring.json"
    path.write_text(json.dumps(ring(tasks={"t1": "F mop(f)"}, events=[appears])))
    return lambda *arguments: posetfleet("explain", path, *arguments)


def rendered(dot):
    """The texts that Graphviz draws."""
    command = [program("dot", "graphviz"), "-Tsvg"]
    svg = subprocess.run(command, input=dot.encode(), capture_output=True, check=True).stdout
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def awkward_poset():
    act = Act("scan", None, AWKWARD, AWKWARD)
    return RPoset({1: (act,)}, (Order(0, 1),)), str(act)


@pytest.mark.parametrize(("text", "sentence"), SENTENCES.items())
def test_each_relation_is_put_in_a_plain_sentence(direct, text, sentence):
    explanation = explain(formula(text), direct.translate(formula(text)), RING)
    assert any(sentence in said for section in vars(explanation).values() for said in section), explanation


def test_the_command_prints_the_sections_that_have_something_to_say(run):
    result = run("F mop(a) & !mop(a) U scan(a)")
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.splitlines() == [
        "Subtasks",
        "  S1 is a run of mop in a (robots: 1 to clean; 20 s).",
        "  S2 is a run of scan in a (robots: 1 to scan; 10 s).",
        "Bans",
        "  From the release until S2 [scan(a)] has finished, no run of mop(a) may be under way.",
    ]


def test_the_command_takes_a_tasks_name_and_knows_objects_that_appear_later(run):
    assert "mop in f" in run("t1").stdout
    assert "inspect on box2" in run("F inspect(box2, c)").stdout


@pytest.mark.parametrize(("form", "opening"), [("dot", "digraph"), ("mermaid", "flowchart")])
def test_warnings_stay_out_of_a_picture(run, form, opening):
    result = run("F scan(a) & !mop(a)", "--format", form)
    assert result.stdout.startswith(opening)
    assert "warning" not in result.stdout
    assert result.stderr.startswith("warning: !mop(a) binds only")


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["F scan(rom)"], 2, 'did you mean "room"'),
        (["G F scan(a)"], 2, "G takes only a prohibition"),
        (["F scan(a)", "--translator", "spott"], 2, 'did you mean "spot"'),
        (["F false"], 1, "would be rejected: the formula is false"),
    ],
)
def test_what_cannot_be_explained_gets_its_cause_on_standard_error(run, arguments, status, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert cause in result.stderr


def test_graphviz_draws_subtasks_orders_bans_and_branches(direct):
    assert set(rendered(to_dot(direct.translate(formula(BRANCHING))))) == {
        *("release", "S1", "scan(a)", "never lift(a) during S1", "S2", "mop(b)", "finishes first"),
        *("choice 1, one of", "branch 1.1", "branch 1.2", "needs at(m1, c) when S1 starts"),
    }


def test_graphviz_draws_any_name_as_it_is():
    poset, name = awkward_poset()
    assert rendered(to_dot(poset)) == ["release", "S1", name]


def test_mermaid_gets_the_branches_in_frames_and_the_arrows_last(direct):
    assert re.sub(r'[\[(]".*"[)\]]', "", to_mermaid(direct.translate(formula(BRANCHING)))).split("\n  ") == [
        *("flowchart LR", "release", "S1", "subgraph choice_1"),
        *("subgraph branch_1_1", "S2", "end", "subgraph branch_1_2", "note_1_2", "end", "end"),
        *("release --> S1", "S1 ==>|finishes first| S2\n"),
    ]


def test_mermaid_gets_the_signs_in_a_name_as_entity_codes():
    poset, name = awkward_poset()
    (label,) = re.findall(r'S1\("S1<br>((?:[\w ,()]|#\d+;)*)"\)\n', to_mermaid(poset))
    assert re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) == name
