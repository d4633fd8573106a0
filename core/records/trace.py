"""From users' files to a trace."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.errors import InputError, quoted
from core.findings import Finding, Findings, finding
from core.ledger.asked import ANYTHING, Question
from core.ledger.faults import Fault, ask_about
from core.ledger.links import job_name
from core.ledger.movements import Kind, either
from core.ledger.reading import NamedSource, harmonised, read_ledger
from core.ledger.restated import counted_once
from core.ledger.returned_orders import with_returns_on_their_orders
from core.ledger.sheets import layouts, open_source, stock_column
from core.ledger.source import Progress, Source, check_choice, ignore_progress
from core.model.scenario import check_whole
from core.recall.doubts import doubts_about_all
from core.recall.inquiry import Rules
from core.recall.mention_account import where_written
from core.recall.recall import Recall
from core.records.assumptions import assumptions
from core.rules import Rule
from core.stock.opening import open_journal
from core.stock.parcels import POLICIES
from core.stock.planning import picked
from core.stock.search import find_lots
from core.stock.silos import with_silos
from core.stock.stock import Stock


class Trace(Stock):
    """Stock that can be asked about bad lots."""

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self)

    @cached_property
    def doubts(self) -> Findings:
        """About all products. A recall has those that bear on it."""
        return (*(each for each in self.findings if each.is_doubt), *doubts_about_all(self))

    def recall(self, bad_lots: Iterable[str]) -> Recall:
        """The recall if the lots with these codes are bad. An unknown code is an error."""
        lots = [lot for code in bad_lots for lot in self.find(code)]
        return self.recall_of(lots)

    def find(self, code: str) -> list[int]:
        """The lots that a user means. The error says where else the code stands, if it does."""
        try:
            return find_lots(self.journal, code)
        except InputError as error:
            unread = (f" Note: {each}" for each in self.findings if _may_hide_lots(each))
            raise InputError(f"{error}{where_written(self, code) or next(unread, '')}") from None

    def recall_of(self, lots: Iterable[int], maybe_bad: Iterable[int] = ()) -> Recall:
        return Recall(self, self._rules, frozenset(lots), tuple(maybe_bad))


def _may_hide_lots(found: Finding) -> bool:
    if found.rule is Rule.NOT_EXPORTED:
        return "batch" in found.message.partition(":")[0]
    return found.is_doubt and not found.rows


def trace_orders(
    orders: Source | None = None,
    batches: Source | None = None,
    policy: str = "fifo",
    progress: Progress = ignore_progress,
    *,
    moves: Sequence[Source] = (),
    max_age: int | None = None,
    takes_stock: bool = False,
    question: Question = ANYTHING,
) -> Trace:
    """Lots are as the files record them, and otherwise inferred by `policy`.

    `moves` are stock ledgers or production links. Under the policy "fewest", stock that is
    `max_age` days old is taken first. A plan, or any trace that `takes_stock`, may have the stock
    on hand as its batches; a recall may not, since that leaves out what has shipped.
    """
    check_choice("policy", policy, POLICIES)
    if max_age is not None:
        check_whole(max_age, "The greatest age", least=0, most=10**6)
    named: list[NamedSource] = [(orders, "orders")] if orders else []
    named += [(batches, "batches")] if batches else []
    named += [(each, "moves") for each in moves]
    if not named:
        raise InputError(
            "Tracing needs a file", by_flag="add --moves FILE, or --orders FILE and --batches FILE"
        )
    stock_notes: tuple[Finding, ...] = ()
    if batches and (policy == "fewest" or takes_stock) and (header := stock_on_hand(batches)):
        stock = replace(batches, columns={**batches.columns, "quantity": header})
        named[named.index((batches, "batches"))] = stock, "batches"
        stock_notes = (finding(Rule.STOCK_COLUMN, batches.name, column=quoted(header)),)
    ledger = counted_once(harmonised(read_ledger(named, progress, question)))
    ledger = with_returns_on_their_orders(ledger)
    if not question.is_narrow:
        ask_about(ledger.faults)
    if policy == "fewest":  # a plan is not a record, so nothing in it is possible
        ledger = replace(ledger, idle=())
    progress("Sorting movements", 0.0)
    journal, numbering = open_journal(ledger)
    if question.needs_lots and not len(journal.lots):
        ask_about(ledger.faults)
        raise InputError(
            f"{named[0][0].name} records no batches, so tracing needs its quantities and a "
            "batches file",
            "batches",
            by_flag="add --batches FILE, or name the lot column with --orders-column lot=HEADER",
        )
    replayed = with_silos(journal, picked(journal, policy, max_age, progress), ledger.tables)
    findings = (
        *stock_notes,
        *ledger.findings,
        *numbering,
        *(fault.note for fault in ledger.faults),
        *assumptions(journal, replayed.parcels, policy),
    )
    trace = Trace(
        journal,
        replayed,
        policy,
        max_age,
        ledger.tables,
        tuple(dict.fromkeys(findings)),
        ledger.unread_sheets,
    )
    if ledger.faults:
        ask_about(_within_reach(ledger.faults, trace, question.lots))
    return trace


def _within_reach(faults: Sequence[Fault], trace: Trace, bad: Sequence[str]) -> Sequence[Fault]:
    """Those of a product that the recall has, or that it may have if their rows could be read."""
    try:
        recall = trace.recall(bad)
    except InputError:
        return faults
    if any(each.rule is Rule.MENTION_LEFT_OUT for each in recall.findings):
        return faults
    lots, moves = np.array([*recall.affected, *recall.possible.lots]), trace.journal.moves
    given_up = trace.rows_moving(lots) & moves.are(Kind.USE, Kind.SCRAP, Kind.SEND_BACK)
    documents = either(moves.job, moves.document).take(given_up).compact().values
    documents += [each for each in moves.document.take(given_up).compact().values if each]
    products = trace.lots.products.take(lots).compact().values
    return [fault for fault in faults if fault.touches(products, [*map(job_name, documents)])]


def stock_on_hand(batches: Source) -> str | None:
    return stock_column(layouts(open_source(batches), batches, "batches"))
