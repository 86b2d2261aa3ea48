import json

from click.testing import CliRunner

from circlegraphs.cli import program


def run(*args, input=None):
    """Run a command in this process. An exception that would be a traceback is raised."""
    return CliRunner().invoke(program, list(map(str, args)), input, catch_exceptions=False)


def objects(*args, input=None):
    """The lines that a command prints with --json."""
    return list(map(json.loads, run(*args, "--json", input=input).stdout.splitlines()))
