"""The commands and their flags. Values stay text here; `core` parses them."""

import argparse
import os
import re
from collections.abc import Container, Sequence
from itertools import pairwise
from typing import Any, NoReturn

from core.errors import InputError, near_matches, quoted
from tui.session.command_line import PART_FLAGS, SHORT_FLAGS, long_flag

_Flags = dict[str, tuple[str, str]]

_EVERYDAY: _Flags = {
    "order_size": ("UNITS", 'units in an order, or a range such as "1 to 3 t"'),
    "batch_size": ("UNITS", 'units in a batch, or a range such as "800 to 1400"'),
    "probability": (
        "CHANCE",
        'chance that a batch is bad: 0.5%%, "1 in 200", "2 of 900", "once in 500 t"',
    ),
    "quantity": ("UNITS", "units shipped in all"),
}
_PLANT: _Flags = {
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
_BESIDE_FILES: _Flags = {
    "batch_size": ("UNITS", "the batch size of products whose batches the files do not name"),
    "probability": ("CHANCE", "chance that a batch is bad, for the expected recall"),
}
_READING: _Flags = {
    "sheet": ("NAME", "the workbook's sheet"),
    "date_order": ("dmy|mdy|ymd", "how to read 03/04/2026"),
    "decimal_mark": ("dot|comma", "how to read 1,250"),
    "encoding": ("NAME", "the text encoding, such as cp1252"),
    "separator": ("CHARACTER", "what parts the columns: a character, tab or spaces"),
}
_FILES: _Flags = {
    "moves": ("FILE", "a stock ledger, or production links; repeatable"),
    "orders": ("FILE", "real orders (CSV, text or a workbook; - for standard input)"),
    "batches": ("FILE", "real batches received, or made"),
    "product": ("NAME", "the product to take, where the file has several"),
    "policy": ("fifo|fefo|fewest", "oldest first (default), earliest expiry, or mix the least"),
    "max_age": ("DAYS", "under fewest, take stock this old first"),
}
_ANSWERS: _Flags = {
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
_TRIALS: _Flags = {
    "trials": ("N", "random trials (default 10,000)"),
    "seed": ("S", "the same seed gives the same result (default 1)"),
}
_GOALS: _Flags = {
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
_COMMANDS: dict[str, tuple[str, _Flags]] = {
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
    "demo": ("a guided demonstration in the app", {}),
}
_REPEATABLE = {
    "input",
    "stage",
    "bad",
    "order",
    "moves",
    "kind",
    "only",
    "skip",
    "convert",
    "mixes",
}
_REPEATABLE |= {"settle", "confirm", "bad_where", "orders_column", "batches_column", "moves_column"}
_REPEATABLE |= set(PART_FLAGS)
_SWITCHES = {"no-split", "json", "csv", "force", "ascii", "version", "fit"}
_OF_FILES = {
    "trace": ("probability", "scenario"),
    "policies": ("probability", "scenario"),
    "products": ("probability", "batch_size", "unit", "scenario"),
}
"""The flags of a what-if that the commands on files take."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # Absent flags stay absent, so that one before the command survives the command's parser.
        super().__init__(**options, argument_default=argparse.SUPPRESS, allow_abbrev=False)
        self.values: dict[argparse.Action, str] = {}
        self.commands: list[_Parser] = []

    def error(self, message: str) -> NoReturn:
        if unknown := re.search(r"invalid choice: '(.*?)' \(", message):
            if os.path.exists(f"{unknown[1]}.toml"):
                raise InputError(f"{quoted(unknown[1])} is not a command: try {unknown[1]}.toml.")
            choices = ", ".join(near_matches(unknown[1], _COMMANDS, 1) or _COMMANDS)
            raise InputError(f"{quoted(unknown[1])} is not a command: try {choices}.")
        raise InputError(f"{message}: see {self.prog} --help.")

    def add_flags(self, title: str, flags: _Flags) -> argparse._ArgumentGroup:
        group = self.add_argument_group(title)
        for name, (value, words) in flags.items():
            names = [*filter(None, [SHORT_FLAGS.get(name)]), long_flag(name)]
            action = "append" if name in _REPEATABLE else "store"
            added = group.add_argument(*names, metavar=value, help=words, action=action)
            self.values[added] = value
        return group

    def add_all_flags(self, command: str, own: _Flags) -> None:
        """The everyday ones first: a command on files needs those, and any other the sizes."""
        if command in _OF_FILES:
            self.add_flags("your own files", _FILES)
            self.add_flags(command, own)
            known = _PLANT | _BESIDE_FILES
            self.add_flags("what if", {name: known[name] for name in _OF_FILES[command]})
        else:
            self.add_flags(
                "the four figures (with no unit, period or file, the paper's example fills in)",
                _EVERYDAY,
            )
            self.add_flags(command, own)
            self.add_flags("your own files", _FILES).add_argument(
                "--fit", action="store_true", help="take the sizes of --product from the files"
            )
            self.add_flags("more about the plant", _PLANT).add_argument(
                "--no-split",
                action="store_true",
                help="set aside a rest that would add a batch to an order",
            )
        self.add_flags("how to read a file, where batchfrag asks", _ANSWERS)
        self.add_argument("--json", action="store_true", help="print JSON")
        self.add_argument("--csv", action="store_true", help="print CSV rows")
        self.add_argument(
            "--ascii",
            action=argparse.BooleanOptionalAction,
            help="draw in ASCII alone (default: where the locale is not UTF-8)",
        )


def parse_arguments(arguments: Sequence[str]) -> dict[str, Any]:
    """The flags that were given, by name, and the `command` if there is one.

    For compare, `options` has each one's name, and its own flags laid over the shared ones.
    """
    parser, words = _parser(arguments), _joined(arguments)
    flags = vars(parser.parse_args(words))
    starts = [n for n, word in enumerate(words) if word.partition("=")[0] == "--option"]
    if "option" not in flags:
        return flags
    shared = vars(parser.parse_args(words[: starts[0]]))
    options = []
    for start, stop in pairwise([*starts, len(words)]):
        own = vars(parser.parse_args(["compare", *words[start:stop]]))
        options.append((own.pop("option"), _laid_over(shared, own)))
    return flags | {"options": options}


def _laid_over(shared: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Repeatable flags add up, but an input or a stage replaces a shared one of its name."""
    flags = shared | own
    for name in _REPEATABLE & shared.keys() & own.keys():
        flags[name] = [*shared[name], *own[name]]
        if name in ("input", "stage"):
            flags[name] = list({text.partition(":")[0]: text for text in flags[name]}.values())
    return flags


def completion_script(shell: str) -> str:
    import shtab

    parser = _parser(_COMMANDS)
    for each in (parser, *parser.commands):
        for action, value in each.values.items():
            if value.startswith("FILE"):
                action.complete = shtab.FILE  # type: ignore[attr-defined]
            elif "|" in value:
                action.choices = value.split("|")
    return shtab.complete(parser, shell)


def _parser(needed: Container[str]) -> _Parser:
    """Only the `needed` commands get their flags, as adding hundreds would slow every start."""
    parser = _Parser(
        prog="batchfrag",
        usage="batchfrag [COMMAND] [FILE.toml] [flags]",
        description="How many batches end up in an order under FIFO, and how much is recalled "
        "when batches go bad. With no command, opens the app.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument(
        "--completion", choices=("bash", "zsh", "fish", "tcsh"), help="print a completion script"
    )
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", prog="batchfrag"
    )
    parser.add_all_flags("", {})
    for name, (words, flags) in _COMMANDS.items():
        command = commands.add_parser(name, help=words, description=words, usage="%(prog)s [flags]")
        if name not in needed:
            continue
        parser.commands.append(command)
        command.add_all_flags(name, flags)
        if name in ("calc", "remedies", "advise", "compare", "trace"):
            command.add_argument("--force", action="store_true", help="overwrite an existing file")
    return parser


def _joined(arguments: Sequence[str]) -> list[str]:
    """Put the command first, and tie `-5%` and a bare scenario file to their flags."""
    words: list[str] = []
    for word in arguments:
        last = words[-1] if words else ""
        wants_value = re.fullmatch(r"-[obpq]|--[a-z-]+", last) and last[2:] not in _SWITCHES
        wants_value = wants_value and last not in ("--no-ascii", "--help")
        if wants_value and re.match(r"-([\d.,]|inf|nan)", word):
            words[-1] += f"={word}"
        elif word in _COMMANDS and not wants_value and not (words and words[0] in _COMMANDS):
            words.insert(0, word)
        elif not wants_value and not word.startswith("-") and word.lower().endswith(".toml"):
            words.append(f"--scenario={word}")
        else:
            words.append(word)
    return words
