"""The Trace view's state, keys and clicks. Its imports wait, to keep start-up quick."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from rich.text import Text

from core.errors import InputError
from core.model.chance import OnceIn, rate_of
from core.work import MAX_AGE, TracePlan
from tui.drawing.csv_rows import Row
from tui.drawing.look import MUTED
from tui.drawing.targets import (
    EntryTarget,
    HeadingTarget,
    OptionTarget,
    RowTarget,
    TabTarget,
    Target,
)
from tui.drawing.text import Lines, clickable, fitting, line
from tui.session.command import Command
from tui.session.entry import Entry
from tui.session.jobs import Slot
from tui.session.workspace import Workspace
from tui.trace.welcome import welcome
from tui.widgets.prompts import Option, Prompt
from tui.widgets.view import View

if TYPE_CHECKING:
    from core.trace.policies import Policies
    from tui.trace.browser import TraceBrowser
    from tui.trace.open_file.files import Take, TraceFiles


@dataclass
class TraceState:
    """`unread` keeps saved files that could not be read, so that saving does not lose them."""

    browser: "TraceBrowser | None" = None
    unread: TracePlan | None = None
    welcome_row: int = 0
    compared: "Slot[Policies]" = field(default_factory=Slot)
    max_age: Entry = field(
        default_factory=lambda: Entry(
            MAX_AGE,
            None,
            "Days until stock must go",
            "Under fewest, stock this many days old goes first.",
            optional=True,
        )
    )

    def __post_init__(self) -> None:
        if self.browser and self.max_age.value is None:
            self.max_age.set(self.browser.files.max_age)


def _is_on_a_product(browser: "TraceBrowser") -> bool:
    return browser.current.tab == "products" and browser.selected is not None


class TraceView(View[TraceState]):
    KEY, NAME, PURPOSE = "t", "Trace", "who holds a bad batch, and which batches to pick"
    SHOWS_WHAT_IF = False
    arrows = "row and the list"

    def __init__(self, workspace: Workspace, show: Callable[[str], None]) -> None:
        """`show` switches to the view with the given key."""
        super().__init__(workspace)
        self._show = show

    def fresh_state(self) -> TraceState:
        return TraceState()

    def entries(self) -> list[Entry]:
        if not (browser := self.state.browser):
            return []
        entries = [self._chance_entry] if browser.asks_chance else []
        return [*entries, self.state.max_age] if browser.current.tab == "policies" else entries

    @property
    def _chance_entry(self) -> Entry:
        if (kept := self.workspace.lot_chance).value is not None:
            return kept
        return self.workspace.what_if.entries["probability"]

    @property
    def chance(self) -> float | None:
        """The chance that a lot is bad, if the user gave one. The paper's example is ignored."""
        entry = self._chance_entry
        return None if entry.is_example or isinstance(entry.value, OnceIn) else rate_of(entry.value)

    def _field(self, entry: Entry) -> Text:
        if entry is self._chance_entry and self.chance is None and self.workspace.marked != entry:
            asking = line(" % of batches that go bad ", ("___ Tab", MUTED))
            return clickable(asking, EntryTarget(entry.label))
        return self.entry(entry)

    def settings(self) -> list[Entry]:
        return [self.workspace.lot_chance]

    def commands(self) -> list[Command]:
        openers = [Command("", "", option.label, option.choose) for option in self.ways_in()]
        if not (browser := self.state.browser):
            marked = openers[self.state.welcome_row]
            return [Command("enter", "choose", "Choose the marked row", marked.run), *openers]
        from tui.trace.keys import list_keys

        can_use = self._other_policy(browser) is not None
        follow = partial(self._follow, browser)
        commands = list_keys(self.workspace, browser, follow, can_use, self.search)
        if _is_on_a_product(browser):  # Advise must first be fitted to this product
            advise = partial(self._open_what_if, browser, for_advice=True)
            commands.insert(0, Command("a", "what to change", "Advise on this product", advise))
        return [*commands, *openers]

    def ways_in(self) -> list[Option]:
        def files(take: "Take", base: TracePlan | None = None) -> "TraceFiles":
            from tui.trace.open_file.files import TraceFiles

            return TraceFiles(self.workspace, take, base)

        return [
            Option("Try a recall on a small invented bakery", self.open_example),
            Option("Trace a bad batch through your own files", lambda: files(self.take).choose()),
            Option(
                "Make a pick list that mixes the least, from your stock and orders",
                lambda: files(self.take, TracePlan(policy="fewest")).choose_stock(),
            ),
            Option(
                "Find the product that mixes the most, and what to change",
                lambda: files(self._take_for_products).choose(),
            ),
        ]

    def _take_for_products(self, browser: "TraceBrowser") -> None:
        self.take(browser)
        if "products" in browser.tabs:
            browser.show("products")
        else:
            self.workspace.notice = "Products are ranked by shipped amounts, which this lacks."

    def heading(self) -> str:
        if not (browser := self.state.browser):
            return "Trace"
        names = list(dict.fromkeys(source.name for source in browser.files.sources))
        return fitting(self.size.width - 4, ", ".join(names), f"{names[0]} and more", "Trace")

    def rows(self) -> Iterable[Row] | None:
        from tui.trace.screen import rows_on_show

        return rows_on_show(self.state.browser) if self.state.browser else None

    def report(self) -> Lines:
        from tui.trace.printed import printed

        browser = self.state.browser
        return printed(browser.marks, self.chance, self.workspace.look, 80) if browser else []

    def move(self, key: str) -> None:
        page = max(1, self.size.height - 10)
        rows = {
            "up": -1,
            "down": 1,
            "pageup": -page,
            "pagedown": page,
            "home": -(10**9),
            "end": 10**9,
        }
        if (browser := self.state.browser) and key in rows:
            browser.move(rows[key])
        elif browser:
            browser.step_tab(1 if key == "right" else -1)
        elif key in rows:
            last = len(self.ways_in()) - 1
            self.state.welcome_row = max(0, min(self.state.welcome_row + rows[key], last))

    def click(self, target: Target | None, x: int, y: int) -> None:
        """A click on the marked row follows it, as Enter does."""
        browser = self.state.browser
        if not browser:
            if isinstance(target, OptionTarget):
                self.ways_in()[target.index].choose()
            return
        match target:
            case TabTarget(tab) if tab in browser.tabs:
                browser.show(tab)
            case HeadingTarget(title) if title:
                browser.sort(title)
            case RowTarget(row) if row == browser.current.cursor:
                next(each for each in self.commands() if each.key == "enter").run()
            case RowTarget(row):
                browser.move(row - browser.current.cursor)

    def prepare(self, width: int, height: int) -> None:
        if browser := self.state.browser:
            browser.set_chance(self.chance)
            self._compare(browser)

    def draw(self, width: int, height: int) -> Lines:
        if browser := self.state.browser:
            from tui.trace.screen import trace_screen

            fields = list(map(self._field, self.entries()))
            return trace_screen(browser, self.workspace.look, fields, width, height)
        return welcome(self.ways_in(), self.state.welcome_row, self.workspace.look, width, height)

    def open_example(self) -> None:
        from core.trace.trace import EXAMPLE
        from tui.trace.open_file.files import load_trace

        load_trace(self.workspace, TracePlan(moves=(EXAMPLE,)), self.take)

    def take(self, browser: "TraceBrowser") -> None:
        self.state = TraceState(browser)
        if browser.lost_marks:
            lost = ", ".join(browser.lost_marks[:5])
            self.workspace.notice = (
                f"No longer in the files, and so not marked: {lost}. u goes back."
            )

    def _compare(self, browser: "TraceBrowser") -> None:
        from core.trace.policies import compare_policies

        if browser.current.tab == "policies" or (browser.is_plan and browser.can_compare):
            question = browser.trace, self.chance, self.state.max_age.value
            job = self.state.compared.ask(
                self.workspace.jobs, question, lambda: [compare_policies(*question)]
            )
            browser.policies = job.value

    def _other_policy(self, browser: "TraceBrowser") -> TracePlan | None:
        """The plan for the selected row of Policies, if that policy would pick differently."""
        trace, item = browser.trace, browser.selected
        if browser.current.tab != "policies" or item is None or not trace.policy:
            return None
        policy = item.policy
        plan = replace(browser.plan, policy=policy, max_age=self.state.max_age.value)
        is_same = policy == trace.policy and (policy != "fewest" or plan.max_age == trace.max_age)
        return None if is_same or policy == "recorded" else plan

    def _follow(self, browser: "TraceBrowser") -> None:
        from tui.trace.open_file.files import load_trace

        if _is_on_a_product(browser):
            self._open_what_if(browser)
        elif plan := self._other_policy(browser):
            load_trace(self.workspace, plan, self.take)
        else:
            browser.follow()

    def _open_what_if(self, browser: "TraceBrowser", for_advice: bool = False) -> None:
        from tui.trace.fitting import open_what_if

        product = browser.selected.product
        open_what_if(self.workspace, browser.trace, product, self.chance, self._show, for_advice)

    def search(self, begun: str = "") -> None:
        """The prompt opens even with no files, so that a typed code cannot run as commands."""

        def find(text: str) -> None:
            if not self.state.browser:
                raise InputError("No files are open: press Esc, and then o to open yours.")
            self.state.browser.search(text)

        advice = (
            "A batch code, order, product, customer or supplier, or a part of one. Days, or any "
            "column, narrow the batches: South mill 2026-03-01 to 2026-03-05, or Line=2; from "
            "2026-03-01."
        )
        Prompt(self.workspace, "Search", advice, begun, find, suggested=False).open()
