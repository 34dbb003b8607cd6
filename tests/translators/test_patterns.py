"""The mission patterns of docs/task-language.md: each form runs, and the textbook's refusal spells it out."""

import re
from itertools import pairwise

import pytest

from orchestrator.logic.parser import FormulaError
from orchestrator.logic.printing import written
from orchestrator.scenario import read_scenario
from tests.daemon import serving, until
from tests.ring import at, judged, play, simulate, submit
from tests.translators.manual import SITE, table
from tests.translators.names import formula

ROWS = table("Mission patterns")
LETTERS = {row[0]: row[2] for row in ROWS if len(row[0]) == 1}
ROUND = 200  # seconds, which is enough for any of them


def spelled(text):
    return re.sub(r"\b[abpq]\b", lambda letter: LETTERS[letter[0]], text)


PATTERNS = {
    name: (spelled(textbook), spelled(textbook if form == "the same" else form), under)
    for name, _, textbook, form, under in (row for row in ROWS if len(row) == 5 and row[0] != "Pattern")
}
BESIDE = {
    "Global avoidance": "F(at(porter1, hall) & F b)",
    "Past avoidance": "F a",
    "Future avoidance": "F a & F p",
    "Upper restricted avoidance": "seq(a, b, a, at(porter1, hall), b)",
}


def visits(trace, since=0, before=float("inf")):
    arrivals = (line["at"] for line in trace.of("arrived", robot="porter1") if since <= line["t"] < before)
    return "".join({"ward": "a", "lab": "b"}.get(region, "") for region in arrivals)


def alternate(places):
    return bool(places) and all(one != other for one, other in pairwise(places))


def entered(trace):
    return [line["t"] for line in trace.of("arrived", robot="porter1", at="ward")]


OUTCOMES = {
    "Visit": lambda t: set(visits(t)) == {"a", "b"},
    "Sequenced visit": lambda t: "ab" in visits(t),
    "Ordered visit": lambda t: re.fullmatch("a+b", visits(t)),
    "Strict ordered visit": lambda t: visits(t) == "ab",
    "Fair visit": lambda t: len(visits(t)) > 1 and alternate(visits(t)),
    "Patrolling": lambda t: min(map(visits(t).count, "ab")) >= 2,
    "Sequenced patrolling": lambda t: visits(t).count("ab") >= 3,
    "Ordered patrolling": lambda t: re.fullmatch("(a+b){3}a", visits(t)),
    "Strict ordered patrolling": lambda t: visits(t) == "abababa",
    "Fair patrolling": lambda t: all(alternate(visits(t, ROUND * n, ROUND * (n + 1))) for n in range(3)),
    "Past avoidance": lambda t: entered(t)[0] > t.run("mop").end,
    "Global avoidance": lambda t: visits(t) == "b",
    "Future avoidance": lambda t: entered(t)[-1] <= t.run("mop").start,
    "Upper restricted avoidance": lambda t: visits(t).count("a") == 2,
    "Lower restricted avoidance": lambda t: visits(t).count("a") >= 2,
    "Exact restricted avoidance": lambda t: visits(t).count("a") == 2,
    "Instantaneous reaction": lambda t: t.run("move").start == t.run("mop").start,
    "Delayed reaction": lambda t: t.run("move").start >= t.run("mop").start,
    "Prompt reaction": lambda t: t.run("move").start == t.run("mop").end,
    "Bound reaction": lambda t: t.run("move").start == t.run("mop").start,
    "Bound delay": lambda t: t.run("move").start == t.run("mop").end,
    "Wait": lambda t: entered(t)[0] <= t.run("mop").start and t.route("porter1")[-1] == "ward",
}


def scenario(name):
    _, form, under = PATTERNS[name]
    work = spelled(BESIDE.get(name, "true"))
    if under == "schedules":  # as the daemon would submit it
        return SITE | {"events": [submit(ROUND * number, f"round{number}", form) for number in range(3)]}
    if under == "rules":
        return SITE | {"rules": {"pattern": form}, "tasks": {"work": work}}
    return SITE | {"tasks": {"pattern": f"({form}) & {work}"}}


def test_the_manual_has_the_whole_catalogue():
    assert PATTERNS.keys() == OUTCOMES.keys()
    assert len(PATTERNS) == 22


@pytest.mark.parametrize("name", PATTERNS)
def test_the_form_of_a_pattern_does_what_the_pattern_asks(name, translator_name):
    trace = judged(simulate(scenario(name), translator=translator_name))
    assert set(trace.states().values()) == {"completed"}
    assert OUTCOMES[name](trace), (visits(trace), trace.runs())


