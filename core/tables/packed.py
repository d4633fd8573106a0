"""Equal stretches of bytes, numbered without making an object of each."""

import numpy as np

from core.arrays import MIXER, Ints, first_seen
from core.tables.cells import Column, numbering

PADDING = bytes(8)
"""A buffer must end with this, so that a whole word can be read at any offset."""

_WIDEST = 128
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], np.uint64)


def packed_column(buffer: bytes, starts: Ints, stops: Ints) -> Column[str]:
    """The UTF-8 texts between `starts` and `stops`, which hold no NUL and no line break."""
    lengths = stops - starts
    widest = int(lengths.max(initial=0))
    if not widest:
        return Column([""], np.zeros(len(starts), np.int64))
    if widest <= _WIDEST and (column := _by_words(buffer, starts, lengths, widest)):
        return column
    index: dict[bytes, int] = numbering()
    cells = map(buffer.__getitem__, map(slice, starts.tolist(), stops.tolist()))
    codes = np.fromiter(map(index.__getitem__, cells), np.int64, len(starts))
    return Column([cell.decode() for cell in index], codes)


def _by_words(buffer: bytes, starts: Ints, lengths: Ints, widest: int) -> Column[str] | None:
    """Group by a hash of each text's 8-byte words. None if two texts share one."""
    anywhere = np.ndarray(len(buffer) - 7, "<u8", buffer, strides=(1,))
    words, hashes = [], np.zeros(len(starts), np.uint64)
    for offset in range(0, widest, 8):
        word = anywhere[np.minimum(starts + offset, len(anywhere) - 1)]
        if lengths.min() < offset + 8:
            word &= _MASKS[np.clip(lengths - offset, 0, 8)]
        hashes ^= hashes >> np.uint64(29)
        hashes = (hashes + word) * MIXER
        words.append(word)
    firsts, codes = first_seen(hashes)
    if len(firsts) < len(starts) and any((word[firsts][codes] != word).any() for word in words[1:]):
        return None
    line_ends = np.full(len(firsts), ord("\n"), "<u8")
    lines = np.stack([*(word[firsts] for word in words), line_ends], axis=1)
    lines = lines.astype("<u8", copy=False)
    return Column(lines.tobytes().translate(None, b"\0").decode().split("\n")[:-1], codes)
