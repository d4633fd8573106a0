"""Horizontal bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from rich.text import Text

from tui.drawing.text import Lines, flowed, line, padded

_EIGHTHS = " ▏▎▍▌▋▊▉"
_THICKEST = 11


def bar_of(share: float, cells: int) -> str:
    whole, part = divmod(round(8 * cells * share), 8)
    return ("█" * whole + _EIGHTHS[part].strip()).ljust(cells)


def shared_out(cells: int, sizes: Sequence[float], least: Sequence[int]) -> list[int]:
    """Split `cells` into widths in proportion to `sizes`, with none below its `least`."""
    total = sum(sizes) or 1
    ends = [round(cells * reached / total) for reached in accumulate(sizes)]
    widths = [
        max(low, end - start) for low, start, end in zip(least, [0, *ends], ends, strict=False)
    ]
    while sum(widths) > cells:
        slack = [width - low for width, low in zip(widths, least, strict=True)]
        if not max(slack):
            break
        widths[slack.index(max(slack))] -= 1
    return widths


@dataclass(frozen=True)
class Segment:
    """One part of a stacked bar. It is filled with `mark`, so that it reads without colour."""

    label: str
    value: float
    mark: str
    style: str


def _legend(segments: Sequence[Segment], width: int) -> Lines:
    labels = {each.label: line((each.mark, each.style), " ", each.label) for each in segments}
    return flowed((text for label, text in labels.items() if label), width)


def _marks(segments: Sequence[Segment], widths: Sequence[int]) -> Text:
    return line(*((each.mark * n, each.style) for each, n in zip(segments, widths, strict=True)))


def stacked_bar(segments: Sequence[Segment], width: int) -> Lines:
    """The bar, and under it the label of each segment."""
    widths = shared_out(width, [each.value for each in segments], [1] * len(segments))
    return [_marks(segments, widths), *_legend(segments, width)]


def thickened(rows: Sequence[tuple[Text, Text]], height: int) -> Lines:
    """Repeat each bar over several rows to fill the height. `rows` has it with and without text."""
    each_gets = (height + 1) // max(len(rows), 1)
    thickness, lines = max(1, min(each_gets - 1, _THICKEST)), list[Text]()
    for worded, bare in rows:
        lines += [line()] if lines and each_gets > 1 else []
        lines += [worded if row == thickness // 2 else bare for row in range(thickness)]
    return lines


def bar_chart(labels: Lines, bars: Sequence[Sequence[Segment]], width: int, height: int) -> Lines:
    """A stacked bar after each label, all on one scale, and a legend under them."""
    margin = max(each.cell_len for each in labels) + 2
    longest = max(sum(each.value for each in bar) for bar in bars) or 1
    cells = max(width - margin - max(map(len, bars)), 0)  # each segment may be rounded up
    rows = []
    for label, bar in zip(labels, bars, strict=True):
        marks = _marks(bar, [math.ceil(cells * each.value / longest) for each in bar])
        rows.append((line(padded(label, margin), marks), line(" " * margin, marks)))
    legend = _legend([each for bar in bars for each in bar], width)
    under = [line(" " * min(margin, width - each.cell_len), each) for each in legend]
    return thickened(rows, height - len(under)) + under
