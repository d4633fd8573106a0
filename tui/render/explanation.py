"""The model in plain words, with the paper's Table 1 worked for the scenario."""

from core.model.regimes import regime_table
from core.model.scenario import Scenario
from tui.render.numbers import amount, counted, percent
from tui.render.text import Lines, line, rule, table, wrapped

_TOPICS = {
    "The model": (
        "Orders are filled from the oldest batch first (FIFO). When a batch runs out, the order "
        "goes on with the next, so one order can hold several batches: its fragments. Each batch "
        "may turn out bad, and an order with even one bad unit is recalled whole.",
        "With orders of O units and batches of B, an order holds Fr = (O + B - 1) / B batches on "
        "average, and one bad batch pulls back B + O - 1 units. So large batches make recalls "
        "rarer and smaller on average, but make each one bigger.",
    ),
    "Three answers": (
        "exact: the true average recall when Q units ship and each batch is bad with chance p. "
        "Use this one.",
        "paper: the formula of Tamayo and Monteiro (arXiv:1905.08651), Q × (1 - (1-p)^Fr). It is "
        "close for even orders, and can be far off for uneven ones.",
        "simulated: the average of many random trials. It closes in on exact; its interval "
        "holds the exact value in 98 runs of 100.",
    ),
    "Words on the screen": (
        "Offset, or used: the units that the first batch gave up before the order. Picked: the "
        "batch that b marks bad. p95: the recall that is not exceeded 95 times in 100. EOQ: the "
        "economic order quantity, the cheapest batch size if recalls cost nothing.",
    ),
    "Typing values": (
        "Sizes are whole counts of the smallest unit that ships, so count 2.5 kg as 2500 g. Write "
        "a chance as 15% or 0.15. Typing replaces the marked value, Backspace edits it, and "
        "Escape takes a wrong value back.",
    ),
}


def explanation(scenario: Scenario, width: int) -> Lines:
    lines: Lines = []
    for title, paragraphs in _TOPICS.items():
        lines.append(rule(title, width))
        for paragraph in paragraphs:
            lines += [*wrapped(paragraph, width), line()]
    return [*lines, rule("Table 1 of the paper", width), *_table_1(scenario, width)]


def _table_1(scenario: Scenario, width: int) -> Lines:
    found = regime_table(scenario)
    orders = [f"orders of {size:,}" for size in found.order_sizes[:-1]] + ["huge orders"]
    batches = ["batches of:", *(f"{size:,}" for size in found.batch_sizes[:-1]), "huge"]
    rows = [
        [name, *(amount(units, 10) for units in row)]
        for name, row in zip(orders, found.recall, strict=True)
    ]
    setting = (
        f"Units recalled of {counted(scenario.quantity, 'unit')} shipped, with "
        f"{percent(scenario.probability)} of batches bad. Huge is a billion units."
    )
    grades = (
        "The answer panel names your regime and its grade from this table. It grades mixing, "
        "whatever the chance: minimum for orders of one or huge batches, moderate for "
        "batches larger than orders, high up to equal sizes, very high for batches of one, and "
        "highest for huge orders."
    )
    grid = table([batches, *rows], "<>>>>", width)
    return [*wrapped(setting, width), line(), *grid, line(), *wrapped(grades, width)]
