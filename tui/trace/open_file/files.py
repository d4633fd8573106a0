"""The steps from choosing files to having them traced. Escape goes back one step."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.errors import InputError
from core.ledger.needed_roles import Purpose
from core.ledger.questions import Unanswered
from core.ledger.source import Source
from core.work import TracePlan
from tui.session.workspace import Workspace
from tui.trace.browser import TraceBrowser
from tui.trace.open_file.form import FileForm
from tui.widgets.file_picker import TABLES, FilePicker
from tui.widgets.prompts import Option, Prompt, Waiting

Take = Callable[[TraceBrowser], None]
_NAMED_FOR_ORDERS = "order|sales|shipment|demand"


def has_an_answer_on_the_form(error: InputError) -> bool:
    return isinstance(error, Unanswered) or error.field in ("convert", "encoding")


def load_trace(
    workspace: Workspace,
    files: TracePlan,
    take: Take,
    fail: Callable[[InputError], None] | None = None,
) -> None:
    def succeed(browser: TraceBrowser) -> None:
        workspace.dialogs.clear()
        take(browser)

    def tell(error: InputError) -> None:
        workspace.notice = error.without_flags

    read = partial(TraceBrowser.read, files, may_lose_marks=True)
    Waiting(workspace, "Tracing", read, succeed, fail or tell).open()


class TraceFiles:
    """Opens a form for each chosen file, and traces those files with the files of `base`."""

    def __init__(self, workspace: Workspace, take: Take, base: TracePlan | None = None) -> None:
        self._workspace, self._take, self._base = workspace, take, base or TracePlan()
        self._forms: dict[FileForm, Source] = {}
        """The source that each form began with. The form's edited source replaces it in `base`."""

    def choose(
        self,
        title: str = "Choose a stock ledger, or a list of orders or batches",
        use: str = "",
        unlikely: str = "",
    ) -> None:
        def review(path: Path) -> None:
            self._review(Source(path), use, is_new=True)

        known = self._plan().sources
        unlikely = unlikely or "|".join(f"^{re.escape(Path(each.path).name)}$" for each in known)
        folder = Path(known[0].path).parent if known and not known[0].is_pipe else Path()
        FilePicker(self._workspace, title, TABLES, review, folder, unlikely).open()

    def choose_stock(self) -> None:
        title = "Pick list, 1 of 2: choose the file of your stock on hand"
        self.choose(title, "batches", unlikely=_NAMED_FOR_ORDERS)

    def change(self, source: Source) -> FileForm:
        """Open the form for a file that is already in `base`."""
        uses = {id(self._base.orders): "orders", id(self._base.batches): "batches"}
        return self._review(source, uses.get(id(source), "moves"), is_new=False)

    def ask(self, error: InputError) -> None:
        """Show an error on its file's form. Other files' questions wait for the next reading."""
        forms = {id(form.preview.source): form for form in self._open_forms()}
        sources = [*(form.preview.source for form in forms.values()), *self._base.sources]
        if isinstance(error, Unanswered):
            source = error.questions[0].source
            error = Unanswered([each for each in error.questions if each.source is source])
        else:  # an error about one file starts with that file's name
            named = (each for each in sources if error.message.startswith(each.name))
            source = next(named, sources[max(len(forms) - 1, 0)])
        form = forms.get(id(source)) or self.change(source)
        # Raise the form, since `complain` would close the forms above it and lose their answers.
        self._workspace.dialogs.remove(form)
        form.open()
        form.complain(error)

    def _review(self, source: Source, use: str, is_new: bool) -> FileForm:
        purpose: Purpose = "plan" if self._base.policy == "fewest" else "recall"
        form = FileForm(self._workspace, source, use, purpose, lambda _: self._load(), is_new)
        self._forms[form] = source
        form.open()
        return form

    def _open_forms(self) -> list[FileForm]:
        return [each for each in self._forms if each in self._workspace.dialogs]

    def _plan(self) -> TracePlan:
        plan = self._base
        for form in self._open_forms():
            plan = _without(plan, self._forms[form])
        for form in self._open_forms():
            preview = form.preview
            if preview.use == "moves":
                plan = replace(plan, moves=(*plan.moves, preview.source))
            else:  # a second list of orders or of batches takes the place of the first
                plan = replace(plan, **{preview.use: preview.source})  # type: ignore[arg-type]
        return plan

    def _load(self, product: str | None = None) -> None:
        plan, forms = self._plan(), self._open_forms()
        if plan.policy == "fewest" and not plan.orders and not plan.moves:
            self.choose("Pick list, 2 of 2: choose the file of your open orders", "orders")
            return
        if product and plan.orders and plan.batches:
            plan = replace(
                plan,
                orders=replace(plan.orders, product=product),
                batches=replace(plan.batches, product=product),
            )

        def take(browser: TraceBrowser) -> None:
            for form in forms:
                form.remember()
            self._take(browser)

        load_trace(self._workspace, plan, take, self._fail)

    def _fail(self, error: InputError) -> None:
        if error.field == "batches" and not self._plan().batches:
            self.choose("These orders name no batches: now choose the batches file", "batches")
        elif error.field == "product":
            Prompt(self._workspace, "Which product?", error.without_flags, "", self._load).open()
        else:
            self.ask(error)


def _without(plan: TracePlan, source: Source) -> TracePlan:
    return replace(
        plan,
        orders=None if plan.orders is source else plan.orders,
        batches=None if plan.batches is source else plan.batches,
        moves=tuple(each for each in plan.moves if each is not source),
    )


def file_options(workspace: Workspace, browser: TraceBrowser, take: Take) -> list[Option]:
    """The menu of an open trace: add a file, change a mapping, or switch the picking policy."""
    plan = browser.plan
    files = TraceFiles(workspace, take, plan)
    options = [Option("Add a file to this trace", partial(files.choose, "Choose a further file"))]
    for source in plan.sources:
        options.append(Option(f"Change how {source.name} is read", partial(files.change, source)))
    for policy in ("fifo", "fefo"):
        if browser.trace.policy not in (None, policy):
            reload = partial(load_trace, workspace, replace(plan, policy=policy), take)
            options.append(Option(f"Infer the batches by {policy.upper()}", reload))
    return options
