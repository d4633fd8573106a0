"""The doubts of a recall: those that are open, and those that someone has checked."""

from collections import Counter
from collections.abc import Sequence

from core.trace.doubts import Doubt
from core.trace.recall import Settled
from tui.drawing.look import GOOD, MUTED, WARNING
from tui.drawing.text import Lines, wrapped

Entry = Doubt | Settled | str
"""A row of the Doubts tab. A string is a note on how the files were read."""


def foremost(doubts: Sequence[Doubt], most: int) -> list[Doubt]:
    """Take `most` doubts, from each check in turn, so that one noisy check cannot hide another."""
    so_far, turns = Counter[str](), []
    for each in doubts:
        turns.append(so_far[each.rule])
        so_far[each.rule] += 1
    chosen = sorted(range(len(doubts)), key=turns.__getitem__)[:most]
    return [doubts[index] for index in sorted(chosen)]


def _finding(settled: Settled) -> str:
    """Such as "Settled by Ana on 2026-03-09: the note names R-402"."""
    how = settled.settlement
    by = f" by {how.by}" if how.by else ""
    return f"{'Confirmed' if how.confirmed else 'Settled'}{by} on {how.date}: {how.reason}"


def entry_lines(entries: Sequence[Entry], width: int) -> Lines:
    lines: Lines = []
    for entry in entries:
        if isinstance(entry, Doubt):
            text, style = f"{_with_id_and_rows(entry)} {entry.mend}", WARNING
        elif isinstance(entry, Settled):
            text, style = f"{_with_id_and_rows(entry.doubt)} {_finding(entry)}", GOOD
        else:
            text, style = f"Note: {entry}", MUTED
        lines += wrapped(text, width, style, "  ")
    return lines


def _with_id_and_rows(doubt: Doubt) -> str:
    where = f" ({doubt.where})" if doubt.file else ""
    return f"{doubt.id}: {doubt.message.removesuffix('.')}{where}."
