"""An order as a bar, with a named and coloured block for each batch in it."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.text import Text

from tui.drawing.bars import shared_out
from tui.drawing.look import BATCH_COLOURS, KEY, MUTED, Look
from tui.drawing.text import fitting, harmless, line

MARGIN = 9
"""The columns left of a FIFO picture, for the names of its rows."""
_JOINTS = {(False, True): "┌┬┐", (True, False): "└┴┘", (True, True): "├┼┤"}
"""By whether a divider stands above and below: the joint at the left end, inside, at the right."""


@dataclass(frozen=True)
class Block:
    """`labels` are tried in turn, and none shows if none fits. `tone` numbers the batch.

    A block with no tone stands for several batches, and keeps room for its last label.
    """

    units: float
    labels: tuple[str, ...]
    tone: int | None
    bad: bool = False


def batch_name(batch: int) -> str:
    """A to Z, then A2 to Z2, and so on."""
    rounds, letter = divmod(batch, 26)
    return chr(ord("A") + letter) + (str(rounds + 1) if rounds else "")


def bad_sign(bad: bool) -> str:
    """The sign after a bad batch's name, so that the batch can be told without colour."""
    return "!" if bad else ""


def fill(tone: int | None, bad: bool, look: Look) -> str:
    """The style of a batch, wherever it is drawn."""
    if not look.colours:
        return "bold reverse" if bad else "bold"
    if bad:
        return "bold reverse red"
    if tone is None:
        return "bold reverse"
    return f"bold reverse {BATCH_COLOURS[tone % len(BATCH_COLOURS)]}"


def centred(cells: int, *labels: str) -> str:
    """The first label that fits, in the middle of so many cells."""
    label = harmless(fitting(cells, *labels, ""))
    spare = cells - cell_len(label)
    return " " * (spare // 2) + label + " " * (spare - spare // 2)


def bar(blocks: Sequence[Block], cells: int, look: Look, labelled: bool = True) -> Text:
    """A divider stands at each end and wherever two batches meet."""
    least = [cell_len(block.labels[-1]) + 1 if block.tone is None else 2 for block in blocks]
    drawn = line()
    widths = shared_out(cells - 1, [block.units for block in blocks], least)
    for block, width in zip(blocks, widths, strict=True):
        drawn.append("│")
        labels = (*block.labels, bad_sign(block.bad)) if labelled else ()
        drawn.append(centred(width - 1, *labels), fill(block.tone, block.bad, look))
    return line(drawn, "│")


def ruled(above: Sequence[bool], below: Sequence[bool], has_corners: bool = False) -> Text:
    """A horizontal line, joined to the dividers in the rows `above` and `below`."""
    joints = [_JOINTS.get(pair, "───") for pair in zip(above, below, strict=True)]
    marks = [each[1] for each in joints]
    if has_corners:
        marks[0], marks[-1] = joints[0][0], joints[-1][2]
    return line(" " * MARGIN, ("".join(marks), MUTED))


def pointed(rule: Text, pieces: Sequence[int | None], piece: int | None, mark: str) -> Text:
    """Put `mark` at the middle of one batch or order. `pieces` has the one in each column."""
    columns = [column for column, each in enumerate(pieces) if each == piece and each is not None]
    if not columns:
        return rule
    at = MARGIN + (columns[0] + columns[-1] + 1) // 2
    return line(rule[:at], (mark, KEY), rule[at + 1 :])
