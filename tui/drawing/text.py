"""Lines of styled text. All text enters through `line`, so users' names are never markup."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.style import Style
from rich.text import Span, Text

from tui.drawing.look import MUTED
from tui.drawing.targets import Target

Lines = list[Text]
Part = str | tuple[str, str | Style] | Text


def harmless(text: str) -> str:
    """Control characters spelled out, so that no terminal acts on them."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )


def line(*parts: Part) -> Text:
    """Join the parts in one go: a frame has hundreds of them, and `Text.append` is slow."""
    plain, spans = "", []
    for part in parts:
        start = len(plain)
        if isinstance(part, Text):
            plain += part.plain
            spans += [Span(start + at, start + to, style) for at, to, style in part.spans]
        elif isinstance(part, str):
            plain += harmless(part)
        else:
            plain += harmless(part[0])
            if part[0] and part[1]:
                spans.append(Span(start, len(plain), part[1]))
    return Text(plain, no_wrap=True, spans=spans)


def wrapped(text: str, width: int, style: str = "", indent: str = "") -> Lines:
    """Wrap by terminal cells, as a letter may take two. `indent` leads the later lines."""
    room, rows = max(width, 8), [""]
    for word in harmless(text).split(" "):
        for piece in chop_cells(word, room - len(indent)):
            if rows[-1] and cell_len(f"{rows[-1]} {piece}") > room:
                rows.append(indent + piece)
            elif rows[-1]:
                rows[-1] += f" {piece}"
            else:
                rows[-1] = piece
    return [line((row, style)) for row in rows if row]


def clickable(text: Text, target: Target) -> Text:
    text.stylize(_style_for(target))
    return text


@lru_cache(maxsize=1024)
def _style_for(target: Target) -> Style:
    return Style(meta={"target": target})


def target_of(style: Style) -> Target | None:
    """What `clickable` attached to the text that has this style."""
    return style.meta.get("target")


def fitting(width: int, *spellings: str) -> str:
    """The first spelling that fits, or else the last."""
    return next((text for text in spellings if cell_len(harmless(text)) <= width), spellings[-1])


def clipped(text: str, width: int) -> str:
    """A user's long name, shortened by whole words where it has several."""
    text = harmless(text)
    if cell_len(text) <= width:
        return text
    start = set_cell_size(text, max(width - 1, 0))
    whole = text[len(start) : len(start) + 1] == " " or " " not in start.strip()
    return (start if whole else start.rpartition(" ")[0]).rstrip() + "…"


def padded(part: Part, width: int, right: bool = False) -> Text:
    text = line(part)
    if text.cell_len > width:
        short = clipped(text.plain, width)
        text = line(text[: len(short) - 1], "…")
    if right:
        text.pad_left(width - text.cell_len)
    else:
        text.pad_right(width - text.cell_len)
    return text


def apart(left: Part, right: Part, width: int) -> Text:
    """One part at each end of a line. The left one gives way."""
    end = line(right)
    return line(padded(left, max(width - end.cell_len - 1, 1)), " ", end)


def rule(title: str, width: int) -> Text:
    return line((title, "bold"), (" " + "─" * (width - cell_len(title) - 1), MUTED))


def filled(lines: Lines, height: int) -> Lines:
    return lines[:height] + [line()] * (height - len(lines))


def spaced(blocks: Iterable[Lines], height: int) -> Lines:
    """Stack the blocks, with a blank line between them where the height allows."""
    shown = list(filter(None, blocks))
    gaps = height - sum(map(len, shown))
    return [row for n, block in enumerate(shown) for row in [line()] * (0 < n <= gaps) + block]


def beside(left: Lines, right: Lines, left_width: int, gap: int = 2) -> Lines:
    rows = zip_longest(left, right, fillvalue=line())
    return [line(padded(one, left_width), " " * gap, other) for one, other in rows]


def flowed(parts: Iterable[Text], width: int, gap: str = "  ") -> Lines:
    """Parts side by side, on as many lines as they need."""
    lines: Lines = []
    for part in parts:
        if lines and lines[-1].cell_len + len(gap) + part.cell_len <= width:
            lines[-1] = line(lines[-1], gap, part)
        else:
            lines.append(part)
    return lines


def table(rows: Sequence[Sequence[Part]], align: str, width: int, header: bool = True) -> Lines:
    """Columns aligned by `<` and `>`. Left-aligned ones are text, and shrink to fit."""
    cells = [[line(cell) for cell in row] for row in rows]
    widths = column_widths(cells)
    texts = [index for index, side in enumerate(align) if side == "<"]
    for index in texts:
        widths[index] = min(widths[index], width)
    while texts and sum(widths) + 2 * (len(widths) - 1) > width:
        widest = max(texts, key=widths.__getitem__)
        if widths[widest] <= 4:
            break
        widths[widest] -= 1
    lines = [_table_row(row, widths, align) for row in cells]
    if header:
        lines[0].stylize(MUTED)
    return lines


def column_widths(rows: Sequence[Sequence[Part]]) -> list[int]:
    def width(cell: Part) -> int:
        return (cell if isinstance(cell, Text) else line(cell)).cell_len

    return [max(map(width, column)) for column in zip(*rows, strict=True)]


def _table_row(cells: list[Text], widths: list[int], align: str) -> Text:
    parts: list[Part] = []
    for cell, width, side in zip(cells, widths, align, strict=True):
        shown = cell if cell.cell_len <= width else padded(cell, width)
        spare = " " * (width - shown.cell_len)
        parts += ["  ", spare, shown] if side == ">" else ["  ", shown, spare]
    return line(*parts[1:])


def window(selected: int, count: int, height: int) -> range:
    """The page of rows that holds the selected one. Paging repaints less than scrolling."""
    height = max(height, 1)
    start = max(0, min(selected // height * height, count - height))
    return range(start, min(count, start + height))


def scrollbar(lines: Lines, shown: range, count: int, width: int) -> Lines:
    """The lines, with a sign in the last column of how far a longer list has scrolled."""
    if len(shown) >= count:
        return lines
    height = len(lines)
    length = max(1, height * len(shown) // count)
    top = round((height - length) * shown.start / (count - len(shown)))
    return [
        line(padded(each, width - 1), ("█" if top <= row < top + length else "│", MUTED))
        for row, each in enumerate(lines)
    ]


def plain_text(lines: Lines) -> str:
    """The lines without their styles, for a file or the clipboard."""
    return "\n".join(each.plain.rstrip() for each in lines).rstrip() + "\n"
