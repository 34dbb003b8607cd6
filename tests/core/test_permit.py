"""Each lock of the permit, on a live state with no plan that could make up for it."""

from dataclasses import replace

import pytest

from orchestrator.execution.journal import Journal
from orchestrator.execution.permit import Permit
from orchestrator.logic.poset import Ban, Hold, RPoset, Succession
from orchestrator.logic.task import Binding, Task, TaskState
from orchestrator.model.atoms import Act, At
from orchestrator.model.commands import Drive
from orchestrator.model.fleet import Run, RunPhase
from orchestrator.planning.plan import Booking
from orchestrator.planning.problem import Job
from orchestrator.planning.schedule import Award
from orchestrator.scenario import read_scenario
from orchestrator.state.bans import BanIndex
from orchestrator.state.rules import scenario_rules
from orchestrator.state.state import State
from tests.ring import ring

SCAN, MOP = Act("scan", None, "a", "a"), Act("mop", None, "a", "a")
MOVE, INSPECT = Act("move", "box1", "a", "c"), Act("inspect", "box1", "a", "a")
SCOUT, CARRIERS = {"s1": "scan"}, {"c1": "carry", "c2": "carry"}
CARRYING = ["c1", "c2", "box1"]


class Live:
    """The ring with everyone at a, and the permit's answers there. Subtask n of task t is the live subtask sn."""

    def __init__(self, *rules):
        scenario = read_scenario(ring(rules={f"rule{i}": rule for i, rule in enumerate(rules)}))
        self.state = State(dict(scenario.robots), dict(scenario.objects))
        self.journal = Journal(self.state, BanIndex(scenario_rules(scenario)))
        self.permit = Permit(self.journal, scenario.site)

    def release(self, subtasks=None, line=0, **relations):
        poset = RPoset(subtasks or {1: (MOP,)}, **{name: tuple(some) for name, some in relations.items()})
        binding = Binding({}, {number: f"s{number}" for number in poset.subtasks})
        self.state.tasks["t"] = task = Task(
            "t", "", 0, 0.0, state=TaskState.ACTIVE, poset=poset, binding=binding, release_line=line
        )
        self.progress(0)
        self.journal.bans.add(self.state.tasks["t"], task.poset)
        return self

    def progress(self, *finished):
        self.state.tasks["t"] = replace(
            self.state.tasks["t"], started=frozenset(finished), finished=frozenset(finished)
        )

    def put(self, robot, **fields):
        self.journal.update_robot(robot, **fields)
        return self

    def close(self, one, other):
        self.journal.put_closed(self.state.closed | {(one, other), (other, one)})

    def run(self, act, team, line=5):
        self.journal.put_run(run := Run(f"{act.behavior}-1", act.behavior, act, team, "a", line, 0.0, 0.0, 0.0))
        return run

    def interrupted(self, act, team, **fields):
        self.journal.put_run(run := replace(self.run(act, team), team={}, phase=RunPhase.INTERRUPTED, **fields))
        return run

    def lanes(self, robot="s1"):
        """Where it may set off for."""
        here = self.state.robots[robot].at
        return {there for there in self.permit.site.graph.succ[here] if self.permit.may_drive([robot], here, there)}

    def starts(self, *arguments, **keys):
        return self.permit.may_start(booking(*arguments, **keys))


def booking(act=SCAN, team=SCOUT, subtask="s9", **fields):
    acts, teams = ((act,), (team,)) if act else ((), ())
    job = Job(**{"id": subtask, "subtask": subtask, "acts": acts, "tasks": ()} | fields)
    return Booking(job, Award(job.id, teams, tuple(post.who for post in job.posts)), acts, (), (), 0.0, 0.0)


def test_with_nothing_in_the_way_every_lane_and_start_is_permitted():
    live = Live()
    assert live.lanes() == {"b", "d"} and live.starts() and live.starts(MOVE, CARRIERS)


def test_a_closed_lane_is_refused():
    live = Live()
    live.close("a", "b")
    assert live.lanes() == {"d"}


@pytest.mark.parametrize("who", ["s1", "scout", "_"])
def test_a_lane_into_a_forbidden_region_is_refused(who):
    live = Live(f"G !at({who}, b)")
    assert live.lanes() == {"d"}
    assert live.lanes("m1") == ({"d"} if who == "_" else {"b", "d"})


def test_the_ban_of_a_task_binds_only_while_it_is_open():
    live = Live().release({1: (MOP,), 2: (SCAN,)}, bans=[Ban((At("s1", "b"),), 1, 2)])
    assert "b" in live.lanes()
    live.progress(0, 1)
    assert "b" not in live.lanes()
    live.progress(0, 1, 2)
    assert "b" in live.lanes()


