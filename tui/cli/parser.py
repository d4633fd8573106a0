"""From the words of a command line to its flags."""

import argparse
import os
import re
from collections.abc import Container, Sequence
from itertools import pairwise, takewhile
from typing import Any, NoReturn

from core.errors import InputError, near_matches, quoted
from tui.cli.flags import (
    BESIDE_FILES,
    COMMANDS,
    FILES,
    FOUR_FIGURES,
    HOW_TO_READ,
    ON_FILES,
    PLANT,
    REPEATABLE,
    SWITCHES,
    Flags,
)
from tui.session.command_line import SHORT_FLAGS, long_flag

_FIGURES = "[ORDER BATCH CHANCE QUANTITY]"
_OVERVIEW = """\
How many batches end up in an order, and how much is recalled? For example:
  batchfrag                              the app; press d there for lessons
  batchfrag calc 350kg 1200 0.5% 90t     orders, batches, bad batches, quantity
  batchfrag trace --moves ledger.csv --bad F-102       who has a bad batch?

usage: batchfrag [COMMAND] {figures} [FILE.toml] [flags]
{commands}

COMMAND --help lists its flags. The app takes calc's flags, and files to trace.
Also: --version, and --completion bash|zsh|fish|tcsh.
"""
_OTHER_WORDS = {"--chance": "--probability", "--lot": "--batch-size", "--qty": "--quantity"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # Absent flags stay absent, so that one before the command survives the command's parser.
        super().__init__(**options, argument_default=argparse.SUPPRESS, allow_abbrev=False)
        self.values: dict[argparse.Action, str] = {}
        self.commands: dict[str, _Parser] = {}

    def format_help(self) -> str:
        if self.prog != "batchfrag":
            return super().format_help()
        commands = "\n".join(f"  {name:10}{words}" for name, (words, _) in COMMANDS.items())
        return _OVERVIEW.format(figures=_FIGURES, commands=commands)

    def error(self, message: str) -> NoReturn:
        if unknown := re.search(r"COMMAND: invalid choice: '(.*?)' \(", message):
            if os.path.exists(f"{unknown[1]}.toml"):
                raise InputError(f"{quoted(unknown[1])} is not a command: try {unknown[1]}.toml.")
            choices = ", ".join(near_matches(unknown[1], COMMANDS, 1) or COMMANDS)
            raise InputError(f"{quoted(unknown[1])} is not a command: try {choices}.")
        raise InputError(f"{message}: see {self.prog} --help.")

    @property
    def flags(self) -> list[str]:
        return list(self._option_string_actions)

    def add_flags(self, title: str, flags: Flags, listed: bool = True) -> argparse._ArgumentGroup:
        group = self.add_argument_group(title)
        for name, (value, words) in flags.items():
            added = group.add_argument(
                *filter(None, [SHORT_FLAGS.get(name), long_flag(name)]),
                metavar=value,
                help=words if listed else argparse.SUPPRESS,
                action="append" if name in REPEATABLE else "store",
            )
            self.values[added] = value
        return group

    def add_flags_of(self, command: str) -> None:
        """Add a command's flags in the order of its help, with the most used first."""
        own = COMMANDS[command][1] if command else {}
        if command in ON_FILES:
            self.add_flags("your own files", FILES)
            self.add_flags(command, own)
            known = PLANT | BESIDE_FILES
            self.add_flags("what if", {name: known[name] for name in ON_FILES[command]})
            self.add_flags("how to read a file, where batchfrag asks", HOW_TO_READ)
        elif command == "figure":
            self.add_argument("number", metavar="N", nargs="?", help="from 1 to 9")
        else:
            self.add_flags("the four figures, which also work without flags", FOUR_FIGURES)
            self.add_flags(command, own)
            self.add_flags("more about the plant", PLANT).add_argument(
                "--no-split",
                action="store_true",
                help="set aside a rest that would add a batch to an order",
            )
            title = "your own files (trace --help has the flags that say how to read them)"
            self.add_flags(title, FILES).add_argument(
                "--fit", action="store_true", help="take the sizes of --product from the files"
            )
            self.add_flags("", HOW_TO_READ, listed=False)
        if command != "figure":
            self.add_argument("--json", action="store_true", help="print JSON")
            self.add_argument("--csv", action="store_true", help="print CSV rows")
        if own.keys() & {"save", "report", "worksheet"}:
            self.add_argument("--force", action="store_true", help="overwrite an existing file")
        self.add_argument(
            "--ascii",
            action=argparse.BooleanOptionalAction,
            help="draw in ASCII alone (default: where the locale is not UTF-8)",
        )


def parse_arguments(arguments: Sequence[str]) -> dict[str, Any]:
    """The flags that were given, by name, and the `command` if there is one.

    For compare, `options` has each one's name, and its own flags laid over the shared ones.
    """
    words = _joined(arguments)
    command = words[0] if words and words[0] in COMMANDS else ""
    parser = _parser([command])
    _refuse_unknown_flags(words, parser.commands.get(command, parser))
    if command not in (*ON_FILES, "figure"):
        words = _with_figures_flagged(words)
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
    for name in REPEATABLE & shared.keys() & own.keys():
        flags[name] = [*shared[name], *own[name]]
        if name in ("input", "stage"):
            flags[name] = list({text.partition(":")[0]: text for text in flags[name]}.values())
    return flags


def completion_script(shell: str) -> str:
    import shtab

    parser = _parser(COMMANDS)
    for each in (parser, *parser.commands.values()):
        for action, value in each.values.items():
            if value.startswith("FILE"):
                action.complete = shtab.FILE  # type: ignore[attr-defined]
            elif "|" in value:
                action.choices = value.split("|")
    return shtab.complete(parser, shell)


def _parser(needed: Container[str]) -> _Parser:
    """Only the `needed` commands get their flags, as adding hundreds would slow every start."""
    parser = _Parser(prog="batchfrag")
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument(
        "--completion", choices=("bash", "zsh", "fish", "tcsh"), help="print a completion script"
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="batchfrag")
    parser.add_flags_of("")
    for name, (words, _) in COMMANDS.items():
        before = "N" if name == "figure" else "" if name in ON_FILES else _FIGURES
        usage = " ".join(filter(None, ["%(prog)s", before, "[flags]"]))
        command = commands.add_parser(name, help=words, description=words, usage=usage)
        if name in needed:
            parser.commands[name] = command
            command.add_flags_of(name)
    return parser


def _wants_value(word: str) -> bool:
    return bool(re.fullmatch(r"-[obpq]|--[\w-]+", word)) and word[2:] not in SWITCHES


def _joined(arguments: Sequence[str]) -> list[str]:
    """Put the command first, and tie `-5%` and a bare scenario file to their flags."""
    words: list[str] = []
    for word in arguments:
        is_value = bool(words) and _wants_value(words[-1])
        if is_value and re.match(r"-([\d.,]|inf|nan)", word):
            words[-1] += f"={word}"
        elif word in COMMANDS and not is_value and not (words and words[0] in COMMANDS):
            words.insert(0, word)
        elif not is_value and not word.startswith("-") and word.lower().endswith(".toml"):
            words.append(f"--scenario={word}")
        else:
            words.append(word)
    return words


def _refuse_unknown_flags(words: list[str], parser: _Parser) -> None:
    for word in words:
        flag = word.partition("=")[0]
        if not re.fullmatch(r"--\w[\w-]*", flag) or flag in parser.flags:
            continue
        owners = [name for name, each in _parser(COMMANDS).commands.items() if flag in each.flags]
        begun = [each for each in parser.flags if each.startswith(flag.lower())]
        meant = begun or near_matches(_OTHER_WORDS.get(flag, flag), parser.flags, 1)
        if owners and not begun:
            raise InputError(f"{parser.prog} has no {flag}: use it with {', '.join(owners)}.")
        mend = f"did you mean {meant[0]}?" if meant else f"see {parser.prog} --help."
        raise InputError(f"{parser.prog} has no {flag}: {mend}")


def _with_figures_flagged(words: list[str]) -> list[str]:
    """Bare values, as in `calc 350kg 1200 0.5% 90t`, are the four figures in the screen's order."""
    flagged, waiting = [], list(FOUR_FIGURES)
    shared = takewhile(lambda word: word != "--option", words)
    given = {word.partition("=")[0] for word in shared}
    for before, word in pairwise(["", *words]):
        is_bare = not _wants_value(before) and not re.match("-[-a-z]", word)
        is_figure = is_bare and re.match(r"-?[\d.,]|once ", word)
        if is_bare and len(waiting) < len(FOUR_FIGURES) and not (is_figure and waiting):
            raise InputError(
                f"{quoted(word)} is none of the four figures: write each as one word, such as "
                '350kg 1200 "1 in 200" "90 t a year".'
            )
        if is_figure:
            name = waiting.pop(0)
            if given & {SHORT_FLAGS[name], long_flag(name)}:
                raise InputError(
                    f"The {name.replace('_', ' ')} is given twice, as {quoted(word)} and with "
                    f"{SHORT_FLAGS[name]}: use flags for all the figures, or for the last ones."
                )
            word = f"{long_flag(name)}={word}"
        flagged.append(word)
    return flagged
