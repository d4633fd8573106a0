"""The FIFO picture: batches above, orders below, on one scale.

An order straddles two batches wherever a batch's edge falls inside it.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby, pairwise

from rich.text import Text

from core.model.fifo import Run
from core.model.step import Step
from tui.render.blocks import batch_name, centred, fill, shared_out
from tui.render.look import BAD, KEY, MUTED, STRONG, WARNING, Look
from tui.render.numbers import amount, compact, counted, size
from tui.render.text import Lines, clickable, line, window
from tui.render.words import Words, and_joined

_MARGIN = 9


@dataclass(frozen=True)
class Scene:
    """A run, the order and the batch that the user points at, and the batches marked bad."""

    run: Run
    step: Step
    words: Words
    order: int
    picked: int | None = None
    bad: Collection[int] = ()
    uneven: bool = False

    @property
    def is_usual_order(self) -> bool:
        return not self.uneven and self.run.size_of(self.order) == self.run.size_of(0)

    def is_recalled(self, order: int) -> bool:
        return any(batch in self.run.batches_of(order) for batch in self.bad)

    def size(self, steps: int, width: int = 9) -> str:
        return size(self.step.amount(steps), width)


@dataclass(frozen=True)
class _Cell:
    """`batch` is None inside a run of batches that are too narrow to draw.

    A cell that is `aside` is of the rest that is set aside after its order.
    """

    order: int
    batch: int | None
    aside: bool = False

    @property
    def owner(self) -> tuple[int, bool]:
        return self.order, self.aside


def strip(scene: Scene, look: Look, width: int, thickness: int = 1) -> Lines:
    run = scene.run
    orders = _page(scene, width - _MARGIN - 1)
    cells = _laid_out(run, orders, width - _MARGIN - 1)
    # Which columns have a divider, in the row of batches and in that of orders.
    upper = [
        not run.offset_of(orders.start),
        *(a.batch != b.batch for a, b in pairwise(cells)),
        run.ends_a_batch(orders[-1]),
    ]
    lower = [True, *(a.owner != b.owner for a, b in pairwise(cells)), True]

    def ruled(above: list[bool], below: list[bool]) -> Text:
        marks = [
            ("─┬┴┼" if 0 < x < len(cells) else "─┐┘┤" if x else "─┌└├")[2 * up + down]
            for x, (up, down) in enumerate(zip(above, below, strict=True))
        ]
        return line(" " * _MARGIN, ("".join(marks), MUTED))

    none = [False] * len(upper)
    top = ruled(none, upper)
    if scene.picked is not None and (
        columns := [x for x, c in enumerate(cells) if c.batch == scene.picked]
    ):
        at = _MARGIN + (columns[0] + columns[-1] + 1) // 2
        top = line(top[:at], ("▼", KEY), top[at + 1 :])
    labelled = [row == thickness // 2 for row in range(thickness)]
    lines = [
        top,
        *(
            line(("batches" * shown).ljust(_MARGIN), _batches(scene, cells, upper, look, shown))
            for shown in labelled
        ),
        ruled(upper, lower),
        *(
            line(("orders" * shown).ljust(_MARGIN), _orders(scene, cells, look, shown))
            for shown in labelled
        ),
        ruled(lower, none),
        line("holds".ljust(_MARGIN), _holdings(scene, cells)),
    ]
    if scene.bad:
        marks = "".join(" █"[scene.is_recalled(cell.order) and not cell.aside] for cell in cells)
        lines.append(line(("recalled".ljust(_MARGIN) + marks, BAD)))
    return lines


def _page(scene: Scene, cells: int) -> range:
    """Orders enough to span a few batches, each wide enough for its number and its batches."""
    run = scene.run
    batches_an_order = run.quantity / run.orders / run.batch_size
    count = max(5, round(2.6 / batches_an_order), cells // 14)
    if (drawable := int(cells / 3 / (batches_an_order + 1))) >= 2:
        count = min(count, drawable)
    count = min(count, cells // (len(str(run.orders)) + 4 + 3 * bool(run.set_aside)), run.orders)
    return window(scene.order, run.orders, count)


def _laid_out(run: Run, orders: range, cells: int) -> list[_Cell]:
    """What each column shows. An order's first column is its divider."""
    owners = [
        (order, aside)
        for order in orders
        for aside in (False, True)
        if not aside or run.aside_after(order)
    ]
    sizes = [run.aside_after(order) if aside else run.size_of(order) for order, aside in owners]
    least = [3 if aside else len(str(orders.stop)) + 3 for _, aside in owners]
    if len(set(sizes[:-1] or sizes)) == 1:  # equal orders get equal widths
        cells = int(int(cells * sizes[0] / sum(sizes)) * sum(sizes) / sizes[0]) or cells
    laid: list[_Cell] = []
    for (order, aside), width in zip(owners, shared_out(cells, sizes, least), strict=True):
        if aside:
            laid += [_Cell(order, run.batches_of(order)[-1], aside=True)] * width
            continue
        batches, pieces = run.batches_of(order), run.pieces_of(order)
        if 2 * len(batches) <= width:
            parts: list[int | None] = list(batches)
            amounts = [piece.steps for piece in pieces for _ in range(piece.count)]
            widths = shared_out(width, amounts, [2] * (len(parts) - 1) + [1])
        else:
            parts, widths = [batches[0], None, batches[-1]], [2, width - 3, 1]
        laid += [
            _Cell(order, batch) for batch, n in zip(parts, widths, strict=True) for _ in range(n)
        ]
    return laid