def test_a_robot_on_its_way_to_a_region_counts_as_being_there():
    live = Live("G !(at(s1, b) & at(m1, d))")
    assert "b" in live.lanes()
    live.journal.command(Drive, "m1", "a", "d")
    assert "b" not in live.lanes()


def test_a_ban_on_an_object_stops_the_team_that_carries_it():
    live = Live("G !at(box, b)")
    run = live.run(MOVE, CARRIERS)
    assert [live.permit.may_drive(CARRYING, "a", there, run) for there in "bd"] == [False, True]


def test_a_team_counts_as_being_at_both_ends_of_a_lane():
    live = Live("G !(at(c1, a) & at(c2, b))", "G !(at(s1, a) & at(s1, b))")
    assert not live.permit.may_drive(CARRYING, "a", "b", live.run(MOVE, CARRIERS))
    assert "b" in live.lanes()


@pytest.mark.parametrize(("released_at", "permitted"), [(3, False), (7, True)])
def test_only_a_run_older_than_the_release_is_excused_from_its_bans(released_at, permitted):
    live = Live().release(line=released_at, bans=[Ban((At("box1", "b"),), 0, None)])
    assert live.permit.may_drive(CARRYING, "a", "b", live.run(MOVE, CARRIERS, line=5)) is permitted


def test_no_lane_is_handed_over_in_advance_into_a_region_that_a_ban_may_yet_close():
    live = Live().release(bans=[Ban((At("s1", "b"),), 1, None)])
    assert [live.permit.is_unrestricted("s1", region) for region in "bd"] == [False, True]


def test_a_held_robot_may_not_leave_until_the_hold_ends():
    live = Live().release(holds=[Hold(At("s1", "a"), 0, 1)])
    assert not live.lanes() and live.lanes("m1")
    live.progress(0, 1)
    assert live.lanes()


def test_the_last_robot_that_keeps_a_presence_true_may_not_leave():
    live = Live().release(holds=[Hold(At("carrier", "a"), 0, 1)])
    assert live.lanes("c1")
    live.journal.command(Drive, "c2", "a", "b")
    assert not live.lanes("c1")


def test_a_held_object_may_not_be_carried_on():
    live = Live().release(holds=[Hold(At("box1", "a"), 0, 1)])
    assert not live.permit.may_drive(CARRYING, "a", "b", live.run(MOVE, CARRIERS))


def test_a_forbidden_lane_is_permitted_only_while_the_robot_has_no_other_way_out():
    live = Live("G(!at(s1, b) & !at(s1, c) & !at(s1, a) & !at(s1, d))").put("s1", at="b")
    assert live.lanes() == {"room"}
    live.close("b", "room")
    assert live.lanes() == {"c"}  # the shorter way
    live.close("c", "f")
    assert live.lanes() == {"a"}
    live.close("d", "e")
    assert not live.lanes()


def test_a_long_lane_to_a_permitted_region_rules_out_a_short_way_through_forbidden_ones(monkeypatch):
    live = Live("G(!at(s1, a) & !at(s1, b))")
    monkeypatch.setattr(type(live.permit.site), "length", lambda _, origin, end: 99.0 if end == "d" else 10.0)
    assert live.lanes() == {"d"}


def test_a_robot_that_may_stay_where_it_is_takes_no_forbidden_lane():
    assert not Live("G !at(s1, b)").put("s1", at="room").lanes()


def test_a_team_takes_no_forbidden_lane_even_from_a_forbidden_region():
    live = Live("G(!at(c1, a) & !at(c1, b) & !at(c1, d))")
    assert "b" in live.lanes("c1")
    assert not live.permit.may_drive(CARRYING, "a", "b", live.run(MOVE, CARRIERS))


def test_a_guard_bars_a_new_entry_once_its_opening_subtask_has_finished():
    live = Live().release({1: (MOP,), 2: (SCAN,)}, successions=[Succession(1, 2, (), ((At("s1", "b"),),))])
    live.state.tasks["t"] = replace(live.state.tasks["t"], started=frozenset({0, 1}))
    assert "b" in live.lanes()
    live.progress(0, 1)
    assert "b" not in live.lanes()


def test_a_guard_is_not_opened_while_someone_is_on_a_lane_into_its_region():
    live = Live().release({1: (MOP,), 2: (SCAN,)}, successions=[Succession(1, 2, (), ((At("s1", "b"),),))])
    assert live.starts(MOP, {"m1": "clean"}, "s1")
    live.journal.command(Drive, "s1", "a", "b")
    assert not live.starts(MOP, {"m1": "clean"}, "s1")


