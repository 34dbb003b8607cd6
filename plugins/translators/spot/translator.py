"""The translator itself: split into conjuncts, have each shape mined once, and put the results together."""

from __future__ import annotations

import threading
from collections import OrderedDict

from orchestrator.logic.conditions import Both
from orchestrator.logic.depth import is_deep, with_room
from orchestrator.logic.formula import Formula
from orchestrator.logic.poset import RPoset
from orchestrator.logic.reading import read

from .decoding import decode
from .encoding import encode
from .mined import Finding
from .process import Worker, require_spot

SECONDS = 10.0
MEGABYTES = 1024
CACHED_SHAPES = 1024


class SpotTranslator:
    """Mines R-posets from Spot's automata. `seconds` caps one formula, `megabytes` the worker process."""

    def __init__(self, seconds: float = SECONDS, megabytes: int = MEGABYTES) -> None:
        require_spot("use --translator direct, which takes the same formulas")
        self._seconds, self._megabytes = seconds, megabytes
        self._worker: Worker | None = None
        self._shapes: OrderedDict[str, list[Finding]] = OrderedDict()
        self._lock = threading.Lock()

    def translate(self, formula: Formula) -> RPoset:
        return with_room(lambda: self._translate(formula)) if is_deep(formula) else self._translate(formula)

    def _translate(self, formula: Formula) -> RPoset:
        reading = read(formula)
        conjuncts = reading.parts if isinstance(reading, Both) else (reading,)
        pieces = encode(conjuncts)
        with self._lock:
            mined = self._mine([piece.ltl for piece in pieces])
        return decode(pieces, len(conjuncts), mined)

    def _mine(self, shapes: list[str]) -> dict[str, list[Finding]]:
        mined = {shape: self._shapes[shape] for shape in shapes if shape in self._shapes}
        if unseen := [shape for shape in dict.fromkeys(shapes) if shape not in mined]:
            mined.update(zip(unseen, self._running_worker().mine(unseen, self._seconds), strict=True))
        for shape, findings in mined.items():
            self._shapes[shape] = findings
            self._shapes.move_to_end(shape)
        while len(self._shapes) > CACHED_SHAPES:
            self._shapes.popitem(last=False)
        return mined

    def _running_worker(self) -> Worker:
        if self._worker is None or not self._worker.alive:
            self._worker = Worker(self._megabytes)
        return self._worker