def _is_bad(scene: Scene, cell: _Cell) -> bool:
    if cell.batch is None:
        return any(batch in scene.run.batches_of(cell.order)[1:-1] for batch in scene.bad)
    return cell.batch in scene.bad


def _batches(
    scene: Scene, cells: list[_Cell], edges: list[bool], look: Look, labelled: bool
) -> Text:
    row, column = line(), 0
    for batch, group in groupby(cells, lambda cell: cell.batch):
        first, *rest = group
        bad, width = _is_bad(scene, first), len(rest) + (not edges[column])
        if batch is None:
            count = len(scene.run.batches_of(first.order)) - 2
            labels = (f"{amount(count)} more{'!' * bad}", f"{compact(count)}{'!' * bad}", "!" * bad)
        else:
            name = batch_name(batch)
            labels = (f" {name} is bad ", f"{name}!", "!") if bad else (name,) * 3
        face = line((centred(width, *labels * labelled), fill(batch, bad, look)))
        row.append("│" * edges[column], MUTED)
        row.append_text(face if batch is None else clickable(face, f"batch:{batch}"))
        column += len(rest) + 1
    return line(row, ("│" * edges[-1], MUTED))


def _orders(scene: Scene, cells: list[_Cell], look: Look, labelled: bool) -> Text:
    row = line()
    for (order, aside), group in groupby(cells, lambda cell: cell.owner):
        _, *inside = group
        if aside:
            row = line(row, ("│", MUTED), ("x" * len(inside), WARNING))
            continue
        label = centred(len(inside), ("▸" * (order == scene.order) + str(order + 1)) * labelled)
        face = line(
            *(
                (mark, fill(c.batch, _is_bad(scene, c), look))
                for mark, c in zip(label, inside, strict=True)
            )
        )
        row = line(row, ("│", MUTED), clickable(face, f"order:{order}"))
    return line(row, ("│", MUTED))


def _holdings(scene: Scene, cells: list[_Cell]) -> Text:
    """Under each order, its batches in the fullest words that fit under all of them."""
    spans = {owner: len(list(group)) for owner, group in groupby(cell.owner for cell in cells)}
    widths = {order: width for (order, aside), width in spans.items() if not aside}
    held = {order: scene.run.batches_of(order) for order in widths}
    spellings = (
        {order: counted(len(batches), "batch") for order, batches in held.items()},
        {order: "+".join(map(batch_name, batches[:50])) for order, batches in held.items()},
        {order: compact(len(batches)) for order, batches in held.items()},
    )
    fits = (each for each in spellings if all(len(each[order]) < widths[order] for order in each))
    spelled = next(fits, spellings[-1])
    return line(
        *(
            (
                " " + centred(width - 1, *("set aside", "aside") if aside else (spelled[order],)),
                WARNING if aside else STRONG if len(held[order]) > 1 else MUTED,
            )
            for (order, aside), width in spans.items()
        )
    )


def order_sentence(scene: Scene) -> str:
    aside = scene.run.aside_after(scene.order)
    rest = f" The {scene.size(aside, 99)} left are set aside." * bool(aside)
    return _takes(scene) + rest


def _takes(scene: Scene) -> str:
    run, order = scene.run, scene.order
    batches, unit = run.batches_of(order), scene.words
    name = f"Order {order + 1:,} of {run.orders:,}"
    whole = unit.size(scene.step.amount(run.size_of(order)))
    if len(batches) == 1:
        return f"{name} takes all its {whole} from batch {batch_name(batches[0])}."
    if len(batches) > 4:
        return f"{name} mixes {counted(len(batches), 'batch')} in its {whole}."
    steps = [piece.steps for piece in run.pieces_of(order) for _ in range(piece.count)]
    amounts = [unit.size(scene.step.amount(steps[0])), *(scene.size(n, 99) for n in steps[1:])]
    takes = [
        f"{taken} of {batch_name(batch)}" for taken, batch in zip(amounts, batches, strict=True)
    ]
    return f"{name} mixes {and_joined(takes)}."


def recall_sentence(scene: Scene) -> str:
    if not scene.bad:
        return (
            ""
            if scene.picked is None
            else f"What if batch {batch_name(scene.picked)} is bad? Press b."
        )
    recall, names = scene.run.recall(scene.bad), list(map(batch_name, sorted(scene.bad)))
    who = f"Bad batch {names[0]} recalls"
    if len(names) > 1:
        who = (
            f"Bad {and_joined(names)} recall"
            if len(names) <= 4
            else f"{len(names)} bad batches recall"
        )
    return (
        f"{who} {counted(recall.orders, 'whole order')}: "
        f"{scene.words.size(scene.step.amount(recall.units))}, {scene.size(recall.bad_units, 99)} "
        "of it bad."
    )
