"""The policy `fewest` on small random days, against the optimum of an integer program."""

import random
import tempfile
from pathlib import Path

import highspy

from core.records import Source, trace_orders
from tests.benchmarks.measuring import report

DAYS = 120


def random_day(rng):
    """5 lots, which hold up to a fifth more than the 4 to 15 orders need."""
    orders = [rng.randint(1, 40) for _ in range(rng.randint(4, 15))]
    shares, stock = [rng.uniform(0.2, 1) for _ in range(5)], sum(orders) * rng.uniform(1, 1.2)
    return [int(stock * share / sum(shares)) + 1 for share in shares], orders


def optimum(lots, orders):
    """The least sum of each order's size times its lots."""
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    takes = [[model.addVariable(0, min(need, size)) for size in lots] for need in orders]
    holds = [[model.addBinary() for _ in lots] for _ in orders]
    for need, amounts, used in zip(orders, takes, holds, strict=True):
        model.addConstr(sum(amounts) == need)
        for size, amount, flag in zip(lots, amounts, used, strict=True):
            model.addConstr(amount <= min(need, size) * flag)
    for size, amounts in zip(lots, zip(*takes, strict=True), strict=True):
        model.addConstr(sum(amounts) <= size)
    model.minimize(sum(need * sum(used) for need, used in zip(orders, holds, strict=True)))
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(model.getObjectiveValue())


def mixing(folder, day, policy):
    for name, sizes in zip(("lots.csv", "orders.csv"), day, strict=True):
        (folder / name).write_text("\n".join(map(str, ["qty", *sizes])))
    trace = trace_orders(Source(folder / "orders.csv"), Source(folder / "lots.csv"), policy)
    assert not trace.summary.short_units
    return int(sum(len(order.lots) * order.shipped for order in trace.orders))


def run():
    rng = random.Random(1)
    days = [random_day(rng) for _ in range(DAYS)]
    least = sum(optimum(*day) for day in days)
    with tempfile.TemporaryDirectory() as folder:
        for policy, most in (("fifo", None), ("fewest", 1)):
            total = sum(mixing(Path(folder), day, policy) for day in days)
            report(
                f"{policy} over {DAYS} days, above the optimum",
                100 * (total / least - 1),
                "%",
                most=most,
            )
