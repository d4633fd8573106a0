"""The guided demonstration. Each step sets up the real views; every number in it is computed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.model.answer import calculate
from core.model.fragments import patterns
from core.model.scenario import Scenario
from core.streams import final
from core.studies.remedies import remedies
from core.studies.risk import assess_risk
from core.work import TracePlan
from tui.controls.stage import Stage
from tui.panels.fifo import FifoState
from tui.render.blocks import batch_name
from tui.render.numbers import amount, percent, size
from tui.state.command import Command
from tui.state.what_if import WhatIf

_SMALL = Scenario()
_BAKERY = Scenario(
    order_size=350,
    batch_size=1200,
    probability=0.005,
    quantity=90_000,
    unit="kg",
    period="year",
    name="flour",
)


@dataclass(frozen=True)
class Step:
    """`tell` sets up the view, which is fresh, and returns the words that go with it."""

    title: str
    view: str
    scenario: Scenario
    tell: Callable[[Any, Scenario], str]


def _one_batch(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(order=0, shows_patterns=False, invites=False)
    return (
        f"A mill's flour reaches a bakery in batches of {size(scenario.batch_size)} kg (top row). "
        f"It is used for orders of {size(scenario.order_size)} kg each (below). The oldest batch "
        "goes first, so order 1 is all from batch A."
    )


def _straddling(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(shows_patterns=False, invites=False)
    order = view.scene.order + 1
    return (
        f"Batch A runs out in the middle of order {order}, which goes on with batch B. "
        f"So order {order} mixes two batches: it is in trouble if either of them is bad."
    )


def _bad_batch(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(bad=frozenset({(0, 1)}), shows_patterns=False, invites=False)
    recall = view.scene.run.recall({1})
    return (
        f"Batch {batch_name(1)} turns out bad. Every order with any of it comes back whole, so "
        f"{size(recall.units - recall.bad_units)} kg of good flour come back too. Mixing makes a "
        "recall bigger."
    )


def _small_batches(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(shows_patterns=False, invites=False)
    answer = calculate(scenario)
    return (
        f"Now small numbers, to count by hand: orders of {scenario.order_size} from batches of "
        f"{scenario.batch_size}. Some orders hold {answer.fragments_min} batches and some "
        f"{answer.fragments_max}. It depends on how much is left in the batch where an order "
        "starts."
    )


def _patterns(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(invites=False)
    found = patterns(scenario.order_size, scenario.batch_size)
    return (
        "An order finds 4, 3, 2 or 1 left in its first batch, each as often in the long run: the "
        f"{len(found)} rows below. Add up their batches and divide by {len(found)}: an order "
        f"holds {amount(calculate(scenario).fragments)} on average."
    )


def _chances(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(invites=False)
    answer = calculate(scenario)
    return (
        f"{percent(scenario.probability)} of batches are bad, and an order is lost if any of its "
        f"batches is: the more, the likelier (last column). In all, {percent(answer.share)} come "
        f"back: {amount(answer.exact_recall)} of the {scenario.quantity} units."
    )


def _simulation(view: Any, scenario: Scenario) -> str:
    return (
        f"To check that, ship the {scenario.quantity} units {view.state.trials.value:,} times and "
        "roll dice for the bad batches. Some trials lose nothing and some lose all (right), but "
        f"the average settles near {amount(calculate(scenario).exact_recall)} (left)."
    )


def _recall_curve(view: Any, scenario: Scenario) -> str:
    answer = calculate(scenario)
    return (
        f"Back at the bakery (◆), {amount(answer.exact_recall)} kg come back in an average year. "
        f"Larger batches mix less and lower that, but never below {amount(answer.best_case)}: the "
        "bad flour itself."
    )


def _order_curve(view: Any, scenario: Scenario) -> str:
    view.state.over = "order_size"
    larger = calculate(scenario.resized(order_size=2 * scenario.order_size))
    return (
        f"Larger orders mix more. With orders of {size(larger.scenario.order_size)} kg in place "
        f"of {size(scenario.order_size)}, the average year would lose "
        f"{amount(larger.exact_recall)} kg, not {amount(calculate(scenario).exact_recall)}."
    )


def _tail(view: Any, scenario: Scenario) -> str:
    now, double = (
        final(assess_risk(each))
        for each in (scenario, replace(scenario, batch_size=2 * scenario.batch_size))
    )
    return (
        f"Larger batches have a price. At {size(double.scenario.batch_size)} kg the average falls "
        f"to {amount(double.exact_recall)}, but a bad year (99 in 100 are no worse) grows from "
        f"{size(now.distribution.p99)} to {size(double.distribution.p99)}. Recalls get rarer, and "
        "bigger."
    )


def _remedies(view: Any, scenario: Scenario) -> str:
    found = remedies(scenario)
    return (
        f"What can the bakery do beforehand? Each row is one change, with its price. The best "
        f"brings the average year down from {amount(found['now'].exact_recall)} kg to "
        f"{amount(found.rows[0].exact_recall)}."
    )


def _never_splitting(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(order=2, remedy="no_split", invites=False)
    return (
        "One way is never to split an order: when a batch has too little left, set the rest "
        "aside. No order mixes any more, but look at how much flour that wastes."
    )


def _matched(view: Any, scenario: Scenario) -> str:
    view.state = FifoState(order=3, remedy="matched_batch", invites=False)
    batch = remedies(scenario)["matched_batch"].batch_size
    return (
        f"The better way: batches of {size(batch)} kg hold just "
        f"{size(batch // scenario.order_size)} orders. Start on a full one, and nothing mixes "
        "and nothing is wasted."
    )


def _example(view: Any, tab: str, *bad: str) -> Any:
    from core.records.example import EXAMPLE
    from tui.state.tracing import Tracing

    view.take(Tracing.read(TracePlan(moves=(EXAMPLE,), bad=bad), lambda *_: None))
    view.state.tracing.show(tab)
    return view.state.tracing.marks.recall


def _mock_recall(view: Any, scenario: Scenario) -> str:
    recall = _example(view, "tree", "F-102")
    return (
        "Last, a mock recall on a small bakery's own stock ledger. The mill reports that flour "
        "F-102 is bad. It went into dough, and the dough into bread and rolls: "
        f"{len(recall.affected)} batches in all."
    )


def _whom_to_call(view: Any, scenario: Scenario) -> str:
    recall = _example(view, "customers", "F-102")
    return (
        f"{len(recall.customers)} customers have some, and one more may: its delivery names no "
        "batch. In Trace, x writes all this as a report. Press Enter to finish, and then try "
        "your own figures."
    )


STEPS = (
    Step("Oldest batch first", "f", _BAKERY, _one_batch),
    Step("An order mixes two batches", "f", _BAKERY, _straddling),
    Step("A batch goes bad", "f", _BAKERY, _bad_batch),
    Step("Batches smaller than orders", "f", _SMALL, _small_batches),
    Step("How many on average?", "f", _SMALL, _patterns),
    Step("From mixing to recall", "f", _SMALL, _chances),
    Step("Checking by trial", "s", _SMALL, _simulation),
    Step("Larger batches", "c", _BAKERY, _recall_curve),
    Step("Larger orders", "c", _BAKERY, _order_curve),
    Step("A bad year", "r", _BAKERY, _tail),
    Step("Remedies", "a", _BAKERY, _remedies),
    Step("Never splitting", "f", _BAKERY, _never_splitting),
    Step("A batch that fits", "f", _BAKERY, _matched),
    Step("A mock recall", "t", _BAKERY, _mock_recall),
    Step("Whom to call", "t", _BAKERY, _whom_to_call),
)


class Demo:
    """Puts the user's scenario and views aside while it runs, and gives them back untouched."""

    def __init__(self, stage: Stage) -> None:
        self._stage, workspace = stage, stage.workspace
        self._aside = workspace.what_if, workspace.pinned, workspace.marked, stage.current
        self._states = [view.state for view in stage.views.values()]
        workspace.narrator, workspace.pinned, workspace.marked = self, None, None
        self._go(0)

    def narration(self) -> tuple[str, str]:
        return (
            f"Demonstration, {self._place + 1} of {len(STEPS)}: {STEPS[self._place].title}",
            self._words,
        )

    def commands(self) -> list[Command]:
        onward = "finish" if self._place == len(STEPS) - 1 else "next"
        return [
            *(
                Command(key, onward * (key == "enter"), "Next step", self._next)
                for key in ("right", "enter", "space", "n")
            ),
            *(
                Command(key, "back" * (key == "left"), "Step before", self._back)
                for key in ("left", "p", "backspace")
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
