"""The name that was probably meant, where only a part of it was written: `alarm`, or `Oslo`."""

from __future__ import annotations

import difflib
from collections.abc import Collection

from orchestrator.logic.spelling import quote, unknown

MOST = 3


def unknown_name(what: str, name: str, known: Collection[str]) -> str:
    longer = [one for one in known if name.casefold() in one.casefold().split("_")]
    return _suggesting(what, name, longer) if 0 < len(longer) <= MOST else unknown(what, name, known)


def unknown_zone(name: str, zones: Collection[str]) -> str:
    cities = {_city(zone): zone for zone in sorted(zones, reverse=True)}
    if "/" not in name and (close := difflib.get_close_matches(_city(name), cities, n=1, cutoff=0.75)):
        return _suggesting("time zone", name, [cities[close[0]]])
    message = unknown("time zone", name, zones)
    return message if message.endswith("?)") else f"{message}; write one such as Europe/Oslo"


def _city(zone: str) -> str:
    return zone.rpartition("/")[2].casefold().replace(" ", "_")


def _suggesting(what: str, name: str, meant: list[str]) -> str:
    return f"unknown {what} {quote(name)} (did you mean {' or '.join(map(quote, meant))}?)"
