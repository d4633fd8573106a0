"""A progress bar with its rate and the time left."""

from rich.text import Text

from tui.drawing.look import MUTED, SIMULATED
from tui.drawing.numbers import compact, duration
from tui.drawing.text import line


def progress_bar(done: float, seconds: float, width: int, trials: int = 0) -> Text:
    words = f" {int(100 * done):3d}%"
    if trials and seconds:
        words += f"  {compact(trials / seconds)} trials/s"
    if 0 < done < 1 and seconds:
        words += f"  {duration(seconds * (1 - done) / done)} left"
    room = max(4, min(40, width - (36 if trials else 19)))
    full = int(done * room)
    return line(("█" * full, SIMULATED), ("░" * (room - full), MUTED), words)
