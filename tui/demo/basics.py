"""The first course: how batches mix and why that matters, with no statistics."""

from dataclasses import dataclass
from itertools import islice

from core.model.answer import calculate
from core.model.fragments import counted_patterns
from core.model.scenario import Scenario
from core.studies.remedies import remedies
from core.values import Odds
from tui.demo.page import Course, Page, Step
from tui.drawing.bars import bar_of
from tui.drawing.look import BAD, EXACT, MUTED, STRONG, WARNING, Look
from tui.drawing.numbers import amount, counted, difference, percent, roughly, told_apart
from tui.drawing.text import Lines, Part, clipped, line, table, wrapped
from tui.drawing.words import Words, capitalised
from tui.what_if.advise.remedies import explanation, price, remedy_name
from tui.what_if.fifo.blocks import batch_name
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.scene import takes

_MOST_CHANGES = 4
_FEW_STARTS = 200  # in a batch this small, one start more or less shows in the percentage


def _first_that_mixes(scenario: Scenario) -> int | None:
    run = Filling().scene(scenario).run
    among = range(min(run.orders, 200))
    return next((order for order in among if len(run.batches_of(order)) > 1), None)


def _oldest_first(scenario: Scenario) -> Page:
    scene, words = Filling(order=0).scene(scenario), Words.of(scenario)
    run, first_piece = scene.run, scene.run.pieces_of(0)[0].steps
    orders = f"orders of {words.size(scenario.order_range or scenario.order_size, 9)}"
    if scenario.has_uneven_orders and not scenario.order_range:
        orders = "orders of many sizes"
    taken = "is all from batch A"
    if first_piece < run.size_of(0):
        taken = f"begins with {'what is left' if run.offset else 'all'} of batch A"
    return Page(
        f"{capitalised(clipped(scenario.name, 20) or 'stock')} comes in batches of "
        f"{words.size(scenario.batch_size, 9)} (top row), and leaves in {orders} (below). The "
        f"oldest batch is always used first, so order 1 {taken}. Dots are empty: stock that has "
        "gone, and orders that wait.",
        Filling(order=0, progress=first_piece / run.size_of(0)),
    )


def _an_order_mixes(scenario: Scenario) -> Page:
    order = _first_that_mixes(scenario)
    if order is None:
        return Page(
            "When a batch runs out in the middle of an order, the order goes on with the next, "
            "and so mixes two batches. With these sizes that does not happen to the orders "
            "drawn here: each is all from one batch.",
            Filling(order=0, progress=1),
        )
    filling = Filling(order=order, progress=1)
    scene = filling.scene(scenario)
    first = batch_name(scene.run.batches_of(order)[0])
    return Page(
        f"Batch {first} runs out before order {order + 1} is full, so the order goes on with the "
        f"next batch. It {takes(scene)}. An order like this is in trouble if any one of its "
        "batches is bad.",
        filling,
    )


def _patterns(scenario: Scenario) -> Page:
    filling = Filling(order=_first_that_mixes(scenario) or 0)
    scene = filling.scene(scenario)
    steps = scene.run.size_of(scene.order)
    usual, *more = counted_patterns(steps, scene.run.batch_size, most=0)
    order = f"An order of {scene.with_unit(steps)}"
    if not more:
        told = f"{order} always holds {counted(usual.fragments, 'batch')}, wherever it starts."
    else:
        batch, too_little = scene.run.batch_size, (steps - 1) % scene.run.batch_size
        least, share = scene.with_unit(too_little + 1), roughly(more[0].probability)
        how_often = f"{share} of the time, since {least} is {share} of a batch"
        if batch <= _FEW_STARTS:
            share = percent(more[0].probability)
            how_often = f"at {too_little} of the {batch} places where it can start: {share}"
        told = (
            f"{order} starts on whatever is left of a batch. With at least {least} left, it holds "
            f"{counted(usual.fragments, 'batch')}. With less, it holds {amount(more[0].fragments)}"
            f". That happens {how_often}."
        )
    told += " The bars at the bottom show each case."
    if scenario.has_uneven_orders:
        told += " Larger orders mix more."
    return Page(told, filling, patterns=True, shows_mean=False)


def _a_bad_batch(scenario: Scenario) -> Page:
    order = _first_that_mixes(scenario) or 0
    held = Filling(order=order).scene(scenario).run.batches_of(order)
    bad = held[min(1, len(held) - 1)]
    filling = Filling(order=order, bad=frozenset({(0, bad)}))
    scene = filling.scene(scenario)
    recall = scene.run.recall({bad})
    good = recall.units - recall.bad_units
    told = (
        f"Batch {batch_name(bad)} turns out bad. Every order with any of it comes back whole: "
        f"{counted(recall.orders, 'order')}, or {scene.with_unit(recall.units)}."
    )
    if not good:
        return Page(f"{told} No other batch is mixed in, so nothing good comes back.", filling)
    return Page(
        f"{told} The bad batch makes up {scene.with_unit(recall.bad_units)} of that. The rest, "
        f"{scene.with_unit(good)}, is good stock, lost only because it was mixed in. Another "
        "bad batch could take more good stock with it, or less.",
        filling,
    )


