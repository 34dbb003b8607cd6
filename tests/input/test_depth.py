"""The deepest formulas work everywhere, and a program that imports the product keeps its own limits."""

import json
import subprocess
import sys
from textwrap import dedent

import pytest

from orchestrator.logic.depth import MAX_DEPTH
from tests.daemon import serving
from tests.machine import require_spot
from tests.ring import ring

LEVELS = MAX_DEPTH // 2 - 2
SEQUENCE = f"seq(scan(a), {'at(m1, a), ' * (MAX_DEPTH // 3 - 2)}mop(a))"
BAN = "G " + "(!at(m1, b) & (!at(m1, c) | " * LEVELS + "!at(m1, f)" + "))" * LEVELS
CHOICES = "(F mop(f) | (F scan(a) & " * 400 + "F scan(a)" + "))" * 400
DEEP = {"sequence": SEQUENCE, "ban": f"F scan(a) & {BAN}", "eventually": "F " * MAX_DEPTH + "scan(a)"}


def python(code, *arguments):
    done = subprocess.run([sys.executable, "-c", dedent(code), *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout


def posetfleet(*arguments):
    return python("from orchestrator.cli import main; main()", *arguments)


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "deep.json"
    path.write_text(json.dumps(ring(tasks=DEEP, rules={"deep": BAN})))
    return path


def test_importing_the_product_leaves_the_recursion_limit_and_thread_stacks_alone():
    code = """
        import sys, threading
        before = sys.getrecursionlimit(), threading.stack_size()
        import orchestrator.cli, orchestrator.logic.parser, orchestrator.scenario, orchestrator.verify
        print(before == (sys.getrecursionlimit(), threading.stack_size()))
    """
    assert python(code) == "True\n"


@pytest.mark.parametrize("translator", ["direct", "spot"])
def test_a_program_can_translate_the_deepest_formulas_on_small_threads_and_keeps_its_limits(site, translator):
    if translator == "spot":
        require_spot()
    code = """
        import json, sys, threading
        from concurrent.futures import ThreadPoolExecutor
        from orchestrator.logic.explanation import explain
        from orchestrator.logic.parser import parse
        from orchestrator.logic.vocabulary import Vocabulary
        from orchestrator.registry import Registry
        from orchestrator.scenario import load_scenario

        scenario, translator = load_scenario(sys.argv[1]), Registry().translator(sys.argv[2])

        def subtasks(text):
            formula = parse(text, Vocabulary.of(scenario))
            return len(explain(formula, translator.translate(formula), scenario).subtasks)

        threading.stack_size(2**19)
        with ThreadPoolExecutor(3) as pool:
            texts = json.load(open(sys.argv[1]))["tasks"].values()
            print(*pool.map(subtasks, texts), sys.getrecursionlimit(), threading.stack_size())
    """
    assert python(code, site, translator).split() == [str(MAX_DEPTH // 3), "1", "1", "1000", str(2**19)]


def test_the_commands_and_the_library_verifier_take_the_deepest_formulas(site, tmp_path):
    trace = tmp_path / "trace.jsonl"
    assert "S1333" in posetfleet("explain", site, "sequence")
    posetfleet("check", site)
    assert json.loads(posetfleet("plan", site, "--json", "--budget", 0))["makespan"] == 30
    posetfleet("simulate", site, "--trace", trace, "--budget", 0)
    posetfleet("verify", site, trace)
    code = """
        import json, sys
        from orchestrator.scenario import load_scenario
        from orchestrator.verify import verify
        verdict = verify(load_scenario(sys.argv[1]), [json.loads(line) for line in open(sys.argv[2])])
        print(len(verdict.faults), len(verdict.unfinished), sys.getrecursionlimit())
    """
    assert python(code, site, trace).split() == ["0", "0", "1000"]


def test_the_daemon_takes_the_deepest_formulas(tmp_path):
    with serving(ring(rules={"deep": BAN}), f"sqlite:///{tmp_path}/fleet.db", "--budget", "0") as daemon:
        for name, formula in (DEEP | {"choices": CHOICES}).items():
            assert daemon.post(name, formula).status_code == 201
            assert daemon.task(name)["state"] in ("active", "completed")
