"""`at(_, region)` in all that reads or shows a formula."""

from orchestrator.logic.drawing import to_dot, to_mermaid
from orchestrator.logic.explanation import explain
from orchestrator.logic.templates import fill, parse_template
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.logic.warnings import warnings
from orchestrator.model.atoms import ANY_ROBOT, At
from tests.ring import at, play, robots, submit
from tests.translators.names import RING, formula

TASK = "F(at(_, c) & X(!at(_, b) U scan(a))) & G !(at(_, e) & mop(a))"


def test_it_is_explained_as_some_robot_or_no_robot(translator):
    explanation = explain(formula(TASK), translator.translate(formula(TASK)), RING)
    assert explanation.presences == ("At S1, some robot must be in c.",)
    assert set(explanation.bans) == {
        "From S1 until S2, no robot may set off for b.",
        "From S2 until S3 [scan(a)] has finished, no robot may be in b.",
        "From the release until the task completes, these may not both be true at once:"
        " some robot is in e; mop(a) is under way.",
    }


def test_it_is_drawn_as_it_is_written(translator):
    poset = translator.translate(formula(TASK))
    assert "needs at(_, c)" in to_dot(poset)
    assert "no new at(_, b) after S1" in to_dot(poset)
    assert "never at(#95;, b)" in to_mermaid(poset)


def test_a_warning_writes_it_as_it_was_written():
    (warning,) = warnings(formula("F mop(a) & !at(_, b)"), Vocabulary.of(RING))
    assert "G !at(_, b) for the whole task" in warning


def test_a_template_may_have_it_but_a_value_never_becomes_it():
    assert parse_template("!at(_, $at) U mop($at)", Vocabulary.of(RING)).left.atom == At(ANY_ROBOT, "$at")
    assert fill("F at($who, a)", {"who": "_"}) == 'F at("_", a)'


def test_a_triggered_template_keeps_every_robot_out():
    templates = {"spill": {"trigger": "box", "formula": "!at(_, $at) U scan(c)"}}
    trace = play(templates=templates, events=[at(1, "object_appeared", object="box2", type="box", at="b")])
    assert (trace.state("spill-box2"), trace.route("s1")) == ("completed", ["d", "e", "f", "c"])


def test_with_no_robot_left_a_reason_says_that_it_needs_one():
    events = [at(5, "robot_left", robot="s1"), submit(6, "t2", "F at(_, e)")]
    trace = play("F at(_, c)", robots=robots(s1="scout a"), events=events)
    assert trace.reason("t1", "blocked") == "at(_, c) needs a robot, and there is none"
    assert trace.reason("t2", "rejected") == "at(_, e) needs a robot, and there is none"


def test_a_rule_that_keeps_every_robot_out_is_named_once():
    reason = play("F at(_, b)", rules={"wet": "G !at(_, b)"}).reason("t1", "rejected")
    assert reason == "at(_, b) cannot come true: rule wet forbids at(_, b), which leaves c1, m1, s1 no way to b"