@dataclass(frozen=True)
class _Bar:
    label: str
    value: float
    spelled: str
    colour: str


def _bars(rows: list[_Bar], notes: list[str], width: int) -> Lines:
    """All share one scale."""
    cells: list[list[Part]] = [[row.label, row.spelled] for row in rows]
    room = width - table(cells, "<>", width)[0].cell_len - max(map(len, notes)) - 4
    if room < 8:
        notes, room = [""] * len(rows), room + max(map(len, notes))
    longest = max(row.value for row in rows) or 1
    labels = table(cells, "<>", width, header=False)
    lines = []
    for label, row, note in zip(labels, rows, notes, strict=True):
        drawn = bar_of(row.value / longest, min(room, 60))
        lines.append(line(label, "  ", (drawn, row.colour), "  ", (note, MUTED)))
    return lines


def _a_years_recall(scenario: Scenario) -> Page:
    answer, words = calculate(scenario), Words.of(scenario)
    if not answer.exact_recall:
        return Page("With these figures no batch ever goes bad, so nothing is recalled.")
    total, bad = told_apart(answer.exact_recall, answer.best_case)
    good = (
        "0" if total == bad else difference(answer.exact_recall, answer.best_case, must_add_up=True)
    )
    rows = [
        _Bar("Bad stock itself", answer.best_case, bad, BAD),
        _Bar("Good stock mixed in", answer.exact_recall - answer.best_case, good, WARNING),
        _Bar("Recalled in all", answer.exact_recall, total, EXACT),
    ]
    mixing = (
        f"The good stock that is mixed with it adds {good} {words.unit_after(good)}, which makes "
        f"{total} {words.unit_after(total)} recalled."
    )
    if total == bad:
        mixing = "Mixing adds next to nothing to that here."

    def picture(look: Look, width: int, height: int) -> Lines:
        heading = line((f"{words.unit}{words.per}, on average", MUTED))
        return [line(), heading, *_bars(rows, [""] * len(rows), width)]

    share = percent(answer.best_case_share)
    if isinstance(scenario.probability, Odds) and not (
        scenario.further_inputs or scenario.risk_exponent
    ):
        share = scenario.probability.spelled
    return Page(
        f"That was one bad batch. Now take all that ships: {words.size(scenario.quantity, 11)}"
        f"{words.per}. Of that, {share} is bad, which is {bad} {words.unit_after(bad)}. {mixing} "
        "These are averages: sometimes nothing goes wrong, and sometimes much more.",
        picture=picture,
    )


def _what_to_change(scenario: Scenario) -> Page:
    found, words = remedies(scenario), Words.of(scenario)
    now, best = found["now"], found.best
    saving = (row for row in found.ranked if row.can_be_advised and row.burden < now.burden)
    shown = [now, *islice(saving, _MOST_CHANGES)]
    rows = [
        _Bar(
            capitalised(remedy_name(scenario, row)),
            row.exact_recall,
            amount(row.exact_recall, 9),
            MUTED if row is now else EXACT,
        )
        for row in shown
    ]

    told = "None of them is worth making here."
    if best:
        by = difference(now.exact_recall, best.exact_recall)
        told = (
            f'Best here is "{rows[1].label}", which saves {by} {words.unit_after(by)}{words.per}.'
        )
    reasons = [
        f"{bar.label}: {explanation(found, row).partition(' It takes')[0]}"
        for bar, row in zip(rows[1:], shown[1:], strict=True)
    ]

    def picture(look: Look, width: int, height: int) -> Lines:
        notes = [price(found, row) for row in shown]
        heading = f"{words.unit} recalled{words.per} on average, and what each change takes"
        lines = [line((heading, MUTED)), *_bars(rows, notes, width), line()]
        for reason in reasons:
            how = wrapped(reason, width, indent="  ")
            if len(lines) + len(how) <= height:  # none is cut short
                lines += how
        return lines

    return Page(
        "What could make the recall smaller? The first bar is the recall as it is now, and each "
        f"of the others is the recall after one change. {told}",
        picture=picture,
    )


def _in_short(scenario: Scenario) -> Page:
    points = (
        "The oldest batch goes first, and an order mixes batches wherever one runs out.",
        "A bad batch brings back every order that holds any of it, good stock and all.",
        "Fewer bad batches lower the average recall, and so does less mixing.",
    )

    def picture(look: Look, width: int, height: int) -> Lines:
        numbered = (f"- {text}" for text in points)
        return [line(), *(each for text in numbered for each in wrapped(text, width, STRONG, "  "))]

    return Page("That is the whole idea. Three things to remember:", picture=picture)


BASICS = Course(
    "basics",
    "How batches mix, and why it matters",
    (
        Step("Oldest batch first", _oldest_first),
        Step("An order that mixes", _an_order_mixes),
        Step("How often an order mixes", _patterns),
        Step("A batch goes bad", _a_bad_batch),
        Step("How much comes back in all", _a_years_recall),
        Step("What to change", _what_to_change),
        Step("In short", _in_short),
    ),
)
