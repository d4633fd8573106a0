import re

from hypothesis import given
from hypothesis import strategies as st

from core import History, Scenario, assess_risk, final
from core.model.fifo import fifo_run
from tests.core import enumeration
from tests.tui.driving import BAKERY
from tui.drawing.look import Look
from tui.drawing.plot import Level, Series, plot
from tui.drawing.scales import Scale
from tui.drawing.words import Words
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.scene import Scene
from tui.what_if.fifo.strip import strip
from tui.what_if.simulate.histogram import histogram


def drawn(series, level=None, height=16, low=0, high=50):
    lines = plot(series, Scale("x", 0, 20), Scale("y", low, high), Look(), 78, height, level)
    return [each.plain for each in lines]


def dotted(row):
    return {column for column, mark in enumerate(row) if "\u2800" < mark <= "\u28ff"}


@given(st.floats(0, 20), st.floats(0.1, 2.4), st.integers(9, 30))
def test_a_mark_stands_on_its_own_curve(x, slope, height):
    curve = Series("", sorted((at, slope * at) for at in {0, x, 20}), "cyan")
    bare, marked = (
        drawn([curve], height=height),
        drawn([curve, Series("", [(x, slope * x)], "red", "@")], height=height),
    )
    ((row, column),) = [(y, each.index("@")) for y, each in enumerate(marked) if "@" in each]
    assert column in dotted(bare[row])


@given(st.floats(0, 50), st.integers(9, 30))
def test_a_level_carries_its_own_value_and_no_other(value, height):
    rows = drawn([], Level("floor", value, f"{value:.1f}"), height)
    (row,) = [each for each in rows if dotted(each)]
    assert row.partition("┤")[0].strip() == f"{value:.1f}"
    assert "floor" in row


def test_a_curve_at_the_value_of_a_tick_is_on_its_row():
    (row,) = [each for each in drawn([Series("", [(0, 20), (20, 20)], "cyan")]) if dotted(each)]
    assert row.startswith("20┤")


def test_a_likely_none_leaves_room_for_the_other_bars():
    sizes = final(assess_risk(Scenario(**BAKERY))).distribution
    rows = [each.plain for each in histogram(sizes, Words("kg"), "cyan", 35, 12)]
    assert "//" in rows[1]
    assert max(row.count("█") for row in rows[2:]) >= 15
    assert abs(sum(map(float, re.findall(r"([\d.]+)%", " ".join(rows)))) - 100) < 0.5


@given(
    st.lists(st.integers(1, 40), min_size=1, max_size=12), st.integers(8, 90), st.integers(0, 89)
)
def test_the_strip_has_a_batch_edge_inside_exactly_the_orders_that_mix(orders, batch, offset):
    scenario = Scenario(history=History(orders), batch_size=batch)
    run = fifo_run(scenario.counted).starting_at(offset % batch)
    rows = strip(Scene(run, scenario, scenario.main, 0), Look(), 120, 7)
    between = rows[2].plain.strip().replace("┼", "┬").strip("├┌┤┐").split("┬")
    held = enumeration.batches_by_order(orders, batch, offset % batch)
    for edges, batches in zip(between, held, strict=False):
        assert edges.count("┴") == len(set(batches)) - 1 or (len(set(batches)) > 2 and "┴" in edges)
    assert all(each.cell_len <= 120 for each in rows)


def test_the_first_orders_are_typical_ones():
    def held(**values):
        run = fifo_run(Scenario(**values).counted)
        return [len(run.batches_of(order)) for order in range(5)]

    assert held() == [3, 4, 3, 4, 3]
    assert held(**BAKERY) == [1, 1, 1, 2, 1]
    assert held(batch_size=10) == [2] * 5
    assert held(batch_size=10**6, quantity=10**7) == [1, 1, 2, 1, 1]


@given(st.integers(7, 44), st.sampled_from([78, 120, 158]))
def test_a_tall_strip_wraps_its_orders_in_turn_and_on_one_scale(height, width):
    scenario = Scenario(**BAKERY | {"quantity": 7700})
    rows = [each.plain for each in strip(Filling(order=0).scene(scenario), Look(), width, height)]
    cells = [cell for row in rows if row.startswith("orders") for cell in row.split("│")[1:-1]]
    assert [int(cell.strip(" ▸")) for cell in cells] == list(range(1, len(cells) + 1))
    assert len(set(map(len, cells))) == 1
    assert sum(row.startswith("orders") for row in rows) == min(height // 7, 3)
    assert len(rows) <= height
