"""The `batchfrag` entry point: pick the command, and turn failures into exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from functools import cache

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    # No matrix here is large, and OpenBLAS's idle threads slow the start on big servers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        code = _run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        print("\r\x1b[K" if sys.stderr.isatty() else "", end="", file=sys.stderr)
        return INTERRUPTED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"batchfrag: cannot write the result: {error.strerror}.", file=sys.stderr)
        return 1


def _run(arguments: Sequence[str]) -> int:
    # Imported here, so that Ctrl+C during start-up is handled like any other.
    from core.errors import InputError
    from tui.cli.console import Output
    from tui.cli.parser import completion_script, parse_arguments
    from tui.cli.request import Request
    from tui.drawing.look import detect_look

    output = Output(detect_look(True if "--ascii" in arguments else None))
    try:
        flags = parse_arguments(arguments)
        forms = [form for form in ("json", "csv") if form in flags]
        if len(forms) > 1:
            raise InputError("--json and --csv are two forms of one result: choose one.")
        output = Output(detect_look(flags.get("ascii")), *forms)
        request, command = Request(flags, output), flags.get("command")
        if "version" in flags:
            from tui.drawing.printed_page import program

            print(program())
        elif "completion" in flags:
            print(completion_script(flags["completion"]))
        elif command == "figure" or "worksheet" in flags:
            from tui.cli import teaching

            (teaching.figure if command == "figure" else teaching.worksheet)(request)
        elif command in (None, "demo"):
            from tui.cli.interactive import open_app

            return open_app(request)
        elif command in ("trace", "policies"):
            from tui.cli import trace

            getattr(trace, command)(request)
        elif command == "products":
            from tui.cli.products import products

            products(request)
        elif command in ("remedies", "advise", "compare"):
            from tui.cli import advising

            getattr(advising, command)(request)
        else:
            from tui.cli import what_if

            getattr(what_if, command)(request)
    except InputError as error:
        from core.ledger.questions import Unanswered
        from tui.cli.questions import asking

        if isinstance(error, Unanswered):
            output.warn(*asking(error.questions, arguments))
        else:
            output.warn(f"batchfrag: {error}")
        return BAD_INPUT
    return 0


@cache
def _collect_seldom() -> None:
    """Frames make many objects and few cycles: collect less often, and not at all at the exit."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
