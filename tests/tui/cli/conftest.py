import json
import shlex

import pytest

from tui.cli.main import main


@pytest.fixture
def run(capfd):
    def run_command(words):
        return main(shlex.split(words)), *capfd.readouterr()

    return run_command


@pytest.fixture
def answer(run):
    return lambda words: json.loads(run(f"{words} --json")[1])
