"""What is particular to the `spot` translator: its worker process, its caps, and what Spot gets to see."""

import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from orchestrator_plugins.translators.spot import encoding, process
from orchestrator_plugins.translators.spot.mined import Label, Step
from orchestrator_plugins.translators.spot.translator import SpotTranslator

from orchestrator.logic.poset import Untranslatable
from orchestrator.registry import PluginError, Registry
from tests.daemon import until
from tests.translators.names import atom, formula

needs_spot = pytest.mark.usefixtures("spot_installed")

SIMPLE = formula("F scan(a)")
EXPLOSIVE = formula(f"F(lift(a) & {' & '.join(f'F(scan(r{n}) & F mop(r{n}))' for n in range(15))})")


@pytest.fixture
def uncut(monkeypatch):
    """Lets a whole conjunct through to Spot, however large its automaton."""
    monkeypatch.setattr(encoding, "MAX_STATES", float("inf"))


@pytest.fixture
def sent(monkeypatch):
    """The formulas that reach any worker."""
    shapes, mine = [], process.Worker.mine
    monkeypatch.setattr(
        process.Worker, "mine", lambda self, new, seconds: shapes.extend(new) or mine(self, new, seconds)
    )
    return shapes


def works(translator):
    return list(translator.translate(SIMPLE).subtasks.values()) == [(atom("scan(a)"),)]


def state(pid):
    """R while it computes; None once it has ended."""
    try:
        letter = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return None
    return None if letter == "Z" else letter


@needs_spot
def test_spot_sees_only_generated_names_and_each_shape_once(sent):
    translator = SpotTranslator()
    first = translator.translate(formula("F(scan(a) & !at(m1, b)) & F(mop(c) & !lift(d))"))
    second = translator.translate(formula("F(lift(e) & !at(box, f))"))
    assert len(sent) == 1
    assert re.fullmatch(r"([pm]\d+|[1UXG&|() ])+", sent[0])
    assert [ban.clause for ban in (*first.bans, *second.bans)] == [
        (atom(text),) for text in ("at(m1, b)", "lift(d)", "at(box, f)")
    ]


@needs_spot
@pytest.mark.usefixtures("uncut")
def test_the_time_cap_refuses_one_formula_and_the_next_one_works():
    translator = SpotTranslator(seconds=2, megabytes=8192)
    with pytest.raises(Untranslatable, match="Spot took more than 2 s; use --translator direct"):
        translator.translate(EXPLOSIVE)
    assert works(translator)


@needs_spot
@pytest.mark.usefixtures("uncut")
def test_the_memory_cap_refuses_one_formula_and_the_next_one_works():
    idle = process.Worker(8192)
    pages = int(Path(f"/proc/{idle.pid}/statm").read_text().split()[0])
    megabytes = pages * os.sysconf("SC_PAGE_SIZE") // 2**20 + 12
    translator = SpotTranslator(seconds=120, megabytes=megabytes)
    with pytest.raises(Untranslatable, match=f"more than its {megabytes} MB of memory"):
        translator.translate(EXPLOSIVE)
    assert works(translator)


@needs_spot
def test_a_worker_that_has_died_is_replaced():
    translator = SpotTranslator()
    translator.translate(formula("F(scan(a) & F mop(a))"))
    os.kill(translator._worker.pid, signal.SIGKILL)
    until(lambda: not translator._worker.alive)
    assert works(translator)


@needs_spot
def test_the_worker_outlives_the_thread_that_started_it_but_not_its_translator():
    translator = SpotTranslator()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(translator.translate, formula("F(scan(a) & F mop(a))")).result()
    pid = translator._worker.pid
    assert works(translator)
    assert translator._worker.pid == pid
    del translator
    assert state(pid) is None


@needs_spot
def test_a_busy_worker_dies_with_its_parent():
    script = """
from orchestrator_plugins.translators.spot.process import Worker
worker = Worker(8192)
print(worker.pid, flush=True)
worker.mine([" & ".join(f"F(p{n} & F m{n})" for n in range(30))], 600)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        try:
            pid = int(parent.stdout.readline())
            until(lambda: state(parent.pid) == "S" and state(pid) == "R")
        finally:
            parent.kill()
    try:
        until(lambda: state(pid) is None)
    finally:
        if state(pid):
            os.kill(pid, signal.SIGKILL)


@needs_spot
def test_mining_reads_the_automaton_and_not_the_way_the_formula_is_written():
    from orchestrator_plugins.translators.spot.automaton import mine_formula

    findings = mine_formula("m0 & !G !(m1 & p2 & !X G !(m3 & p4))")
    assert findings == [Step(1, False, [], [Label(2, False), Step(3, True, [], [Label(4, False)])])]


@needs_spot
@pytest.mark.parametrize("strict", [False, True], ids=["too weak", "too strong"])
def test_a_mined_poset_with_another_language_is_refused(strict):
    import spot
    from orchestrator_plugins.translators.spot.automaton import check

    ltl = spot.formula("m0 & F m1" if strict else "m0 & X F m1")
    check([Step(1, not strict, [], [])], ltl)
    with pytest.raises(ValueError, match="does not have the formula's language"):
        check([Step(1, strict, [], [])], ltl)


def test_without_spot_the_default_translator_works_and_spot_says_what_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "spot", None)
    assert works(Registry().translator())
    with pytest.raises(PluginError, match=r"Spot is not installed.*spottl.*--translator direct"):
        Registry().translator("spot")
