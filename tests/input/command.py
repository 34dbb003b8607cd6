from typer.testing import CliRunner

from orchestrator.cli.app import app


def posetfleet(*arguments, **environment):
    return CliRunner().invoke(app, [*map(str, arguments)], env=environment, catch_exceptions=False)
