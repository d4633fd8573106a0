"""A recall's verdict as data: what is in doubt, what is bad, whom to call, what to block."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rich.text import Text

from core.trace.lots import Lot
from core.trace.recall import Recall
from core.trace.stock import Stock
from core.values import spell_percent
from tui.drawing.look import BAD, GOOD, STRONG, WARNING
from tui.drawing.numbers import counted
from tui.drawing.targets import TabTarget
from tui.drawing.text import Lines, clickable, line, wrapped
from tui.drawing.words import and_joined
from tui.trace.amounts import by_unit, stock_by_product, with_unit
from tui.trace.sentences import allocation_notice, order_count, with_facts

LIMIT = (
    "The verdict is about the books. They cannot show every slip, such as a shipment that was "
    "never booked, or two orders booked with each other's batches. Count the stock."
)
_LABEL_WIDTH = 7
_MOST_BAD_NAMED = 9
_MOST_BLOCKED_NAMED = 4


@dataclass(frozen=True)
class Answer:
    """One line of the verdict, such as Call or Block. A click on it opens the list `tab`.

    `wordings` are alternatives, longest first, for screens of different sizes.
    """

    label: str
    wordings: list[str]
    style: str
    tab: str


def answers(recall: Recall) -> list[Answer]:
    """The verdict's lines. Doubts come first, since they could change all the others."""
    if recall.complete:
        first = Answer("Books", _balanced(recall), "", "balance")
    else:
        first = Answer("Check", _check(recall), WARNING, "doubts")
    return [
        first,
        Answer("Bad", _bad(recall), BAD, "tree"),
        Answer("Call", _call(recall), STRONG, "customers"),
        Answer("Block", _block(recall), STRONG, "stock"),
    ]


def standing(recall: Recall) -> str:
    if recall.complete:
        return "BOOKS BALANCE"
    return f"{counted(len(recall.doubts), 'doubt')} open".upper()


def verdict_heading(recall: Recall) -> Text:
    state = line((standing(recall), f"bold {GOOD}" if recall.complete else BAD))
    return line(state, "   ", allocation_notice(recall.stock, recall.allocation))


def answer_lines(found: Sequence[Answer], width: int, most_rows: int) -> Lines:
    """Each answer in its longest wording that fits `most_rows` rows."""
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


def _balanced(recall: Recall) -> list[str]:
    terms = [f"{counted(len(recall.settled), 'doubt')} checked"] if recall.settled else []
    if recall.tolerance:
        terms.append(f"a tolerance of {spell_percent(recall.tolerance)} for counts")
    told = f"No doubt is open{f', with {and_joined(terms)}' if terms else ''}."
    rests = "That rests on the books until the stock is counted."
    return [f"{told} {rests}", "No doubt is open. Count the stock to be sure."]


def _check(recall: Recall) -> list[str]:
    first, count = recall.doubts[0], len(recall.doubts)
    more = f" Doubts lists all {count:,}." if count > 1 else ""
    return [f"{first.message} {first.mend}{more}", first.message, "See the list of doubts."]


def _bad(recall: Recall) -> list[str]:
    bad, ledger = sorted(recall.bad, key=lambda lot: lot.number), recall.stock.ledger
    wordings = [counted(len(bad), "batch")]
    if len(bad) <= _MOST_BAD_NAMED:
        named = [with_facts(lot.code, ledger.product_name(lot.product)) for lot in bad]
        wordings = [and_joined(named), and_joined([lot.code for lot in bad]), *wordings]
    if made := len(recall.affected) - len(bad):
        source = "it" if len(bad) == 1 else "them"
        return [f"{each}, and {counted(made, 'batch')} made from {source}." for each in wordings]
    return [f"{each}." for each in wordings]


def _call(recall: Recall) -> list[str]:
    orders, also = recall.recalled, _possible_calls(recall)
    if not orders:
        return [f"No order is known to hold it.{also}"]
    who = counted(order_count(orders), "order")
    if recall.customers:
        who = f"{counted(len(recall.customers), 'customer')}, for {who}"
    amounts = by_unit((order.still_out, order.unit) for order in orders)
    unnamed = "" if recall.customers else " The files name no customers."
    return [f"{who}{amounts and f': {amounts}'}.{also}{unnamed}", f"{who}.{also}"]


def _possible_calls(recall: Recall) -> str:
    if not recall.possible:
        return ""
    further = order_count([*recall.recalled, *recall.possible]) - order_count(recall.recalled)
    # An order can be recalled for one product and only possible for another.
    count = further or order_count(recall.possible)
    more = "more " if recall.recalled else ""
    text = f" {counted(count, f'{more}order')} {'is' if count == 1 else 'are'} possible"
    names = {each.party for order in recall.possible for each in order.lines}
    if others := names - {"", *recall.customers}:
        text += f", with {counted(len(others), f'{more}customer')}"
    return f"{text}."


def _block(recall: Recall) -> list[str]:
    stock = recall.stock
    sure, possible = _in_stock(stock, recall.affected), _in_stock(stock, recall.possible_lots)
    unknown = sum(
        not is_stock_known(stock, lot) for lot in (*recall.affected, *recall.possible_lots)
    )
    others = [
        f"All that is mixed at {each.place}." for each in recall.mixtures[:_MOST_BLOCKED_NAMED]
    ]
    if unknown:
        others.append(f"Whatever is left of {counted(unknown, 'batch')}: the files do not say.")

    def wording(of_sure: str, of_possible: str) -> str:
        sentences = [f"{of_sure}."] if sure else []
        sentences += [f"Possible{', too' if sure else ''}: {of_possible}."] if possible else []
        return " ".join(sentences + others) or "Nothing: by these files, none is left in stock."

    def summed(lots: list[Lot]) -> str:
        return f"{stock_by_product(stock, lots)}, in {counted(len(lots), 'batch')}"

    wordings = [wording(summed(sure), summed(possible))]
    if len(sure) + len(possible) <= _MOST_BLOCKED_NAMED:
        named = ("; ".join(_stock_of(stock, lot) for lot in lots) for lots in (sure, possible))
        wordings.insert(0, wording(*named))
    briefly = wording(counted(len(sure), "batch"), counted(len(possible), "batch"))
    return [*wordings, briefly, "See the list of stock."]


def is_stock_known(stock: Stock, lot: Lot) -> bool:
    """A negative balance means that the books are wrong, so the real stock is unknown."""
    left = stock.balance(lot).in_stock
    return left is not None and left >= 0


def _in_stock(stock: Stock, lots: Iterable[Lot]) -> list[Lot]:
    return [lot for lot in lots if (stock.balance(lot).in_stock or 0) > 0]


def _stock_of(stock: Stock, lot: Lot) -> str:
    name = f"{stock.ledger.product_name(lot.product)} {lot.code}".lstrip()
    places = [place for place, amount in stock.balance(lot).places.items() if place and amount > 0]
    where = f"at {and_joined(places)}" if places else "in stock"
    return f"{with_unit(stock.balance(lot).in_stock, lot.unit)} of {name} {where}"
