"""The model in plain words, with the paper's Table 1 worked for the scenario."""

from core.model.regimes import regime, regime_table
from core.model.scenario import Scenario
from tui.drawing.numbers import amount, percent, size
from tui.drawing.text import Lines, line, rule, table, wrapped
from tui.drawing.words import Words

_TOPICS = {
    "The model": (
        "Orders are filled from the oldest batch first (FIFO). A lot is the same thing as a batch. "
        "When a batch runs out, the order goes on with the next, so one order can mix several. "
        "Each batch may turn out bad, and an order with any bad part is recalled whole.",
        "Larger batches mix less, so they make recalls rarer and smaller on average. But each "
        "recall that does happen is bigger, so look at the bad case as well as the average.",
    ),
    "Typing values": (
        "Typing replaces the marked value, Backspace edits it, and Escape takes it back. Sizes "
        "may have units and ranges: 350 kg, 1.2 t, 1 to 3 t, or 90,000 kg a year. Chances "
        "are in percent: 0.5 is 0.5%, and so is 1 in 200. Type 2 of 900 for bad batches that "
        "you counted, or 1 in 12000 t where faults come by amount.",
        "Press i for recipes, further ingredients, stages, carry-over and cleaning.",
    ),
    "In the paper's terms": (
        "Tamayo and Monteiro (arXiv:1905.08651) write O for the order size, B for the batch size, "
        "Q for the quantity and p for the chance of a bad batch. An order holds "
        "Fr = (O + B - 1) / B batches, its fragments, and they put the recall at "
        "Q × (1 - (1-p)^Fr). That is close for whole and equal orders. The answer on the screen "
        "is the true average, which Simulate closes in on by random trials.",
        "To see their Figures 1 to 9, press : and type figure.",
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
    found, words = regime_table(scenario), Words.of(scenario)
    orders = [f"orders of {size(each)}" for each in found.order_sizes[:-1]] + ["huge orders"]
    batches = ["batches of:", *map(size, found.batch_sizes[:-1]), "huge"]
    rows = [
        [name, *(amount(units, 10) for units in row)]
        for name, row in zip(orders, found.recall, strict=True)
    ]
    name, grade = regime(scenario.counted).value
    setting = (
        f"The recall of {words.size(scenario.quantity)}, with "
        f"{percent(scenario.counted.main.probability)} of batches bad. Your case is {name}, which "
        f"the paper grades as {grade}."
    )
    return [*wrapped(setting, width), line(), *table([batches, *rows], "<>>>>", width)]
