"""The ways in which one order can fall over the batches (the paper's Figure 2)."""

from core.model.fragments import Pattern, mean_fragments, patterns
from tui.render.blocks import Block, bar, batch_blocks, labelled, unit_width
from tui.render.look import KEY, MUTED, STRONG, Look
from tui.render.numbers import amount, percent
from tui.render.text import Lines, line, wrapped


def patterns_title(order_size: int, batch_size: int) -> str:
    return f"An order of {amount(order_size, 9)} from batches of {amount(batch_size, 9)}"


def patterns_picture(
    order_size: int,
    batch_size: int,
    offset: int | None,
    look: Look,
    width: int,
    height: int,
    roomy: bool = True,
) -> Lines:
    """A row for each offset if they fit, else for each fragment count. `offset` is marked."""
    total = wrapped(_weighted_sum(order_size, batch_size), width, STRONG)
    room = height - 1 - len(total)
    shown = patterns(order_size, batch_size, most=min(room, 26))
    pitch = min(3, max(1, room // len(shown))) if roomy else 1
    lettered = len(shown) == batch_size
    names = [
        f"{chr(ord('A') + p.offset)} {p.offset:>2}" if lettered else _offsets(p) for p in shown
    ]
    counts = [amount(p.fragments, 7) for p in shown]
    chances = [percent(p.probability) for p in shown]
    left = max(4, *map(len, names)) + 2
    right = 8 + max(6, *map(len, chances))
    if max(map(len, counts)) <= 2:
        right -= 5  # the heading may reach over the bar
    cells = width - left - right - 1
    span = max(p.fragments for p in shown) * batch_size
    in_context = span <= cells
    scale = unit_width(span if in_context else order_size, cells)

    heading = "batches chance".rjust(width - left - 10)
    lines = [line((" used".ljust(left) + "this order" + heading, MUTED))]
    for pattern, name, count, chance in zip(shown, names, counts, chances, strict=True):
        current = offset is not None and pattern.offset <= offset <= pattern.last_offset
        blocks = batch_blocks(pattern.runs, (), cells if scale >= 1 else cells // 3)
        if in_context:
            rest = pattern.fragments * batch_size - pattern.offset - order_size
            used, kept = (Block(n, (), 0, "·", faded=True) for n in (pattern.offset, rest))
            blocks = [block for block in (used, *blocks, kept) if block.units]
        before = line(("▸" if current else " ", KEY), (name.ljust(left - 1), STRONG * current))
        chance = chance.rjust(max(6, *map(len, chances)))
        after = line((f"{count} {chance}".rjust(right + 1), STRONG * current))
        lines += labelled(before, bar(blocks, scale, cells, look, pitch == 3), after, cells)
        lines += [line()] * (pitch == 2)
    return lines + total


def _offsets(pattern: Pattern) -> str:
    first, last = amount(pattern.offset, 5), amount(pattern.last_offset, 5)
    if first == last and pattern.offset != pattern.last_offset:
        return f"≈{first}"
    return first if first == last else f"{first}-{last}"


def _weighted_sum(order_size: int, batch_size: int) -> str:
    groups = patterns(order_size, batch_size, most=0)
    mean = amount(mean_fragments(order_size, batch_size))
    if len(groups) == 1:
        return f"Always {mean} {'batch' if mean == '1' else 'batches'} an order"
    terms = " + ".join(f"{percent(each.probability)} × {each.fragments:,}" for each in groups)
    return f"{terms} = {mean} batches an order"
