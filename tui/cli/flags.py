"""Every command and flag, with its help. Values stay text here; `core` parses them."""

from tui.session.command_line import PART_FLAGS, long_flag

Flags = dict[str, tuple[str, str]]
"""By the flag's name: the placeholder for its value, and its help text."""

FOUR_FIGURES: Flags = {
    "order_size": ("UNITS", 'units in an order, or a range such as "1 to 3 t"'),
    "batch_size": ("UNITS", 'units in a batch, or a range such as "800 to 1400"'),
    "probability": (
        "CHANCE",
        'chance that a batch is bad: 0.5%%, "1 in 200", "2 of 900", "once in 500 t"',
    ),
    "quantity": ("UNITS", "units shipped in all"),
}
PLANT: Flags = {
    "unit": ("WORD", "your word for the unit, such as kg"),
    "period": ("WORD", "the time in which the quantity ships, such as year"),
    "name": ("WORD", "the main input's name, such as flour"),
    "input": (
        "NAME:BATCH:CHANCE[:SHARE]",
        "a further input, such as yeast:25:0.2%%:2%%; repeatable",
    ),
    "stage": (
        "NAME:BATCH[:CHANCE]",
        "a stage such as dough:350, in finished units; up to 4, as the goods flow",
    ),
    "uses": (
        "[NAME=]AMOUNT",
        "how much of an input goes into one unit: 17kg, 12 or 2%%; repeatable",
    ),
    "carry_over": ("[NAME=]AMOUNT", "a bad batch also spoils this much after it; repeatable"),
    "cleaned_every": ("[NAME=]N", "a bad batch spoils all up to the next cleaning; repeatable"),
    "in_step": ("NAME", "its batches line up with the next stage's, or the orders; repeatable"),
    "deliveries": ("N", "each order ships in N nearly equal parts"),
    "example": ("paper|bakery|brewery|electronics|dairy", "start from a ready plant"),
    "order_sd": ("UNITS", "standard deviation of the order size (default 0)"),
    "risk_exponent": ("ALPHA", "0: risk is per batch (default); 1: risk is per unit"),
    "reference_batch": ("UNITS", "the batch size at which -p holds (default: -b)"),
    "step": ("UNITS", "the smallest amount that can be split (default: by unit and sizes)"),
    "scenario": ("FILE.toml", "saved work, also as a bare FILE.toml; flags override it"),
}
BESIDE_FILES: Flags = {
    "batch_size": ("UNITS", "the batch size of products whose batches the files do not name"),
    "probability": ("CHANCE", "chance that a batch is bad, for the expected recall"),
}
_READING: Flags = {
    "sheet": ("NAME", "the workbook's sheet"),
    "date_order": ("dmy|mdy|ymd", "how to read 03/04/2026"),
    "decimal_mark": ("dot|comma", "how to read 1,250"),
    "encoding": ("NAME", "the text encoding, such as cp1252"),
    "separator": ("CHARACTER", "what parts the columns: a character, tab or spaces"),
}
FILES: Flags = {
    "moves": ("FILE", "a stock ledger, or production links; repeatable"),
    "orders": ("FILE", "real orders (CSV, text or a workbook; - for standard input)"),
    "batches": ("FILE", "real batches received, or made"),
    "product": ("NAME", "the product to take, where the file has several"),
    "policy": ("fifo|fefo|fewest", "oldest first (default), earliest expiry, or mix the least"),
    "max_age": ("DAYS", "under fewest, take stock this old first"),
}
HOW_TO_READ: Flags = {
    "moves_column": ("[FILE:]ROLE=HEADER", "give a column its role, or ROLE= for none; repeatable"),
    "orders_column": ("ROLE=HEADER", "the same, for the orders"),
    "batches_column": ("ROLE=HEADER", "the same, for the batches; parent=HEADER is repeatable"),
    "kind": ("VALUE=KIND", "what a type, place or status means, such as Z61=ship; repeatable"),
    "only": ("HEADER=VALUE", "take only such rows; repeatable"),
    "skip": ("HEADER=VALUE", "leave such rows out; repeatable"),
    "convert": ("RULE", 'such as "case=24 each" or "Tea:case=24 each"; repeatable'),
    "mixes": ("PLACE", "a silo or tank, where batches do not stay apart; repeatable"),
    "outgoing": ("positive|negative", "the sign of shipped quantities, where the file has both"),
    **_READING,
    **{
        f"batches_{name}": (value, f"as {long_flag(name)}, for the batches file alone")
        for name, (value, _) in _READING.items()
    },
}
_TRIALS: Flags = {
    "trials": ("N", "random trials (default 10,000)"),
    "seed": ("S", "the same seed gives the same result (default 1)"),
}
_GOALS: Flags = {
    "max_share": ("SHARE", "the recalled share not to exceed, such as 20%%"),
    "setup_cost": ("X", "cost of making one batch"),
    "holding_cost": ("X", "cost of holding one unit while the quantity ships"),
    "recall_cost": ("X", "cost of recalling one unit"),
    "price": ("X", "price of one unit of the main input"),
    "max_batch": ("UNITS", "the largest batch that you could handle"),
    "shelf_life": ("TIME", 'a batch must be used up within this time, such as "6 months"'),
    "max_recall": ("UNITS", "the most that one bad batch may recall"),
    "report": ("FILE.html|FILE.txt", "also write a decision page for a manager"),
}
COMMANDS: dict[str, tuple[str, Flags]] = {
    "calc": ("the answer for one scenario", {"save": ("FILE.toml", "also save the scenario")}),
    "fifo": ("how an order falls over the batches", {}),
    "simulate": ("Monte Carlo simulation", _TRIALS),
    "sweep": (
        "a curve against one value",
        {
            "over": ("batch-size|order-size|probability", "the value to move (default: the first)"),
            "from": ("X", "the first value"),
            "to": ("Y", "the last value"),
            "points": ("N", "at most this many values (default: 10,000 sizes or 21 chances)"),
        },
    ),
    "validate": ("the paper's grid experiment, for -q and -p", _TRIALS),
    "risk": (
        "how bad a recall can get",
        {
            **_TRIALS,
            "trials": ("N", "trials, where it is simulated (default: as many as it takes)"),
        },
    ),
    "remedies": ("what would lower the recall, and at what price", _GOALS),
    "advise": ("the same, for a target or for costs", _GOALS),
    "compare": (
        "options side by side, and which is best",
        {
            "option": ("NAME", "the flags after it are its own, and the first flags are shared"),
            **_GOALS,
            "save": ("FILE.toml", "also save the options"),
        },
    ),
    "trace": (
        "who holds a bad batch, by your own files",
        {
            "bad": ("LOT", "a bad batch, as CODE or PRODUCT:CODE; repeatable"),
            "bad_where": (
                "HEADER=VALUE",
                "batches received or made on such a row are bad; repeatable, and all must hold",
            ),
            "bad_from": ("DATE", "only batches received or made on this day or later"),
            "bad_to": ("DATE", "only batches received or made on this day or earlier"),
            "tolerance": ("SHARE", "count differences up to this share of a batch are no doubts"),
            "settle": ("ID=REASON", "that doubt was checked: nothing more is affected; repeatable"),
            "confirm": (
                "ID=REASON",
                "it was checked: its possible orders are affected; repeatable",
            ),
            "by": ("NAME", "who checked"),
            "order": ("ID", "trace this order back; with several, rank their common sources"),
            "report": ("FILE.txt|FILE.xlsx", "write the recall report, or a pick list"),
            "save": ("FILE.toml", "also save the files' names, how to read them, and the marks"),
        },
    ),
    "policies": ("your own orders under each way of picking batches", {}),
    "products": ("which of your products is the most exposed to a recall", {}),
    "demo": (
        "lessons and puzzles in the app, or a worksheet",
        {
            "worksheet": ("FILE.txt", "write exercises to print, with the answers on a last page"),
            "seed": ("S", "another seed gives other exercises (default 1)"),
        },
    ),
    "figure": ("the paper's figure N, from 1 to 9", {}),
}
REPEATABLE = {"input", "stage", *PART_FLAGS}
REPEATABLE |= {"bad", "bad_where", "order", "settle", "confirm"}
REPEATABLE |= {"moves", "moves_column", "orders_column", "batches_column"}
REPEATABLE |= {"kind", "only", "skip", "convert", "mixes"}
SWITCHES = {"no-split", "json", "csv", "force", "ascii", "no-ascii", "version", "fit", "help"}
ON_FILES = {
    "trace": ("probability", "scenario"),
    "policies": ("probability", "scenario"),
    "products": ("probability", "batch_size", "unit", "scenario"),
}
"""The flags of a what-if that the commands on files take."""