@pytest.mark.parametrize("name", PATTERNS)
def test_a_textbook_formula_is_legal_or_its_refusal_spells_out_the_form(name):
    textbook, form, under = PATTERNS[name]
    if ("G" not in textbook.replace("X G", "") and not textbook.startswith("!F")) or under == "rules":
        assert written(formula(textbook, read_scenario(SITE))) == textbook
        return
    with pytest.raises(FormulaError) as refusal:
        formula(textbook, read_scenario(SITE))
    assert str(refusal.value).endswith(f"; as a task, write {form}")
    assert ("`schedules`" in str(refusal.value)) == (under == "schedules")
    assert ("`trigger`" in str(refusal.value)) == ("templates" in under)


@pytest.mark.parametrize("name", [name for name, (*_, under) in PATTERNS.items() if "templates" in under])
def test_a_reaction_in_a_template_is_carried_out_for_each_object_that_appears(name):
    form = PATTERNS[name][1].replace("bed1, store", "$object, $at")
    beds = [at(ROUND * n, "object_appeared", object=f"new{n}", type="bed", at="store") for n in range(2)]
    trace = judged(simulate(SITE | {"templates": {"react": {"trigger": "bed", "formula": form}}, "events": beds}))
    assert [(run.behavior, run.object) for run in trace.runs()] == [
        ("mop", None),
        ("move", "new0"),
        ("mop", None),
        ("move", "new1"),
    ]


def suggested(text):
    with pytest.raises(FormulaError) as refusal:
        formula(text)
    return str(refusal.value).split("as a task, write ")[1]


def test_the_form_of_a_strict_ordered_patrol_of_three_places_runs(translator_name):
    a, b, c = (f"at(s1, {place})" for place in ("d", "f", "b"))
    turns = " & ".join(f"G({one} -> X(!{one} U {other}))" for one, other in [(b, a), (c, b), (a, b), (b, c)])
    form = suggested(f"G F({a} & F({b} & F {c})) & !{b} U {a} & !{c} U {b} & {turns}")
    trace = play(form, options={"translator": translator_name})
    assert trace.state("t1") == "completed"
    places = [place for place in trace.route("s1") if place in "dfb"]
    assert list(dict.fromkeys(places)) == ["d", "f", "b"] and alternate("".join(places))


def test_a_presence_that_is_bound_to_a_run_comes_for_its_start_and_then_leaves():
    trace = play(suggested("G(mop(e) <-> at(s1, b))"))
    assert trace.state("t1") == "completed" and trace.route("s1") == ["b", "a"]
    assert trace.of("arrived", robot="s1")[0]["t"] <= trace.run("mop").start <= trace.of("departed", robot="s1")[1]["t"]


def test_the_daemon_repeats_a_patrol_from_its_schedule(tmp_path):
    patrol = {"formula": PATTERNS["Strict ordered patrolling"][1], "every": ROUND}
    with serving(SITE | {"schedules": {"patrol": patrol}}, f"sqlite:///{tmp_path}/fleet.db", "--speed", 100) as daemon:
        until(lambda: len(daemon.trace("completed")) >= 2, "two rounds")
        places = [line["at"] for line in daemon.trace("arrived", robot="porter1") if line["at"] in ("ward", "lab")]
    assert places[:5] == ["ward", "lab", "ward", "lab", "ward"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("!mop(a) W scan(a)", "write !mop(a) U scan(a) | G !mop(a)"),
        ("G(!mop(a) & F scan(a))", "write G !mop(a) & F scan(a)"),
        ("G(mop(a) & scan(a) -> F lift(a))", "write F(mop(a) & scan(a) & F lift(a))"),
        ("G(mop(a) | scan(a) -> F lift(a))", "write F((mop(a) | scan(a)) & F lift(a))"),
        ("G(F mop(a) | F scan(a))", "write F mop(a) | F scan(a)"),
        ("G(at(s1, a) ↔ mop(a))", "write !mop(a) U (at(s1, a) & mop(a) & X G !mop(a))"),
        ("F mop(a) <-> F scan(a)", "write (a -> b) & (b -> a)"),
        (" & ".join(["G F scan(a)"] * 500), "under `schedules`"),
    ],
    ids=lambda text: text[:30],
)
def test_other_endless_formulas_are_refused_with_what_to_write(text, advice):
    with pytest.raises(FormulaError) as refusal:
        formula(text)
    assert str(refusal.value).endswith(advice)
