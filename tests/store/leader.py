"""A leader in a process of its own: `python -m tests.store.leader URL [freeze]`. It prints what happens to it."""

import os
import signal
import sys
from contextlib import suppress
from itertools import count

from orchestrator.store import Deposed, Store, Unavailable

from .samples import listening, submission


def commit_for_ever(store, first):
    for number in count(first):
        store.commit(submission(number))
        print(number, flush=True)


def freeze_before_a_commit(store):
    with listening("commit", lambda _: os.kill(os.getpid(), signal.SIGSTOP)), suppress(Unavailable):
        print("freezing", flush=True)
        store.commit(late := submission(0))
    print("in charge" if store.in_charge else "not in charge")
    try:
        store.commit(late)
    except Deposed:
        print("deposed")


if __name__ == "__main__":
    with Store(sys.argv[1]) as store:
        assert store.acquire()
        state = store.load()
        if sys.argv[2:]:
            freeze_before_a_commit(store)
        else:
            commit_for_ever(store, state.counters.lines if state else 0)
