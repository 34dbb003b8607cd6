"""An object's walk is found, or proved not to exist, without a long search."""

from itertools import chain, permutations
from random import Random

import pytest

from orchestrator.logic.walks import NoWalk, Use, Walk, WalkProblem, find_walk, finding, search
from tests.ring import at, play, submit


def problem(start, *chains):
    """Each chain is a list of uses, one after the other."""
    uses = {f"{i}.{j}": Use(*use) for i, some in enumerate(chains) for j, use in enumerate(some)}
    before = {f"{i}.{j}": [f"{i}.{j - 1}"] if j else [] for i, some in enumerate(chains) for j in range(len(some))}
    return WalkProblem(start, uses, before)


def is_walk(asked, order):
    place, done = asked.start, set()
    for name in order:
        if asked.uses[name].origin not in (None, place) or not done.issuperset(asked.before[name]):
            return False
        place, done = asked.uses[name].destination or place, done | {name}
    return len(order) == len(done) == len(asked.uses)


@pytest.fixture
def steps(monkeypatch):
    """Grows by one for each state that a search makes."""
    made, after = [], search.Search._after
    monkeypatch.setattr(search.Search, "_after", lambda *arguments: made.append(1) or after(*arguments))
    return made


@pytest.mark.parametrize("first_effort", [-1, finding.FIRST_EFFORT])
def test_a_walk_is_found_just_where_some_order_of_the_uses_is_one(monkeypatch, first_effort):
    monkeypatch.setattr(finding, "FIRST_EFFORT", first_effort)
    answers = set()
    for seed in range(400):
        rng = Random(seed)
        places, names = "abcde"[: rng.randint(2, 5)], [str(i) for i in range(rng.randint(1, 6))]
        kinds = [(None, ""), *((origin, end) for origin in (None, None, *places) for end in places)]
        before = {name: [other for other in names[:i] if rng.random() < 0.15] for i, name in enumerate(names)}
        uses = {name: Use(*rng.choice(kinds)) for name in rng.sample(names, len(names))}
        asked = WalkProblem("a", uses, before, planned=rng.sample(names, len(names) // 2))
        found = find_walk(asked)
        if isinstance(found, Walk):
            assert is_walk(asked, list(chain(*found.stages))), seed
        else:
            assert found is NoWalk.IMPOSSIBLE and not any(is_walk(asked, o) for o in permutations(names)), seed
        answers.add(type(found))
    assert answers == {Walk, NoWalk}


CROWDS = {
    "moves from anywhere": [[(None, f"p{i}")] for i in range(300)],
    "fetch and forward": [[(None, f"p{i}"), (f"p{i}", f"q{i}")] for i in range(150)],
    "through one hub": [[(None, "hub"), ("hub", f"q{i}")] for i in range(150)],
}
FAULTS = {
    "an origin that nothing leads to": [[("x", "y")]],
    "two departures for one arrival": [[(None, "x")], [("x", "y")], [("x", "hub")]],
    "a loop that nothing enters": [[("x", "y")], [("y", "x")]],
    "brought only afterwards": [[("x", "hub"), (None, "x")]],
    "carried off before it is needed": [[(None, "x"), (None, "hub"), ("x", "x")]],
}


@pytest.mark.parametrize("crowd", CROWDS)
@pytest.mark.parametrize("fault", FAULTS)
def test_one_use_that_cannot_be_served_among_hundreds_is_proved_so_in_few_steps(steps, crowd, fault):
    assert find_walk(problem("start", *CROWDS[crowd], *FAULTS[fault])) is NoWalk.IMPOSSIBLE
    assert len(steps) < 3000


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("regions", [10, 60, 200])
def test_hundreds_of_shuffled_moves_with_named_origins_are_put_in_order(seed, regions):
    rng = Random(seed)
    places = [f"p{rng.randrange(regions)}" for _ in range(301)]
    moves = [[(places[i], places[i + 1])] for i in rng.sample(range(300), 300)]
    asked = problem(places[0], *moves)
    assert is_walk(asked, list(chain(*find_walk(asked).stages)))


def test_a_task_whose_object_is_moved_away_is_blocked_alone():
    others = [f"F move(box1, _, {region})" for region in "bdef"]
    fleet = {name: {"type": "carrier", "at": "room"} for name in ("c1", "c2")}
    moved = at(5, "object_moved", object="box1", at="room")
    trace = play("F move(box1, a, c)", *others, events=[moved], robots=fleet)
    assert trace.states() == {"t1": "blocked"} | {f"t{i}": "completed" for i in range(2, 6)}


def test_a_reason_says_so_where_the_search_for_a_walk_gave_up(monkeypatch):
    late = submit(1, "t2", "F move(box1, e, f) & F move(box1, f, e)")
    assert "no permitted order" in play("F move(box1, a, c)", events=[late]).reason("t2", "rejected")
    monkeypatch.setattr(search.Search, "run", lambda *_: NoWalk.GAVE_UP)
    (reason,) = {line["reason"] for line in play("F move(box1, a, c)", events=[late]).lines if "reason" in line}
    assert "gave up" in reason and "no permitted order" not in reason
