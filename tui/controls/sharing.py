"""Exporting and copying, and what stays in the scrollback after quitting."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from core.disk import write_atomically
from core.model.answer import calculate
from core.values import spell_probability
from tui.dialogs.prompts import Menu, Option
from tui.dialogs.saving import Writer, ask_and_write, csv_writer
from tui.panels.trace import TraceView
from tui.panels.view import View
from tui.render.answer import answer_report, comparison_table, describe
from tui.render.command import command_line, flag, scenario_flags, source_flags
from tui.render.look import STRONG, to_ascii
from tui.render.rows import Row
from tui.render.text import Lines, line, wrapped
from tui.state.recent import unused_name
from tui.state.workspace import Workspace

_WIDTH = 80
_MOST_COPIED_ORDERS = 500


class Sharing:
    def __init__(
        self, workspace: Workspace, trace: TraceView, view: Callable[[], View[Any]]
    ) -> None:
        self._workspace, self._trace, self._view = workspace, trace, view

    def export(self) -> None:
        def write_report(path: Path, overwrite: bool, _: object) -> None:
            write_atomically(path, self._report(), overwrite)

        def as_csv(label: str, name: str, rows: Callable[[], Iterable[Row] | None]) -> list[Option]:
            ask = partial(self._write, label, f"{name}.csv", lambda: csv_writer(rows() or ()))
            return [] if rows() is None else [Option(label, ask, "CSV")]

        view = self._view()
        report = partial(self._write, "Export a report", "report.txt", lambda: write_report)
        options = [
            *(
                as_csv("The recall list", "recall", self._trace.recall_rows)
                if view is self._trace
                else ()
            ),
            *as_csv(f"The rows of the {view.NAME} view", view.NAME.lower(), view.rows),
            Option("A report", report, "text"),
        ]
        Menu(self._workspace, "Export", options).open()

    def copy(self, to_clipboard: Callable[[str], None]) -> None:
        tracing = self._trace.state.tracing if self._view() is self._trace else None
        if tracing and tracing.recall and len(tracing.recall.order_indexes) > _MOST_COPIED_ORDERS:
            self._workspace.notice = "This list is more than terminals will copy: x exports it."
            return
        to_clipboard(self._report())
        self._workspace.notice = (
            "The report was sent to your terminal's clipboard. If pasting gives nothing, "
            "the terminal does not allow that: x exports to a file."
        )

    def summary(self, width: int) -> tuple[Lines, str]:
        """The answer, and the command that prints it again."""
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
                spell_probability(scenario.probability),
            )
            for lot in sorted(tracing.bad):
                words += flag("bad", trace.full_code(lot))
        else:
            answer, pinned = calculate(scenario), self._workspace.pinned
            risk = self._workspace.known_risk()
            lines, words = answer_report(answer, risk, width), ["calc", *scenario_flags(scenario)]
            if pinned and pinned.scenario != scenario:
                risks = self._workspace.known_risk(pinned=True), risk
                lines += [line(), *wrapped(f"Pinned: {describe(pinned.scenario)}", width)]
                lines += comparison_table((pinned, answer), risks, width)
        return lines, command_line(words)

    def _report(self) -> str:
        view = self._view()
        lines = [line((view.heading(), STRONG)), line(), *view.report()]
        summary, command = self.summary(_WIDTH)
        lines = [
            *(() if view is self._trace else (*summary, line())),
            *lines,
            line(),
            line(command),
        ]
        text = "\n".join(each.plain.rstrip() for each in lines).rstrip() + "\n"
        return to_ascii(text) if self._workspace.look.ascii and view is not self._trace else text

    def _write(self, title: str, name: str, writer: Callable[[], Writer]) -> None:
        history, tracing = self._workspace.scenario.history, self._trace.state.tracing
        sources = [history.source if history else None]
        sources += [tracing.files.orders, tracing.files.batches] if tracing else []
        inputs: list[str | Path] = [source.path for source in sources if source]
        ask_and_write(self._workspace, title, str(unused_name(Path(name))), writer, inputs)
