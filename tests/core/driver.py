"""An engine worked by hand, one report and one planning round at a time."""

from orchestrator.execution.engine import Engine
from orchestrator.model.commands import Done, Failed
from orchestrator.planning.request import LARGE_PLAN
from orchestrator.scenario import read_scenario
from orchestrator.verify import verify
from tests.ring import planner, ring


class Driver:
    """On the ring, unless the keys describe another site. `rounds` has each request with its result."""

    def __init__(self, lookahead=0, amend_above=LARGE_PLAN, **keys):
        self.scenario, self.amend_above = read_scenario(ring(**keys)), amend_above
        self.now, self.lines, self.commands, self.rounds = 0.0, [], [], []
        self._start(Engine(self.scenario, lookahead={"simulator": lookahead}))

    def _start(self, engine):
        self.engine, self.planner = engine, planner(self.scenario)
        engine.amend_above(self.amend_above)

    def restart(self):
        assignments = self.engine.assignments
        self._start(Engine(self.scenario, self.engine.state.copy(), lookahead=self.engine.lookahead))
        self.engine.recall(assignments)

    def tell(self, *items, after=0.0):
        self.now += after
        for item in items:
            self.engine.handle(self.now, item)
        for _ in range(2):
            while request := self.engine.plan_request(self.now):
                self.answer(request)
            self.engine.dispatch(self.now)
        return self.drain()

    def ask(self, *items):
        """The request that these lead to, which stays open until `answer`."""
        for item in items:
            self.engine.handle(self.now, item)
        return self.engine.plan_request(self.now)

    def answer(self, request):
        self.rounds.append((request, result := self.planner.decide(request)))
        self.engine.adopt(self.now, result)
        return result

    def results_of(self, *items):
        """Of the rounds that these lead to."""
        before = len(self.rounds)
        self.tell(*items)
        return [result for _, result in self.rounds[before:]]

    def drain(self):
        changes = self.engine.drain()
        self.lines += changes.lines
        self.commands += changes.commands
        return changes

    def busy(self, robot):
        return self.engine.state.robots[robot].commands

    def done(self, robot):
        return self.tell(Done(robot, self.busy(robot)[0].id), after=10)

    def fail(self, robot):
        return self.tell(Failed(robot, self.busy(robot)[0].id, "it slipped"), after=1)

    def finish(self):
        """Report every command as done, until there is none. Returns the tasks that have not ended."""
        while robots := [robot for robot in self.engine.state.robots.values() if robot.commands and not robot.failed]:
            self.tell(*(Done(robot.name, robot.commands[0].id) for robot in robots), after=1)
        self.events()
        return dict(self.engine.state.tasks)

    def task(self, name):
        return self.engine.state.tasks[name]

    def teams(self):
        return {assignment.subtask: assignment.teams for assignment in self.engine.assignments}

    def events(self):
        assert not verify(self.scenario, self.lines, timing=False).faults
        return [line["event"] for line in self.lines]
