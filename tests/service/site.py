"""The ring site, with robots whose commands show in the daemon's log."""

from tests.ring import ring

PLUGINS = ["tests.service.unruly"]
FAST = ("--speed", 200, "--budget", 0)


def watched_ring(**keys):
    document = ring(**keys)
    document["robots"] = {name: {"adapter": "watched"} | robot for name, robot in document["robots"].items()}
    return document
