"""Remarks under a verdict: how the bad lots were chosen, who is new, and which checks lapsed."""

from collections.abc import Sequence

from core.trace.doubts import Settlement
from core.trace.lots import Lot
from core.trace.selection import Selected
from core.trace.since_saved import Changes
from tui.drawing.look import WARNING
from tui.drawing.numbers import counted
from tui.drawing.words import and_joined
from tui.trace.verdict import Answer

_MOST_NAMED = 30


def on_selection(selected: Selected) -> Answer:
    def named(lots: list[Lot], most: int) -> str:
        if not most:
            return counted(len(lots), "batch")
        return _first([lot.code for lot in lots], most)

    def gaps(most: int) -> str:
        text = ""
        if selected.undated:
            text += f" Taken too, for having no date: {named(selected.undated, most)}."
        if selected.unstated:
            text += f" Not taken, but the files do not say: {named(selected.unstated, most)}."
        return text

    chosen = f"{counted(len(selected.lots), 'batch')}: {selected.selection}."
    wordings = [chosen + gaps(_MOST_NAMED), chosen + gaps(0), gaps(0).strip() or chosen]
    return Answer("Chosen", wordings, WARNING if gaps(0) else "", "batches")


def on_lapsed(lapsed: Sequence[Settlement]) -> Answer:
    applies = "apply" if lapsed[1:] else "applies"
    told = f"{counted(len(lapsed), 'earlier check')} of a doubt no longer {applies}"
    wordings = [f"{told}: the rows or the bad batches have changed.", f"{told}."]
    return Answer("Lapsed", wordings, WARNING, "doubts")


def on_changes(changes: Changes) -> Answer:
    return Answer("New", _changes_in_words(changes), WARNING, "customers")


def _changes_in_words(changes: Changes) -> list[str]:
    has = "has" if len(changes.files) == 1 else "have"
    changed = f"{and_joined(list(changes.files))} {has} changed since this work was saved."
    if changes.new_orders is None:
        return [changed]
    if not changes.new_orders:
        return [f"{each} No one is new on the list." for each in (changed, "A file changed.")]
    names = []
    for customer, orders in changes.new_orders.items():
        if customer in changes.new_customers:
            names.append(customer)
        elif customer:
            names.append(f"{customer} with {counted(len(orders), 'more order')}")
        else:
            names += [f"order {order}" for order in orders]
    wordings = [f"{changed} New on the list: {_first(names, most)}." for most in (_MOST_NAMED, 2)]
    count = counted(sum(map(len, changes.new_orders.values())), "order")
    return [*wordings, f"A file changed: {count} new on the list."]


def _first(names: Sequence[str], most: int) -> str:
    rest = [f"{len(names) - most:,} more"] if len(names) > most else []
    return and_joined([*names[:most], *rest])
