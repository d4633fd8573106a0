"""Opening the app from the command line."""

import gc
import os
import signal
import sys
from contextlib import suppress

from core.errors import InputError
from tui.cli.request import Request


def open_app(request: Request) -> int:
    flags, output = request.flags, request.output
    scenario, source = request.plan()
    if output.form != "text":
        raise InputError(f"The app has no --{output.form}: use a command, such as batchfrag calc.")
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty() and sys.stdout.isatty()):
        raise InputError(
            "The app needs a terminal, and there is none here: use 'batchfrag calc' for the "
            "answer as text, or connect with 'ssh -t'."
        )
    gc.disable()  # imports make no garbage, and looking for it is a tenth of the start-up
    from tui.app import INTERRUPTED, BatchfragApp
    from tui.controls.demo import Demo

    gc.freeze()
    gc.enable()

    tracing, unsettled = None, None
    if source and "batches" in flags:
        from tui.state.tracing import TraceFiles, Tracing

        files = TraceFiles(source, request.batches(source), flags.get("policy", "fifo"))
        tracing = Tracing(files, request.trace(source))
    elif source:
        from core.records.history import SeveralProducts

        try:
            scenario = request.with_history(scenario, source)
        except SeveralProducts:
            unsettled = source
    output.clear_progress()

    app = BatchfragApp(scenario, output.look)
    if tracing:
        app.stage.trace.state.tracing = tracing
        app.stage.show("t")
    if unsettled:
        from tui.dialogs.opening import review_history

        review_history(app.workspace, unsettled, at_once=True)
    if flags.get("command") == "demo":
        Demo(app.stage)
    app.run()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    code = app.return_code or 0
    if code > 128 and code != INTERRUPTED:
        os._exit(code)  # after a hang-up, the flush at a normal exit would fail
    if code in (0, INTERRUPTED):
        if app.workspace.narrator:
            app.workspace.narrator.leave()
        with suppress(OSError):  # the terminal may be gone
            output.show(app.controls.sharing.farewell(output.width))
    return code
