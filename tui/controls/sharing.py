"""Exporting and copying, and what stays in the scrollback after quitting."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from core.disk import write_atomically
from core.errors import InputError
from core.model.answer import calculate
from core.studies.comparison import compare, to_report
from core.studies.remedies import remedies, with_bad_years
from core.values import spell_probability
from tui.controls.saved_work import SavedWork
from tui.controls.view_area import ViewArea
from tui.drawing.csv_rows import Row
from tui.drawing.text import Lines, line, plain_text, wrapped
from tui.reports.decision import Decision, of_advice, of_options
from tui.reports.decision_page import as_text, page_writer
from tui.session.command_line import command_line, flag, scenario_flags, trace_flags
from tui.session.recent import unused_name
from tui.what_if.answer.report import answer_report
from tui.what_if.compare.picture import comparison_picture
from tui.what_if.parameters.missing import examples_note
from tui.widgets.prompts import Menu, Option, Waiting
from tui.widgets.saving import Progress, Writer, ask_and_write, csv_writer

if TYPE_CHECKING:
    from core.trace.recall import Recall
    from core.trace.trace import Trace
    from tui.trace.browser import TraceBrowser
    from tui.trace.marks import Marks

_WIDTH = 80
_MOST_COPIED_ORDERS = 500


class Sharing:
    def __init__(self, area: ViewArea, saved_work: SavedWork) -> None:
        self._area, self._workspace, self._saved_work = area, area.workspace, saved_work
        self._trace = area.trace

    @property
    def _browser(self) -> "TraceBrowser | None":
        """The files that are open in Trace, while Trace is the current view."""
        return self._trace.state.browser if self._area.current is self._trace else None

    @property
    def recall(self) -> "Recall | None":
        return self._browser.marks.recall if self._browser else None

    @property
    def export_word(self) -> str:
        if self.recall:
            return "report"
        return "print" if self._browser and self._browser.is_plan else "export"

    def export(self) -> None:
        view, browser = self._area.current, self._browser
        if view is not self._trace:
            options = [
                Option(
                    f"A page for a manager: {question}",
                    partial(self._write, "A decision page", name, partial(self._page, compares)),
                    kind,
                )
                for compares, question in self._questions().items()
                for name, kind in (("plan.html", "HTML"), ("plan.txt", "text"))
            ]
            options += self._csv(f"The rows of the {view.NAME} view", view.NAME.lower(), view.rows)
            self._once_confirmed(Menu(self._workspace, "Export", options).open)
        elif browser:
            Menu(self._workspace, "Export", self._trace_options(browser)).open()
        else:
            self._workspace.notice = "There is nothing to export yet: o opens your files."

    def _once_confirmed(self, share: Callable[[], None]) -> None:
        """Call `share`, but first have the user confirm any figures that are still the paper's."""
        workspace, what_if = self._workspace, self._workspace.what_if

        def confirm() -> None:
            what_if.confirm_examples()
            share()

        if not workspace.has_answer():
            return
        if not what_if.mixes_in_examples:
            share()
            return
        options = [
            Option("No, go back so that I can type my own", lambda: None),
            Option("Yes, they are right: go on", confirm),
        ]
        title = "Are all these figures right for your plant?"
        Menu(workspace, title, options, examples_note(what_if.examples)).open()

    def _trace_options(self, browser: "TraceBrowser") -> list[Option]:
        marks = browser.marks
        options = self._recall_options(marks, marks.recall) if marks.recall else []
        if browser.is_plan:
            options += self._pick_options(browser.trace)
        if browser.current.tab != "picks":
            options += self._csv("The list on show", "trace", self._trace.rows)
        if not marks.recall and not browser.is_plan:
            ask = partial(self._write, "Export a report", "report.txt", self._text_writer)
            options.append(Option("A report", ask, "text"))
        return options

    def _pick_options(self, trace: "Trace") -> list[Option]:
        from tui.trace.rows import order_rows

        picks = partial(order_rows, trace, trace.orders)
        page = partial(self._write, "The pick list", "picks.txt", partial(self._pick_writer, trace))
        return [
            Option("The pick list, to print", page, "text"),
            *self._csv("The pick list, for a spreadsheet", "picks", picks),
        ]

    def _recall_options(self, marks: "Marks", recall: "Recall") -> list[Option]:
        from tui.trace.report.writing import write_report
        from tui.trace.rows import recall_rows

        def write(path: Path, overwrite: bool, _: object) -> None:
            write_report(recall, marks.origins, marks.remarks, path, overwrite)

        def report(how: str, name: str, kind: str) -> Option:
            ask = partial(self._write, "The recall report", name, lambda: write)
            return Option(f"The recall report, {how}", ask, kind)

        rows = partial(recall_rows, recall)
        return [
            report("to sort, fill in or print", "recall.xlsx", "XLSX"),
            report("to print", "recall.txt", "text"),
            *self._csv("The recalled and the possible orders", "recall", rows),
        ]

    def _csv(self, label: str, name: str, rows: Callable[[], Iterable[Row] | None]) -> list[Option]:
        ask = partial(self._write, label, f"{name}.csv", lambda: csv_writer(rows() or ()))
        return [] if rows() is None else [Option(label, ask, "CSV")]

    def copy(self, to_clipboard: Callable[[str], None]) -> None:
        def send(text: str) -> None:
            to_clipboard(text)
            self._workspace.notice = (
                "The report was sent to your terminal's clipboard. If pasting gives nothing, "
                "the terminal does not allow that: x exports to a file."
            )

        def fail(error: InputError) -> None:
            self._workspace.notice = error.without_flags

        def start() -> None:
            Waiting(self._workspace, "Copying", self._report(), send, fail).open()

        recall = self.recall
        if recall and len(recall.recalled) + len(recall.affected) > _MOST_COPIED_ORDERS:
            self._workspace.notice = "This list is more than terminals will copy: x exports it."
        elif self._area.current is self._trace:
            start()
        else:
            self._once_confirmed(start)

    def summary(self, width: int) -> tuple[Lines, str]:
        """The answer, and the command that prints it again."""
        if browser := self._browser:
            from tui.trace.printed import headline

            chance, words = self._trace.chance, ["trace", *trace_flags(browser.plan)]
            if chance is not None and not self.recall:
                words += flag("probability", spell_probability(chance))
            return headline(browser.marks, chance, width), command_line(words)
        workspace = self._workspace
        scenario, examples = workspace.scenario, workspace.what_if.examples
        command = command_line(["calc", *scenario_flags(scenario, examples)])
        if workspace.what_if.is_stale:
            return wrapped("A value was refused, so there is no answer.", width), command
        lines = answer_report(
            calculate(scenario), workspace.bad_year, width, examples_note(examples)
        )
        if self._compares and (found := workspace.comparison().value):
            lines += [line(), *comparison_picture(found, None, False, width, 99)]
        return lines, command

    def _report(self) -> Callable[[Progress], str]:
        """A function that builds the report's text. It may be slow, so it runs as a job."""
        if self._area.current is self._trace:
            heading, command = self._trace.heading(), self.summary(_WIDTH)[1]
            lines = [line(heading), line(), *self._trace.report(), line(), line(command)]
            return lambda _: plain_text(lines)
        decide = self._decision(self._compares)
        return lambda progress: as_text(decide(progress), date.today())

    @property
    def _compares(self) -> bool:
        """Whether the question is which option is best, and not what to change."""
        return len(self._workspace.compared) > 1 and self._area.current is not self._area.advise

    def _questions(self) -> dict[bool, str]:
        """A page's questions, by whether they compare options. The first fits the view."""
        if not self._workspace.compared[1:]:
            return {False: "what should we change?"}
        questions = [(True, "which option is best?"), (False, "what should we change?")]
        return dict(questions if self._compares else questions[::-1])

    def _decision(self, compares: bool) -> Callable[[Progress], Decision]:
        workspace, shared = self._workspace, self._workspace.goals.shared
        options = to_report(workspace.options, workspace.scenario, workspace.goals.values.price)
        scenario, goals = workspace.scenario, workspace.goals.values
        fit, examples = workspace.present_fit, workspace.what_if.examples

        def decide(progress: Progress) -> Decision:
            if compares:
                for compared in compare(options, shared):
                    progress("Weighing the options", compared.progress)
                return of_options(compared, examples)
            for found in with_bad_years(remedies(scenario, goals)):
                progress("Weighing the remedies", found.progress)
            return of_advice(found, fit, examples)

        return decide

    def _page(self, compares: bool) -> Writer:
        decide = self._decision(compares)

        def write(path: Path, overwrite: bool, progress: Progress) -> None:
            write_atomically(path, page_writer(path)(decide(progress), date.today()), overwrite)

        return write

    def _pick_writer(self, trace: "Trace") -> Writer:
        from core.trace.policies import can_compare, compare_policies
        from tui.trace.lists.pick_list import pick_page

        def write(path: Path, overwrite: bool, progress: Progress) -> None:
            compared = None
            if can_compare(trace):
                compared = compare_policies(trace, None, trace.max_age, progress)
            write_atomically(path, pick_page(trace, compared, date.today()), overwrite)

        return write

    def _text_writer(self) -> Writer:
        report = self._report()
        return lambda path, overwrite, progress: write_atomically(path, report(progress), overwrite)

    def _write(self, title: str, name: str, writer: Callable[[], Writer]) -> None:
        inputs = [source.path for source in self._saved_work.work().sources]
        ask_and_write(self._workspace, title, str(unused_name(Path(name))), writer, inputs)
