"""Options side by side, under the verdict."""

from itertools import zip_longest

from rich.text import Text

from core.studies.comparison import Comparison
from tui.drawing.bars import bar_of
from tui.drawing.look import BAD, EXACT, GOOD, KEY, MUTED, STRONG
from tui.drawing.targets import RowTarget
from tui.drawing.text import Lines, clickable, line, padded, wrapped
from tui.what_if.compare.facts import Fact, cost_parts, recalls, totals, what_differs
from tui.what_if.compare.verdict import verdict

_LABEL_WIDTH, _WIDEST_COLUMN, _READABLE_WIDTH = 16, 44, 110


def comparison_picture(
    found: Comparison, marked: int | None, shows_costs: bool, width: int, height: int
) -> Lines:
    """Where all does not fit, the cost in its parts and the recalls take turns."""
    grid = _Grid(found, width)
    head, differing = grid.names(marked), grid.rows(what_differs(found))
    of_recalls, of_costs = grid.rows(recalls(found)), grid.rows(cost_parts(found))
    foot = grid.rows(totals(found))
    sentences = (
        verdict(found) if found.outcomes[1:] else ["Now change a value, to compare with it."]
    )

    def told() -> Lines:
        return wrapped(" ".join(sentences), min(width, _READABLE_WIDTH), STRONG)

    blocks = [head + differing, of_recalls, of_costs, foot]
    if len(told()) + sum(map(len, blocks)) > height:
        del blocks[1 if shows_costs and of_costs else 2]
    while sentences[2:] and len(told()) + sum(map(len, blocks)) > height:
        sentences.pop()
    if (over := len(told()) + sum(map(len, blocks)) - height) > 0:
        more = line((f"and {over + 1} more rows, which x exports", MUTED))
        blocks[0] = [*head, *differing[: max(0, len(differing) - over - 1)], more]
    blocks = [told(), *filter(None, blocks)]
    gaps = height - sum(map(len, blocks))
    lines = [
        row for index, block in enumerate(blocks) for row in [line()] * (0 < index <= gaps) + block
    ]
    return lines[:height]


class _Grid:
    def __init__(self, found: Comparison, width: int) -> None:
        self._found = found
        self._column = min((width - _LABEL_WIDTH) // len(found.names), _WIDEST_COLUMN)

    def names(self, marked: int | None) -> Lines:
        cells = []
        for index, name in enumerate(self._found.names):
            style = (
                f"bold {GOOD}" if index == self._found.best and self._found.names[1:] else STRONG
            )
            first, *rest = wrapped(name, self._column - 2, style)
            mark = ("▸" if index == marked else "", KEY)
            cells.append(
                [clickable(each, RowTarget(index)) for each in (line(mark, first), *rest[:1])]
            )
        return self._across([line()], cells)

    def rows(self, facts: list[Fact]) -> Lines:
        """Their bars share one scale."""
        with_bars = [fact for fact in facts if fact.bars]
        longest = max((max(bar) for fact in with_bars for bar in fact.bars or ()), default=0) or 1
        digits = max((len(text) for fact in with_bars for text in fact.texts), default=0)
        lines = []
        for fact in facts:
            style = BAD if fact.label == "breaks" else ""
            cells = [wrapped(text, self._column - 1, style) for text in fact.texts]
            if fact.bars:
                pairs = zip(fact.texts, fact.bars, strict=True)
                cells = [[self._bar(text.rjust(digits), *bar, longest)] for text, bar in pairs]
            lines += self._across(wrapped(fact.label.strip(), _LABEL_WIDTH - 1, MUTED), cells)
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
