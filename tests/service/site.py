"""The ring site, with robots whose commands show in the daemon's log."""

from tests.ring import ring

PLUGINS = ["tests.service.unruly"]
FAST = ("--speed", 200, "--budget", 0)


BEHAVIORS = {
    "deliver": {"needs": {"carry": 1}, "object": ["box"], "seconds": 4, "unload": 3},
    "hand_over": {"needs": {"carry": 1}, "object": ["box"], "seconds": 4, "unload": 3, "confirm": True},
    "watch": {"needs": {"scan": 1}, "seconds": "1d"},
}


def watched_ring(**keys):
    document = ring(**keys)
    document["behaviors"] |= BEHAVIORS
    document["robots"] = {name: {"adapter": "watched"} | robot for name, robot in document["robots"].items()}
    return document
