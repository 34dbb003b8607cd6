"""Formulas and atoms from text, over the names of the ring site."""

from orchestrator.logic.parser import parse
from orchestrator.logic.vocabulary import Vocabulary
from orchestrator.scenario import read_scenario
from tests.ring import ring

RING = read_scenario(ring())
WIDE = read_scenario(ring(regions=ring()["regions"] | {f"r{n}": {"x": n, "y": 50} for n in range(200)}))


def formula(text, scenario=WIDE):
    return parse(text, Vocabulary.of(scenario))


def atom(text):
    return formula(text).atom
