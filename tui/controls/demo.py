"""The guided demonstration. Each step sets up the real views; every number in it is computed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.model.answer import calculate
from core.model.fragments import patterns
from core.model.scenario import Scenario
from core.streams import final
from core.studies.advice import Costs, advise_cost, advise_target
from core.studies.risk import assess_risk
from tui.controls.stage import Stage
from tui.render.numbers import amount, counted, percent
from tui.state.command import Command
from tui.state.what_if import WhatIf

_EXAMPLE = Scenario()


@dataclass(frozen=True)
class Step:
    """`tell` sets up the view, which is fresh, and returns the words that go with it."""

    title: str
    view: str
    scenario: Scenario
    tell: Callable[[Any, Scenario], str]


def _split_batch(view: Any, scenario: Scenario) -> str:
    view.state.step.set(2)
    return (
        f"Orders take from the oldest batch first. Order 1 takes {scenario.order_size} of the "
        f"{scenario.batch_size} units in batch a and leaves {view.run.left_after(0)}. Order 2 must "
        "take those and go on with batch b, so it holds fragments of two batches."
    )


def _small_batches(view: Any, scenario: Scenario) -> str:
    view.state.step.set(view.run.orders)
    return (
        f"Now batches hold only {scenario.batch_size} units, fewer than an order of "
        f"{scenario.order_size}. Every order has to mix several. These {view.run.orders} orders "
        f"draw on {view.run.batches} batches."
    )


def _patterns(view: Any, scenario: Scenario) -> str:
    found = patterns(scenario.order_size, scenario.batch_size)
    view.state.offset.set(found[-1].offset)
    return (
        f"How many depends on how much of the first batch is already used: {len(found)} equally "
        f"likely patterns. With {found[-1].offset} used, the order reaches {found[-1].fragments} "
        f"batches. On average it holds {amount(calculate(scenario).fragments)}."
    )


def _bad_batch(view: Any, scenario: Scenario) -> str:
    split = view.run.batches_of(0)[-1]
    view.state.step.set(3)
    view.state.picked, view.state.bad = split, {scenario.inputs[0].name: {split}}
    recall = view.run.recall({split})
    return (
        f"One batch goes bad, and it was split between {recall.orders} orders. An order with any "
        f"bad unit comes back whole. So {counted(recall.bad_units, 'bad unit')} pull back "
        f"{recall.units}."
    )


def _fragments_curve(view: Any, scenario: Scenario) -> str:
    view.state.fragments = True
    size = scenario.order_size
    ones, equal = (calculate(Scenario(batch_size=batch)).fragments for batch in (1, size))
    return (
        f"Larger batches mean fewer fragments. An order of {size} holds {amount(ones)} batches of "
        f"1, but only {amount(equal)} batches of {size}. Beyond that, little more is gained."
    )


def _recall_curve(view: Any, scenario: Scenario) -> str:
    answer = calculate(scenario)
    return (
        f"Each fragment is one more chance to be recalled. With {percent(scenario.probability)} "
        f"of batches bad, {percent(answer.share)} of all units come back: "
        f"{amount(answer.exact_recall)} of {scenario.quantity}. Larger batches bring that down "
        f"toward {percent(answer.best_case_share)}."
    )


def _order_curve(view: Any, scenario: Scenario) -> str:
    view.state.over = "order_size"
    small, large = (calculate(scenario.with_order_size(o)) for o in (1, scenario.quantity))
    return (
        f"Order size pulls the other way. From batches of {scenario.batch_size}, single units "
        f"lose {percent(small.share)}, and one order of {scenario.quantity} loses "
        f"{percent(large.share)}. The exact curve ripples where the last order is cut short."
    )


def _simulation(view: Any, scenario: Scenario) -> str:
    answer = calculate(scenario)
    return (
        f"No formula is needed to see this: play the shipment {view.state.trials.value:,} times "
        f"with random bad batches. The mean closes in on the exact {amount(answer.exact_recall)}. "
        f"The paper's formula gives {amount(answer.paper_recall)}, slightly too much."
    )


def _map(view: Any, scenario: Scenario) -> str:
    worst = calculate(Scenario(order_size=scenario.quantity, batch_size=1))
    return (
        "Here is every pair of sizes at once. Left of the line B = O, batches are smaller than "
        f"orders and the recall climbs to {amount(worst.exact_recall)} of {scenario.quantity} "
        "units. Stay to the right of it."
    )


def _tail(view: Any, scenario: Scenario) -> str:
    small, large = (final(assess_risk(each)) for each in (_EXAMPLE, scenario))
    return (
        f"Large batches have a price. From batches of {_EXAMPLE.batch_size} to "
        f"{scenario.batch_size}, the mean falls from {amount(small.exact_recall)} to "
        f"{amount(large.exact_recall)} units. But the worst case in twenty rises from "
        f"{small.distribution.p95} to {large.distribution.p95}: recalls get rarer and bigger."
    )


def _advice(view: Any, scenario: Scenario) -> str:
    target = advise_target(scenario, view.state.target.value)
    cost = advise_cost(scenario, Costs(*(entry.value for entry in view.state.costs)))
    assert cost.eoq
    return (
        f"So choose with numbers. Batches of {target.min_batch_size} keep the recall within "
        f"{percent(target.max_share)}. At these costs {cost.best.batch_size} is cheapest, where "
        f"ignoring recalls would suggest {cost.eoq.batch_size}. Now try your own sizes."
    )


STEPS = (
    Step("A batch is split (Figure 1)", "f", Scenario(batch_size=14), _split_batch),
    Step("Small batches", "f", _EXAMPLE, _small_batches),
    Step("The patterns (Figure 2)", "f", _EXAMPLE, _patterns),
    Step("A bad batch", "f", _EXAMPLE, _bad_batch),
    Step("Fragments and batch size (Figure 3)", "c", _EXAMPLE, _fragments_curve),
    Step("Recall and batch size (Figure 7)", "c", _EXAMPLE, _recall_curve),
    Step("Recall and order size (Figure 8)", "c", Scenario(batch_size=10), _order_curve),
    Step("The simulation (Figure 4)", "s", _EXAMPLE, _simulation),
    Step("The map (Figure 5)", "m", _EXAMPLE, _map),
    Step("How bad can it get?", "r", Scenario(batch_size=100), _tail),
    Step("The advice", "a", _EXAMPLE, _advice),
)


class Demo:
    """Puts the user's scenario and views aside while it runs, and gives them back untouched."""

    def __init__(self, stage: Stage) -> None:
        self._stage, workspace = stage, stage.workspace
        self._aside = workspace.what_if, workspace.pinned, workspace.marked, stage.current
        self._states = [view.state for view in stage.views.values()]
        workspace.narrator, workspace.pinned = self, None
        self._go(0)

    def narration(self) -> tuple[str, str]:
        return f"Step {self._place + 1} of {len(STEPS)}: {STEPS[self._place].title}", self._words

    def commands(self) -> list[Command]:
        onward = "finish" if self._place == len(STEPS) - 1 else "next"
        return [
            *(
                Command(key, onward * (key == "n"), "Next step", self._next)
                for key in ("n", "space", "enter", "right")
            ),
            *(
                Command(key, "back" * (key == "p"), "Step before", self._back)
                for key in ("p", "left")
            ),
            Command("escape", "leave", "Leave, and get your own scenario back", self.leave),
        ]

    def leave(self) -> None:
        stage, workspace = self._stage, self._stage.workspace
        workspace.what_if, workspace.pinned, workspace.marked, stage.current = self._aside
        for view, state in zip(stage.views.values(), self._states, strict=True):
            view.state = state
        workspace.narrator = None

    def _next(self) -> None:
        if self._place == len(STEPS) - 1:
            self.leave()
        else:
            self._go(self._place + 1)

    def _back(self) -> None:
        self._go(max(self._place - 1, 0))

    def _go(self, place: int) -> None:
        stage, step = self._stage, STEPS[place]
        stage.workspace.what_if = WhatIf(step.scenario)
        for view in stage.views.values():
            view.state = view.fresh_state()
        stage.current = stage.views[step.view]
        self._place, self._words = place, step.tell(stage.current, step.scenario)
