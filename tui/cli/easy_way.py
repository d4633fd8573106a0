"""For a command that fails with a question about a file: the command that asks it in the app."""

from dataclasses import replace

from core.errors import InputError
from core.model.fields import DEMAND_FIELDS, SCENARIO_FIELDS
from tui.cli.request import Request
from tui.render.command import command_line, flag, source_flags, trace_flags


def easy_way(request: Request, error: InputError) -> list[str]:
    """The lines to print after the error, if the app would help."""
    command = request.flags.get("command")
    if command in (None, "demo") or not error.field:
        return []
    from tui.state.file_questions import asks_about

    try:
        if command in ("trace", "policies", "products") or "fit" in request.flags:
            plan = replace(request.trace_plan(), bad=(), complaints=(), selection=None)
            sources, words = plan.sources, trace_flags(plan)
            if not plan.moves and not plan.batches and plan.policy == "fifo":
                words += ["--policy", "fifo"]  # orders alone would open as a what-if
        else:
            what_if = request.plan()
            if not what_if.source:
                return []
            sources = [what_if.source]
            words = [*_typed_scenario(request), *source_flags(what_if.source, "orders")]
    except InputError:  # the flags themselves are at fault
        return []
    if not asks_about(error, sources):
        return []
    return ["The easy way is the app, which shows the file and asks:", f"  {command_line(words)}"]


def _typed_scenario(request: Request) -> list[str]:
    """Only what the user gave, so that no default comes to look like their figure."""
    flags = request.flags
    names = [name for name in ("scenario", *SCENARIO_FIELDS) if name not in DEMAND_FIELDS]
    words = [word for name in names if name in flags for word in flag(name, flags[name])]
    return words + [word for each in flags.get("input", ()) for word in flag("input", each)]
