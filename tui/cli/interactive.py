"""Opening the app from the command line."""

import os
import signal
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import InputError
from core.garbage import without_collecting
from core.ledger.content import STANDARD_INPUT, read_content
from core.work import Plan, Work
from tui.cli.request import Request
from tui.controls.opened import Opened
from tui.drawing.text import line
from tui.session.command_line import command_line

if TYPE_CHECKING:
    from core.records import Source

_REMEMBERED = "Read with your earlier answers for these headers. o changes or forgets them."


def open_app(request: Request) -> int:
    flags, output = request.flags, request.output
    work = _work(request)
    if output.form != "text":
        raise InputError(f"The app has no --{output.form}: use a command, such as batchfrag calc.")
    _take_terminal_back(work)
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty() and sys.stdout.isatty()):
        raise InputError(
            "The app needs a terminal, and there is none here: use 'batchfrag calc' for the "
            "answer as text, or connect with 'ssh -t'."
        )
    with without_collecting():
        from tui.app import INTERRUPTED, BatchfragApp

    as_given, work = work, _with_remembered(work, request)
    opened, unsettled = _opened(work, request)
    app = BatchfragApp(opened.scenario, output.look)
    file = Path(flags["scenario"]) if "scenario" in flags else None
    app.controls.saved_work.take(opened, file, None if work == request.saved else request.saved)
    app.workspace.fit = request.fit
    if unsettled:
        from tui.trace.open_file.history import review_history

        review_history(app.workspace, unsettled, at_once=True)
    if work != as_given and not app.workspace.dialogs:  # an open form shows this notice itself
        app.workspace.notice = _REMEMBERED
    if flags.get("command") == "demo":
        from tui.controls.demo import CourseMenu

        CourseMenu(app.area).open()
    app.run()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    code = app.return_code or 0
    if code > 128 and code != INTERRUPTED:
        os._exit(code)  # after a hang-up, the flush at a normal exit would fail
    if code in (0, INTERRUPTED):
        with suppress(OSError):  # the terminal may be gone
            summary, _ = app.controls.sharing.summary(output.width)
            output.show(
                [*summary, line(), line("To go on from here:"), line(command_line(app.way_back))]
            )
    return code


def _traces(request: Request) -> bool:
    flags = request.flags
    return "batches" in flags or "moves" in flags or ("orders" in flags and "policy" in flags)


def _take_terminal_back(work: Work) -> None:
    """A file on standard input is read to its end, and the keys then come from the terminal."""
    if any(str(source.path) == STANDARD_INPUT for source in work.sources):
        read_content(STANDARD_INPUT)
        with suppress(OSError), open("/dev/tty", "r+b", buffering=0) as terminal:
            os.dup2(terminal.fileno(), 0)


def _work(request: Request) -> Work:
    """What the scenario file holds, with the flags laid over it."""
    saved = replace(request.saved, settings=request.settings)
    if request.fit:
        return replace(saved, plan=Plan.of(request.scenario()), view="fifo")
    if _traces(request):
        return replace(
            saved, plan=request.plan(tracing=True), trace=request.trace_plan(), view="trace"
        )
    return replace(saved, plan=request.plan())


def _with_remembered(work: Work, request: Request) -> Work:
    """Add the answers remembered for these files' headers. Saved work keeps its own answers."""
    if "scenario" in request.flags or request.fit or not work.sources:
        return work
    from tui.trace.open_file.remembered import with_remembered

    if source := work.plan.source:
        source = with_remembered(source, "orders", "what_if")
        work = replace(work, plan=replace(work.plan, source=source))
    if not (trace := work.trace):
        return work
    answered = partial(with_remembered, purpose="plan" if trace.policy == "fewest" else "recall")
    trace = replace(
        trace,
        orders=trace.orders and answered(trace.orders, "orders"),
        batches=trace.batches and answered(trace.batches, "batches"),
        moves=tuple(answered(each, "moves") for each in trace.moves),
    )
    return replace(work, trace=trace)


def _opened(work: Work, request: Request) -> "tuple[Opened, Source | None]":
    """Read the work's files. An orders file that raises a question is returned, for a form."""
    try:
        opened, unsettled = Opened.read(work, request.output.stage), None
    except InputError as error:
        if not work.plan.source or not (_asks_about(error) or error.field == "product"):
            raise
        without_history = replace(work, plan=replace(work.plan, source=None))
        opened, unsettled = Opened.read(without_history, request.output.stage), work.plan.source
    if opened.problem and _traces(request) and not _asks_about(opened.problem):
        raise opened.problem
    request.output.clear_progress()
    return opened, unsettled


def _asks_about(error: InputError) -> bool:
    from tui.trace.open_file.files import has_an_answer_on_the_form  # it loads the file reader

    return has_an_answer_on_the_form(error)
