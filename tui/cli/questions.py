"""Open questions about files, and the command again with a proposed answer to each."""

from collections.abc import Sequence

from core.ledger.questions import Question
from tui.session.command_line import command_line, flag


def asking(questions: Sequence[Question], arguments: Sequence[str]) -> list[str]:
    has_ledgers = sum(word.partition("=")[0] == "--moves" for word in arguments) > 1
    answers = dict.fromkeys(tuple(_flag_for(each, has_ledgers)) for each in questions)
    return [
        *(f"batchfrag: {each.source.name}: {each.text}" for each in questions),
        "This command has a proposal for each question. Check them, correct them, and run it:",
        f"  {command_line([*arguments, *(word for each in answers for word in each)])}",
    ]


def _flag_for(question: Question, has_ledgers: bool) -> list[str]:
    answer = f"{question.subject}={question.proposal}"
    if question.key == "kinds":
        return flag("kind", answer)
    if question.key == "columns":
        file = f"{question.source.path}:" if question.use == "moves" and has_ledgers else ""
        return flag(f"{question.use}_column", file + answer)
    prefix = "batches_" if question.use == "batches" and question.key != "outgoing" else ""
    return flag(prefix + question.key, question.proposal)
