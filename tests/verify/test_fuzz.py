"""A few seeds of the fuzzer for everyday orders, and proof that its audit of loads finds what it looks for."""

import pytest

from benchmarks import fuzz
from benchmarks.orders.audit import LoadAudit
from orchestrator.model.commands import Perform
from orchestrator.model.fleet import Behavior
from tests.verify.story import tell

LOADED = "started d ferry - a b c1:carry; send load; done load; loaded d"


@pytest.mark.parametrize("seed", range(8))
def test_everyday_orders_break_nothing_and_lose_no_load_across_restarts(seed):
    outcome = fuzz.run(seed, orders=True, faults=seed % 2 == 1, amend=seed % 4 == 3, rough=seed > 5)
    assert outcome.faults == []
    assert outcome.states["completed"]


def audit(story):
    """`send` and `done` are a command for c1 and its answer. It is for run d in the last region named."""
    books, region = LoadAudit({"ferry": Behavior("ferry", {"carry": 1}, unload=5)}), "a"
    for t, step in enumerate(story.split("; ")):
        kind, stage, *rest = [*step.split(), "d"]
        if kind in ("send", "done"):
            tell_audit = books.sent if kind == "send" else books.done
            tell_audit(t, Perform(t, "c1", rest[0], "ferry", "carry", None, region, 1, stage))
        else:
            for line in tell(f"@{t} {step}", {})[0]:
                region = line.get("at", region)
                books.read(line)
    books.close(99)
    return books.faults


def test_the_audit_passes_a_load_that_is_taken_off_and_loaded_anew():
    again = "interrupted d a; robot_unloaded c1 a; resumed d c1:carry; send load; done load; loaded d"
    assert audit(f"{LOADED}; {again}; drive c1 a b; send unload; done unload; /d") == []


@pytest.mark.parametrize(
    ("story", "says"),
    [
        (LOADED, "is left aboard c1"),
        (f"{LOADED}; interrupted d a; resumed d c1:carry; send load", "is loaded twice"),
        (f"{LOADED}; abandoned d a", "is lost: the run is abandoned"),
        (f"{LOADED}; interrupted d a; resumed d c2:carry", "a team that does not have it"),
        (f"{LOADED}; interrupted d a; send load other", "told to act for run other"),
        (f"{LOADED}; send unload", "told to unload it in a"),
        (f"{LOADED}; drive c1 a b; send unload; /d", "has not unloaded it"),
        ("started d ferry - a b c1:carry; send load; loaded d", "before its team has loaded it"),
        ("started d ferry - a b c1:carry; send load; done load; interrupted d a", "after its team has loaded it"),
    ],
)
def test_the_audit_finds_a_load_that_is_lost_loaded_twice_or_left_aboard(story, says):
    assert says in audit(story)[0]
