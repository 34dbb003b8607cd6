"""The public interface for assigners, and that the bundled ones keep to it."""

import ast
import math
import re
import threading
from pathlib import Path

import orchestrator_plugins.assigners
import pytest

from orchestrator.model.atoms import Act, At
from orchestrator.planning.bidding import bid
from orchestrator.planning.draft import Draft
from orchestrator.planning.listing import DueJobs, award_best, fill
from orchestrator.planning.problem import JobBan
from tests.assigners.problems import job_shop, problem_of
from tests.assigners.recorded import installed, tasks
from tests.ring import registry, robots

MANUAL = (Path(__file__).parents[2] / "docs/plugins.md").read_text(encoding="utf-8").partition("### For assigners")[2]
SOURCES = {
    path: list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    for path in Path(orchestrator_plugins.assigners.__file__).parent.rglob("*.py")
}
each_assigner = pytest.mark.parametrize("name", sorted(registry().factories("assigner")))


def documented(heading):
    """The names in the first column of one of the manual's tables."""
    rows = MANUAL.partition(f"| {heading} |")[2].partition("\n\n")[0].splitlines()[2:]
    return {name for row in rows for name in re.findall(r"`(?:\w+\.)?(\w+)", row.split("|")[1])}


def jobs_by_behavior(problem):
    return {job.acts[0].behavior: job for job in problem.jobs.values() if job.acts}


@pytest.mark.parametrize("kind", ["Problem", "Draft"])
def test_the_bundled_assigners_touch_only_documented_attributes(kind):
    problem = problem_of(tasks("F scan(b)"))
    attributes = {name for name in dir(problem if kind == "Problem" else Draft(problem)) if not name.startswith("__")}
    public = documented(f"`{kind}`")
    assert {"jobs", "award"} & public
    assert public <= attributes
    uses = [(path, node) for path, nodes in SOURCES.items() for node in nodes if isinstance(node, ast.Attribute)]
    # A name that the assigners' own classes have too is judged by what it is looked up on.
    own = {node.attr for _, node in uses if isinstance(node.ctx, ast.Store)}
    own |= {node.name for nodes in SOURCES.values() for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {ast.unparse(n.target) for nodes in SOURCES.values() for n in nodes if isinstance(n, ast.AnnAssign)}
    touched = [
        f"{path.name}:{node.lineno}: {ast.unparse(node)}"
        for path, node in uses
        if node.attr in attributes - public - documented("`Problem`") - documented("`Draft`")
        and (node.attr not in own or ast.unparse(node.value).lower().endswith(kind.lower()))
    ]
    assert not touched


def test_the_bundled_assigners_import_only_documented_names_from_planning():
    imported = {
        alias.name
        for nodes in SOURCES.values()
        for node in nodes
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("orchestrator.planning")
        for alias in node.names
    }
    assert imported - documented("Name") == {"Problem", "Draft", "Bid"}


def test_a_draft_forecasts_what_is_booked_and_takes_it_back():
    problem = problem_of(tasks("seq(scan(c), mop(b))", robots=robots(s1="scout a", m1="cleaner a")))
    draft, jobs = Draft(problem), jobs_by_behavior(problem)
    empty = draft.checkpoint()
    assert draft.earliest(jobs["mop"]) is None
    assert award_best(draft, jobs["scan"])
    assert (draft.whereabouts("s1"), draft.outset()["s1"]) == (("c", 30, True), ("a", 0, True))
    assert (draft.earliest(jobs["mop"]), draft.arrivals("b").tolist()) == (30, [40, 10])
    assert award_best(draft, jobs["mop"])
    assert (draft.completions(), draft.makespan(), draft.cost()) == ({"t1": 50}, 50, (0, 50))
    draft.undo(empty)
    assert (draft.bookings, draft.whereabouts("s1"), draft.completions()) == ({}, ("a", 0, True), {})


def test_travel_times_follow_the_open_lanes():
    problem = problem_of(tasks("F scan(b)", lanes=[{"from": "a", "to": "b", "one_way": True, "length": 10}]))
    assert problem.open_lanes() == [("a", "b")]
    assert problem.travel_time("a", "b", 2.0) == 5
    assert problem.travel_times(["a", "b"], ["b", "a"], 2.0).tolist() == [[5, 0], [0, math.inf]]


def test_bans_are_told_in_terms_of_jobs():
    problem = problem_of(tasks("F(scan(a) & !lift(b) U mop(c))", rules={"keep out": "G !at(scout, f)"}))
    jobs = jobs_by_behavior(problem)
    rule, ban = problem.job_bans()
    assert rule == JobBan((At("scout", "f"),), None, None, None)
    assert (ban.task, ban.opens, ban.closes) == ("t1", jobs["scan"].id, jobs["mop"].id)
    assert [atom.behavior for atom in ban.atoms if isinstance(atom, Act)] == ["lift"]


def test_a_job_that_is_put_off_comes_back_when_its_ban_is_closed():
    problem = problem_of(tasks("F scan(room)", "!at(scout, b) U mop(b)"))
    draft, jobs = Draft(problem), jobs_by_behavior(problem)
    due = DueJobs(draft, [jobs["scan"]])
    assert due.new() == [jobs["scan"]]
    assert bid(draft, jobs["scan"]) is None
    due.put_off(jobs["scan"])
    assert due.new() == []
    fill(draft, [jobs["mop"]])
    assert due.new() == [jobs["scan"]]


@each_assigner
@pytest.mark.parametrize("budget", [0.0, 0.2])
def test_an_assigner_copes_with_a_job_that_the_draft_books_by_itself(name, budget, monkeypatch):
    problem = problem_of(tasks("F(scan(b) & F(at(s1, c) & F mop(c)))", "F scan(d)", "F mop(a)", "F lift(a)"))
    (presence,) = (job for job in problem.jobs.values() if not job.acts)
    award, unasked = Draft.award, []

    def and_the_presence(draft, decision):
        booking = award(draft, decision)
        if booking and presence.id not in draft.bookings and draft.is_due(presence):
            unasked.append(award(draft, bid(draft, presence).award))
        return booking

    monkeypatch.setattr(Draft, "award", and_the_presence)
    assert installed(name).assign(problem, budget).complete
    assert any(unasked)


class Overtaken(Exception):
    """Stands for whatever the planner raises to drop a round."""


@each_assigner
@pytest.mark.parametrize("steps", [0, 7])
def test_an_assigner_lets_a_dropped_round_go(name, steps):
    problem, left = problem_of(job_shop(2, 4, seed=0)), iter(range(steps))

    def count_step():
        if next(left, None) is None:
            raise Overtaken

    problem.count_step = count_step
    with pytest.raises(Overtaken):
        installed(name).assign(problem, 5.0)


def test_a_round_dropped_after_the_solver_has_run_leaves_no_thread():
    problem, solvers = problem_of(job_shop(6, 6, seed=0)), set()

    def hurried():
        solvers.update(thread for thread in threading.enumerate() if thread.name.startswith("cpsat"))
        return False

    def count_step():
        if solvers:
            raise Overtaken

    problem.hurried, problem.count_step = hurried, count_step
    with pytest.raises(Overtaken):
        installed("cpsat").assign(problem, 60.0)
    for thread in solvers:
        thread.join(60)
        assert not thread.is_alive()
