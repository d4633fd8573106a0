"""The picture of an order: a bar with one lettered, coloured block for each batch in it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.text import Text

from core.model.fragments import Piece
from tui.render.look import BATCH_COLOURS, MUTED, Look
from tui.render.numbers import amount, compact
from tui.render.text import Lines, harmless, line

_WIDEST_UNIT = 8


@dataclass(frozen=True)
class Block:
    """`labels` are tried in turn until one fits; `letter` marks single units where there is room.

    A block that stands for a run of batches has no letter, and keeps room for its last label.
    """

    units: float
    labels: tuple[str, ...]
    tone: int
    letter: str = ""
    bad: bool = False
    faded: bool = False
    folded: bool = False


def batch_name(batch: int) -> str:
    """a to z, then a2 to z2, and so on."""
    rounds, letter = divmod(batch, 26)
    return chr(ord("a") + letter) + (str(rounds + 1) if rounds else "")


def batch_blocks(pieces: Sequence[Piece], bad: Collection[int], most: int) -> list[Block]:
    """A block for each batch or, past `most` of them, a folded one for the whole ones."""
    fold = sum(piece.count for piece in pieces) > most
    blocks = []
    for piece in pieces:
        batches = range(piece.batch, piece.batch + piece.count)
        if fold and piece.count > 1:
            spoiled = any(batch in batches for batch in bad)
            size, count, mark = amount(piece.units, 6), amount(piece.count, 7), "!" * spoiled
            spellings = (f"{count} batches of {size}{mark}", f"{size} × {count}{mark}")
            units = piece.units * piece.count
            blocks.append(Block(units, spellings, piece.batch, bad=spoiled, folded=True))
            continue
        for batch in batches:
            name = batch_name(batch).upper() if batch in bad else batch_name(batch)
            shown = name + "!" * (batch in bad)
            labels = (f"{shown}:{piece.units:,}", f"{shown}:{compact(piece.units)}", shown, name[0])
            tone = blocks[-1].tone + 1 if blocks else batch
            blocks.append(Block(piece.units, labels, tone, name[0], batch in bad))
    return blocks


def unit_width(units: float, width: int) -> float:
    """Cells for one unit: a whole number where that fits, so that units can be counted."""
    return min(width // units, _WIDEST_UNIT) if units <= width else width / units


def _widths(blocks: Sequence[Block], scale: float, most: int) -> list[int]:
    least = [cell_len(block.labels[-1]) + 2 if block.folded else 1 for block in blocks]
    widths, position = [], 0.0
    for block, floor in zip(blocks, least, strict=True):
        end = position + block.units * scale
        widths.append(max(floor, int(end + 0.5) - int(position + 0.5)))
        position = end
    while sum(widths) > most:
        slack = [width - floor for width, floor in zip(widths, least, strict=True)]
        if not max(slack):
            break
        widths[slack.index(max(slack))] -= 1
    return widths


def _face(block: Block, width: int, scale: float) -> str:
    if block.letter and scale >= 1 and width == block.units * scale:
        mark = "·" if block.faded else block.letter + "!" * (block.bad and scale > 1)
        left = (int(scale) - len(mark)) // 2
        return (" " * left + mark).ljust(int(scale)) * int(block.units)
    if block.faded:
        return "·" * width
    labels = [harmless(label) for label in block.labels]
    # A label with units needs a gap beside it, or it would run into its neighbour's.
    fitting = (each for each in labels if cell_len(each) + (":" in each) <= width)
    label = next(fitting, "!" if block.bad else "…")
    spare = width - cell_len(label)
    return " " * (spare // 2) + label + " " * (spare - spare // 2)


def _colour(block: Block) -> str:
    return "red" if block.bad else BATCH_COLOURS[block.tone % len(BATCH_COLOURS)]


def bar(
    blocks: Sequence[Block], scale: float, width: int, look: Look, thick: bool = False
) -> Lines:
    """One line, or three if thick. Without colour, neighbours alternate solid and underlined."""
    face, above, below = Text(), Text(), Text()
    for block, cells in zip(blocks, _widths(blocks, scale, width), strict=True):
        style = f"bold reverse {_colour(block)}"
        if block.faded:
            style = MUTED
        elif not look.colours:
            style = "bold reverse" if block.tone % 2 == 0 else "bold underline"
        face.append(_face(block, cells, scale), style)
        solid = look.colours and not look.ascii and not block.faded
        above.append(("▄" if solid else " ") * cells, _colour(block))
        below.append(("▀" if solid else " ") * cells, _colour(block))
    return [above, face, below] if thick else [face]


def labelled(before: Text, drawn: Lines, after: Text, width: int) -> Lines:
    """A bar between two labels, which stand level with its middle."""
    margin = " " * before.cell_len
    rows = [line(margin, row) for row in drawn]
    middle = drawn[len(drawn) // 2]
    rows[len(drawn) // 2] = line(before, middle, " " * (width - middle.cell_len), after)
    return rows
