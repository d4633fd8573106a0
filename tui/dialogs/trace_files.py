"""The steps from choosing files to having them traced. Escape goes back one step."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.errors import InputError, each_of
from core.ledger.source import Shape, Source
from core.work import TracePlan
from tui.dialogs.columns import ColumnsDialog
from tui.dialogs.file_picker import TABLES, FilePicker
from tui.dialogs.prompts import Option, Prompt, Waiting
from tui.state.trace_browser import TraceBrowser
from tui.state.workspace import Workspace

Take = Callable[[TraceBrowser], None]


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

    Waiting(
        workspace,
        "Tracing",
        partial(TraceBrowser.read, files, may_lose_marks=True),
        succeed,
        fail or tell,
    ).open()


class TraceFiles:
    """Adds the files under review, each in its own dialog, to those of `base`."""

    def __init__(self, workspace: Workspace, take: Take, base: TracePlan | None = None) -> None:
        self._workspace, self._take, self._base = workspace, take, base or TracePlan()
        self._reviews: list[ColumnsDialog] = []

    def choose(
        self,
        title: str = "Choose a stock ledger, or a list of orders or batches",
        named_as: Shape | None = None,
    ) -> None:
        known = self._plan().sources
        folder = Path(known[0].path).parent if known and not known[0].is_pipe else Path()
        FilePicker(
            self._workspace, title, TABLES, lambda path: self.review(Source(path), named_as), folder
        ).open()

    def choose_stock(self) -> None:
        self.choose("Pick list, 1 of 2: choose the file of your stock on hand", "batches")

    def review(self, source: Source, named_as: Shape | None) -> ColumnsDialog:
        dialog = ColumnsDialog(
            self._workspace,
            source,
            named_as,
            lambda _: self._load(),
            takes_stock=self._base.policy == "fewest",
        )
        self._reviews.append(dialog)
        dialog.open()
        return dialog

    def _open_reviews(self) -> list[ColumnsDialog]:
        return [each for each in self._reviews if each in self._workspace.dialogs]

    def _plan(self) -> TracePlan:
        plan = self._base
        for review in self._open_reviews():
            if review.shape in ("moves", "links") or review.named_as == "moves":
                plan = replace(plan, moves=(*plan.moves, review.source))
            else:  # a second list of orders or of batches takes the place of the first
                plan = replace(plan, **{review.named_as: review.source})  # type: ignore[arg-type]
        return plan

    def _load(self, product: str | None = None) -> None:
        plan = self._plan()
        if plan.policy == "fewest" and not plan.orders and not plan.moves:
            self.choose("Pick list, 2 of 2: choose the file of your open orders", "orders")
            return
        if product and plan.orders and plan.batches:
            plan = replace(
                plan,
                orders=replace(plan.orders, product=product),
                batches=replace(plan.batches, product=product),
            )
        load_trace(self._workspace, plan, self._take, self._fail)

    def _fail(self, error: InputError) -> None:
        reviews = self._open_reviews()
        if error.field == "batches" and not self._plan().batches:
            self.choose("These orders name no batches: now choose the batches file", "batches")
        elif error.field == "product" and "no product column" in error.message:
            Prompt(self._workspace, "Which product?", error.without_flags, "", self._load).open()
        else:
            first = str(each_of(error)[0])
            next(
                (each for each in reviews if first.startswith(each.source.name)), reviews[-1]
            ).complain(error)


def file_options(workspace: Workspace, browser: TraceBrowser, take: Take) -> list[Option]:
    """What can be done about the files of a trace that is open."""
    plan = browser.plan

    def change(source: Source, named_as: Shape) -> None:
        others = replace(
            plan,
            moves=tuple(each for each in plan.moves if each is not source),
        )
        base = others if named_as == "moves" else replace(others, **{named_as: None})  # type: ignore[arg-type]
        TraceFiles(workspace, take, base).review(source, named_as)

    named: list[tuple[Source | None, Shape]] = [(plan.orders, "orders"), (plan.batches, "batches")]
    named += [(source, "moves") for source in plan.moves]
    return [
        Option(
            "Add a file to this trace",
            partial(TraceFiles(workspace, take, plan).choose, "Choose a further file"),
        ),
        *(
            Option(f"Change how {source.name} is read", partial(change, source, kind))
            for source, kind in named
            if source
        ),
        *(
            Option(
                f"Infer the batches by {policy.upper()}",
                partial(load_trace, workspace, replace(plan, policy=policy), take),
            )
            for policy in ("fifo", "fefo")
            if browser.trace.policy not in (None, policy)
        ),
    ]
