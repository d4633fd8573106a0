"""Adding, changing and removing further inputs."""

from functools import partial

from core.model.fields import parse_input, spell_input
from core.values import spell_probability
from tui.dialogs.prompts import Menu, Option, Prompt
from tui.state.workspace import Workspace

_HOW = (
    "Write NAME:BATCH:CHANCE, such as lid:25:2%. BATCH is how many finished units one batch of "
    "it serves, and CHANCE is how often such a batch is bad."
)


def edit_inputs(workspace: Workspace) -> None:
    inputs = workspace.scenario.further_inputs

    def put(place: int, text: str | None) -> None:
        changed = list(inputs)
        changed[place : place + 1] = [] if text is None else [parse_input(text)]
        workspace.what_if.change(further_inputs=tuple(changed))

    def ask(place: int) -> None:
        text = spell_input(inputs[place]) if place < len(inputs) else ""
        Prompt(workspace, "A further ingredient or part", _HOW, text, partial(put, place)).open()

    options = [Option("Add an input", partial(ask, len(inputs)))]
    for place, each in enumerate(inputs):
        detail = f"batches of {each.batch_size:,}, {spell_probability(each.probability)} bad"
        options.append(Option(f"Change {each.name}", partial(ask, place), detail))
        options.append(Option(f"Remove {each.name}", partial(put, place, None)))
    if inputs:
        Menu(workspace, "Further inputs", options).open()
    else:
        ask(0)
