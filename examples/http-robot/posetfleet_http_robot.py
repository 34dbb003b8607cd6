"""Adapter `http-robot`. PUT /job replaces the robot's job, unless it has that id already, and tells how it is going."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import httpx

from orchestrator.hookspecs import AdapterContext, hookimpl
from orchestrator.model.commands import Command, Done, Drive, Failed, Perform
from orchestrator.model.events import RobotFailed, RobotRecovered
from orchestrator.model.fleet import Robot


@hookimpl
def posetfleet_adapters():
    return {"http-robot": HttpAdapter}


@dataclass
class Remote:
    name: str
    url: str
    failed: bool
    command: Command | None  # the latest


class HttpAdapter:
    def __init__(self, context: AdapterContext) -> None:
        self.context, self.robots = context, dict[str, Remote]()
        self.pool, self.http = ThreadPoolExecutor(16), httpx.Client(timeout=5, trust_env=False)

    def attach(self, robot: Robot) -> None:
        if "url" not in robot.options:
            raise ValueError(f"robots.{robot.name}.options: it needs a url")
        remote = Remote(robot.name, robot.options["url"], robot.failed, next(iter(robot.commands), None))
        self.robots[robot.name] = remote
        self.poll(remote)

    def detach(self, robot: str) -> None:
        self.pool.submit(self.put, self.robots.pop(robot).url, None)  # it must not drive on

    def send(self, command: Command) -> None:
        remote = self.robots[command.robot]
        if remote.command is None or command.id > remote.command.id:
            remote.command = command

    def close(self) -> None:
        self.pool.shutdown(wait=False, cancel_futures=True)

    def poll(self, remote: Remote) -> None:
        command, later = remote.command, self.context.clock.call_later
        request = self.pool.submit(self.put, remote.url, command)  # an adapter's own thread must never wait
        request.add_done_callback(lambda _: later(0.2, lambda: self.hear(remote, command, request)))

    def put(self, url: str, command: Command | None) -> dict:
        job = {"id": f"{self.context.series}-{command.id}" if command else None}  # with nothing else: stand still
        if isinstance(command, Drive):
            job |= {"go": command.destination}
        elif isinstance(command, Perform):
            job |= {"do": command.action, "seconds": command.seconds, "stage": command.stage}
        return self.http.put(f"{url}/job", json=job).raise_for_status().json()

    def hear(self, remote: Remote, command: Command | None, request: Future) -> None:
        if self.robots.get(remote.name) is not remote:
            return
        report, error = self.context.report, request.exception()
        if bool(error) != remote.failed:
            remote.failed = bool(error)
            report(
                RobotFailed(remote.name, str(error)) if error else RobotRecovered(remote.name, request.result()["at"])
            )
        elif not error and isinstance(command, Drive | Perform) and (status := request.result()["status"]) != "busy":
            remote.failed = status != "done" and isinstance(command, Drive)  # as the engine takes it to be
            report(Done(remote.name, command.id) if status == "done" else Failed(remote.name, command.id, status))
        self.poll(remote)
