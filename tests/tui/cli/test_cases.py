"""Small ledgers beside their answers, in tests/files. Each table of a cases.toml has

run       the arguments
answer    if the command asks, these flags are added
sure      exactly these orders are recalled
listed    these are recalled or possible
clear     these are neither
stock     lot = amount in stock
complete  whether the books balance
keys      key = value, in the JSON
says      the output or a message has this text
may_ask   a question is right too
"""

import json
import tomllib
from pathlib import Path

import pytest

FILES = Path(__file__).parents[2] / "files"
CASES = [
    pytest.param(FILES / folder, case, id=name)
    for folder in ("recall", "reading", "checks")
    for name, case in tomllib.loads((FILES / folder / "cases.toml").read_text()).items()
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_case(folder, case, run, monkeypatch):
    monkeypatch.chdir(folder)
    code, printed, messages = run(f"{case['run']} --json")
    if code == 2 and "answer" in case:
        code, printed, messages = run(f"{case['run']} {case['answer']} --json")
    assert case.get("says", "") in printed + messages
    if code == 2 and case.get("may_ask"):
        return
    assert code == 0, messages
    found = json.loads(printed)
    assert found.items() >= case.get("keys", {}).items()
    if "--bad" in case["run"]:
        assert_recalls(found, case)


def assert_recalls(found, case):
    sure = set(found["recalled_orders"])
    listed = sure | set(found["possible_orders"])
    stock = {lot["lot"]: lot["in_stock"] for lot in found["affected_lots"]}
    if "sure" in case:
        assert sure == set(case["sure"])
    if "complete" in case:
        assert found["complete"] is case["complete"]
    assert listed >= set(case.get("listed", ()))
    assert listed.isdisjoint(case.get("clear", ()))
    assert stock.items() >= case.get("stock", {}).items()
    assert found["doubts"] or not found["possible_orders"]
    assert not (found["complete"] and found["doubts"])


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_the_command_that_a_question_prints_runs_as_it_stands(folder, case, run, monkeypatch):
    monkeypatch.chdir(folder)
    _, _, messages = run(case["run"])
    if "has a proposal for each question" in messages:
        _, _, messages = run(messages.splitlines()[-1].removeprefix("  batchfrag "))
    assert "proposal" not in messages
