"""A recall's verdict as data: what is still open, what is bad, whom to call, what to block."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from rich.text import Text

from core.arrays import Ints
from core.recall.recall import AffectedLot, Recall
from core.rules import Rule
from core.stock.stock import Stock
from tui.render.look import BAD, PINNED, STRONG, WARNING
from tui.render.numbers import counted
from tui.render.targets import TabTarget
from tui.render.text import Lines, clickable, line, wrapped
from tui.render.tracing.amounts import by_product, by_unit, product_words, with_unit
from tui.render.tracing.doubts import share_in_words
from tui.render.tracing.sentences import allocation_notice, with_facts
from tui.render.words import and_joined, capitalised

_LABEL_WIDTH = 7
_MOST_BAD_NAMED = 9
_MOST_BLOCKED_NAMED = 4
_NOTHING_TO_BLOCK = "Nothing: by these files, none is left in stock."


@dataclass(frozen=True)
class Answer:
    """`wordings` say the same, the fullest first. The list `tab` has the details."""

    label: str
    wordings: list[str]
    style: str
    tab: str


def answers(recall: Recall) -> list[Answer]:
    """What is open comes first, since it bears on all the rest."""
    to_do = [
        Answer("Bad", _bad(recall), BAD, "tree"),
        Answer("Call", _call(recall), STRONG, "customers"),
        Answer("Block", _block(recall), STRONG, "stock"),
    ]
    if recall.complete:
        return [Answer("Shown", _shown(recall), "", "stock"), *to_do]
    return [
        Answer("Open", _open(recall), WARNING, "doubts"),
        Answer("Check", _check(recall), WARNING, "doubts"),
        *to_do,
    ]


def standing(recall: Recall) -> str:
    return "COMPLETE, by the books" if recall.complete else "NOT COMPLETE"


def verdict(recall: Recall, width: int, most_rows: int = 9) -> Lines:
    return [verdict_heading(recall), *answer_lines(answers(recall), width, most_rows)]


def verdict_heading(recall: Recall) -> Text:
    state = line((standing(recall), f"bold {PINNED}" if recall.complete else BAD))
    notice = allocation_notice(recall.trace, recall.allocation)
    return line(state, "   ", notice)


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
    who = counted(trace.orders.count(orders), "order")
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
    further = trace.orders.count(np.append(sure, possible)) - trace.orders.count(sure)
    # An order that is recalled for one product may be possible for another.
    count = further or trace.orders.count(possible)
    more = "more " if len(sure) else ""
    text = f" {counted(count, f'{more}order')} {'is' if count == 1 else 'are'} possible"
    names = trace.journal.moves.party.take(recall.possible_calls.rows).compact().values
    if others := set(names) - {"", *recall.customers}:
        text += f", with {counted(len(others), f'{more}customer')}"
    return f"{text}."


def _block(recall: Recall) -> list[str]:
    """What is mixed in a silo must be blocked too, though the books give it other batches."""
    mixed = [each.message for each in recall.findings if each.rule is Rule.MIXED_STOCK]
    wordings = _stock_to_block(recall)
    if not mixed:
        return wordings
    told = " ".join(f"{capitalised(message)}." for message in mixed[:_MOST_BLOCKED_NAMED])
    if len(mixed) > _MOST_BLOCKED_NAMED:
        told += " Doubts has more such stock."
    briefly = "Mixed stock: see Doubts."
    if wordings == [_NOTHING_TO_BLOCK]:
        return [told, briefly]
    return [f"{lead} {each}" for lead in (told, briefly) for each in wordings]


def _stock_to_block(recall: Recall) -> list[str]:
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
        return [_NOTHING_TO_BLOCK]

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


def _shown(recall: Recall) -> list[str]:
    count = len(recall.affected)
    lots = "this batch" if count == 1 else f"these {count:,} batches"
    return [
        f"Every unit of {lots} and every mention in the files is accounted for. That rests on the "
        "books until the stock is counted.",
        "All is accounted for, by the books. Count the stock to be sure.",
    ]


def _open(recall: Recall) -> list[str]:
    share, counts = recall.accounted_share, []
    if recall.doubts:
        counts.append(counted(len(recall.doubts), "doubt"))
    if len(recall.possible_indexes):
        counts.append(counted(recall.trace.orders.count(recall.possible_indexes), "possible order"))
    if recall.allocation != "recorded":
        counts.append("inferred batches")
    are_known = recall.trace.balances.stock_is_known[recall.affected_indexes]
    if unknown := int(np.count_nonzero(~are_known)):
        counts.append(f"{counted(unknown, 'batch')} of unknown amount")
    rest = capitalised(and_joined(counts) or "the files cannot prove this list")
    briefly = capitalised(counts[0]) if counts else "No proof"
    if share is None:
        return [
            f"{rest}. Without amounts, no share can be given.",
            f"{briefly}; no amounts to account for.",
        ]
    percent = share_in_words(share)
    which = "the other batches" if unknown else "the units"
    if share == 1:
        return [
            f"{rest}; {percent} of {which} are accounted for.",
            f"{briefly}; {percent} of known units are accounted for.",
        ]
    worst = " of the worst batch" if len(recall.affected) > 1 else ""
    return [
        f"Unaccounted: {_unaccounted(recall)}. {percent}{worst} is accounted for. {rest}.",
        f"Unaccounted: {_unaccounted(recall, 1)}. {percent}{worst} is accounted for. {briefly}.",
        f"Only {percent}{worst} is accounted for. {briefly}.",
    ]


def _unaccounted(recall: Recall, most: int = 3) -> str:
    scale = 10**recall.trace.journal.moves.decimals
    missing = {lot: units for lot in recall.affected if (units := recall.lot(lot).unaccounted)}
    steps = np.array([int(Fraction(units) * scale) for units in missing.values()], object)
    return by_product(recall.trace, np.array(list(missing), np.int64), steps, most)


def _check(recall: Recall) -> list[str]:
    """Missing units first, and else the first doubt."""
    findings = recall.doubts or recall.findings
    first = next((each for each in findings if each.amount), findings[0])
    told = f"{capitalised(first.message)}."
    more = f" Doubts lists all {len(findings):,}." if len(findings) > 1 and recall.doubts else ""
    fullest = f"{told} {first.mend}".rstrip()
    return [fullest + more, fullest, told, "See what would settle it under Doubts."]
