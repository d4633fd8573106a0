"""A recall's verdict as data: what is bad, whom to call, what to block, what could be wrong."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from rich.text import Text

from core.arrays import Ints
from core.recall.recall import AffectedLot, Recall
from core.stock.stock import Stock
from tui.render.look import BAD, STRONG, WARNING
from tui.render.numbers import counted
from tui.render.targets import TabTarget
from tui.render.text import Lines, clickable, line, wrapped
from tui.render.tracing.amounts import by_product, by_unit, product_words, with_unit
from tui.render.tracing.sentences import allocation_notice, with_facts
from tui.render.words import and_joined

_LABEL_WIDTH = 7
_MOST_BAD_NAMED = 9
_MOST_BLOCKED_NAMED = 4


@dataclass(frozen=True)
class Answer:
    """`wordings` say the same, the fullest first. The list `tab` has the details."""

    label: str
    wordings: list[str]
    style: str
    tab: str


def answers(recall: Recall) -> list[Answer]:
    return [
        Answer("Bad", _bad(recall), BAD, "tree"),
        Answer("Call", _call(recall), STRONG, "customers"),
        Answer("Block", _block(recall), STRONG, "stock"),
        Answer("Check", _check(recall), WARNING if recall.doubts else "", "doubts"),
    ]


def verdict(recall: Recall, width: int, most_rows: int = 9) -> Lines:
    return [verdict_heading(recall, width), *answer_lines(answers(recall), width, most_rows)]


def verdict_heading(recall: Recall, width: int) -> Text:
    return allocation_notice(recall.trace, recall.allocation)


def answer_lines(found: Sequence[Answer], width: int, most_rows: int) -> Lines:
    """Each answer in the fullest words that fit so many rows."""
    lines = []
    for answer in found:
        for wording in answer.wordings:
            rows = wrapped(wording, width - _LABEL_WIDTH, answer.style)
            if len(rows) <= most_rows:
                break
        for number, row in enumerate(rows):
            label = "" if number else answer.label
            lines.append(clickable(line(label.ljust(_LABEL_WIDTH), row), TabTarget(answer.tab)))
    return lines


def _bad(recall: Recall) -> list[str]:
    trace, bad = recall.trace, sorted(recall.lot_indexes)
    wordings = [counted(len(bad), "batch")]
    if len(bad) <= _MOST_BAD_NAMED:
        codes = [trace.lots.codes[lot] for lot in bad]
        named = [with_facts(trace.lots.codes[lot], product_words(trace, lot)) for lot in bad]
        wordings = [and_joined(named), and_joined(codes), *wordings]
    if made := len(recall.affected) - len(bad):
        source = "it" if len(bad) == 1 else "them"
        return [f"{each}, and {counted(made, 'batch')} made from {source}." for each in wordings]
    return [f"{each}." for each in wordings]


def _call(recall: Recall) -> list[str]:
    trace, orders, also = recall.trace, recall.order_indexes, _possible_calls(recall)
    if not len(orders):
        return [f"No order is known to hold it.{also}"]
    who = counted(_order_count(trace, orders), "order")
    if recall.customers:
        who = f"{counted(len(recall.customers), 'customer')}, for {who}"
    fullest = who
    if trace.is_counted:
        fullest += f": {by_unit(trace, trace.orders.rows[orders], trace.still_out[orders])}"
    unnamed = "" if recall.customers else " The files name no customers."
    return [f"{fullest}.{also}{unnamed}", f"{who}.{also}"]


def _possible_calls(recall: Recall) -> str:
    trace, sure, possible = recall.trace, recall.order_indexes, recall.possible_indexes
    if not len(possible):
        return ""
    further = _order_count(trace, np.append(sure, possible)) - _order_count(trace, sure)
    # An order that is recalled for one product may be possible for another.
    count = further or _order_count(trace, possible)
    more = "more " if len(sure) else ""
    text = f" {counted(count, f'{more}order')} {'is' if count == 1 else 'are'} possible"
    names = trace.journal.moves.party.take(recall.possible_calls.rows).compact().values
    if others := set(names) - {"", *recall.customers}:
        text += f", with {counted(len(others), f'{more}customer')}"
    return f"{text}."


def _order_count(trace: Stock, orders: Ints) -> int:
    """An order with several products counts once."""
    return len(np.unique(trace.orders.ids.codes[orders]))


def _block(recall: Recall) -> list[str]:
    trace, balances = recall.trace, recall.trace.balances
    possible_lots = np.array(list(recall.possible.lots), np.int64)
    all_lots = np.append(recall.affected_indexes, possible_lots)
    unknown = int(np.count_nonzero(~balances.stock_is_known[all_lots]))
    if unknown == len(all_lots):
        also = f", also of {counted(len(possible_lots), 'possible batch')}"
        return [
            f"Whatever is left{also if len(possible_lots) else ''}: these files do not say how "
            "much came in."
        ]
    rest = f" The stock of {counted(unknown, 'batch')} is not in these files." if unknown else ""
    sure, possible = _in_stock(trace, recall.affected_indexes), _in_stock(trace, possible_lots)
    if not len(sure) and not len(possible):
        if unknown:
            return [f"Whatever is left of {counted(unknown, 'batch')}: these files do not say."]
        return ["Nothing: by these files, none is left in stock."]

    def wording(of_sure: str, of_possible: str) -> str:
        sentences = [f"{of_sure}."] if len(sure) else []
        if len(possible):
            sentences.append(f"Possible{', too' if len(sure) else ''}: {of_possible}.")
        return " ".join(sentences) + rest

    def summed(lots: Ints) -> str:
        total = by_product(trace, lots, balances.in_stock[lots])
        return f"{total}, in {counted(len(lots), 'batch')}"

    def each_lot(lots: Ints, named: bool) -> str:
        return "; ".join(_stock_of(trace, recall.lot(lot), named) for lot in lots.tolist())

    wordings = []
    if len(sure) + len(possible) <= _MOST_BLOCKED_NAMED:
        wordings += [wording(each_lot(sure, n), each_lot(possible, n)) for n in (True, False)]
    briefly = counted(len(possible), "batch")
    wordings += [wording(summed(sure), summed(possible)), wording(summed(sure), briefly)]
    counts = ((len(sure), "with stock"), (len(possible), "possible"), (unknown, "of unknown stock"))
    return [*wordings, f"Batches: {', '.join(f'{n:,} {what}' for n, what in counts if n)}."]


def _in_stock(trace: Stock, lots: Ints) -> Ints:
    known = lots[trace.balances.stock_is_known[lots]]
    return np.asarray(known[np.asarray(trace.balances.in_stock[known] > 0, bool)])


def _stock_of(trace: Stock, lot: AffectedLot, named: bool) -> str:
    name = f"{product_words(trace, lot.index)} {lot.lot}".lstrip() if named else lot.lot
    where = f"at {and_joined([place for place, _ in lot.places])}" if lot.places else "in stock"
    return f"{with_unit(lot.in_stock, lot.unit)} of {name} {where}"


def _check(recall: Recall) -> list[str]:
    doubts = recall.doubts
    if not doubts:
        return ["No doubts were found in the files."]
    count = counted(len(doubts), "doubt")
    lead = f"{count}, such as" if len(doubts) > 1 else count
    return [f"{lead}: {doubts[0].message}.", f"{count} could change this list."]
