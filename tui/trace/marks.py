"""What the user has marked in a trace: bad lots, complaints, a tolerance and checked doubts."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from core.errors import InputError
from core.trace.doubts import Doubt, Settlement
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.origins import Origins
from core.trace.recall import Recall
from core.trace.search import find_lots, find_orders
from core.trace.selection import Selected, select_lots
from core.trace.since_saved import Changes, Seen
from core.trace.trace import Trace
from core.work import TracePlan
from tui.trace.lists.doubts import Entry
from tui.trace.remarks import on_changes, on_lapsed, on_selection
from tui.trace.verdict import Answer, answers


@dataclass(frozen=True, eq=False)
class Marks:
    """`selected` has the lots chosen by column or date, which are all in `bad` too.

    `changes` says how the files and the call list differ from the saved work's.
    """

    trace: Trace
    bad: frozenset[Lot] = frozenset()
    complaints: tuple[Order, ...] = ()
    selected: Selected | None = None
    tolerance: float = 0.0
    settlements: tuple[Settlement, ...] = ()
    changes: Changes | None = None

    @classmethod
    def of(cls, trace: Trace, plan: TracePlan) -> "Marks":
        bad = frozenset(lot for code in plan.bad for lot in find_lots(trace, code))
        orders = dict.fromkeys(
            order for each in plan.complaints for order in find_orders(trace, each)
        )
        selected = select_lots(trace, plan.selection) if plan.selection else None
        bad |= selected.lots if selected else frozenset()
        marks = cls(trace, bad, tuple(orders), selected, plan.tolerance, plan.settled)
        changes = plan.seen and marks.seen.changes_since(plan.seen)
        return replace(marks, changes=changes) if changes else marks

    @cached_property
    def recall(self) -> Recall | None:
        if not self.bad:
            return None
        unstated = self.selected.unstated if self.selected else ()
        return self.trace.recall_of(self.bad, self.tolerance, self.settlements, unstated)

    def with_bad(self, lots: frozenset[Lot], selected: Selected | None = None) -> "Marks":
        """Keep a selection while all its lots are bad, so a newer export can add lots to it."""
        holding = (each for each in (self.selected, selected) if each and each.lots <= lots)
        kept = next(holding, None)
        return replace(
            self, bad=lots, selected=kept, settlements=self._bound_settlements, changes=None
        )

    def with_complaint_toggled(self, order: Order) -> "Marks":
        """A complaint covers every product on the order."""
        entries = [each for each in self.trace.orders if each.id == order.id]
        others = tuple(each for each in self.complaints if each not in entries)
        return replace(self, complaints=others if order in self.complaints else (*others, *entries))

    def with_checked(self, doubt: Doubt, settlement: Settlement | None) -> "Marks":
        """Record a doubt's settlement. None opens the doubt again."""
        others = tuple(each for each in self._bound_settlements if each.id != doubt.id)
        return replace(self, settlements=(*others, settlement) if settlement else others)

    @property
    def _bound_settlements(self) -> tuple[Settlement, ...]:
        """The settlements, each tied to its bad lots so that it cannot clear another recall."""
        if not self.recall:
            return self.settlements
        return *(each.settlement for each in self.recall.settled), *self.recall.lapsed

    def worked_out(self) -> "Marks":
        """Fill the slow caches now, so that drawing does not wait for them."""
        trace = self.trace
        _ = self.doubts, self.answers, trace.summary, trace.ranked_lots, trace.order_count
        return self

    def in_plan(self, files: TracePlan) -> TracePlan:
        """The plan `files` with these marks added, as saved work keeps them."""
        by_code = self.bad - self.selected.lots if self.selected else self.bad
        return replace(
            files,
            bad=tuple(
                self.trace.full_code(lot) for lot in sorted(by_code, key=lambda lot: lot.number)
            ),
            selection=self.selected.selection if self.selected else None,
            complaints=tuple(dict.fromkeys(order.id for order in self.complaints)),
            seen=self.seen,
            tolerance=self.tolerance,
            settled=self._bound_settlements,
        )

    @cached_property
    def seen(self) -> Seen:
        return Seen.of(self.trace, self.recall)

    @cached_property
    def answers(self) -> list[Answer]:
        return answers(self.recall) if self.recall else []

    @property
    def doubts(self) -> Sequence[Doubt]:
        return (self.recall or self.trace).doubts

    @cached_property
    def entries(self) -> list[Entry]:
        """The open doubts, the checked ones, and then the notes."""
        return [*self.doubts, *(self.recall.settled if self.recall else ()), *self.trace.notes]

    @cached_property
    def remarks(self) -> list[Answer]:
        remarks = [on_changes(self.changes)] if self.changes else []
        remarks += [on_selection(self.selected)] if self.selected else []
        remarks += [on_lapsed(self.recall.lapsed)] if self.recall and self.recall.lapsed else []
        return remarks

    @cached_property
    def origins(self) -> Origins | None:
        return Origins(self.trace, self.complaints) if self.complaints else None


def without_lost_marks(trace: Trace, plan: TracePlan) -> tuple[TracePlan, list[str]]:
    """Drop the marks that the files no longer have. Returns the plan and the dropped codes."""
    bad, lost = _still_there(plan.bad, partial(find_lots, trace))
    complaints, lost_orders = _still_there(plan.complaints, partial(find_orders, trace))
    plan = replace(plan, bad=bad, complaints=complaints)
    if plan.selection:
        try:
            select_lots(trace, plan.selection)
        except InputError:
            lost.append(str(plan.selection))
            plan = replace(plan, selection=None)
    return plan, lost + lost_orders


def _still_there(
    codes: Sequence[str], find: Callable[[str], object]
) -> tuple[tuple[str, ...], list[str]]:
    """Split codes into found and lost. "Flour:F-102" is also tried as "F-102"."""
    kept, lost = [], []
    for code in codes:
        for spelling in (code, code.partition(":")[2] or code):
            with suppress(InputError):
                find(spelling)
                kept.append(spelling)
                break
        else:
            lost.append(code)
    return tuple(kept), lost
