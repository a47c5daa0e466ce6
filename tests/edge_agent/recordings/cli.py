"""The real commands, in this process."""

import typer
from typer.testing import CliRunner

from edge_agent.recordings import commands

app = typer.Typer()
for command in (commands.inspect, commands.calibrate, commands.replay):
    app.command()(command)


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout
