"""The FIFO picture in full: the strip, what it shows in words, and the patterns."""

from rich.text import Text

from core.model.scenario import Scenario
from tui.drawing.look import BAD, KEY, STRONG, Look
from tui.drawing.numbers import counted, size
from tui.drawing.text import Lines, clipped, line, spaced, wrapped
from tui.what_if.fifo.blocks import batch_name
from tui.what_if.fifo.levels import level_strip, order_behind, widening_sentence
from tui.what_if.fifo.patterns import FRAME_ROWS, patterns_picture
from tui.what_if.fifo.scene import Scene, order_sentence, recall_sentence, running_count
from tui.what_if.fifo.strip import strip

_LEAST_STRIP_ROWS, _USUAL_PATTERN_ROWS = 6, 6


def fifo_title(scene: Scene) -> str:
    scenario, shown, words = scene.plant, scene.shown_input, scene.words
    orders = f"Orders of {words.size(scenario.order_range or scenario.order_size, 9)}"
    if scenario.has_uneven_orders and not scenario.order_range:
        orders = "Uneven orders"
    named = f"{clipped(shown.name, 16)} " if scenario.name or scenario.further_inputs else ""
    if shown.has_recipe:
        return f"{orders} from {named}batches that each make {words.amount(shown.serves, 9)}"
    stages = len(scenario.stages)
    how = f"through {counted(stages, 'stage')}" if stages else "oldest first"
    return f"{orders} from {named}batches of {size(shown.batch_size, 9)}, {how}"


def has_patterns(scene: Scene) -> bool:
    """Whether an order can start anywhere in a batch, and depends on no other batches."""
    index = scene.plant.inputs.index(scene.shown_input)
    return scene.run.is_plain and scene.plant.counted.inputs[index].is_plain


def sole_chance(scenario: Scenario) -> float | None:
    """The chance of a bad batch, where that alone says how often an order is recalled."""
    return None if scenario.further_inputs else scenario.counted.main.probability


def fifo_picture(
    scene: Scene, chance: float | None, look: Look, width: int, height: int, patterns: bool = True
) -> Lines:
    if not scene.run.is_plain:
        return _in_levels(scene, look, width, height)
    captions, below = _captions(scene, width), list[Text]()
    room = height - len(captions) - _LEAST_STRIP_ROWS - bool(scene.bad)
    if patterns and has_patterns(scene) and room >= FRAME_ROWS + 2:
        rows = min(room, max(_USUAL_PATTERN_ROWS, height // (4 if scene.run.orders > 20 else 2)))
        below = patterns_picture(scene, chance, look, width, rows)
    # The row for what is recalled is kept free, so that marking a batch moves nothing.
    drawn = strip(scene, look, width, height - len(captions) - len(below) - 1 - bool(below))
    return spaced([drawn, captions, below], height)


def picture_alone(scene: Scene, look: Look, width: int, height: int) -> Lines:
    return (strip if scene.run.is_plain else level_strip)(scene, look, width, height)


def _in_levels(scene: Scene, look: Look, width: int, height: int) -> Lines:
    captions = _captions(scene, width)
    if len(captions) + len(scene.run.stages) + 4 > height:
        captions = _captions(scene, width, with_order=False)
    return spaced([level_strip(scene, look, width, height - len(captions)), captions], height)


def _captions(scene: Scene, width: int, with_order: bool = True) -> Lines:
    in_levels = not scene.run.is_plain
    told = order_sentence(scene, order_behind(scene) if in_levels else "")
    captions = _caption("▲" if in_levels else "▸", told, "", width) if with_order else []
    if with_order and any(each.cleaned_every > 1 for each in scene.run.levels):
        captions += _caption("║", "A cleaning, which ends what a bad batch spoils.", "", width)
    if scene.taken is not None:
        captions += _caption("", running_count(scene), STRONG, width)
    if scene.bad:
        recalled = widening_sentence(scene) if in_levels else recall_sentence(scene)
        captions += _caption("", recalled, BAD, width)
    elif scene.picked is not None and scene.taken is None:
        invitation = f"What if batch {batch_name(scene.picked)} is bad? Press b."
        captions += _caption("▼", invitation, "", width)
    return captions


def _caption(mark: str, text: str, style: str, width: int) -> Lines:
    return [
        line((mark.ljust(2) if not row else "  ", KEY), each)
        for row, each in enumerate(wrapped(text, width - 2, style))
    ]
