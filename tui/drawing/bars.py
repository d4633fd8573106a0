"""Horizontal bars."""

_EIGHTHS = " ▏▎▍▌▋▊▉"


def bar_of(share: float, cells: int) -> str:
    whole, part = divmod(round(8 * cells * share), 8)
    return ("█" * whole + _EIGHTHS[part].strip()).ljust(cells)
