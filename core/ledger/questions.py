"""What a mapping leaves open. Reading goes on with a proposal, so that all is asked at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from core.errors import InputError
from core.ledger.source import Source


@dataclass(frozen=True)
class Question:
    """The answer goes to the `key` of the source: under `subject`, for `columns` and `kinds`.

    `use` is what the file was given as: "orders", "batches" or "moves".
    """

    source: Source
    use: str
    key: str
    subject: str
    text: str
    proposal: str

    def answered(self, source: Source) -> Source:
        """The source with the proposal taken."""
        value: object = self.proposal
        if self.key in ("columns", "kinds"):
            value = {**getattr(source, self.key), self.subject: value}
        return replace(source, **{self.key: value})  # type: ignore[arg-type]


class Unanswered(InputError):
    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__(" ".join(f"{each.source.name}: {each.text}" for each in questions))
        self.questions = tuple(questions)


@dataclass
class Asker:
    """Collects the questions about one file."""

    source: Source
    use: str
    questions: list[Question] = field(default_factory=list)

    def ask(self, key: str, subject: str, text: str, proposal: str) -> str:
        """Returns the proposal, to go on with."""
        for earlier in self.questions:
            if (earlier.key, earlier.subject) == (key, subject):
                return earlier.proposal
        self.questions.append(Question(self.source, self.use, key, subject, text, proposal))
        return proposal
