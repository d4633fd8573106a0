"""The remedies as a table: the plant's own changes, and apart from them a better supply."""

from core.studies.remedies import Remedies, Remedy
from tui.drawing.look import BAD, EXACT, GOOD, KEY, MUTED, STRONG
from tui.drawing.numbers import amount
from tui.drawing.targets import RowTarget
from tui.drawing.text import Lines, Part, clickable, column_widths, fitting, line, table
from tui.drawing.words import Words, capitalised
from tui.what_if.advise.remedies import objection, price, remedy_name
from tui.what_if.answer import bad_year

BETTER_SUPPLY = "What fewer bad batches would be worth"
_SHORTEST_BAR = 10


def figures(found: Remedies) -> list[list[str]]:
    """The cells of a header, and then of each ranked row."""
    words, has_money = Words.of(found.scenario), found["now"].cost is not None
    corner = fitting(26, f"{words.unit} recalled{words.per}", f"{words.unit} recalled", "recalled")
    header = [corner, "average", fitting(10, words.bad_time, "bad case"), "1 bad batch"]
    rows = [
        [
            capitalised(remedy_name(found.scenario, row)),
            amount(row.exact_recall, 9),
            bad_year.figure(row.bad_year, 9),
            amount(row.answer.worst_bad_batch, 9),
            *([amount(row.cost or 0, 11)] if has_money else []),
        ]
        for row in found.ranked
    ]
    return [header + ["costs"] * has_money, *rows]


def remark(found: Remedies, row: Remedy) -> str:
    return objection(row) or price(found, row)


def legend(found: Remedies) -> str:
    return "A row with ! is not advised." if any(map(objection, found.ranked)) else ""


def remedy_table(found: Remedies, marked: Remedy | None, width: int) -> Lines:
    """A header, and a line for each ranked row."""
    header, *rows = figures(found)
    cells: list[list[Part]] = [[f"  {header[0]}", *header[1:]]]
    name_room = width - 2 - sum(column + 2 for column in column_widths([header, *rows])[1:])
    for row, (name, *numbers) in zip(found.ranked, rows, strict=True):
        shorter = name.replace(" batches of ", ": ").removeprefix("Batches of ")
        name = fitting(name_room, name, shorter, shorter.replace(" in an order", ""))
        mark = ("▸ ", KEY) if row is marked else ("! " if objection(row) else "  ", BAD)
        cells.append([line(mark, name), *numbers])
    room = width - sum(column + 2 for column in column_widths(cells))
    align = "<" + ">" * (len(header) - 1)
    remarks = ["it takes", *(remark(found, row) for row in found.ranked)]
    if max(map(len, remarks)) <= room:
        cells, align = [[*own, text] for own, text in zip(cells, remarks, strict=True)], align + "<"
    lines = table(cells, align, width)
    bar_room, most = width - lines[0].cell_len - 2, max(row.burden for row in found.ranked) or 1
    if bar_room >= _SHORTEST_BAR:
        lines[0].append("  average" if found["now"].cost is None else "  costs", MUTED)
    for index, (each, row) in enumerate(zip(lines[1:], found.ranked, strict=True)):
        each.stylize(STRONG if row.remedy == "now" else MUTED if objection(row) else "")
        if bar_room >= _SHORTEST_BAR:
            colour = GOOD if row is found.best else EXACT if row.can_be_advised else MUTED
            each.append("  " + "▇" * round(bar_room * row.burden / most), colour)
        clickable(each, RowTarget(index))
    return lines


def first_of_supply(found: Remedies) -> int:
    """The index of the first ranked remedy that assumes fewer bad batches."""
    return sum(not row.is_better_supply for row in found.ranked)
