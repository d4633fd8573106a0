"""Small ledgers beside their answers, in tests/files/recall. Each table of cases.toml has

run       the arguments
sure      exactly these orders are recalled
listed    these are recalled or possible
clear     these are neither
stock     lot = amount in stock
complete  the all-clear is given, or withheld
keys      key = value, in the JSON
says      the output has this text
"""

import json
import tomllib
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "files" / "recall"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text())


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_recall(case, answer, monkeypatch):
    monkeypatch.chdir(FOLDER)
    found = answer(case["run"])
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
    assert found.items() >= case.get("keys", {}).items()
    assert case.get("says", "") in json.dumps(found)
    assert found["doubts"] or not found["possible_orders"]
    assert not (found["complete"] and found["doubts"])
