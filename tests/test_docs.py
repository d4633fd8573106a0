"""The manual's examples, run as they stand.

A fence with a file name is a file that any page may use.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from tui.cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|pycon)", page.read_text("utf-8"))]


def fences(page):
    return re.findall(r"```(\w+) ?(\S*)\n(.*?)```", page.read_text("utf-8"), re.S)


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, write, capfd, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for _, name, body in (fence for each in PAGES for fence in fences(each)):
        if name:
            write(name, body)
    for kind, _, body in fences(page):
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, {}, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example).failed
        elif kind == "console":
            for command, expected in re.findall(r"\$ batchfrag (.*)\n((?:[^$].*\n)*)", body):
                code = main([*shlex.split(command), "--no-ascii"])
                out, error = capfd.readouterr()
                error = error.replace(" --no-ascii", "")  # a question repeats its command
                pattern = re.escape(expected).replace(re.escape("..."), ".*")
                assert re.fullmatch(pattern, error if code else out, re.S), out + error


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
