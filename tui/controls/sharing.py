"""Exporting and copying, and what stays in the scrollback after quitting."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.disk import write_atomically
from core.model.answer import calculate
from core.values import spell_probability
from core.work import Work
from tui.dialogs.prompts import Menu, Option
from tui.dialogs.saving import Writer, ask_and_write, csv_writer
from tui.panels.trace import TraceView
from tui.panels.view import View
from tui.render.answer import answer_report, comparison_table, describe
from tui.render.command import command_line, flag, scenario_flags, trace_flags
from tui.render.look import STRONG, to_ascii
from tui.render.rows import Row
from tui.render.text import Lines, line, wrapped
from tui.state.recent import unused_name
from tui.state.workspace import Workspace

if TYPE_CHECKING:
    from core.records.recall import Recall

_WIDTH = 80
_MOST_COPIED_ORDERS = 500


class Sharing:
    def __init__(
        self,
        workspace: Workspace,
        trace: TraceView,
        view: Callable[[], View[Any]],
        work: Callable[[], Work],
    ) -> None:
        self._workspace, self._trace, self._view, self._work = workspace, trace, view, work

    @property
    def recall(self) -> "Recall | None":
        """The one on show."""
        tracing = self._trace.state.tracing
        return tracing.marks.recall if tracing and self._view() is self._trace else None

    def export(self) -> None:
        def write_text(path: Path, overwrite: bool, _: object) -> None:
            write_atomically(path, self._report(), overwrite)

        view = self._view()
        options = self._csv(
            "The list on show" if view is self._trace else f"The rows of the {view.NAME} view",
            view.NAME.lower(),
            view.rows,
        )
        tracing = self._trace.state.tracing
        if view is self._trace and tracing and tracing.trace.allocation == "planned":
            from tui.render.tracing.rows import order_rows

            picks = partial(order_rows, tracing.trace, range(len(tracing.trace.orders)))
            options = self._csv("The pick list", "picks", picks) + options
        if self.recall:
            options = self._recall_options(self.recall) + options
        else:
            options.append(
                Option(
                    "A report",
                    partial(self._write, "Export a report", "report.txt", lambda: write_text),
                    "text",
                )
            )
        Menu(self._workspace, "Export", options).open()

    def _recall_options(self, recall: "Recall") -> list[Option]:
        from tui.render.tracing.report import write_report
        from tui.render.tracing.rows import recall_rows

        tracing = self._trace.state.tracing
        origins = tracing.marks.origins if tracing else None

        def write(path: Path, overwrite: bool, _: object) -> None:
            write_report(recall, origins, path, overwrite)

        return [
            *(
                Option(
                    f"The recall report, {how}",
                    partial(self._write, "The recall report", f"recall.{ending}", lambda: write),
                    kind,
                )
                for how, ending, kind in (
                    ("to sort and fill in", "xlsx", "XLSX"),
                    ("to print", "txt", "text"),
                )
            ),
            *self._csv(
                "The recalled and the possible orders", "recall", partial(recall_rows, recall)
            ),
        ]

    def _csv(self, label: str, name: str, rows: Callable[[], Iterable[Row] | None]) -> list[Option]:
        ask = partial(self._write, label, f"{name}.csv", lambda: csv_writer(rows() or ()))
        return [] if rows() is None else [Option(label, ask, "CSV")]

    def copy(self, to_clipboard: Callable[[str], None]) -> None:
        if (
            self.recall
            and len(self.recall.order_indexes) + len(self.recall.affected) > _MOST_COPIED_ORDERS
        ):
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
            from tui.render.tracing.printed import headline

            lines = headline(tracing.trace, scenario.probability, tracing.marks.recall, width)
            chance = flag("probability", spell_probability(scenario.probability)) * (
                not self.recall
            )
            return lines, command_line(["trace", *trace_flags(tracing.plan), *chance])
        answer, pinned, risk = (
            calculate(scenario),
            self._workspace.pinned,
            self._workspace.known_risk(),
        )
        lines = answer_report(answer, risk, width)
        if pinned and pinned.scenario != scenario:
            risks = self._workspace.known_risk(pinned=True), risk
            lines += [line(), *wrapped(f"Pinned: {describe(pinned.scenario)}", width)]
            lines += comparison_table((pinned, answer), risks, width)
        return lines, command_line(["calc", *scenario_flags(scenario)])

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
        inputs = [source.path for source in self._work().sources]
        ask_and_write(self._workspace, title, str(unused_name(Path(name))), writer, inputs)
