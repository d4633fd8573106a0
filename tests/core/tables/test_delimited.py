from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core.ledger.names import meaning
from core.tables.cells import cell_text
from core.tables.delimited import split_columns
from core.tables.sheet import Wanted
from core.tables.text import TextSheet

texts = st.text('ab1 é,"', max_size=3) | st.text("xy", min_size=7, max_size=70)
cells = texts.map(lambda text: '"' + text.replace('"', '""') + '"') | st.text("ab1 é", max_size=9)


@settings(max_examples=300)
@given(
    st.lists(st.lists(cells, max_size=3), min_size=1, max_size=6),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
)
def test_the_fast_splitter_finds_the_cells_that_the_csv_module_finds(rows, ending, is_closed):
    content = (ending.join(["order,lot,qty", *map(",".join, rows)]) + ending * is_closed).encode()
    wanted = Wanted(start=1, width=3, places=[0, 1, 2], amounts=[2], report=lambda done: None)
    sheet = TextSheet("file", content, "utf-8", meaning)
    assume(sheet.separator == ",")
    fast, plain = split_columns(content, ",", wanted), sheet.body_by_rows(wanted).columns

    def spelled(columns):
        return [[cell_text(each[row]) for row in range(len(each))] for each in columns.values()]

    assert spelled(fast) == spelled(plain)
