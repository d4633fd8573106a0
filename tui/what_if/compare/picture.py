"""Options side by side, under the verdict."""

from itertools import zip_longest

from rich.text import Text

from core.studies.comparison import Comparison
from tui.drawing.bars import bar_of, thickened
from tui.drawing.look import BAD, EXACT, GOOD, KEY, MUTED, STRONG
from tui.drawing.targets import RowTarget
from tui.drawing.text import Lines, clickable, line, padded, spaced, wrapped
from tui.what_if.compare.facts import Fact, cost_parts, recalls, totals, what_differs
from tui.what_if.compare.verdict import verdict

_LABEL_WIDTH, _READABLE_WIDTH, _GAPS = 16, 110, 4
_HOW_TO = (
    "To compare offers or plans, press k to keep each as an option, and change what differs in "
    "between. $ takes your costs and limits."
)


def comparison_picture(
    found: Comparison, marked: int | None, shows_costs: bool, width: int, height: int
) -> Lines:
    """If the recalls and the cost parts do not both fit, `shows_costs` picks which to draw.

    With no `marked` option the picture is for the shell, and its bars stay thin.
    """
    grid = _Grid(found, width)
    head, differing = grid.names(marked), grid.rows(what_differs(found))
    charts, foot = list(filter(None, [recalls(found), cost_parts(found)])), grid.rows(totals(found))
    sentences = verdict(found) if found.outcomes[1:] else [_HOW_TO]

    def told() -> Lines:
        return wrapped(" ".join(sentences), min(width, _READABLE_WIDTH), STRONG)

    def spare() -> int:
        return height - len(told() + head + differing + foot) - sum(map(len, charts))

    if spare() < 0 and charts[1:]:
        del charts[0 if shows_costs else 1]
    while sentences[3:] and spare() < 0:
        sentences.pop()
    if spare() < 0:
        more = line((f"and {1 - spare()} more rows, which x exports", MUTED))
        differing = [*differing[: max(0, len(differing) + spare() - 1)], more]
    bars = sum(bool(fact.bars) for chart in charts for fact in chart)
    each_gets = 1 + max(spare() - _GAPS, 0) // bars if marked is not None else 1
    drawn = [grid.rows(chart, each_gets) for chart in charts]
    return spaced([told(), head + differing, *drawn, foot], height)[:height]


class _Grid:
    def __init__(self, found: Comparison, width: int) -> None:
        self._found = found
        self._column = (width - _LABEL_WIDTH) // len(found.names)

    def names(self, marked: int | None) -> Lines:
        cells = []
        for index, name in enumerate(self._found.names):
            is_winner = index == self._found.best and self._found.names[1:]
            first, *rest = wrapped(name, self._column - 2, f"bold {GOOD}" if is_winner else STRONG)
            rows = line(("▸" if index == marked else "", KEY), first), *rest[:1]
            cells.append([clickable(each, RowTarget(index)) for each in rows])
        return self._across([line()], cells)

    def rows(self, facts: list[Fact], rows_a_bar: int = 1) -> Lines:
        """The lines for these facts, with all their bars on one scale."""
        with_bars = [fact for fact in facts if fact.bars]
        longest = max((max(bar) for fact in with_bars for bar in fact.bars or ()), default=0) or 1
        digits = max((len(text) for fact in with_bars for text in fact.texts), default=0)
        lines = []
        for fact in facts:
            label = wrapped(fact.label, _LABEL_WIDTH - 1, MUTED)
            if not fact.bars:
                style = BAD if fact.label == "breaks" else ""
                cells = [wrapped(text, self._column - 1, style) for text in fact.texts]
                lines += self._across(label, cells)
                continue
            pairs = list(zip(fact.texts, fact.bars, strict=True))
            worded = [[self._bar(text.rjust(digits), *bar, longest)] for text, bar in pairs]
            bare = [[self._bar(" " * digits, *bar, longest)] for _, bar in pairs]
            (first, *rest), (plain,) = self._across(label, worded), self._across([], bare)
            lines += [line()] if lines and rows_a_bar > 1 else []
            lines += [*thickened([(first, plain)], rows_a_bar - 1), *rest]
        return lines

    def _bar(self, text: str, value: float, reach: float, longest: float) -> Text:
        cells = max(self._column - len(text) - 2, 0)
        solid = bar_of(value / longest, cells).rstrip()
        beyond = max(round(cells * reach / longest) - len(solid), 0)
        return line(text, " ", (solid, EXACT), ("░" * beyond, EXACT))

    def _across(self, label: Lines, cells: list[Lines]) -> Lines:
        widths = [_LABEL_WIDTH, *[self._column] * len(cells)]
        rows = zip_longest(label, *cells, fillvalue=line())
        return [line(*map(padded, row, widths)) for row in rows]
