"""What is asked of a trace: the bad lots, the complaints, the tolerance and the checked doubts."""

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
    """The lots that were `selected` are all `bad`. `changes` are since the work was saved."""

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
        """A selection lasts while all its lots are bad: saved, it also finds those that follow."""
        holding = (each for each in (self.selected, selected) if each and each.lots <= lots)
        kept = next(holding, None)
        return replace(
            self, bad=lots, selected=kept, settlements=self._bound_settlements, changes=None
        )

    def with_complaint_toggled(self, order: Order) -> "Marks":
        """Of all the order's products."""
        entries = [each for each in self.trace.orders if each.id == order.id]
        others = tuple(each for each in self.complaints if each not in entries)
        return replace(self, complaints=others if order in self.complaints else (*others, *entries))

    def with_checked(self, doubt: Doubt, settlement: Settlement | None) -> "Marks":
        """None opens the doubt again."""
        others = tuple(each for each in self._bound_settlements if each.id != doubt.id)
        return replace(self, settlements=(*others, settlement) if settlement else others)

    @property
    def _bound_settlements(self) -> tuple[Settlement, ...]:
        """Each with the bad lots that it was given for, so that it cannot clear another recall."""
        if not self.recall:
            return self.settlements
        return *(each.settlement for each in self.recall.settled), *self.recall.lapsed

    def worked_out(self) -> "Marks":
        """Now, so that the first paint does not wait for it."""
        _ = self.doubts, self.trace.summary, self.trace.ranked_lots, self.answers
        return self

    def in_plan(self, files: TracePlan) -> TracePlan:
        """What brings these marks back."""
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
    """The plan with the marks that the files still have, as they are read now, and the others."""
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
    """The codes that are found, with or else without their product, and those that are not."""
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
