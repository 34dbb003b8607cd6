"""Whether all who must be there at a job's start have room at once. They may come one by one."""

from __future__ import annotations

from collections.abc import Mapping

from orchestrator.model.capacity import Resource

from .forecast import Forecast


def overfilled(forecast: Forecast, places: Mapping[str, str]) -> Resource | None:
    """A region or zone that has no room for the robots in these places, beside the stopped ones that hold it."""
    problem, capacities = forecast.problem, forecast.problem.world.scenario.site.capacities
    needed: dict[Resource, set[str]] = {}
    for who, region in places.items() if capacities and len(places) > 1 else ():
        for resource in capacities.of_region(region) if who in problem.index else ():
            needed.setdefault(resource, set()).add(who)
    for resource, robots in needed.items():
        # An outside event may have overfilled it. That only keeps others from entering.
        enters = any(resource not in capacities.of_region(forecast.place[robot]) for robot in robots)
        stopped = problem.ways.obstructions.holders.get(resource, ()) if enters else ()
        if len(robots.union(one.robot for one in stopped)) > capacities.limits[resource]:
            return resource
    return None
