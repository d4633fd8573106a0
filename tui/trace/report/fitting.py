"""Fitting text to columns by wrapping it, so that nothing is ever cut."""

from collections.abc import Sequence

from rich.cells import cell_len, chop_cells


def folded(text: str, width: int) -> list[str]:
    """Wrap text into one or more lines. Plain strings, since a report may have a million cells."""
    if cell_len(text) <= width:
        return [text]
    lines = [""]
    for word in text.split(" "):
        for piece in [word] if cell_len(word) <= width else chop_cells(word, width):
            joined = f"{lines[-1]} {piece}" if lines[-1] else piece
            if cell_len(joined) <= width:
                lines[-1] = joined
            else:
                lines.append(piece)
    return lines


def narrowed(widths: Sequence[int], may_wrap: Sequence[bool], room: int, least: int) -> list[int]:
    """Narrow the widest text columns until all fit `room`, but not below `least`."""
    for limit in range(room, least - 1, -1):
        fitted = [min(w, limit) if wraps else w for w, wraps in zip(widths, may_wrap, strict=True)]
        if sum(fitted) <= room:
            break
    return fitted
