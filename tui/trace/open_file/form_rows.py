"""The rows of the form: what the file lists, its columns, types, places, statuses and settings."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from core.ledger.columns import Columns, role_words
from core.ledger.meanings import Meanings
from core.ledger.questions import Question
from core.ledger.source import ROLES_OF, Source
from tui.drawing.numbers import counted
from tui.trace.open_file import words
from tui.trace.open_file.preview import Preview

NOTHING_KEY = "0"
"""In every menu, the key for "none": not used, left out, or not set."""
_MOST_VALUES = 60
_FIRST_ROLES = ("lot", "product", "quantity", "date", "order", "customer", "kind", "supplier")


@dataclass(frozen=True)
class Choice:
    """A menu item: it changes the mapping, sets the file's `use`, or opens a `setting`.

    A choice with no `key` appears only in the full list that Space opens.
    """

    label: str
    change: Callable[[Source], Source] | None = None
    use: str = ""
    setting: str = ""
    key: str = ""


@dataclass(frozen=True)
class Row:
    """While the row has an open question in `asked`, its `answer` is only a proposal."""

    section: str
    name: str
    answer: str
    question: str
    choices: Sequence[Choice]
    details: Sequence[str] = ()
    asked: Question | None = None

    @property
    def identity(self) -> tuple[str, str]:
        """What the marker follows. An index would not do: answers add and remove rows."""
        return self.section, self.name


def form_rows(preview: Preview, questions: Sequence[Question], wanted_setting: str) -> list[Row]:
    asked = {(each.key, each.subject): each for each in questions}
    uses = [Choice(words.SHAPES[use], use=use) for use in ("moves", "orders", "batches")]
    shape = words.SHAPES[preview.columns.shape if preview.columns else preview.use]
    rows = [Row("file", "the file lists", shape, "What does the file list?", _numbered(uses))]
    if columns := preview.columns:
        rows += _column_rows(columns)
        rows += (_role_row(columns, each) for each in asked.values() if each.key == "columns")
        rows += _value_rows(columns, asked)
    return [*rows, *_setting_rows(preview, asked, wanted_setting)]


def _numbered(choices: Sequence[Choice], *more: Choice) -> list[Choice]:
    """The first nine choices get a digit as their key."""
    keyed = [replace(each, key=str(n) if n <= 9 else "") for n, each in enumerate(choices, 1)]
    return [*keyed, *more]


def _column_rows(columns: Columns) -> Iterator[Row]:
    role_of = {number: role for role, number in columns.roles.items()}
    role_of |= dict.fromkeys(columns.parents, "parent")
    own = [*ROLES_OF[columns.shape], *(["parent"] if columns.shape in ("batches", "moves") else [])]
    roles = sorted(
        {*own, "kind"}, key=lambda r: (r in columns, r not in _FIRST_ROLES, role_words(r))
    )
    for number, header in enumerate(columns.table.headers):
        if values := list(dict.fromkeys(islice(filter(None, columns.table.columns[number]), 50))):
            give = partial(_with_role, columns, header)
            choices = [Choice(role_words(role), partial(give, role)) for role in roles]
            menu = _numbered(choices, Choice("not used", partial(give, ""), key=NOTHING_KEY))
            answer = role_words(role_of.get(number, ""))
            yield Row("columns", header, answer, f"What does '{header}' hold?", menu, values[:6])


def _with_role(columns: Columns, header: str, role: str, source: Source) -> Source:
    """Give a column a role. Its old role is set to "none", so no other column is guessed for it."""
    headers = columns.table.headers
    roles = {old: "" for old, number in columns.roles.items() if headers[number] == header}
    roles |= {role: header} if role not in ("", "parent") else {}
    parents = [headers[number] for number in columns.parents if headers[number] != header]
    parents += [header] if role == "parent" else []
    return replace(source, columns={**source.columns, **roles}, parents=tuple(parents))


def _role_row(columns: Columns, question: Question) -> Row:
    role, headers = question.subject, columns.table.headers
    offered = dict.fromkeys(
        filter(None, [question.proposal, *(headers[n] for n in columns.unused)])
    )
    choices = [Choice(header, partial(_with_role, columns, header, role)) for header in offered]
    none = Choice("there is none", replace(question, proposal="").answered, key=NOTHING_KEY)
    answer = question.proposal or "there is none"
    return Row(
        "open", role_words(role), answer, question.text, _numbered(choices, none), (), question
    )


def _value_rows(columns: Columns, asked: Mapping[tuple[str, str], Question]) -> Iterator[Row]:
    meanings = Meanings(columns)
    sections: list[tuple[str, tuple[str, ...], Callable[[str], str | None], dict[str, str]]] = [
        ("types", ("kind",), meanings.of_type, words.TYPES),
        ("places", ("from", "to", "place"), meanings.of_place, words.PLACES),
        ("statuses", ("status",), meanings.of_status, words.STATUSES),
    ]
    for section, roles, meaning_of, named in sections:
        counts = Counter(cell for role in roles for cell in columns.get(role) or () if cell)
        most = _MOST_VALUES if section != "places" or columns.shape == "moves" else 0
        ranked = enumerate(value for value, _ in counts.most_common())
        for value in (each for rank, each in ranked if rank < most or ("kinds", each) in asked):
            question = asked.get(("kinds", value))
            meaning = question.proposal if question else meaning_of(value)
            choices = [
                Choice(label, partial(_with_kind, value, kind)) for kind, label in named.items()
            ]
            leave_out = Choice(
                "leave these rows out", partial(_with_kind, value, "ignore"), key=NOTHING_KEY
            )
            answer = named.get(meaning or "") or words.OTHER_MEANINGS.get(meaning or "", "")
            text, details = f"What does '{value}' mean?", [counted(counts[value], "row")]
            yield Row(
                section, value, answer, text, _numbered(choices, leave_out), details, question
            )


def _with_kind(value: str, kind: str, source: Source) -> Source:
    return replace(source, kinds={**source.kinds, value: kind})


def _setting_rows(
    preview: Preview, asked: Mapping[tuple[str, str], Question], wanted: str
) -> Iterator[Row]:
    """A setting gets a row only if it has a value or a question, or the user just chose it."""
    settings = {
        name: each for name, each in words.SETTINGS.items() if name != "sheet" or preview.sheets
    }
    for name, setting in settings.items():
        value, question = getattr(preview.source, name), asked.get((name, ""))
        if not (value or question or name == wanted):
            continue
        if setting.example:
            answer, choices = "; ".join(value), [Choice("type it", setting=name)]
        else:
            labels = setting.choices or {sheet: sheet for sheet in preview.sheets}
            value = question.proposal if question else value
            answer = labels.get(value, value or "automatic")
            choices = [Choice(labels[each], partial(with_setting, name, each)) for each in labels]
        unset = partial(with_setting, name, () if setting.example else None)
        menu = _numbered(choices, Choice("not set", unset, key=NOTHING_KEY))
        text = question.text if question else setting.question
        yield Row("settings", setting.label, answer, text, menu, (), question)
    menu = _numbered([Choice(each.label, setting=name) for name, each in settings.items()])
    yield Row("settings", "other settings", "", "Which setting?", menu)


def with_setting(name: str, value: object, source: Source) -> Source:
    if name in ("sheet", "separator"):  # the file then has different columns
        source = replace(source, columns={}, parents=())
    return replace(source, **{name: value})  # type: ignore[arg-type]
