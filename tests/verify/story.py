"""Traces written by hand, on the ring site.

A story is steps parted by `;` or line ends. A step is an event and its fields in the trace's order, with the team
last as `robot:action`, and any number as `seconds=10`. `@12` sets the clock from there on, and `!`
marks the line that must be the first fault. `formulas` has those of tasks and added rules, or all of a task's fields.
"""

from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from orchestrator.verify.lines import EVENTS
from tests.ring import ring

RUNS = {  # shorthand: `scan` starts the run of that name, and `/scan` finishes it
    "scan": "scan - a a s1:scan",
    "mop": "mop - a a m1:clean",
    "lift": "lift - a a c1:carry m1:clean",
    "inspect": "inspect box1 a a s1:scan",
    "move": "move box1 a b c1:carry c2:carry",
    "haul": "move box1 a c c1:carry c2:carry",
}


def steps(step):
    kind, *words = step.split()
    if kind.rstrip("0123456789") in RUNS:
        return [f"started {kind} {RUNS[kind.rstrip('0123456789')]}"]
    if kind.startswith("/"):
        return [f"finished {kind[1:]}"]
    if kind == "release":
        return [f"submitted {words[0]}", f"released {words[0]}"]
    if kind == "drive":
        robot, origin, destination = words
        return [f"departed {robot} {origin} {destination}", f"arrived {robot} {destination}"]
    return [step]


def line(t, step, formulas):
    kind, *words = step.split()
    team = dict(word.split(":") for word in words if ":" in word)
    numbers = {word.split("=")[0]: float(word.split("=")[1]) for word in words if "=" in word}
    values = [None if word == "-" else word for word in words if ":" not in word and "=" not in word]
    fields = dict(zip(EVENTS.get(kind, ()), values, strict=False)) | ({"team": team} if team else {})
    if kind == "submitted":
        task = formulas.get(fields["task"], "F scan(a)")
        fields |= task if isinstance(task, dict) else {"formula": task}
    elif kind == "rule_added":
        fields["formula"] = formulas[fields["rule"]]
    return {"t": t, "event": kind, **fields, **numbers}


def tell(story, formulas):
    """The lines, and the number of the marked one."""
    lines, marked, t = [], None, 0
    for step in filter(None, map(str.strip, story.replace("\n", ";").split(";"))):
        if step.startswith("@"):
            clock, step = step.split(maxsplit=1)
            t = float(clock[1:])
        if step.startswith("!"):
            marked, step = len(lines) + 1, step[1:]
        lines += [line(t, part, formulas) for part in steps(step)]
    return lines, marked


def judge(story, says=None, formulas=None, timing=False, **keys):
    """Asserts that the first fault is at the marked line and `says` so much, or that there is none."""
    lines, marked = tell(story, formulas or {})
    verdict = verify(read_scenario(ring(**keys)), lines, timing=timing)
    assert [fault.line for fault in verdict.faults[:1]] == ([marked] if marked else []), verdict.faults
    assert says is None or says in verdict.faults[0].message, verdict.faults
    return verdict
