"""Follows a trace line by line for as long as it is physically possible."""

from __future__ import annotations

from collections.abc import Sequence

from orchestrator.model.events import Line
from orchestrator.model.scenario import Scenario

from .alarm import Alarm
from .intervals import switch
from .resumption import Resumptions
from .site_state import Entity, SiteState
from .teams import Teams
from .timeline import Timeline
from .verdict import Fault, Impossible


def follow(scenario: Scenario, lines: Sequence[Line], timing: bool, slack: float) -> tuple[Timeline, list[Fault]]:
    """Stops at the first impossible line: after it, nobody knows where anything is."""
    timeline = Timeline()
    teams = Teams(SiteState(scenario, timeline, timing), Resumptions(lines))
    alarm, faults = Alarm(teams, slack), list[Fault]()
    work = {
        "departed": teams.depart,
        "arrived": teams.arrive,
        "started": teams.start,
        "loaded": teams.loaded,
        "confirmed": teams.confirm,
        "interrupted": teams.interrupt,
        "resumed": teams.resume,
        "finished": teams.finish,
        "abandoned": teams.abandon,
    }
    for number, line in enumerate(lines, start=1):
        if timeline.times and line["t"] < timeline.times[-1]:
            return timeline, [*faults, Fault(number, f"time runs backwards, from {timeline.times[-1]} to {line['t']}")]
        timeline.times.append(float(line["t"]))
        try:
            if line["event"] in work:
                work[line["event"]](line)
            elif line["event"].startswith("robot_"):
                _robot_event(teams, line)
            else:
                _site_event(teams, line)
        except Impossible as error:
            timeline.times.pop()
            return timeline, [*faults, Fault(number, str(error))]
        if teams.site.ways.limits:
            switch(timeline.queueing, timeline.now, bool(teams.site.holdings.heading or teams.engaged))
        faults += (Fault(number, objection) for objection in alarm.objections(line))
    return timeline, faults


def _robot_event(teams: Teams, line: Line) -> None:
    site = teams.site
    match line["event"]:
        case "robot_joined":
            site.add(Entity(line["robot"], line["type"], True), line["at"])
        case "robot_left":
            teams.loads.drop(robot := teams.released(line["robot"], True))
            site.remove(robot)
        case "robot_unloaded":
            teams.loads.unload(teams.released(line["robot"], True), line["at"])
        case "robot_moved":
            site.place(robot := teams.released(line["robot"], True), line["at"])
            teams.loads.follow(robot)
        case "robot_failed":
            robot = site.find(line["robot"], True)
            site.set_health(robot, failed=True, paused=robot.paused)
        case "robot_recovered":
            robot = teams.released(line["robot"], True)
            if not robot.failed:
                raise Impossible(f"{robot.name} recovers, but it has not failed")
            site.set_health(robot, failed=False, paused=robot.paused)
            site.place(robot, line["at"])
            teams.loads.follow(robot)
        case "robot_paused" | "robot_unpaused":
            robot = site.find(line["robot"], True)
            site.set_health(robot, failed=robot.failed, paused=line["event"] == "robot_paused")


def _site_event(teams: Teams, line: Line) -> None:
    site = teams.site
    match line["event"]:
        case "object_appeared":
            site.add(Entity(line["object"], line["type"], False), line["at"])
        case "object_moved":
            teams.loads.drop(item := teams.released(line["object"], False), line["at"])
            site.place(item, line["at"])
        case "object_removed":
            teams.loads.drop(item := teams.released(line["object"], False))
            site.remove(item)
        case "retried":
            runs = {*teams.engaged.values(), *teams.loads.aboard.values()}
            site.timeline.loaded_at_retry[site.timeline.now] = [run.observed.onset for run in runs if run.carriers]
        case "lane_closed" | "lane_opened":
            site.set_lane(line, closed=line["event"] == "lane_closed")
