"""What an order takes from each batch of a queue."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Piece:
    """`steps` from `batch`, and as many from each of the next `count - 1` batches."""

    batch: int
    steps: int
    count: int = 1


def cut_into_pieces(used: int, steps: int, batch_size: int) -> list[Piece]:
    """The next `steps` of a queue that has already given up `used`. Whole batches are folded."""
    batch, offset = divmod(used, batch_size)
    first = min(steps, batch_size - offset)
    whole, last = divmod(steps - first, batch_size)
    pieces = (
        Piece(batch, first),
        Piece(batch + 1, batch_size, whole),
        Piece(batch + 1 + whole, last),
    )
    return [piece for piece in pieces if piece.steps and piece.count]
