"""The ring of tests/ring.py, with limits on some of its regions and lanes."""

from tests.ring import LANES, ring


def limited(capacities=(), lanes=()):
    """limited({"b": 1}, {"a b": {"only": ["scout"]}}) gives the keys `regions` and `lanes`."""
    site = ring()
    for region, capacity in dict(capacities).items():
        site["regions"][region]["capacity"] = capacity
    for name, keys in dict(lanes).items():
        site["lanes"][LANES.index(name)] |= keys
    return {"regions": site["regions"], "lanes": site["lanes"]}
