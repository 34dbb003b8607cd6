"""The actions of behaviours with `unload` or `confirm`: each takes its time, and may last until it is confirmed."""

from __future__ import annotations

from .progress import Action, RunProgress
from .site_state import ROUNDING, SiteState
from .verdict import Impossible


class Actions:
    """Begins and ends the actions of teams. It raises `Impossible` for one that ends too soon."""

    def __init__(self, site: SiteState) -> None:
        self.site, self.timeline = site, site.timeline

    def stand(self, run: RunProgress) -> None:
        """A team has taken the run up, has loaded, or has regrouped with its load. It may act from now."""
        acts = not run.carriers or run.at == run.observed.act.destination
        run.action = Action(self.timeline.now) if acts else None

    def confirm(self, run: RunProgress) -> None:
        if run.action:
            run.action.confirmations += 1

    def loaded(self, run: RunProgress) -> None:
        if run.behavior.unload is None:
            raise Impossible(f"{run} is loaded, but {run.behavior.name} has no unload")
        if run.leg:  # the departure has said so already
            return
        if run.carriers:
            raise Impossible(f"{run} is loaded, but its load is already aboard {run.carrier_names}")
        self._end(run, "is loaded", run.behavior.seconds)
        run.carriers = run.team
        self.stand(run)

    def set_off(self, run: RunProgress) -> None:
        """A loaded team may pass through its destination without acting there."""
        if not run.carriers:
            self._end(run, "sets off", run.behavior.seconds)
        run.action = None
        if run.behavior.unload is not None:
            run.carriers = run.team

    def finish(self, run: RunProgress) -> None:
        seconds, unload = run.behavior.seconds, run.behavior.unload
        if unload is None:
            self._end(run, "finishes", seconds)
        elif run.carriers:
            self._end(run, "finishes", unload)
        else:  # it has not driven, and no `loaded` line has parted its two actions
            self._end(run, "finishes", seconds + unload, actions=2)
        run.carriers = []

    def _end(self, run: RunProgress, doing: str, seconds: float, actions: int = 1) -> None:
        behavior, action = run.behavior, run.action
        # Any other run's time is checked as a sum, as traces of release 0.1.0 need.
        if action is None or (behavior.unload is None and not behavior.confirm):
            return
        what = "action" if behavior.unload is None else "unloading" if run.carriers else "loading"
        what += " and unloading" * (actions > 1)
        took = self.timeline.seconds_since(action.since)
        if self.site.timing and took < seconds - ROUNDING:
            raise Impossible(f"{run} {doing} after {took:g} s of {what}, but needs {seconds:g} s")
        if behavior.confirm and action.confirmations < actions:
            raise Impossible(f"{run} {doing} before a person has confirmed its {what}")
