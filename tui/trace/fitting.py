"""Opening a what-if that is fitted to one product of the traced files."""

from collections.abc import Callable
from functools import partial

from core.errors import InputError
from core.model.chance import Chance, rate_of
from core.model.scenario import Scenario
from core.trace.fit.fit import Fit, fit
from core.trace.trace import Trace
from tui.drawing.text import Lines
from tui.session.workspace import Dialog, Workspace
from tui.what_if.compare.keeping import KeepDialog
from tui.what_if.parameters.fitted import origins
from tui.widgets.prompts import Prompt, Waiting

Show = Callable[[str], None]
"""Switches to the view with the given key."""


def open_what_if(
    workspace: Workspace,
    trace: Trace,
    product: str,
    chance: Chance | None,
    show: Show,
    for_advice: bool = False,
) -> None:
    entry = workspace.what_if.entries["probability"]

    def succeed(found: Fit) -> None:
        workspace.what_if.reset(found.scenario)
        workspace.fit = found
        workspace.lot_chance.set(None)
        show("a" if for_advice else "f")
        if not for_advice or found.left_out:
            OriginsDialog(workspace, found, show).open()

    def fail(error: InputError) -> None:
        workspace.notice = error.without_flags

    def start(chance: Chance) -> None:
        if for_advice and _is_fitted_already(workspace.present_fit, product, chance):
            show("a")  # keep the changes that the user has made since the fit
            return
        base = Scenario(batch_size=round(workspace.scenario.main.serves, 6), probability=chance)
        Waiting(workspace, "Fitting", lambda _: fit(trace, product, base), succeed, fail).open()

    def accept(text: str) -> None:
        typed = entry.field.parse(text.strip())
        rate_of(typed)  # refuses a chance by amount
        prompt.close()
        start(typed)

    advice = "The files cannot tell. Type 0.5 for 0.5%, or 1 in 200. It holds for every batch."
    prompt = Prompt(workspace, "How many batches go bad?", advice, "", accept, suggested=False)
    if chance is None:
        prompt.open()
    else:
        start(chance)


def _is_fitted_already(found: Fit | None, product: str, chance: Chance) -> bool:
    if not found or found.scenario.probability != chance or not found.scenario.history:
        return False
    source = found.scenario.history.source
    return source is not None and (source.product or "") == product


class OriginsDialog(Dialog):
    hints = (("a", "what to change"), ("k", "try a change"), ("Enter", "see the picture"))
    replaces_picture = True

    def __init__(self, workspace: Workspace, found: Fit, show: Show) -> None:
        super().__init__(workspace)
        self._fit, self._show = found, show
        product = found.scenario.history.product if found.scenario.history else ""
        self.title = f"{product or 'The what-if'}, fitted to your files"

    def draw(self, width: int, height: int) -> Lines:
        return origins(self._fit, width, height)

    def press(self, key: str) -> None:
        if key in ("a", "k", "enter", "escape"):
            self.close()
        if key == "a":
            self._show(key)
        elif key == "k":
            KeepDialog(
                self.workspace, self._fit.scenario, "As fitted", partial(self._show, "m")
            ).open()
