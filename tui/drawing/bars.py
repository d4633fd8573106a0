"""Horizontal bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from tui.drawing.text import Lines, flowed, line

_EIGHTHS = " ▏▎▍▌▋▊▉"


def bar_of(share: float, cells: int) -> str:
    whole, part = divmod(round(8 * cells * share), 8)
    return ("█" * whole + _EIGHTHS[part].strip()).ljust(cells)


def shared_out(cells: int, sizes: Sequence[float], least: Sequence[int]) -> list[int]:
    """Widths in proportion to the sizes, as far as each keeps its least."""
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
    """Its `mark` fills it, so that it can be told from the next without colour."""

    label: str
    value: float
    mark: str
    style: str


def stacked_bar(segments: Sequence[Segment], width: int) -> Lines:
    """The bar, and under it the label of each segment."""
    widths = shared_out(width, [each.value for each in segments], [1] * len(segments))
    marks = ((each.mark * cells, each.style) for each, cells in zip(segments, widths, strict=True))
    labels = (line((each.mark, each.style), " ", each.label) for each in segments)
    return [line(*marks), *flowed(labels, width)]
