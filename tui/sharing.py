"""Opening, saving, exporting and copying, and what stays in the scrollback after quitting."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from core.answer import calculate
from core.disk import write_atomically
from core.scenario_file import save_scenario
from tui.dialogs.prompts import Menu, Option
from tui.dialogs.saving import Writer, ask_and_write, csv_writer
from tui.panels.trace import TraceView
from tui.panels.view import View
from tui.render.answer import answer_report, comparison, describe
from tui.render.command import command_line, flag, scenario_flags, source_flags
from tui.render.look import STRONG, to_ascii
from tui.render.text import Lines, line, wrapped
from tui.state.workspace import Workspace

_WIDTH = 80


class Sharing:
    def __init__(
        self, workspace: Workspace, trace: TraceView, view: Callable[[], View[Any]]
    ) -> None:
        self._workspace, self._trace, self._view = workspace, trace, view

    def open(self, show_trace: Callable[[], None]) -> None:
        from tui.dialogs.opening import choose_scenario

        def traced(action: Callable[[], None]) -> None:
            show_trace()
            action()

        options = [
            Option("A saved scenario", partial(choose_scenario, self._workspace), "TOML"),
            Option("An order history, for what-ifs", self.open_history, "CSV, text or XLSX"),
            Option(
                "Orders and batches, to trace",
                partial(traced, self._trace.choose_files),
                "CSV, text or XLSX",
            ),
            Option("The invented example, to trace", partial(traced, self._trace.open_example)),
        ]
        Menu(self._workspace, "Open", options).open()

    def open_history(self) -> None:
        from tui.dialogs.opening import choose_history

        choose_history(self._workspace)

    def save(self) -> None:
        scenario = self._workspace.scenario
        if self._workspace.what_if.is_stale:
            self._workspace.notice = "Mend the marked value first, or press Esc to take it back."
            return
        self._write(
            "Save the scenario",
            "scenario.toml",
            lambda path, force, _: save_scenario(scenario, path, force),
        )

    def export(self) -> None:
        view, report, options = self._view(), self._report(), []
        tables = [(f"The rows of the {view.NAME} view", view.NAME.lower(), view.rows)]
        if view is self._trace:
            tables.insert(0, ("The recall list", "recall", self._trace.recall_rows))
        for label, name, rows in tables:
            if (found := rows()) is not None:
                # The view's own rows are taken now: the job that writes them runs in a thread.
                again = rows if view is self._trace else list(found).copy
                options.append(
                    Option(
                        label, partial(self._write, label, f"{name}.csv", csv_writer(again)), "CSV"
                    )
                )
        writer: Writer = lambda path, force, _: write_atomically(path, report, force)  # noqa: E731
        options.append(
            Option(
                "A report", partial(self._write, "Export a report", "report.txt", writer), "text"
            )
        )
        Menu(self._workspace, "Export", options).open()

    def copy(self, to_clipboard: Callable[[str], None]) -> None:
        to_clipboard(self._report())
        self._workspace.notice = (
            "The report was sent to your terminal's clipboard. If pasting gives nothing, "
            "the terminal does not allow that: x exports to a file."
        )

    def farewell(self, width: int) -> Lines:
        """The answer, and the command that gives it again."""
        tracing, scenario = self._trace.state.tracing, self._workspace.scenario
        if self._view() is self._trace and tracing:
            from tui.render.trace import trace_headline

            files, trace = tracing.files, tracing.trace
            lines = trace_headline(trace, scenario.probability, tracing.recall, width)
            words = ["trace", *source_flags(files.orders, "orders")]
            if files.batches:
                words += [*source_flags(files.batches, "batches"), *flag("policy", files.policy)]
            words += flag(
                "probability",
                self._workspace.what_if.entries["probability"].field.spell(scenario.probability),
            )
            for lot in sorted(tracing.bad):
                words += flag("bad", trace.full_code(lot))
        else:
            answer, pinned = calculate(scenario), self._workspace.pinned
            lines, words = answer_report(answer, width), ["calc", *scenario_flags(scenario)]
            if pinned and pinned.scenario != scenario:
                text = f"{comparison(answer, pinned)} Pinned: {describe(pinned.scenario)}"
                lines += [line(), *wrapped(text, width)]
        return [*lines, line(), line(command_line(words))]

    def _report(self) -> str:
        view = self._view()
        lines = [line((view.heading(), STRONG)), line(), *view.report()]
        summary = self.farewell(_WIDTH)
        lines = [*lines, line(), summary[-1]] if view is self._trace else [*summary, line(), *lines]
        text = "\n".join(each.plain.rstrip() for each in lines).rstrip() + "\n"
        return to_ascii(text) if self._workspace.look.ascii and view is not self._trace else text

    def _write(self, title: str, name: str, writer: Writer) -> None:
        history, tracing = self._workspace.scenario.history, self._trace.state.tracing
        sources = [history.source if history else None]
        sources += [tracing.files.orders, tracing.files.batches] if tracing else []
        inputs: list[str | Path] = [source.path for source in sources if source]
        ask_and_write(self._workspace, title, name, writer, inputs)