def test_a_lane_whose_ban_a_job_lifts_is_permitted_only_if_that_job_may_start():
    live = Live().release({1: ()}, bans=[Ban((At("s1", "b"),), 0, 1)])
    lifting, unready = booking(None, subtask="s1"), booking(None, subtask="s1", posts=(At("m1", "c"),))
    assert [live.permit.may_drive(["s1"], "a", "b", None, job) for job in (None, lifting, unready)] == [
        False,
        True,
        False,
    ]


def test_a_forbidden_run_does_not_start():
    live = Live("G !scan(a)")
    assert not live.starts() and live.starts(MOP, {"m1": "clean"})


def test_a_run_does_not_start_beside_one_that_it_is_opposed_to():
    live = Live("G !(scan(a) & mop(a))")
    assert live.starts()
    live.run(MOP, {"m1": "clean"})
    assert not live.starts()


def test_a_run_does_not_start_while_a_ban_that_it_opens_is_broken():
    live = Live().release({1: (SCAN,)}, bans=[Ban((At("m1", "a"),), 1, 1)])
    assert not live.starts(subtask="s1")
    assert live.put("m1", at="b").starts(subtask="s1")


def test_no_other_run_of_a_task_starts_within_a_succession():
    live = Live().release({1: (MOP,), 2: (SCAN,)}, successions=[Succession(0, 1, (MOP, SCAN))])
    assert not live.starts(subtask="s2") and live.starts(MOP, {"m1": "clean"}, "s1")


def test_a_robot_in_a_forbidden_region_starts_nothing_and_may_not_stay():
    live = Live("G !at(s1, a)")
    assert not live.starts() and not live.permit.may_stay("s1")
    assert live.starts(MOP, {"m1": "clean"}) and live.permit.may_stay("m1")


@pytest.mark.parametrize(
    "fields", [{"at": "b"}, {"failed": True}, {"paused": True}, {"commands": (Drive(0, "s1", "a", "b"),)}]
)
def test_a_run_does_not_start_with_a_member_that_is_not_there_and_ready(fields):
    assert not Live().put("s1", **fields).starts()


def test_a_run_does_not_start_with_a_robot_or_an_object_that_is_in_another():
    live = Live()
    live.run(INSPECT, SCOUT)
    assert not live.starts() and not live.starts(MOVE, CARRIERS)


def test_a_run_does_not_start_without_its_object():
    live = Live()
    live.journal.put_object(replace(live.state.objects["box1"], at="b"))
    assert not live.starts(INSPECT)
    live.journal.remove_object("box1")
    assert not live.starts(INSPECT)


def test_a_job_does_not_start_without_its_presence():
    live, posts = Live(), (At("m1", "b"),)
    assert not live.starts(posts=posts)
    assert live.put("m1", at="b").starts(posts=posts)
    live.journal.command(Drive, "m1", "b", "c")
    assert not live.starts(posts=posts)


def test_a_carried_object_is_present_only_while_its_whole_team_stands():
    live, posts = Live(), (At("box1", "a"),)
    live.run(MOVE, CARRIERS)
    assert live.starts(posts=posts)
    live.journal.command(Drive, "c1", "a", "b")
    assert not live.starts(posts=posts)


def test_a_job_of_a_task_that_has_ended_does_not_start():
    assert Live().release().starts(tasks=("t",)) and not Live().starts(tasks=("t",))


def test_only_its_interrupted_run_takes_a_kept_object():
    live = Live()
    run = live.interrupted(MOVE, CARRIERS)
    assert not live.starts(INSPECT) and live.starts(MOVE, CARRIERS, run.id, run=run)


@pytest.mark.parametrize("fields", [{"keeps_object": False}, {"at": "b"}])
def test_an_object_that_was_moved_is_not_kept(fields):
    live = Live()
    live.interrupted(MOVE, CARRIERS, **fields)
    assert live.starts(INSPECT)


def test_a_ban_that_has_yet_to_open_is_no_ground_for_a_forbidden_lane():
    live = Live("G !at(s1, b)").put("s1", at="room").release(bans=[Ban((At("s1", "room"),), 1, None)])
    assert not live.lanes()
    live.progress(0, 1)
    assert live.lanes() == {"b"}


def test_a_ban_on_being_somewhere_together_with_another_is_no_ground_for_a_forbidden_lane():
    assert not Live("G !at(s1, b)", "G !(at(s1, room) & at(m1, a))").put("s1", at="room").lanes()
