"""The paper's two theorems on the poset product, by brute force, and its first figure."""

from collections import Counter
from dataclasses import replace
from itertools import count
from random import Random

import networkx as nx

from orchestrator.logic.live import End, LivePoset
from orchestrator.logic.poset import RELEASE, Ban, Order, RPoset, Succession
from orchestrator.logic.product import Product
from orchestrator.logic.task import Task
from orchestrator.scenario import HOSPITAL, load_scenario
from orchestrator.state.bans import BanIndex
from tests.executions import accepts, completion, every_execution, interleavings
from tests.translators.arbitrary import ACTS
from tests.translators.names import RING, formula

ORDERING = ["F {a}", "F({a} & F {b})", "seq({a}, {b})", "seq({a}, {a})", "F {a} & F {b}", "F {a} | F {b}"]
ORDERING += ["!{b} U {a}", "!{a} U {a}", "F {b} & !{b} U {a}", "F {a} & G !{b}", "!{c} U ({a} & F {b})"]
OPPOSING = ["F({a} & !{b})", "F({a} & !{b} & F {b})", "F({a} & !{c} U {b})", "F({a} & G !{b})", "F({a} & X {b})"]
OPPOSING += ["F {a} & F {b} & G !({a} & {b})", "(!{b} | !{c}) U {a}"]

EXECUTIONS = every_execution(ACTS, 3)


def products(posets, scenario=RING):
    """Each product of tasks that are released together, as the live poset and the tasks with their bindings."""
    live = LivePoset({name: item.at for name, item in scenario.objects.items()}, {})
    ids = (f"s{number}" for number in count())
    product = Product(live, scenario.behaviors, ids.__next__, dead_ends=float("inf"))

    def fold(bound):
        if len(bound) == len(posets):
            yield live, bound
            return
        released = frozenset([RELEASE])
        task = Task(
            f"t{len(bound)}", "", len(bound), 0.0, poset=posets[len(bound)], started=released, finished=released
        )
        for picks in task.poset.resolutions():
            for binding in product.bindings(task, picks):
                yield from fold([*bound, replace(task, binding=binding)])

    return fold([])


def as_poset(live, tasks, *, constrained=True):
    """What the planner holds a schedule to: the live subtasks and orders and, if `constrained`, the tasks' bans."""
    graph = nx.DiGraph(live.graph)
    for task in tasks:
        if any(ban.closes is None for ban in task.poset.resolve(task.binding.picks).bans):
            graph.add_edges_from(((subtask, End(task.name)) for subtask in task.binding.subtasks.values()), strict=True)
    number = {node: rank for rank, node in enumerate(nx.topological_sort(graph), 1)}
    bans, successions = [], []
    for task in tasks if constrained else ():
        index = BanIndex({})
        index.add(task, task.poset.resolve(task.binding.picks))
        place = {own: number[subtask] for own, subtask in task.binding.subtasks.items()}
        place |= {RELEASE: RELEASE, None: number.get(End(task.name))}
        for ban in index.all:
            if ban.is_succession:
                successions.append(Succession(place[ban.opens], place[ban.closes], ban.facts[0].asks))
            else:
                bans.append(Ban(ban.facts, place[ban.opens], place[ban.closes]))
    return RPoset(
        {number[node]: () if isinstance(node, End) else live.subtasks[node].label for node in graph},
        tuple(Order(number[before], number[after], strict) for before, after, strict in graph.edges(data="strict")),
        tuple(bans),
        successions=tuple(successions),
    )


def language(product, executions=EXECUTIONS):
    return {execution for execution in executions if completion(product, execution, exclusive=True)}


def pairs(translator, shapes, seed, how_many):
    rng = Random(seed)
    for _ in range(how_many):
        texts = [rng.choice(shapes).format(**dict(zip("abc", rng.sample(ACTS, 3), strict=True))) for _ in range(2)]
        yield texts, [translator.translate(formula(text)) for text in texts]


def satisfying(factors, executions=EXECUTIONS):
    return {execution for execution in executions if all(accepts(factor, execution) for factor in factors)}


def test_every_execution_of_a_product_satisfies_both_factors(direct):
    runs = Counter()
    for texts, factors in pairs(direct, ORDERING + OPPOSING, seed=1, how_many=25):
        for product in (as_poset(*each) for each in products(factors)):
            executions = EXECUTIONS if sum(map(len, product.subtasks.values())) <= 3 else one_run_each(product)
            allowed = language(product, executions)
            assert satisfying(factors, allowed) == allowed, texts
            runs.update(map(len, allowed))
    assert min(runs[2], runs[3], runs[4]) > 0


def test_the_live_orders_alone_keep_every_ban_that_opens_at_the_release(direct):
    judged = 0
    for texts, factors in pairs(direct, ORDERING, seed=2, how_many=25):
        for product in (as_poset(*each, constrained=False) for each in products(factors)):
            allowed = language(product, one_run_each(product))
            assert allowed, texts
            assert satisfying(factors, allowed) == allowed, texts
            judged += 1
    assert judged > 25


def test_every_execution_that_satisfies_both_factors_is_covered_by_some_product(direct):
    judged = 0
    for texts, factors in pairs(direct, ORDERING + OPPOSING, seed=3, how_many=50):
        uncovered = satisfying(factors)
        judged += len(uncovered)
        for each in products(factors):
            uncovered -= language(as_poset(*each), uncovered)
        assert not uncovered, texts
    assert judged > 1000


def one_run_each(product):
    """The executions that have exactly the product's runs."""
    return interleavings([act for acts in product.subtasks.values() for act in acts])


def test_the_papers_first_figure_has_a_product_that_shares_the_record_and_one_that_does_not(translator):
    hospital = load_scenario(HOSPITAL)
    phi1 = "F disinfect(w7) & F(record(w7) & !medicate(w7) & F medicate(w7))"
    phi2 = "F(record(w7) & !guide(p4,w7,e3) & F guide(p4,w7,e3)) & !disinfect(w7) U record(w7)"
    found = {}
    for live, _ in products([translator.translate(formula(phi, hospital)) for phi in (phi1, phi2)], hospital):
        name = {key: f"{s.label[0].behavior} for {'+'.join(s.tasks)}" for key, s in live.subtasks.items()}
        orders = {(name[before], name[after], strict) for before, after, strict in live.graph.edges(data="strict")}
        found[frozenset(name.values())] = orders
    others = {"disinfect for t0", "medicate for t0", "guide for t1"}
    assert found[frozenset({*others, "record for t0+t1"})] == {
        ("record for t0+t1", "medicate for t0", False),
        ("record for t0+t1", "guide for t1", False),
        ("record for t0+t1", "disinfect for t0", True),
    }
    apart = [orders for names, orders in found.items() if {"record for t0", "record for t1"} <= names]
    assert any(
        {("record for t1", "disinfect for t0", True), ("record for t0", "medicate for t0", False)} <= o for o in apart
    )
