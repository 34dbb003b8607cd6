"""A public surface as plain facts, and what counts as breaking it.

A surface maps each subject (a flag, a field, a class) to facts about it. A later release must keep every subject and
every fact, and may add both. A fact that starts with `requires` is the reverse: it may go, but none may be added.
"""

import json
from pathlib import Path

Surface = dict[str, list[str]]

DIRECTORY = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in DIRECTORY.glob("*/commands.json"))


def released(release: str, part: str) -> Surface:
    return json.loads((DIRECTORY / release / f"{part}.json").read_text("utf-8"))


def breaches(old: Surface, new: Surface) -> list[str]:
    found = [f"{subject} is gone" for subject in old if subject not in new]
    for subject in old.keys() & new.keys():
        before, after = set(old[subject]), set(new[subject])
        found += [f"{subject} has lost: {fact}" for fact in before - after if not fact.startswith("requires")]
        found += [f"{subject} now {fact}" for fact in after - before if fact.startswith("requires")]
    return sorted(found)
