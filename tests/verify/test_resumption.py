"""An interrupted action is done again in full, and its run keeps the object. Traces of release 0.1.0 stay valid."""

import json
from pathlib import Path

import pytest

from orchestrator.scenario import load_scenario
from orchestrator.verify import verify
from tests.verify.story import judge

RELEASED = Path(__file__).with_name("released")  # a scenario, and what `simulate --budget 0` of that release wrote

STOPPED = "move; interrupted move a; "
AGAIN, AS_RELEASED = "resumed move c1:carry c2:carry seconds=4", "resumed move c1:carry c2:carry"


@pytest.mark.parametrize(
    ("story", "needed"),
    [
        ("scan; @8 interrupted scan a; @50 resumed scan s1:scan seconds=10; @{} {}/scan", 60),
        ("scan; @99 interrupted scan a; resumed scan s1:scan seconds=10; @{} {}/scan", 109),
        (
            f"""haul; @4 departed c1 a b; departed c2 a b; @14 arrived c1 b; arrived c2 b; @30 interrupted haul b
            {AGAIN.replace("move", "haul")}; departed c1 b c; departed c2 b c; @40 arrived c1 c; arrived c2 c
            @{{}} {{}}/haul""",
            44,
        ),
    ],
)
def test_time_before_an_interruption_earns_nothing(story, needed):
    judge(story.format(needed, ""), timing=True)
    judge(story.format(needed - 0.1, "!"), "but needs", timing=True)


def test_a_team_that_is_given_less_than_the_whole_action_is_a_fault_even_without_timing():
    judge("scan; @99 interrupted scan a; !resumed scan s1:scan seconds=0", "must do all 10 s again")


@pytest.mark.parametrize("sequel", [AGAIN, "abandoned move a", "tick"])
def test_no_other_run_takes_the_object_of_an_interrupted_one(sequel):
    judge(f"{STOPPED}!inspect; /inspect; {sequel}", "takes box1, which the interrupted run move")


@pytest.mark.parametrize(
    "freed", ["object_moved box1 a", "object_removed box1; object_appeared box1 box a", "abandoned move a"]
)
def test_the_object_is_free_once_an_outside_event_has_moved_it_or_the_run_has_ended(freed):
    judge(f"{STOPPED}{freed}; inspect; /inspect")


def test_a_run_that_has_lost_its_object_does_not_take_it_back_from_another():
    story = f"{STOPPED}object_moved box1 a; inspect; interrupted inspect a; !{AGAIN}"
    judge(story, "which the interrupted run inspect")


def test_a_trace_that_spans_an_upgrade_is_held_to_the_new_rules_from_then_on():
    before = f"{STOPPED}inspect; /inspect; {AS_RELEASED}; interrupted move a; "
    judge(before + AGAIN)
    judge(before + f"!inspect2; /inspect2; {AGAIN}", "which the interrupted run move")


def test_a_trace_of_the_release_passes_only_because_its_resumed_lines_have_no_seconds():
    scenario = load_scenario(RELEASED / "0.1.0.json")
    lines = [json.loads(line) for line in (RELEASED / "0.1.0.jsonl").read_text("utf-8").splitlines()]
    verdict = verify(scenario, lines)
    assert (verdict.faults, set(verdict.states.values())) == ([], {"completed"})

    first, second, third = (i for i, line in enumerate(lines) if line["event"] == "resumed")
    for index, says in (first, "which the interrupted run"), (second, "but needs 20 s"), (third, "but needs 14 s"):
        marked = [*lines[:index], lines[index] | {"seconds": 20}, *lines[index + 1 :]]
        assert says in verify(scenario, marked).faults[0].message
